//! Everything that `regex!` emits for one kind of target.

use crate::around::{Around, AroundGroups, AroundVm};
use crate::attempts::Attempts;
use crate::compact_program::CompactProgram;
use crate::decoder::Decoder;
use crate::pike_vm::PikeVm;
use crate::prefilter::Prefilter;
use crate::program::{Program, ProgramJobs};
use crate::search_dfa::SearchDfa;
use crate::sequence::Sequence;
use crate::symbols::Symbols;
use crate::tagged_dfa::TaggedDfa;

headers! {
    /// A search's engines, each with its tables.
    struct Search<'a> {
        /// The columns that they all use.
        symbols: Symbols<'a>,
        /// Whether it has the loops of a small target, which are short and skip nothing.
        is_compact: bool,
        /// The fewest bytes in a match.
        min_len: u32,
        /// The most bytes in a haystack that has a match, or `u32::MAX`.
        max_haystack: u32,
        /// Whether a match can start only at the start of the haystack.
        is_anchored: bool,
        /// What skips the text in which no match can start.
        prefilter: Option<Prefilter<'a>>,
        /// What reads whole blocks, where there is no prefilter or that finds too many windows.
        sequence: Option<Sequence<'a>>,
        /// What finds whether there is a match, and where it ends.
        end: EndEngine<'a>,
        /// What answers `is_match` instead, so that a program which asks nothing else links less.
        tester: Option<SearchDfa<'a>>,
        /// Finds the columns of whole blocks, if that is a DFA which is likely to read much that is not
        /// ASCII.
        decoder: Option<Decoder<'a>>,
        /// Set if the engine for the end is a DFA that can read ever further past a match. An iterator
        /// then remembers each path that fails more than this many bytes past its match.
        overrun_patience: Option<usize>,
        /// What then finds where it starts.
        start: StartEngine<'a>,
        /// What then finds its groups, unless the program does.
        groups: GroupEngine<'a>,
        /// The pattern as steps, if they have a job.
        program: Option<Program<'a>>,
        /// Which jobs those are.
        program_jobs: ProgramJobs,
    }
}

choices! {
    /// Finds whether there is a match, and where it ends.
    enum EndEngine<'a> {
        /// A DFA.
        Dfa(dfa: SearchDfa<'a>),
        /// Every match ends at the end of the haystack, and a DFA reads backwards from there.
        FromEnd(dfa: SearchDfa<'a>),
        /// Each start is tried in turn.
        Attempts(attempts: Attempts<'a>),
        /// The NFA.
        PikeVm(nfa: PikeVm<'a>),
        /// The pattern has look-around.
        Around(engine: Around<'a>),
        /// A compact program, which also finds the start.
        Compact(program: CompactProgram<'a>),
    }

    /// Finds where a match starts.
    enum StartEngine<'a> {
        /// The engine that found the end knows.
        Known,
        /// Every match has this many bytes.
        FixedLength(len: u32),
        /// A DFA that reads backwards.
        ReverseDfa(dfa: SearchDfa<'a>),
        /// Each start is tried in turn.
        Attempts(attempts: Attempts<'a>),
        /// The NFA.
        PikeVm(nfa: PikeVm<'a>),
    }

    /// Finds the groups of a match.
    enum GroupEngine<'a> {
        /// There are none, or the program never gives up on them.
        None,
        /// A DFA with registers.
        TaggedDfa(dfa: TaggedDfa<'a>),
        /// The NFA.
        PikeVm(nfa: PikeVm<'a>),
        /// The NFA of a pattern with look-around.
        Around(groups: AroundGroups<'a>),
        /// A compact program.
        Compact(program: CompactProgram<'a>),
    }
}

impl<'a> Search<'a> {
    /// The compact program that does every job, if that needs no other table.
    #[inline]
    pub const fn lone_program(&self) -> Option<CompactProgram<'a>> {
        match (self.end, self.start, self.groups) {
            (
                EndEngine::Compact(program),
                StartEngine::Known,
                GroupEngine::None | GroupEngine::Compact(_),
            ) if self.is_compact && !program.needs_symbols() && self.tester.is_none() => {
                Some(program)
            }
            _ => None,
        }
    }

    /// A copy of its symbols. A reference to the field would link the whole header.
    #[inline]
    pub const fn symbols(&self) -> Symbols<'a> {
        self.symbols
    }

    /// Likewise, a copy of its decoder.
    #[inline]
    pub const fn decoder(&self) -> Option<Decoder<'a>> {
        self.decoder
    }

    /// The words of stack that the NFA takes to find a match's span.
    #[inline]
    pub const fn span_scratch_words(&self) -> usize {
        match (&self.end, &self.start) {
            (EndEngine::PikeVm(nfa) | EndEngine::Attempts(Attempts { fallback: nfa, .. }), _)
            | (
                _,
                StartEngine::PikeVm(nfa) | StartEngine::Attempts(Attempts { fallback: nfa, .. }),
            ) => nfa.scratch_words(1),
            (EndEngine::Around(Around { fallback: Some(vm), .. }), _) => vm.nfa.scratch_words(2),
            _ => 0,
        }
    }

    /// The words of stack that the NFA takes to find its groups.
    #[inline]
    pub const fn group_scratch_words(&self) -> usize {
        match &self.groups {
            GroupEngine::PikeVm(nfa)
            | GroupEngine::Around(AroundGroups { vm: AroundVm { nfa, .. }, .. }) => {
                nfa.scratch_words(nfa.slots_per_pass)
            }
            GroupEngine::None | GroupEngine::TaggedDfa(_) | GroupEngine::Compact(_) => 0,
        }
    }
}
