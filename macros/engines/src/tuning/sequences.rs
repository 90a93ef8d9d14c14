//! When to read a pattern as bit sets of classes. A rate is a share of the positions in a typical text.
//!
//! Benchmarks: `search` and `captures`.

/// The rate of windows below which a prefilter needs no sequence beside it.
pub(crate) const RARE_WINDOWS: f32 = 0.002;
/// The rate of starts from which a sequence that leaves matches to the engine is of no use.
pub(crate) const COMMON_STARTS: f32 = 0.02;
/// Runs that a sequence may have.
pub(crate) const MAX_RUNS: usize = 12;
/// Bytes in a match, past which it would seldom fit a block.
pub(crate) const LONGEST_WHOLE: u32 = 56;
/// Shifts that the filter may take for one block.
pub(crate) const MAX_SHIFTS: usize = 36;
/// Shifts that the filter may take for the symbols that one run must have.
pub(crate) const MAX_REQUIRED: usize = 20;
/// Shifts that the filter may take for the symbols that one run may have beyond those.
pub(crate) const MAX_OPTIONAL: u8 = 24;
/// The chance that a run goes on, at the most, unless it is endless. Spaces and stops end it in any script.
pub(crate) const LONGEST_ODDS: f32 = 0.8;
/// The rate of starts at which a filter needs no more steps.
pub(crate) const RARE_STARTS: f32 = 0.000_01;
/// The share of ASCII text from which a class's run seldom ends within a block.
pub(crate) const ENDLESS: f32 = 0.95;
