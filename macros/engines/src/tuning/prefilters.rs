//! Which prefilter to use, and what it looks for. A rate is a share of the positions in a typical text. A
//! cost is in the time that a DFA takes for one byte.
//!
//! Benchmarks: `search`, `rebar` and `families`.

/// The cost for each byte, past which probes are not made. The guess is rough, and a prefilter switches
/// itself off where it does not pay.
pub(crate) const MAX_COST: f32 = 5.0;
/// The cost for each byte, past which grams are not made. It is lower than for probes, since their tables
/// are larger.
pub(crate) const MAX_GRAM_COST: f32 = 3.0;
/// The cost of trying one start.
pub(crate) const ATTEMPT: f32 = 20.0;
/// The cost for each byte, below which attempts are rare enough that a large DFA would not pay for its size.
pub(crate) const RARE_ATTEMPTS: f32 = 0.25;
/// The cost of handing a window to the engine.
pub(crate) const HAND_OVER: f32 = 16.0;
/// The cost of a position that passes the probes and holds no window.
pub(crate) const FALSE_POSITIVE: f32 = 6.0;
/// The cost of looking up the gram at one position.
pub(crate) const GRAM_TEST: f32 = 0.45;
/// Bytes that the engine is taken to read again for a window, at the most.
pub(crate) const LONG_RUN: f32 = 40.0;
/// The rate that is added to every window's, since real text is full of what people search for.
pub(crate) const SEARCHED_FOR: f32 = 0.000_2;
/// The rate of windows at which a cut, if its cost is also low, ends the search for a better one.
pub(crate) const RAREST: f32 = 0.000_002;
/// The cost for each byte at which a cut, if its windows are also rare, ends the search for a better one.
pub(crate) const GOOD_ENOUGH: f32 = 0.006;
/// The rate of false positives at which one more probe would cost more than it saves.
pub(crate) const RARE_FALSE_POSITIVES: f32 = 0.000_1;
/// The rate at which a window is no longer extended by alternatives that would multiply it.
pub(crate) const RARE_WINDOW: f32 = 0.002;
/// Windows that extending several windows by several alternatives may give.
pub(crate) const MAX_PRODUCT: usize = 64;
/// Windows past which Teddy's eight buckets pass any text.
pub(crate) const MAX_TEDDY_WINDOWS: usize = 1024;
/// Words up to which Teddy beats hashing, whatever their bytes suggest: in ASCII, and in other scripts.
pub(crate) const FEW_WORDS: [usize; 2] = [100, 200];
/// Bytes in a run of nearly any byte, up to which it is rewound over without testing them.
pub(crate) const SHORT_GAP: usize = 32;
/// Bytes of rewinding from which it pays to look forwards again for a rare first byte.
pub(crate) const LONG_PREFIX: f32 = 12.0;
/// The rate below which a first byte is rare enough to look for.
pub(crate) const RARE_FIRST: f32 = 0.04;
/// Strings that may be compared in turn at a window, in place of the engine.
pub(crate) const MAX_LITERALS: usize = 12;
/// Places in one concatenation at which a window is tried.
pub(crate) const MAX_CUTS: usize = 96;
/// Alternations, one inside another, whose branches may each have a window of their own.
pub(crate) const MAX_SPLITS: usize = 3;
/// Runs in the prefix before a window. The farthest ones are merged.
pub(crate) const MAX_PREFIX_RUNS: usize = 4;
/// Steps that weighing one cut may take, beside those for each state of the NFA.
pub(crate) const CUT_EFFORT: usize = 600;
/// Grams that one window may have at one offset.
pub(crate) const MAX_GRAMS_EACH: usize = 700;
/// Grams that all the windows may have together.
pub(crate) const MAX_GRAMS: f32 = 600_000.0;
/// Masks that confirm a gram, in all.
pub(crate) const MAX_GRAM_MASKS: usize = 8192;
/// Masks that confirm a gram, for each window.
pub(crate) const MAX_MASKS_EACH: usize = 16;
/// Bytes of filter for each gram: while the filter fits the nearest cache, and then to stay within the
/// next.
pub(crate) const FILTER_BYTES_A_GRAM: [usize; 2] = [16, 2];
/// Bytes of filter that fit the nearest cache, and the next.
pub(crate) const MAX_FILTER_BYTES: [usize; 2] = [32 << 10, 512 << 10];
/// Bytes in a look-behind that a prefilter may read as text. With more, each search would read too much
/// again.
pub(crate) const MAX_LEAD: usize = 256;
/// The chance that a byte is of the same class as the one before it. Runs of a rare class are longer than
/// independent bytes would make them, and words are shorter.
pub(crate) const REPEAT_LIKELIHOOD: f32 = 0.7;
/// The share of a text's bytes from which a class is broad, so that a repeat of it is a gap.
pub(crate) const BROAD: f32 = 0.3;
