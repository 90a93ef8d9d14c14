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

use super::target::Profile;
use crate::engine::{Engine, Role};
use crate::long_paths::LongPaths;
use crate::overrides::Overrides;
use crate::reach::reach;
use crate::search::around::AroundDfa;
use crate::search::prefilter::Prefilter;
use crate::search::program::{CompactProgram, MatchStart, Program, RunOrder};
use crate::search::tagged::TaggedDfa;
use crate::search::{Automata, Budget, ForwardDfa, Pattern, Sequence};
use crate::tuning::budget::{
    ANCHORED_MOVES, AROUND_CELLS, DFA_WORK, FORWARD_CELLS, GROUP_WORDS, MANY_COPIES, MANY_GAPS,
    MOST_GAPS, MOVES_A_GAP, REVERSE_CELLS, SPARE_TABLE_BYTES, STATES_PER_NFA_STATE, TABLE_BYTES,
};
use crate::tuning::flash::{PIKE_VM_BYTES, PIKE_VM_BYTES_A_STATE, SPARSE_CELL_BYTES, TESTER_CELLS};
use crate::tuning::prefilters::RARE_ATTEMPTS;
use crate::tuning::programs::{LEADING_RATE, SLOW_NFA_STATES};
use crate::tuning::sequences::{COMMON_STARTS, RARE_WINDOWS};
use kleene_automata::alphabet::Domain;
use kleene_automata::dfa::{Dfa, SparseDfa};
use kleene_automata::limits::DEFAULT_MAX_STACK;
use kleene_automata::options::Options;
use kleene_format::decoder::IN_LEAF;
use kleene_format::program::ProgramJobs;
use kleene_format::tagged_dfa::Cell;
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
    pub(crate) fn new(
        automata: &mut Automata,
        job: Job,
        profile: Profile,
        overrides: Overrides,
    ) -> Self {
        let (pattern, options) = (automata.pattern, automata.options());
        let mut planner =
            Planner { automata, pattern, options, overrides, profile, reads_little: false };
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

pub(super) fn prefilter(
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
    options: &'options Options,
    overrides: Overrides<'p>,
    profile: Profile,
    /// Whether the engines for the span are left so little to read that a large DFA would not pay.
    reads_little: bool,
}

impl Planner<'_, '_, '_> {
    /// Whether there may be tables that only add speed.
    fn has_room(&self) -> bool {
        !self.profile.is_compact() && self.options.max_states != Some(0)
    }

    /// For a DFA whose cells take this many bytes.
    fn budget(&self, cell_bytes: usize) -> Option<Budget> {
        let (states, work) = match self.options.max_states {
            Some(0) => return None,
            Some(states) => (states, self.options.max_work / 4),
            None => {
                ((TABLE_BYTES / (cell_bytes * self.pattern.columns())).saturating_sub(1), DFA_WORK)
            }
        };
        Some(Budget { states, work, grown_cells: 0 })
    }

    /// For a DFA that may have this many cells if it grows only as its pattern does.
    fn growing_budget(&self, cells: usize) -> Option<Budget> {
        if self.reads_little {
            return self.spare_budget(2);
        }
        let may_grow = self.has_room() && self.options.max_states.is_none();
        Some(Budget { grown_cells: if may_grow { cells } else { 0 }, ..self.budget(2)? })
    }

    /// For a DFA that is seldom read. It may be a few times as large as its pattern is written, whatever that counts.
    fn spare_budget(&self, cell_bytes: usize) -> Option<Budget> {
        let (usual, row_bytes) = (self.budget(cell_bytes)?, cell_bytes * self.pattern.columns());
        let states = usual
            .states
            .min((SPARE_TABLE_BYTES / row_bytes).max(STATES_PER_NFA_STATE * self.pattern.written));
        Some(Budget { states, ..usual })
    }

    /// The program, if it may stand in for a large DFA: the user has not asked for one, and the Pike VM behind it is sure to
    /// fit `max_stack`.
    fn stand_in(&mut self) -> Option<Rc<Program>> {
        // For each state: a mark, two words put aside, and a thread of up to two slots in each of two lists.
        let words = (9 * (self.pattern.nfa.states.len() + 1)).max(GROUP_WORDS);
        let is_free = self.options.max_states.is_none() && self.overrides.forced.is_empty();
        let fits = words.saturating_mul(size_of::<u64>()) <= self.options.max_stack;
        (is_free && fits && self.pattern.around.is_none()).then(|| self.program())?
    }

    /// A DFA has a state for each count of a repeat, where a program has one step. Behind a prefilter that finds few windows,
    /// and goes back little from each, the program is as quick. Iteration must be linear without the DFA.
    fn reads_little(&mut self) -> bool {
        let Pattern { copies, written, is_anchored, .. } = *self.pattern;
        let is_short =
            self.budget(2).is_some_and(|usual| STATES_PER_NFA_STATE * written < usual.states);
        copies >= MANY_COPIES
            && !is_anchored
            && is_short
            && self.stand_in().is_some()
            && self.automata.has_fence()
            && self.automata.prefilters(false).cost_of_attempts() < RARE_ATTEMPTS
    }

    /// With look-around the Pike VM is so much larger and slower that even a small target is given a large DFA.
    fn around_budget(&self) -> Option<Budget> {
        let grown_cells = if self.options.max_states.is_none() { AROUND_CELLS } else { 0 };
        Some(Budget { grown_cells, work: self.options.max_work / 4, ..self.budget(2)? })
    }

    fn program(&mut self) -> Option<Rc<Program>> {
        if self.has_room() { self.automata.program() } else { None }
    }

    /// `engine` is the job that it is wanted for. For speed, a DFA is better.
    fn compact(&mut self, engine: Engine) -> Option<Rc<CompactProgram>> {
        let is_wanted = self.overrides.forces(engine)
            || (self.profile.is_compact()
                && self.options.max_states != Some(0)
                && (self.profile.is_for_size() || !self.has_dfa_for(engine)));
        is_wanted.then(|| self.automata.compact())?
    }

    fn has_dfa_for(&mut self, job: Engine) -> bool {
        match job {
            Engine::GroupsByCompactProgram => self.tagged(false).is_some(),
            _ if self.pattern.around.is_some() => false,
            _ => self.budget(2).and_then(|budget| self.automata.forward(budget)).is_some(),
        }
    }

    /// Whether a table of so many bytes is wanted. For size it must not be far larger than the Pike VM, unless the
    /// options bound one of the two.
    fn is_worth(&self, bytes: usize) -> bool {
        let Options { max_states, max_stack, .. } = *self.options;
        let of_pike_vm = PIKE_VM_BYTES_A_STATE * self.pattern.nfa.states.len();
        !self.profile.is_for_size()
            || max_states.is_some()
            || max_stack < DEFAULT_MAX_STACK
            || bytes <= PIKE_VM_BYTES + of_pike_vm
    }

    fn is_worth_rows(&self, dfa: &Dfa) -> bool {
        self.is_worth((dfa.next.len() as f32 * SPARSE_CELL_BYTES) as usize)
    }

    /// A tiny DFA over bytes takes less flash than a compact program and its loop, but cannot find a start or a group.
    fn tester(&mut self, end: &EndPlan) -> Option<Rc<ForwardDfa>> {
        let Pattern { nfa, alphabet, around, .. } = self.pattern;
        let may_be_smaller = matches!(end, EndPlan::Compact(_))
            && !self.profile.is_large()
            && around.is_none()
            && alphabet.domain == Domain::Bytes
            && nfa.states.len() < TESTER_CELLS / 4;
        let forward = may_be_smaller.then(|| self.automata.forward(self.budget(2)?))??;
        (forward.dfa.next.len() <= TESTER_CELLS).then_some(forward)
    }

    fn prefilter(&mut self, end: &EndPlan) -> Option<Prefilter> {
        let looks_around = self.pattern.around.is_some();
        let is_dfa = looks_around || matches!(end, EndPlan::Dfa(_));
        // A DFA that reads from one end stops sooner than a scan of the whole haystack would.
        let is_one_pass =
            matches!(end, EndPlan::FromEnd(_)) || (self.pattern.is_anchored && is_dfa);
        if !self.has_room() || is_one_pass {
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
                _ if !self.has_room() || matches!(end, EndPlan::FromEnd(_)) => None,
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
        self.has_room()
            && self.overrides.allows(Engine::ProgramFirst)
            && ((self.overrides.forces(Engine::ProgramFirst) && min_len > 0) || is_likely())
            && self.program().is_some()
    }

    /// It pays where a DFA is likely to read many characters that are not ASCII.
    fn has_decoder(&self, end: &EndPlan, prefilter: Option<&Prefilter>) -> bool {
        let Pattern { alphabet, expects_non_ascii, .. } = self.pattern;
        self.has_room()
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
                Engine::FromEnd if self.has_room() && ends_at_end && !is_anchored => {
                    self.automata.reverse(self.growing_budget(REVERSE_CELLS)?).map(EndPlan::FromEnd)
                }
                Engine::ForwardDfa if around.is_none() => {
                    let forward = self.automata.forward(self.growing_budget(FORWARD_CELLS)?)?;
                    self.is_worth_rows(&forward.dfa).then_some(EndPlan::Dfa(forward))
                }
                Engine::AnchoredDfa if around.is_some() => {
                    self.automata.around(self.around_budget()?).map(EndPlan::AroundDfa)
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
            _ if !self.has_room() => return None,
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
                    let reverse = self.automata.reverse(self.growing_budget(REVERSE_CELLS)?)?;
                    self.is_worth_rows(&reverse).then_some(StartPlan::ReverseDfa(reverse))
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
                let is_spare = tags && self.stand_in().is_some();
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
        let budget =
            if is_spare { self.spare_budget(Cell::SIZE + 2) } else { self.budget(Cell::SIZE + 2) };
        let tagged = self.automata.tagged(budget?)?;
        self.is_worth((Cell::SIZE + 2) * tagged.cells.len()).then_some(GroupPlan::TaggedDfa(tagged))
    }
}
