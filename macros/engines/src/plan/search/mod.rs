//! The plan of a `regex!`: where to look, and an engine each for the end, the start and the groups.
//!
//! Each job goes to the first engine that can be built within its [budget](crate::tuning::budget). On a large
//! target, `(\w+)\s+Holmes` gets:
//!
//! ```text
//! prefilter   rare bytes    `Holmes` is in every match, and seldom in a text
//! end         DFA           it has 10 states
//! start       reverse DFA   the DFA is not idle while it reads words, so it cannot tell
//! groups      program       it is proved linear, and so needs no fallback
//! ```
//!
//! In `x.{0,99}y` a DFA would have to remember which of the last 99 characters were `x`. It passes its budget,
//! so an anchored DFA tries each start in turn, which also tells where the match starts. A small target has no
//! room for that or for a prefilter. It gets a compact program for every job, since that is proved linear.

mod budgets;
mod planner;

pub(super) use planner::prefilter;

use super::target::Profile;
use crate::long_paths::LongPaths;
use crate::reach::reach;
use crate::search::around::AroundDfa;
use crate::search::prefilter::Prefilter;
use crate::search::program::{CompactProgram, MatchStart, Program};
use crate::search::tagged::TaggedDfa;
use crate::search::{ForwardDfa, Pattern, Sequence};
use kleene_automata::dfa::{Dfa, SparseDfa};
use kleene_format::program::ProgramJobs;
use std::rc::Rc;

/// What a search will be asked. Any other part gets the engine that takes least to build.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Job {
    Everything,
    /// Matches with their groups, and never just whether there is one.
    Fields,
    /// Whether there is a match.
    Test,
    /// The groups of a match whose span is known.
    Tag,
}

pub(crate) struct SearchPlan {
    pub(crate) profile: Profile,
    pub(crate) prefilter: Option<Prefilter>,
    pub(crate) sequence: Option<Sequence>,
    /// Whether vectors decode for the DFA.
    pub(crate) has_decoder: bool,
    pub(crate) end: EndPlan,
    /// What answers `is_match`, if that is not the engine for the end.
    pub(crate) tester: Option<Rc<ForwardDfa>>,
    pub(crate) start: StartPlan,
    /// What finds the groups, unless the program does.
    pub(crate) groups: GroupPlan,
    pub(crate) program: Option<Rc<Program>>,
    pub(crate) program_jobs: ProgramJobs,
    /// Whether it may be asked to search a stream.
    pub(crate) streams: bool,
    /// Whether it is proved that the attempts of one search read past only so many later matches.
    is_fenced: bool,
}

pub(crate) enum EndPlan {
    FromEnd(Rc<Dfa>),
    Dfa(Rc<ForwardDfa>),
    Attempts(Box<AttemptsPlan>),
    PikeVm,
    /// The DFA of a pattern with look-around, which tries one start at a time.
    AroundDfa(Rc<AroundDfa>),
    Compact(Rc<CompactProgram>),
}

pub(crate) struct AttemptsPlan {
    /// Without this, the program makes each attempt.
    pub(crate) dfa: Option<(SparseDfa, MatchStart)>,
}

pub(crate) enum StartPlan {
    Known,
    FixedLength(u32),
    ReverseDfa(Rc<Dfa>),
    Attempts(Box<AttemptsPlan>),
    PikeVm,
}

pub(crate) enum GroupPlan {
    None,
    Compact(Rc<CompactProgram>),
    TaggedDfa(Rc<TaggedDfa>),
    PikeVm,
}

impl SearchPlan {
    /// The live states of the DFA for the end and of the one for the start, where there are such.
    pub(crate) fn dfa_states(&self) -> [usize; 2] {
        let end = match &self.end {
            EndPlan::Dfa(forward) => forward.dfa.len() - 1,
            EndPlan::FromEnd(reverse) => reverse.len() - 1,
            _ => 0,
        };
        [end, if let StartPlan::ReverseDfa(reverse) = &self.start { reverse.len() - 1 } else { 0 }]
    }

    /// The patience with which an iterator remembers the DFA's failed paths, if it does.
    pub(crate) fn overrun_patience(&self) -> Option<usize> {
        match &self.end {
            EndPlan::Dfa(forward) if !self.profile.is_compact() => Some(forward.overrun?.patience),
            _ => None,
        }
    }

    /// Whether the engine for the end shows that no attempt reads ever further past a match.
    pub(crate) fn stops_soon(&self) -> bool {
        self.is_fenced || matches!(&self.end, EndPlan::Dfa(forward) if forward.overrun.is_none())
    }

    /// Whether the searches of an iterator are sure not to read ever further past their matches.
    pub(crate) fn iterates_linearly(&self, pattern: &Pattern) -> bool {
        if let Some(around) = &pattern.around {
            // The Pike VM and the program keep nothing from one match to the next.
            let ProgramJobs { verifies, guards, tags, .. } = self.program_jobs;
            let has_program =
                verifies || guards || tags || matches!(self.groups, GroupPlan::Compact(_));
            let reads_far =
                (has_program || around.marked.is_some()) && pattern.facts.reach == usize::MAX;
            let forgets = matches!(self.groups, GroupPlan::PikeVm);
            let remembers =
                matches!(&self.end, EndPlan::AroundDfa(dfa) if dfa.is_linear) && !forgets;
            let contexts =
                around.marked.as_ref().map_or(&around.unfolded.contexts, |marked| &marked.contexts);
            let finds_context = !forgets || reach(contexts).is_some();
            return pattern.is_anchored
                || (!reads_far && (remembers || (around.is_bounded && finds_context)));
        }
        let searches_again = matches!(self.start, StartPlan::Attempts(_) | StartPlan::PikeVm);
        let is_guarded = |paths: LongPaths| {
            !self.profile.is_compact() && !searches_again && paths.excess.is_none()
        };
        pattern.max_len.is_some()
            || pattern.is_anchored
            || pattern.ends_at_end
            || self.is_fenced
            || matches!(&self.end, EndPlan::Dfa(forward) if forward.overrun.is_none_or(is_guarded))
    }
}
