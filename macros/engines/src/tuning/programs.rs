//! How a program is written, and when it leads a search.
//!
//! Benchmarks: `lines` and `tokenizers` for the time to search, and `build` for the time to build.

/// Commands that are emitted as one function. LLVM takes time quadratic in its size.
pub(crate) const COMMANDS_A_PART: usize = 208;
/// Such functions for one program. The interpreter runs its other commands.
pub(crate) const MOST_PARTS: usize = 3;
/// The share of the attempts that must be expected to run a command, for it to be emitted in a program of several parts.
pub(crate) const LEAST_HEAT: f32 = 0.07;
/// The times that a match which enters a loop passes its first command, as a guess.
pub(crate) const LOOP_PASSES: f32 = 3.0;
/// The share of the tries that get past a test, as a guess.
pub(crate) const PASS_RATE: f32 = 0.45;
/// Steps that an attempt may take at worst and still do without a fallback, and steps for each byte besides.
pub(crate) const LINEAR_COST: [f32; 2] = [1024.0, 64.0];
/// The steps, and the steps for each byte, that a compact program may take at worst from one start. A fallback would
/// cost it kilobytes, so three gaps such as `.{0,32}` are let through.
pub(crate) const COMPACT_COST: [f32; 2] = [500_000.0, 1024.0];
/// The steps, and the steps for each byte, that a compact program may take at worst from each start of a search.
pub(crate) const COMPACT_SEARCH_COST: [f32; 2] = [20_000.0, 256.0];
/// States of an NFA past which no compact program is tried. Its addresses would not reach.
pub(crate) const COMPACT_NFA_STATES: usize = 70_000;
/// The share of a typical text's bytes that must be matches by themselves, for an iterator to try a
/// program before any search.
pub(crate) const LEADING_RATE: f32 = 0.9;
/// States from which a Pike VM is slow enough to be worth a program between it and a DFA.
pub(crate) const SLOW_NFA_STATES: usize = 200;
/// Columns that a switch may always have a case for each of.
pub(crate) const DENSE_RANGE: usize = 32;
/// Columns that it may have a case for, for each that it needs one for.
pub(crate) const DENSE_RATIO: usize = 4;
