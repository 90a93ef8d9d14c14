//! The numbers by which a matcher changes its way as it reads. None of them changes an answer. The compiler's
//! `tuning` has those by which plans are made.

// Candidates. Benchmarks: `search`, `rebar` and `families`.

/// The bytes that a sequence reads in the time that the engine takes for one window.
pub(crate) const BYTES_A_WINDOW: isize = 128;
/// The bytes that a sequence reads in the time that the engine takes for a byte that was rewound
/// over, if the sequence would have needed no engine.
pub(crate) const BYTES_A_STEP: isize = 8;
/// The bytes that a sequence reads in the extra time that a window takes, if the sequence too would
/// have needed the engine.
pub(crate) const BYTES_A_WINDOW_WITH_ENGINE: isize = 40;
/// The bytes that the engine reads in the time that a sequence takes to hand it a start.
pub(crate) const BYTES_A_START: isize = 16;
/// A sequence that finds whole matches is the quicker on a haystack no longer than this.
pub(crate) const SHORT_HAYSTACK: usize = 256;
/// For how many bytes a sequence takes over.
pub(crate) const TURN: usize = PAUSE.saturating_mul(8);
/// How many finds behind or ahead an account can be.
pub(crate) const CREDIT: isize = 32;
/// The bytes for which a way that does not pay is switched off.
pub(crate) const PAUSE: usize = 1 << 13;
/// A false positive costs about as much as the engine takes for this many bytes.
pub(crate) const FALSE_POSITIVE_COST: usize = 4;
/// False positives that a prefilter may have before they are held against it.
pub(crate) const FALSE_POSITIVES_FORGIVEN: usize = 16;
/// A quick check is worth making of a text of no more bytes than this.
pub(crate) const SHORT_TEXT: usize = 256;
/// Finding that there is no window in this many bytes takes about as long as rewinding from their end.
pub(crate) const LONG_HAYSTACK: usize = 2048;
/// A candidate after this many bytes of a block may be one only for want of what follows.
pub(crate) const TRUSTED: usize = 48;
/// A start before this is left to the engine if its walk leaves the block. A later one is tried again
/// at the head of the next.
pub(crate) const FAR_ENOUGH: usize = 16;

// The DFAs of a search. Benchmarks: `search`, `look-around` and `scaling`.

/// When the position to pass is within this many bytes, stopping at each idle state is cheaper than a second
/// loop.
pub(crate) const NEAR: usize = 8;
/// The bytes from a window that are read before the full loop is set up.
pub(crate) const LEAN_LOOP_BYTES: usize = 96;
/// Where vectors cannot decode, or get little further, the bytes that are read before they are tried again.
pub(crate) const SINGLY: usize = 256;
/// From this many bytes on, it pays to begin with a leaner loop.
pub(crate) const LONG_MATCH: usize = 10;
/// A state that is the same after so many bytes is looked for among those that vectors skip through.
pub(crate) const STRETCH: usize = 16;
/// An iterator may read this many bytes again for each match before it guards against that.
pub(crate) const TOLERATED_OVERRUN: usize = 32;

// Attempts. Benchmarks: `cliffs` and `families`.

/// The steps that a search may take beyond what its progress has paid for.
pub(crate) const OVERDRAFT: isize = 4096;
/// The steps that each byte of progress pays for. A small Pike VM takes about as long for a byte.
pub(crate) const STEPS_A_BYTE: usize = 16;
/// The steps that a byte pays for, for each thread that the Pike VM would have to move.
pub(crate) const STEPS_A_THREAD: usize = 2;

// Programs. Benchmarks: `lines`, `tokenizers`, `cliffs` and `families`.

/// The steps that an attempt may take before it asks what it has earned.
pub(crate) const FIRST_FUEL: usize = 48;
/// The steps that each byte of a guess pays for, where a DFA would decide if it gave up.
pub(crate) const GUESS_STEPS_A_BYTE: usize = 1;
/// A step of a careful try takes as long as this many of an attempt by a DFA.
pub(crate) const CAREFUL_STEP_COST: usize = 4;
/// The frames of a careful try.
pub(crate) const CAREFUL_FRAMES: usize = 256;
/// The bytes that are passed, one at a time, to find a start that is worth a guess.
pub(crate) const NEAR_START: usize = 16;
/// The bytes for which an iterator makes no guess, after one that failed.
pub(crate) const GUESS_PAUSE: usize = 256;

// Streams. Benchmark: `streams`.

/// The Pike VM takes the last bytes of a piece, if there are no more than these.
pub(crate) const SHORT_REST: usize = 32;
/// The bytes for which a DFA is run before it is asked to be idle. If it never is again, the Pike VM reads them too.
pub(crate) const STREAM_STRIDE: usize = 1 << 12;

// The kernels of `dfa!`. Benchmarks: `short` and `long`.

/// Bytes from which an input is worth setting up maps or streams for.
pub(crate) const LONG: usize = 256;
/// The most bytes checked for ASCII ahead of the DFA, which may be about to die.
pub(crate) const LOOK_AHEAD: usize = 1 << 15;
/// The bytes that vectors decode before looking for ASCII again.
pub(crate) const MIXED_STRETCH: usize = 1 << 13;
/// The bytes before a stream's part from which its state is guessed.
pub(crate) const RUN_UP: usize = 192;
/// Bytes in the first parts that streams read. They grow, so that an early failure wastes little.
pub(crate) const SHORTEST_PART: usize = 1 << 10;
/// Bytes that those parts grow to.
pub(crate) const LONGEST_PART: usize = 1 << 15;
/// The most states from which a run-up is tried.
pub(crate) const TRIES: usize = 256;
