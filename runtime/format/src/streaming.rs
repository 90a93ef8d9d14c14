//! What a search needs beyond its engines, to tell how much of a text that may go on is decided.

use crate::around::{AroundGroups, AroundVm};
use crate::byte_map::ASCII;
use crate::pike_vm::PikeVm;

/// The most threads that a stream keeps from one piece to the next, on a large target and on a small one.
pub const KEPT_THREADS: [usize; 2] = [64, 16];

headers! {
    /// Only `Regex::stream` links these.
    struct Streaming<'a> {
        /// What follows the attempts that reach the end of a piece.
        engine: StreamEngine<'a>,
        /// The most bytes that an attempt reads, or `u32::MAX`.
        reach: u32,
        /// A bit for each ASCII byte that no attempt can read past. Empty if there is none.
        fences: &'a [u8],
        /// The characters before a match that its engines must be shown.
        history: u32,
    }

    /// The NFAs of a pattern with look-around. They need none of the text before a match, given its context.
    struct AroundStreaming<'a> {
        /// Its starts are those of searches.
        search: AroundVm<'a>,
        /// There is one if the pattern has groups.
        groups: Option<AroundGroups<'a>>,
    }
}

choices! {
    /// The NFA, whose threads each have two slots.
    enum StreamEngine<'a> {
        /// That of the pattern.
        Plain(nfa: PikeVm<'a>),
        /// That of the whole haystack.
        Around(nfas: AroundStreaming<'a>),
    }
}

impl<'a> Streaming<'a> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        assert!(self.fences.is_empty() || self.fences.len() == ASCII / 8);
    }

    /// The NFA that searches.
    #[inline(always)]
    pub const fn nfa(&self) -> &PikeVm<'a> {
        match &self.engine {
            StreamEngine::Plain(nfa) => nfa,
            StreamEngine::Around(around) => &around.search.nfa,
        }
    }

    /// The words of stack that either NFA takes.
    #[inline]
    pub const fn scratch_words(&self) -> usize {
        let search = self.nfa().scratch_words(2);
        let StreamEngine::Around(AroundStreaming { groups: Some(groups), .. }) = &self.engine
        else {
            return search;
        };
        let AroundVm { nfa, .. } = &groups.vm;
        let groups = nfa.scratch_words(if nfa.slots_per_pass > 2 { nfa.slots_per_pass } else { 2 });
        if groups > search { groups } else { search }
    }
}
