//! A small NFA as bit masks, with one bit for each step: Glushkov's automaton.

use crate::symbols::Symbols;

/// The sizes of a mask for which the runtime has a loop, in 64-bit words.
pub const WORDS: [usize; 4] = [1, 2, 4, 8];

headers! {
    /// Masks of steps.
    struct BitParallel<'a> {
        /// The 64-bit words in a mask.
        words: usize,
        /// Packed [`Moves`].
        moves: &'a [u8],
        /// For each column but the edge's, the steps that read it.
        readers: &'a [u8],
        /// Whether the pattern has no assertions. The masks take them all to hold.
        is_exact: bool,
    }
}

impl BitParallel<'_> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        let mask = 8 * self.words;
        assert!(self.words.is_power_of_two() && self.words <= WORDS[WORDS.len() - 1]);
        assert!(self.moves.len() >= 4 * mask && self.moves.len().is_multiple_of(2 * mask));
        assert!(self.readers.len() == symbols.edge * mask);
    }
}

/// Which step can follow which, in masks of type `M`.
pub struct Moves<'a, M> {
    /// The steps that can come first.
    pub first: &'a M,
    /// Those that can come last.
    pub last: &'a M,
    /// Those that the next step can follow.
    pub shifting: &'a M,
    /// Those that can follow themselves.
    pub looping: &'a M,
    /// For each other kind of move, its sources and its targets.
    pub jumps: &'a [[M; 2]],
}

impl<'a, M> Moves<'a, M> {
    /// The masks in the order in which they are stored.
    pub fn pack(self) -> impl Iterator<Item = &'a M> {
        let Self { first, last, shifting, looping, jumps } = self;
        [first, last, shifting, looping].into_iter().chain(jumps.as_flattened())
    }

    /// As they were.
    #[inline(always)]
    pub fn unpack(masks: &'a [M]) -> Option<Self> {
        let ([first, last, shifting, looping], jumps) = masks.split_first_chunk()?;
        Some(Self { first, last, shifting, looping, jumps: jumps.as_chunks().0 })
    }
}
