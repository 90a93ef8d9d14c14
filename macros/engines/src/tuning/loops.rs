//! When vectors skip through a loop, and when a long run is remembered. A rate is a share of the bytes of a
//! typical text.
//!
//! Benchmarks: `search`, `captures`, `lexer` and `scaling`.

/// The rate at which a search DFA's loop may be left, and still be long enough for a vector.
pub(crate) const DFA_EXIT_RATE: f32 = 0.035;
/// The rate at which a backtracker's run may be left. It has no inner loop to leave first, as a DFA has.
pub(crate) const RUN_EXIT_RATE: f32 = 0.06;
/// The rate at which a lexer's loop may be left, and still be worth a vector.
pub(crate) const LEXER_EXIT_RATE: f32 = 0.1;
/// The rate at which a tagged DFA's loop may be left. Its steps are slow, so even short loops gain.
pub(crate) const TAGGED_EXIT_RATE: f32 = 0.2;
/// The rate below which one way out of a tagged DFA's loop is not worth folding into the loop.
pub(crate) const RARE_EXIT: f32 = 0.03;
/// States of one DFA that may each have a set of exits.
pub(crate) const MAX_ACCELERATED: usize = 16;
/// Bytes that cost less to read again than a run costs to remember.
pub(crate) const LEAST_PATIENCE: usize = 16;
