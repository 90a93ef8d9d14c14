//! When vectors skip through a loop, and when a long path is remembered. A rate is a share of the bytes of a
//! typical text.
//!
//! Benchmarks: `search`, `cliffs`, `lexer` and `scaling`.

/// The rate at which a loop may be left, and still be long enough for vectors to skip through it.
pub(crate) const EXIT_RATE: f32 = 0.06;
/// States of one DFA that may each have a set of exits.
pub(crate) const MAX_ACCELERATED: usize = 16;
/// Bytes that cost less to read again than a path costs to remember.
pub(crate) const LEAST_PATIENCE: usize = 16;
