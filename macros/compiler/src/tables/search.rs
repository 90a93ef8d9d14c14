//! Everything that `regex!` emits.

use super::arrays::size;
use super::{bit_parallel, pike_vm, prefilter, search_dfa, symbols, tagged_dfa};
use crate::arena::Arena;
use crate::engine::Engine;
use crate::plan::{ByTarget, EndPlan, GroupPlan, SearchPlan, StartPlan, Target};
use crate::search::Pattern;
use kleene_format::prefilter::Finder;
use kleene_format::search::{EndEngine, GroupEngine, Search, StartEngine};
use kleene_format::search_dfa::SearchDfa;

/// What `regex!` emits for one kind of target.
#[derive(Clone, Copy)]
pub struct SearchTables<'a> {
    /// The engines.
    pub search: Search<'a>,
}

impl<'a> SearchTables<'a> {
    pub(crate) fn write(
        pattern: &Pattern,
        plans: &ByTarget<SearchPlan>,
        arena: &'a Arena,
    ) -> ByTarget<Self> {
        let (symbols, columns) = symbols::write(pattern, arena);
        // There is one automaton of each kind, which both targets and several engines may use.
        let (mut forward, mut reverse, mut tagged, mut nfa) = (None, None, None, None);
        let mut nfa = || *nfa.get_or_insert_with(|| pike_vm::write(pattern, &columns, arena));
        let mut write = |plan: &SearchPlan| {
            let end = match &plan.end {
                EndPlan::Dfa(own) => {
                    let dfa = *forward.get_or_insert_with(|| {
                        search_dfa::write(&own.dfa, &own.accelerated, &columns, arena)
                    });
                    EndEngine::Dfa(if plan.target == Target::Large {
                        dfa
                    } else {
                        SearchDfa { exits: &[], ..dfa }
                    })
                }
                EndPlan::BitParallel(own) => EndEngine::BitParallel(bit_parallel::write(
                    own,
                    pattern,
                    &columns,
                    nfa(),
                    arena,
                )),
                EndPlan::PikeVm => EndEngine::PikeVm(nfa()),
            };
            let start = match &plan.start {
                StartPlan::Known => StartEngine::Known,
                StartPlan::FixedLength(len) => StartEngine::FixedLength(*len),
                StartPlan::ReverseDfa(own) => StartEngine::ReverseDfa(
                    *reverse.get_or_insert_with(|| search_dfa::write(own, &[], &columns, arena)),
                ),
                StartPlan::PikeVm => StartEngine::PikeVm(nfa()),
            };
            let groups = match &plan.groups {
                GroupPlan::None => GroupEngine::None,
                GroupPlan::TaggedDfa(own) => {
                    GroupEngine::TaggedDfa(*tagged.get_or_insert_with(|| {
                        tagged_dfa::write(own, &columns, pattern.is_anchored, arena)
                    }))
                }
                GroupPlan::PikeVm => GroupEngine::PikeVm(nfa()),
            };
            let prefilter = plan.prefilter.as_ref().map(|own| prefilter::write(own, arena));
            Self { search: Search { symbols, prefilter, end, start, groups } }
        };
        ByTarget { large: write(&plans.large), small: write(&plans.small) }
    }

    /// The bytes in all the arrays.
    pub fn table_bytes(&self) -> usize {
        size(&self.search)
    }

    /// The prefilter, and the engines for the end, the start and the groups.
    pub fn engines(&self) -> [Engine; 4] {
        let Search { prefilter, end, start, groups, .. } = self.search;
        [
            match prefilter.map(|prefilter| prefilter.finder) {
                Some(Finder::RareBytes(_)) => Engine::RareBytes,
                Some(Finder::Teddy(_)) => Engine::Teddy,
                Some(Finder::End) => Engine::EndOfHaystack,
                None => Engine::NoPrefilter,
            },
            match end {
                EndEngine::Dfa(_) => Engine::ForwardDfa,
                EndEngine::BitParallel(_) => Engine::BitParallel,
                EndEngine::PikeVm(_) => Engine::PikeVm,
            },
            match start {
                StartEngine::Known => Engine::KnownStart,
                StartEngine::FixedLength(_) => Engine::FixedLength,
                StartEngine::ReverseDfa(_) => Engine::ReverseDfa,
                StartEngine::PikeVm(_) => Engine::StartByPikeVm,
            },
            match groups {
                GroupEngine::None => Engine::NoGroups,
                GroupEngine::TaggedDfa(_) => Engine::TaggedDfa,
                GroupEngine::PikeVm(_) => Engine::GroupsByPikeVm,
            },
        ]
    }
}
