//! Everything that `regex!` emits.

use super::arrays::size;
use super::streaming::{self, Rereading};
use super::{
    around, compact_program, decoder, packed_dfa, pike_vm, prefilter, program, search_dfa,
    sequence, symbols, tagged_dfa,
};
use crate::arena::Arena;
use crate::engine::Engine;
use crate::plan::{AttemptsPlan, EndPlan, GroupPlan, Profile, SearchPlan, StartPlan};
use crate::search::AroundPattern;
use crate::search::{Pattern, program as steps, tagged};
use kleene_automata::dfa::Dfa;
use kleene_automata::id::NfaState;
use kleene_format::around::{Around, AroundGroups, AroundVm, Contexts};
use kleene_format::attempts::{AnchoredDfa, Attempts};
use kleene_format::compact_program::CompactProgram;
use kleene_format::pike_vm::PikeVm;
use kleene_format::prefilter::Finder;
use kleene_format::search::{EndEngine, GroupEngine, Search, StartEngine};
use kleene_format::search_dfa::SearchDfa;
use kleene_format::streaming::{AroundStreaming, StreamEngine, Streaming};
use kleene_format::symbols::Symbols;
use kleene_format::tagged_dfa::TaggedDfa;
use kleene_format::vectors::Vectors;

/// What `regex!` emits for one kind of target.
#[derive(Clone, Copy)]
pub struct SearchTables<'a> {
    /// The engines.
    pub search: Search<'a>,
    /// Whether finding all the matches is sure to take time linear in the haystack.
    pub iterates_linearly: bool,
    /// What only a stream needs, if the matcher can be asked for one. No size includes it.
    pub streaming: Option<Streaming<'a>>,
    /// Why a stream is not sure to take time linear in its text, if it is not.
    pub rereading: Option<Rereading>,
    /// The states of the DFA for the end and of the one for the start, where there are such.
    pub(crate) states: [usize; 2],
}

/// There is one automaton of each kind, which several engines may use.
struct Writer<'a, 'p> {
    pattern: &'p Pattern,
    arena: &'a Arena,
    profile: Profile,
    symbols: Symbols<'a>,
    columns: Vec<usize>,
    reverse: Option<SearchDfa<'a>>,
    tagged: Option<TaggedDfa<'a>>,
    nfa: Option<PikeVm<'a>>,
    compact: Option<CompactProgram<'a>>,
    contexts: Option<Contexts<'a>>,
    around_groups: Option<AroundGroups<'a>>,
}

impl<'a> Writer<'a, '_> {
    fn search(&mut self, plan: &SearchPlan) -> SearchTables<'a> {
        let Self { pattern, arena, profile, .. } = *self;
        let is_compact = profile.is_compact();
        let end = match (&plan.end, &pattern.around) {
            (EndPlan::FromEnd(reverse), _) => EndEngine::FromEnd(self.reverse(reverse)),
            (EndPlan::Compact(program), _) => EndEngine::Compact(self.compact(program)),
            (EndPlan::Dfa(forward), _) if is_compact => {
                let dense = search_dfa::write_compactly(&forward.dfa, &self.columns, arena);
                EndEngine::Dfa(self.for_profile(dense))
            }
            (EndPlan::Dfa(forward), _) => EndEngine::Dfa(search_dfa::write(
                &forward.dfa,
                &forward.accelerated,
                &self.columns,
                arena,
            )),
            (_, Some(around)) => EndEngine::Around(self.around(around, plan)),
            (EndPlan::Attempts(attempts), None) => EndEngine::Attempts(self.attempts(attempts)),
            (EndPlan::AroundDfa(_) | EndPlan::PikeVm, None) => EndEngine::PikeVm(self.nfa()),
        };
        let start = match &plan.start {
            StartPlan::Known => StartEngine::Known,
            StartPlan::FixedLength(len) => StartEngine::FixedLength(*len),
            StartPlan::ReverseDfa(reverse) => {
                let dense = self.reverse(reverse);
                StartEngine::ReverseDfa(self.for_profile(dense))
            }
            StartPlan::Attempts(attempts) => StartEngine::Attempts(self.attempts(attempts)),
            StartPlan::PikeVm => StartEngine::PikeVm(self.nfa()),
        };
        let groups = match &plan.groups {
            GroupPlan::None => GroupEngine::None,
            GroupPlan::Compact(program) => GroupEngine::Compact(self.compact(program)),
            GroupPlan::TaggedDfa(tagged) => GroupEngine::TaggedDfa(self.tagged(tagged)),
            GroupPlan::PikeVm => match pattern.around.as_deref() {
                Some(around) => GroupEngine::Around(self.around_groups(around)),
                None => GroupEngine::PikeVm(self.nfa()),
            },
        };
        let search = Search {
            symbols: symbols::for_profile(self.symbols, profile),
            is_compact,
            min_len: pattern.min_len,
            max_haystack: pattern
                .max_len
                .filter(|_| pattern.is_anchored && pattern.ends_at_end)
                .unwrap_or(u32::MAX),
            is_anchored: pattern.is_anchored,
            prefilter: plan.prefilter.as_ref().map(|filter| prefilter::write(filter, arena)),
            sequence: plan.sequence.as_ref().map(|blocks| {
                sequence::write(blocks, pattern, &self.symbols.classes, &self.columns, arena)
            }),
            end,
            tester: plan
                .tester
                .as_ref()
                .map(|forward| search_dfa::write_compactly(&forward.dfa, &self.columns, arena)),
            decoder: plan.has_decoder.then(|| {
                let (classes, columns) = (&self.symbols.classes, 0..self.symbols.edge as u8);
                decoder::write(classes, &pattern.alphabet.classes, columns.collect(), 0, arena)
            }),
            overrun_patience: plan.overrun_patience(),
            start,
            groups,
            program: plan
                .program
                .as_ref()
                .map(|steps| program::write(pattern, steps, &self.columns, arena)),
            program_jobs: plan.program_jobs,
        };
        let (iterates_linearly, states) = (plan.iterates_linearly(pattern), plan.dfa_states());
        let streaming = plan.streams.then(|| self.streaming());
        let rereading = streaming.and_then(|tables| {
            streaming::rereading(pattern, (profile, plan.stops_soon()), &tables)
        });
        SearchTables { search, iterates_linearly, streaming, rereading, states }
    }

    fn streaming(&mut self) -> Streaming<'a> {
        let engine = match self.pattern.around.as_deref() {
            Some(around) => {
                let contexts = self.contexts(around);
                StreamEngine::Around(AroundStreaming {
                    search: self.around_vm(contexts, &around.searches),
                    groups: (self.pattern.slots > 0).then(|| self.around_groups(around)),
                })
            }
            None => StreamEngine::Plain(self.nfa()),
        };
        streaming::write(self.pattern, engine, self.arena)
    }

    fn around_groups(&mut self, pattern: &AroundPattern) -> AroundGroups<'a> {
        let groups = match (self.around_groups, &pattern.marked) {
            (Some(written), _) => written,
            (_, Some(marked)) => {
                around::groups(self.pattern, marked, (&self.columns, self.profile), self.arena)
            }
            (_, None) => {
                let (contexts, inner) = (self.contexts(pattern), around::numbers(&[], self.arena));
                AroundGroups { vm: self.around_vm(contexts, &pattern.attempts), inner }
            }
        };
        *self.around_groups.insert(groups)
    }

    fn for_profile(&self, dense: SearchDfa<'a>) -> SearchDfa<'a> {
        match self.profile.is_for_size() {
            true => search_dfa::pack(dense, self.columns.len(), self.arena),
            false => dense,
        }
    }

    fn compact(&mut self, program: &steps::CompactProgram) -> CompactProgram<'a> {
        let classes = (&self.pattern.alphabet, &self.columns[..]);
        *self.compact.get_or_insert_with(|| compact_program::write(program, classes, self.arena))
    }

    fn contexts(&mut self, pattern: &AroundPattern) -> Contexts<'a> {
        let write = || around::contexts(&pattern.unfolded.contexts, &self.columns, self.arena);
        *self.contexts.get_or_insert_with(write)
    }

    fn reverse(&mut self, dfa: &Dfa) -> SearchDfa<'a> {
        *self.reverse.get_or_insert_with(|| search_dfa::write(dfa, &[], &self.columns, self.arena))
    }

    fn tagged(&mut self, dfa: &tagged::TaggedDfa) -> TaggedDfa<'a> {
        let write = || tagged_dfa::write(dfa, &self.columns, self.pattern, self.arena);
        *self.tagged.get_or_insert_with(write)
    }

    fn nfa(&mut self) -> PikeVm<'a> {
        *self.nfa.get_or_insert_with(|| {
            pike_vm::write(
                (self.pattern, &self.pattern.nfa),
                (&self.columns, self.profile),
                self.arena,
            )
        })
    }

    fn around_vm(&mut self, contexts: Contexts<'a>, starts: &[NfaState]) -> AroundVm<'a> {
        let starts = around::numbers(
            &pike_vm::numbers_of(&self.pattern.nfa, starts, self.profile),
            self.arena,
        );
        AroundVm { contexts, nfa: self.nfa(), starts }
    }

    fn around(&mut self, pattern: &AroundPattern, plan: &SearchPlan) -> Around<'a> {
        let dfa = if let EndPlan::AroundDfa(dfa) = &plan.end { Some(dfa) } else { None };
        let (columns, arena) = (&self.columns.clone(), self.arena);
        let contexts = self.contexts(pattern);
        let is_asked = dfa.is_some_and(|dfa| !dfa.questions().is_empty());
        let long_paths = dfa.and_then(|dfa| dfa.long_paths.as_ref());
        let needs_vm = dfa.is_none_or(|dfa| !dfa.is_linear);
        Around {
            contexts,
            oracle: around::oracle((&pattern.oracle, is_asked), long_paths, columns, arena),
            dfa: dfa.map(|dfa| around::dfa(dfa, !self.profile.is_compact(), columns, arena)),
            fallback: needs_vm.then(|| self.around_vm(contexts, &pattern.searches)),
            lead: pattern.lead,
        }
    }

    fn attempts(&mut self, plan: &AttemptsPlan) -> Attempts<'a> {
        let (pattern, arena) = (self.pattern, self.arena);
        Attempts {
            dfa: plan.dfa.as_ref().map(|(dfa, start)| AnchoredDfa {
                table: packed_dfa::write(dfa, &pattern.alphabet, &self.columns, arena),
                first: program::first(start, &self.columns, arena),
            }),
            max_len: pattern.max_len.unwrap_or(u32::MAX),
            fallback: self.nfa(),
        }
    }
}

impl<'a> SearchTables<'a> {
    pub(crate) fn write(pattern: &Pattern, plan: &SearchPlan, arena: &'a Arena) -> Self {
        let (symbols, columns) = symbols::write(&pattern.alphabet, plan.profile, arena);
        let mut writer = Writer {
            pattern,
            arena,
            profile: plan.profile,
            symbols,
            columns,
            reverse: None,
            tagged: None,
            nfa: None,
            compact: None,
            contexts: None,
            around_groups: None,
        };
        writer.search(plan)
    }

    /// The bytes in all the arrays that are of use with these vectors.
    pub fn table_bytes(&self, vectors: Vectors) -> usize {
        let whole = || size(&self.search.usable_by(vectors));
        self.search.lone_program().map_or_else(whole, |program| size(&program))
    }

    /// The bytes in the arrays that finding the groups of a known match needs.
    pub fn group_bytes(&self) -> usize {
        let Search { symbols, groups, program, .. } = &self.search;
        let is_alone = matches!(groups, GroupEngine::Compact(program) if !program.needs_symbols());
        size(groups) + size(program) + if is_alone { 0 } else { size(symbols) }
    }

    /// The most words of stack that the Pike VM takes, for either of its jobs.
    pub fn stack_words(&self) -> usize {
        self.search.span_scratch_words().max(self.search.group_scratch_words())
    }

    /// The prefilter, the engines for the end, the start and the groups, and the sequence.
    pub fn engines(&self) -> [Engine; 5] {
        let Search { prefilter, sequence, end, start, groups, program_jobs: jobs, .. } =
            self.search;
        [
            match prefilter.map(|prefilter| prefilter.finder) {
                Some(Finder::RareBytes(_)) => Engine::RareBytes,
                Some(Finder::Teddy(_)) => Engine::Teddy,
                Some(Finder::Grams(_)) => Engine::Grams,
                None => Engine::NoPrefilter,
            },
            match end {
                EndEngine::FromEnd(_) => Engine::FromEnd,
                EndEngine::Compact(_) => Engine::CompactProgram,
                EndEngine::Dfa(_) => Engine::ForwardDfa,
                EndEngine::Attempts(Attempts { dfa: Some(_), .. })
                | EndEngine::Around(Around { dfa: Some(_), .. }) => Engine::AnchoredDfa,
                EndEngine::Attempts(_) => Engine::Program,
                EndEngine::Around(_) if jobs.verifies => Engine::Program,
                EndEngine::PikeVm(_) | EndEngine::Around(_) => Engine::PikeVm,
            },
            match start {
                StartEngine::Known => Engine::KnownStart,
                StartEngine::FixedLength(_) => Engine::FixedLength,
                StartEngine::ReverseDfa(_) => Engine::ReverseDfa,
                StartEngine::Attempts(_) => Engine::StartByAttempts,
                StartEngine::PikeVm(_) => Engine::StartByPikeVm,
            },
            match groups {
                _ if jobs.tags => Engine::GroupsByProgram,
                GroupEngine::None => Engine::NoGroups,
                GroupEngine::Compact(_) => Engine::GroupsByCompactProgram,
                GroupEngine::TaggedDfa(_) => Engine::TaggedDfa,
                GroupEngine::PikeVm(_) | GroupEngine::Around(_) => Engine::GroupsByPikeVm,
            },
            match sequence {
                Some(_) => Engine::ClassSequence,
                None if jobs.leads => Engine::ProgramFirst,
                None => Engine::NoSequence,
            },
        ]
    }
}
