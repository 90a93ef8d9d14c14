//! How the patterns of a `regex_set!` are shared among passes. A rate is a share of the positions in a
//! typical text.
//!
//! Benchmarks: `sets`.

/// Symbols in a class that is as good as a letter, whose cases it may be.
pub(crate) const PLAIN_SYMBOLS: usize = 4;
/// Optional copies that a repeat of plain text may have, and still be plain.
pub(crate) const PLAIN_OPTIONAL: u32 = 2;
/// Classes that a short pattern may read. Such a pattern goes into a pass whole.
pub(crate) const SHORT_CLASSES: usize = 4;
/// The rate past which a key is found too often to stand in for its pattern.
pub(crate) const MAX_KEY_RATE: f32 = 0.01;
/// The rate that is added to a key's for each other pattern that offers it too.
pub(crate) const SHARED: f32 = 0.000_1;
/// Cells of a full table that the DFA of a pass may always fill.
pub(crate) const CELLS: usize = 1 << 15;
/// States that the DFA of a pass may have for each state of the automaton that it is made from.
pub(crate) const STATES_EACH: usize = 3;
/// Transitions that the DFA of a pass may have for each state of the automaton that it is made from.
pub(crate) const MOVES_EACH: usize = 8;
/// Cells of full rows that the states nearest the start get, on a large target.
pub(crate) const ROW_CELLS: usize = 1 << 18;
