//! Everything that `regex!` emits for one kind of target.

use crate::bit_parallel::BitParallel;
use crate::pike_vm::PikeVm;
use crate::prefilter::Prefilter;
use crate::search_dfa::SearchDfa;
use crate::symbols::Symbols;
use crate::tagged_dfa::TaggedDfa;

headers! {
    /// A search's engines, each with its tables.
    struct Search<'a> {
        /// The columns that they all use.
        symbols: Symbols<'a>,
        /// What skips the text in which no match can start.
        prefilter: Option<Prefilter<'a>>,
        /// What finds whether there is a match, and where it ends.
        end: EndEngine<'a>,
        /// What then finds where it starts.
        start: StartEngine<'a>,
        /// What then finds its groups.
        groups: GroupEngine<'a>,
    }
}

choices! {
    /// Finds whether there is a match, and where it ends.
    enum EndEngine<'a> {
        /// A DFA.
        Dfa(dfa: SearchDfa<'a>),
        /// The NFA as bit masks.
        BitParallel(nfa: BitParallel<'a>),
        /// The NFA.
        PikeVm(nfa: PikeVm<'a>),
    }

    /// Finds where a match starts.
    enum StartEngine<'a> {
        /// The engine that found the end knows.
        Known,
        /// Every match has this many bytes.
        FixedLength(len: u32),
        /// A DFA that reads backwards.
        ReverseDfa(dfa: SearchDfa<'a>),
        /// The NFA.
        PikeVm(nfa: PikeVm<'a>),
    }

    /// Finds the groups of a match.
    enum GroupEngine<'a> {
        /// There are none.
        None,
        /// A DFA with registers.
        TaggedDfa(dfa: TaggedDfa<'a>),
        /// The NFA.
        PikeVm(nfa: PikeVm<'a>),
    }
}

impl<'a> Search<'a> {
    /// The words of stack that the NFA takes to find a match's span.
    #[inline]
    pub const fn span_scratch_words(&self) -> usize {
        match (&self.end, &self.start) {
            (
                EndEngine::PikeVm(nfa) | EndEngine::BitParallel(BitParallel { spans: nfa, .. }),
                _,
            )
            | (_, StartEngine::PikeVm(nfa)) => nfa.scratch_words(1),
            _ => 0,
        }
    }

    /// The words of stack that the NFA takes to find its groups.
    #[inline]
    pub const fn group_scratch_words(&self) -> usize {
        match &self.groups {
            GroupEngine::PikeVm(nfa) => nfa.scratch_words(nfa.slots_per_pass),
            GroupEngine::None | GroupEngine::TaggedDfa(_) => 0,
        }
    }
}
