//! When to give up on a DFA, and use another engine.
//!
//! Benchmarks: `growth` for the time to build, and `cliffs` and `families` for the time to search.

/// Bytes of table that each of a search's DFAs may always have, unless `max_states` is given.
pub(crate) const TABLE_BYTES: usize = 64 << 10;
/// Units of work that building each of a search's DFAs may always take. It is low, so that giving up is
/// quick.
pub(crate) const DFA_WORK: u64 = 2_000_000;
/// Cells that a forward DFA may have on a large target, if it grows only as its pattern does.
pub(crate) const FORWARD_CELLS: usize = 600_000;
/// Cells that a reverse DFA may have on a large target, if it grows only as its pattern does. It reads only
/// the matches, so it is worth less than a forward one.
pub(crate) const REVERSE_CELLS: usize = 300_000;
/// Cells that the DFA of a pattern with look-around may have, on any target.
pub(crate) const AROUND_CELLS: usize = 200_000;
/// A DFA grows only as its pattern does if it has at most this many states for each NFA state that it
/// covers.
pub(crate) const STATES_PER_NFA_STATE: usize = 3;
/// Units of work that a growing DFA may take for each NFA state, in each column.
pub(crate) const WORK_PER_NFA_CELL: usize = 200;
/// Units of work that a growing DFA may always take for each of its states, so that one with few columns
/// can fill its table.
pub(crate) const WORK_PER_STATE: usize = 1000;
/// Cells past which minimising a grown DFA takes longer than it is worth.
pub(crate) const MINIMISED_CELLS: usize = 400_000;
/// Gaps, such as `.{0,40}`, from which a program is slow: it tries every way to share the text among
/// them.
pub(crate) const MANY_GAPS: usize = 3;
/// Transitions that the anchored DFA may have, for a pattern on which a program would do well.
pub(crate) const ANCHORED_MOVES: usize = 512;
/// Transitions that the anchored DFA may have for each gap, for a pattern with many.
pub(crate) const MOVES_A_GAP: usize = 5000;
/// Gaps past which the anchored DFA is allowed no more transitions.
pub(crate) const MOST_GAPS: usize = 32;
/// Transitions that the anchored DFA may always have for each NFA state that it covers, as a list of words
/// needs.
pub(crate) const MOVES_PER_NFA_STATE: usize = 4;
/// Units of work that the anchored DFA may take for each transition that it is allowed.
pub(crate) const WORK_PER_MOVE: usize = 200;
/// Bytes of table that a DFA may always have if it is seldom read, since a program could do its job.
pub(crate) const SPARE_TABLE_BYTES: usize = 4 << 10;
/// Copies from which a counted repeat may make a DFA far larger than its pattern.
pub(crate) const MANY_COPIES: usize = 8;
/// The Pike VM finds groups in as few passes as fit this many words, or those that a span needs anyway.
pub(crate) const GROUP_WORDS: usize = 4096;
