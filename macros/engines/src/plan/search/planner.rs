//! Chooses the engine for each job of a search.

use super::budgets::Budgets;
use super::{AttemptsPlan, EndPlan, GroupPlan, Job, SearchPlan, StartPlan};
use crate::engine::{Engine, Role};
use crate::overrides::Overrides;
use crate::plan::Profile;
use crate::search::prefilter::Prefilter;
use crate::search::program::{CompactProgram, MatchStart, Program, RunOrder};
use crate::search::{Automata, Budget, ForwardDfa, Pattern, Sequence};
use crate::tuning::budget::{
    ANCHORED_MOVES, FORWARD_CELLS, MANY_COPIES, MANY_GAPS, MOST_GAPS, MOVES_A_GAP, REVERSE_CELLS,
};
use crate::tuning::flash::TESTER_CELLS;
use crate::tuning::prefilters::RARE_ATTEMPTS;
use crate::tuning::programs::{LEADING_RATE, SLOW_NFA_STATES};
use crate::tuning::sequences::{COMMON_STARTS, RARE_WINDOWS};
use kleene_automata::alphabet::Domain;
use kleene_format::decoder::IN_LEAF;
use kleene_format::program::ProgramJobs;
use std::rc::Rc;

impl SearchPlan {
    pub(crate) fn new(
        automata: &mut Automata,
        job: Job,
        profile: Profile,
        overrides: Overrides,
    ) -> Self {
        let pattern = automata.pattern;
        let budgets = Budgets { pattern, options: automata.options(), profile };
        let mut planner =
            Planner { automata, pattern, budgets, overrides, profile, reads_little: false };
        planner.reads_little = job != Job::Tag && planner.reads_little();
        let end = if job == Job::Tag { EndPlan::PikeVm } else { planner.end() };
        let prefilter = if job == Job::Tag { None } else { planner.prefilter(&end) };
        let tester = if job == Job::Everything { planner.tester(&end) } else { None };
        let finds_spans = matches!(job, Job::Everything | Job::Fields);
        let start = if finds_spans { planner.start(&end) } else { StartPlan::Known };
        let sequence =
            if job == Job::Tag { None } else { planner.sequence(&end, prefilter.as_ref()) };
        let is_whole = sequence.as_ref().is_some_and(|sequence| !sequence.steps.is_empty());
        let has_decoder = !is_whole && planner.has_decoder(&end, prefilter.as_ref());
        let (tags, groups) = planner.groups();
        let leads = finds_spans && sequence.is_none() && planner.leads(prefilter.as_ref());
        let verifies = matches!(&end, EndPlan::Attempts(plan) if plan.dfa.is_none())
            || matches!(&start, StartPlan::Attempts(plan) if plan.dfa.is_none());
        // A search for groups guesses first, by their own code.
        let verifies_seldom = verifies && tags && planner.reads_little;
        let guards = planner.guards(&end);
        let guesses = tags && planner.guesses(&end);
        let is_fenced = planner.reads_little || matches!(end, EndPlan::Compact(_));
        let program = if verifies || guards || leads || tags { automata.program() } else { None };
        let program_jobs = ProgramJobs { verifies, verifies_seldom, guards, leads, tags, guesses };
        Self {
            profile,
            prefilter,
            sequence,
            has_decoder,
            end,
            tester,
            start,
            groups,
            program,
            program_jobs,
            streams: job == Job::Everything,
            is_fenced,
        }
    }
}

pub(in crate::plan) fn prefilter(
    automata: &Automata,
    overrides: Overrides,
    before_dfa: bool,
) -> Option<Prefilter> {
    let candidates = automata.prefilters(before_dfa);
    overrides
        .first(Role::Prefilter, &mut |engine| match engine {
            Engine::NoPrefilter => Some(None),
            _ => candidates.offer(engine, overrides.forces(engine)).map(Some),
        })
        .flatten()
}

struct Planner<'p, 'a, 'options> {
    automata: &'p mut Automata<'a, 'options>,
    pattern: &'a Pattern,
    budgets: Budgets<'a, 'options>,
    overrides: Overrides<'p>,
    profile: Profile,
    /// Whether the engines for the span are left so little to read that a large DFA would not pay.
    reads_little: bool,
}

impl Planner<'_, '_, '_> {
    /// For a DFA that finds one end of a match, and may have this many cells if it is read much.
    fn span_budget(&self, cells: usize) -> Option<Budget> {
        if self.reads_little { self.budgets.spare() } else { self.budgets.growing(cells) }
    }

    /// Whether there is a program, and it may stand in for a large DFA.
    fn has_stand_in(&mut self) -> bool {
        self.overrides.forced.is_empty()
            && self.budgets.allow_stand_in()
            && self.program().is_some()
    }

    /// A DFA has a state for each count of a repeat, where a program has one step. Behind a prefilter that finds few windows,
    /// and goes back little from each, the program is as quick. Iteration must be linear without the DFA.
    fn reads_little(&mut self) -> bool {
        self.pattern.copies >= MANY_COPIES
            && !self.pattern.is_anchored
            && self.budgets.is_short()
            && self.has_stand_in()
            && self.automata.has_fence()
            && self.automata.prefilters(false).cost_of_attempts() < RARE_ATTEMPTS
    }

    fn program(&mut self) -> Option<Rc<Program>> {
        if self.budgets.has_room() { self.automata.program() } else { None }
    }

    /// `engine` is the job that it is wanted for. For speed, a DFA is better.
    fn compact(&mut self, engine: Engine) -> Option<Rc<CompactProgram>> {
        let is_wanted = self.overrides.forces(engine)
            || (self.profile.is_compact()
                && self.budgets.allow_tables()
                && (self.profile.is_for_size() || !self.has_dfa_for(engine)));
        is_wanted.then(|| self.automata.compact())?
    }

    fn has_dfa_for(&mut self, job: Engine) -> bool {
        match job {
            Engine::GroupsByCompactProgram => self.tagged(false).is_some(),
            _ if self.pattern.around.is_some() => false,
            _ => self.budgets.usual().and_then(|budget| self.automata.forward(budget)).is_some(),
        }
    }

    /// A tiny DFA over bytes takes less flash than a compact program and its loop, but cannot find a start or a group.
    fn tester(&mut self, end: &EndPlan) -> Option<Rc<ForwardDfa>> {
        let Pattern { nfa, alphabet, around, .. } = self.pattern;
        let may_be_smaller = matches!(end, EndPlan::Compact(_))
            && !self.profile.is_large()
            && around.is_none()
            && alphabet.domain == Domain::Bytes
            && nfa.states.len() < TESTER_CELLS / 4;
        let forward = may_be_smaller.then(|| self.automata.forward(self.budgets.usual()?))??;
        (forward.dfa.next.len() <= TESTER_CELLS).then_some(forward)
    }

    fn prefilter(&mut self, end: &EndPlan) -> Option<Prefilter> {
        let looks_around = self.pattern.around.is_some();
        let is_dfa = looks_around || matches!(end, EndPlan::Dfa(_));
        // A DFA that reads from one end stops sooner than a scan of the whole haystack would.
        let is_one_pass =
            matches!(end, EndPlan::FromEnd(_)) || (self.pattern.is_anchored && is_dfa);
        if !self.budgets.has_room() || is_one_pass {
            return None;
        }
        let prefilter = prefilter(self.automata, self.overrides, is_dfa)?;
        // With look-around, its literals are those of a looser pattern.
        Some(Prefilter { literals: prefilter.literals.filter(|_| !looks_around), ..prefilter })
    }

    fn sequence(&self, end: &EndPlan, prefilter: Option<&Prefilter>) -> Option<Sequence> {
        let is_forced = self.overrides.forces(Engine::ClassSequence);
        let is_needed = prefilter
            .is_none_or(|prefilter| prefilter.literals.is_none() && prefilter.rate > RARE_WINDOWS);
        // A fixed beginning is what a window holds already.
        let sees_more = |sequence: &Sequence| {
            prefilter.is_none_or(|other| !other.prefix.is_empty())
                || sequence.filter.iter().any(|step| step.optional > 0 || step.required > 2)
        };
        let pays = |sequence: &Sequence| {
            is_forced
                || !sequence.steps.is_empty()
                || (sequence.rate < COMMON_STARTS && sees_more(sequence))
        };
        self.overrides
            .first(Role::Sequence, &mut |engine| match engine {
                Engine::NoSequence => Some(None),
                Engine::ProgramFirst => self.overrides.forces(engine).then_some(None),
                _ if !self.budgets.has_room() || matches!(end, EndPlan::FromEnd(_)) => None,
                _ if is_needed || is_forced => self.automata.sequence().filter(pays).map(Some),
                _ => None,
            })
            .flatten()
    }

    /// Whether a DFA that tries each start can take too long, and the Pike VM would then be slow.
    fn guards(&mut self, end: &EndPlan) -> bool {
        let may_give_up = match end {
            EndPlan::Attempts(plan) => plan.dfa.is_some() && self.pattern.has_repeat,
            EndPlan::AroundDfa(dfa) => !dfa.is_linear,
            _ => false,
        };
        let is_slow = self.pattern.nfa.states.len() >= SLOW_NFA_STATES
            || self.overrides.forces(Engine::AnchoredDfa);
        may_give_up && is_slow && !self.pattern.is_anchored && self.program().is_some()
    }

    /// Whether to try the program before a search for groups. A DFA is the better first step if the program opens
    /// with a run that can match nearly anywhere, and may then fail slowly. A template for a whole line is
    /// expected to match.
    fn guesses(&mut self, end: &EndPlan) -> bool {
        let Pattern { is_anchored, ends_at_end, .. } = *self.pattern;
        let Some(program) = self.program() else { return false };
        let floats = program
            .opening
            .is_some_and(|run| !is_anchored || (run.order != RunOrder::Possessive && !ends_at_end));
        let has_dfa = matches!(end, EndPlan::Dfa(_) | EndPlan::FromEnd(_));
        program.is_linear()
            || !has_dfa
            || !(floats || program.leading_run.is_some() && !is_anchored)
    }

    /// Whether nearly every match is likely to begin where the last one ended, as a tokenizer's do.
    fn leads(&mut self, prefilter: Option<&Prefilter>) -> bool {
        let Pattern { min_len, is_anchored, ends_at_end, .. } = *self.pattern;
        let is_likely = || {
            let is_free = prefilter.is_none() && !is_anchored && !ends_at_end;
            is_free && min_len == 1 && self.automata.lone_match_rate() >= LEADING_RATE
        };
        self.budgets.has_room()
            && self.overrides.allows(Engine::ProgramFirst)
            && ((self.overrides.forces(Engine::ProgramFirst) && min_len > 0) || is_likely())
            && self.program().is_some()
    }

    /// It pays where a DFA is likely to read many characters that are not ASCII.
    fn has_decoder(&self, end: &EndPlan, prefilter: Option<&Prefilter>) -> bool {
        let Pattern { alphabet, expects_non_ascii, .. } = self.pattern;
        self.budgets.has_room()
            && matches!(end, EndPlan::Dfa(_) | EndPlan::AroundDfa(_))
            && !alphabet.domain.is_bytes()
            && alphabet.len() < IN_LEAF.into()
            && !self.pattern.is_anchored
            && prefilter.is_none_or(|prefilter| {
                prefilter.literals.is_none()
                    && (*expects_non_ascii || prefilter.rate > 2.0 * RARE_WINDOWS)
            })
    }

    fn end(&mut self) -> EndPlan {
        let Pattern { ends_at_end, is_anchored, ref around, .. } = *self.pattern;
        self.overrides
            .first(Role::End, &mut |engine| match engine {
                // Its least end is found by cutting the text short, which a look-around would notice.
                Engine::CompactProgram
                    if around.as_ref().is_none_or(|around| around.ends_at_end) =>
                {
                    self.compact(engine).filter(|program| program.searches).map(EndPlan::Compact)
                }
                Engine::FromEnd if self.budgets.has_room() && ends_at_end && !is_anchored => {
                    self.automata.reverse(self.span_budget(REVERSE_CELLS)?).map(EndPlan::FromEnd)
                }
                Engine::ForwardDfa if around.is_none() => {
                    let forward = self.automata.forward(self.span_budget(FORWARD_CELLS)?)?;
                    self.budgets.is_worth_rows(&forward.dfa).then_some(EndPlan::Dfa(forward))
                }
                Engine::AnchoredDfa if around.is_some() => {
                    self.automata.around(self.budgets.around()?).map(EndPlan::AroundDfa)
                }
                Engine::AnchoredDfa | Engine::Program => {
                    self.attempts(engine, self.pattern.gaps >= MANY_GAPS).map(EndPlan::Attempts)
                }
                Engine::PikeVm => Some(EndPlan::PikeVm),
                _ => None,
            })
            .unwrap_or(EndPlan::PikeVm)
    }

    fn attempts(&mut self, engine: Engine, wants_dfa: bool) -> Option<Box<AttemptsPlan>> {
        let dfa = match engine {
            _ if !self.budgets.has_room() => return None,
            Engine::AnchoredDfa => {
                let Pattern { nfa, alphabet, gaps, .. } = self.pattern;
                let is_needed = wants_dfa || self.overrides.forces(engine);
                let moves = if is_needed {
                    MOVES_A_GAP * *gaps.clamp(&MANY_GAPS, &MOST_GAPS)
                } else {
                    ANCHORED_MOVES
                };
                Some((self.automata.anchored(moves)?, MatchStart::of(nfa, alphabet)?))
            }
            _ => self.program().map(|_| None)?,
        };
        Some(Box::new(AttemptsPlan { dfa }))
    }

    fn start(&mut self, end: &EndPlan) -> StartPlan {
        // Every other engine finds both ends at once.
        let is_known = self.pattern.is_anchored
            || !matches!(end, EndPlan::Dfa(forward) if !forward.starts_when_idle);
        self.overrides
            .first(Role::Start, &mut |engine| match engine {
                Engine::KnownStart if is_known => Some(StartPlan::Known),
                // The other engines know nothing of look-around.
                _ if self.pattern.around.is_some() => None,
                Engine::FixedLength => self.pattern.fixed_len.map(StartPlan::FixedLength),
                Engine::ReverseDfa => {
                    let reverse = self.automata.reverse(self.span_budget(REVERSE_CELLS)?)?;
                    self.budgets.is_worth_rows(&reverse).then_some(StartPlan::ReverseDfa(reverse))
                }
                // A DFA can stop as soon as it knows that there is a match.
                Engine::StartByAttempts => self
                    .attempts(Engine::AnchoredDfa, !self.reads_little)
                    .or_else(|| self.attempts(Engine::Program, false))
                    .map(StartPlan::Attempts),
                Engine::StartByPikeVm => Some(StartPlan::PikeVm),
                _ => None,
            })
            .unwrap_or(StartPlan::PikeVm)
    }

    /// Whether the program finds them, and what else does.
    fn groups(&mut self) -> (bool, GroupPlan) {
        let Pattern { slots, is_anchored, ref facts, .. } = *self.pattern;
        // An iterator's program would read the same far text for each match, where a tagged DFA reads none.
        let reads_far = !is_anchored && facts.reach == usize::MAX;
        let mut tags = false;
        let plan = self.overrides.first(Role::Groups, &mut |engine| match engine {
            _ if slots == 0 => Some(GroupPlan::None),
            Engine::GroupsByProgram | Engine::GroupsByCompactProgram
                if reads_far && !self.overrides.forces(engine) && self.tagged(false).is_some() =>
            {
                None
            }
            Engine::GroupsByCompactProgram => self.compact(engine).map(GroupPlan::Compact),
            Engine::GroupsByProgram => {
                let program = self.program()?;
                tags = true;
                program.is_linear().then_some(GroupPlan::None)
            }
            Engine::TaggedDfa => {
                let is_spare = tags && self.has_stand_in();
                self.tagged(is_spare)
            }
            Engine::GroupsByPikeVm => Some(GroupPlan::PikeVm),
            _ => None,
        });
        (tags, plan.unwrap_or(GroupPlan::PikeVm))
    }

    /// It cannot find a group inside a look-around. It `is_spare` if it only takes over from a program, and is then
    /// not worth a state for each count of a repeat.
    fn tagged(&mut self, is_spare: bool) -> Option<GroupPlan> {
        let has_inner_groups =
            self.pattern.around.as_ref().is_some_and(|around| around.marked.is_some());
        if has_inner_groups || (is_spare && self.pattern.copies >= MANY_COPIES) {
            return None;
        }
        let tagged = self.automata.tagged(self.budgets.tagged(is_spare)?)?;
        self.budgets.is_worth_tagged(&tagged).then_some(GroupPlan::TaggedDfa(tagged))
    }
}
