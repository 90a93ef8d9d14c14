//! The plan of a `regex!`: a prefilter, and an engine each for the end, the start and the groups.

use super::choice::{ByTarget, Target, first};
use crate::dfa::Dfa;
use crate::engine::{Engine, Role};
use crate::options::Options;
use crate::search::prefilter::{Prefilter, Test};
use crate::search::tagged::TaggedDfa;
use crate::search::{Automata, Budget, ForwardDfa, Glushkov, Pattern};
use std::rc::Rc;

/// The most bytes in each of a pattern's DFAs, unless `max_states` is given.
const TABLE_BYTES: usize = 64 << 10;
/// The most work spent on each, which makes giving up quick.
const ATTEMPT_WORK: u64 = 2_000_000;

pub(crate) struct SearchPlan {
    pub(crate) target: Target,
    pub(crate) prefilter: Option<Prefilter>,
    pub(crate) end: EndPlan,
    pub(crate) start: StartPlan,
    pub(crate) groups: GroupPlan,
}

pub(crate) enum EndPlan {
    Dfa(Rc<ForwardDfa>),
    BitParallel(Glushkov),
    PikeVm,
}

pub(crate) enum StartPlan {
    Known,
    FixedLength(u32),
    ReverseDfa(Rc<Dfa>),
    PikeVm,
}

pub(crate) enum GroupPlan {
    None,
    TaggedDfa(Rc<TaggedDfa>),
    PikeVm,
}

impl SearchPlan {
    pub(crate) fn for_each_target(automata: &mut Automata) -> ByTarget<Self> {
        let mut plan = |target| {
            let (pattern, options) = (automata.pattern, automata.options());
            let mut planner = Planner { automata, pattern, options, target };
            let end = planner.end();
            let (prefilter, start) = (planner.prefilter(&end), planner.start(&end));
            Self { target, prefilter, end, start, groups: planner.groups() }
        };
        ByTarget { large: plan(Target::Large), small: plan(Target::Small) }
    }
}

struct Planner<'p, 'a, 'options> {
    automata: &'p mut Automata<'a, 'options>,
    pattern: &'a Pattern,
    options: &'options Options,
    target: Target,
}

impl Planner<'_, '_, '_> {
    /// Whether there may be tables that only add speed.
    fn has_room(&self) -> bool {
        self.target == Target::Large && self.options.max_states != Some(0)
    }

    /// For a DFA whose cells take this many bytes.
    fn budget(&self, cell_bytes: usize) -> Option<Budget> {
        let row_bytes = cell_bytes * self.pattern.columns();
        match self.options.max_states {
            Some(0) => None,
            Some(states) => Some(Budget { states, work: self.options.max_work / 4 }),
            None => Some(Budget {
                states: (TABLE_BYTES / row_bytes).saturating_sub(1),
                work: ATTEMPT_WORK,
            }),
        }
    }

    fn prefilter(&mut self, end: &EndPlan) -> Option<Prefilter> {
        // An anchored DFA stops sooner than a scan of the whole haystack would.
        if !self.has_room() || (self.pattern.is_anchored && matches!(end, EndPlan::Dfa(_))) {
            return None;
        }
        let (forced, mut candidates) = (&self.options.forced, self.automata.prefilters());
        first(Role::Prefilter, forced, &mut |engine| {
            let is_forced = forced.contains(&engine);
            match engine {
                Engine::EndOfHaystack => candidates.at_end(is_forced).map(Some),
                Engine::RareBytes => candidates.probing(Test::Equal, is_forced).map(Some),
                Engine::Teddy => candidates.probing(Test::InBuckets, is_forced).map(Some),
                _ => Some(None),
            }
        })
        .flatten()
    }

    fn end(&mut self) -> EndPlan {
        first(Role::End, &self.options.forced, &mut |engine| match engine {
            Engine::ForwardDfa => self.automata.forward(self.budget(2)?).map(EndPlan::Dfa),
            Engine::BitParallel if self.has_room() => {
                Glushkov::of(&self.pattern.nfa).map(EndPlan::BitParallel)
            }
            Engine::PikeVm => Some(EndPlan::PikeVm),
            _ => None,
        })
        .unwrap_or(EndPlan::PikeVm)
    }

    fn start(&mut self, end: &EndPlan) -> StartPlan {
        // The NFA finds both ends at once.
        let is_known = self.pattern.is_anchored
            || !matches!(end, EndPlan::Dfa(forward) if !forward.starts_when_idle);
        first(Role::Start, &self.options.forced, &mut |engine| match engine {
            Engine::KnownStart if is_known => Some(StartPlan::Known),
            Engine::FixedLength => self.pattern.fixed_len.map(StartPlan::FixedLength),
            Engine::ReverseDfa => self.automata.reverse(self.budget(2)?).map(StartPlan::ReverseDfa),
            Engine::StartByPikeVm => Some(StartPlan::PikeVm),
            _ => None,
        })
        .unwrap_or(StartPlan::PikeVm)
    }

    fn groups(&mut self) -> GroupPlan {
        first(Role::Groups, &self.options.forced, &mut |engine| match engine {
            _ if self.pattern.slots == 0 => Some(GroupPlan::None),
            Engine::TaggedDfa => self.automata.tagged(self.budget(6)?).map(GroupPlan::TaggedDfa),
            Engine::GroupsByPikeVm => Some(GroupPlan::PikeVm),
            _ => None,
        })
        .unwrap_or(GroupPlan::PikeVm)
    }
}
