//! Builds a search's automata as a plan asks for them. Several jobs may share one.

use super::acceleration::{accelerated_states, first_bytes};
use super::around::AroundDfa;
use super::byte_set::ByteSet;
use super::extent::Extents;
use super::pattern::Pattern;
use super::prefilter::Candidates;
use super::program::{CompactProgram, CompactWriter, Program, lone_matches};
use super::sequence::Sequence;
use super::tagged::TaggedDfa;
use crate::long_paths::LongPaths;
use crate::tuning::budget::{
    MINIMISED_CELLS, MOVES_PER_NFA_STATE, STATES_PER_NFA_STATE, WORK_PER_MOVE, WORK_PER_NFA_CELL,
    WORK_PER_STATE,
};
use crate::tuning::programs::{COMPACT_COST, COMPACT_NFA_STATES, COMPACT_SEARCH_COST};
use kleene_automata::alphabet::Domain;
use kleene_automata::context::Context;
use kleene_automata::dfa::{Dfa, Goal, Progress, SparseDfa, Subsets, minimize, minimize_sparse};
use kleene_automata::id::DfaState;
use kleene_automata::limits::Limit;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::nfa::{Nfa, annotation};
use kleene_automata::options::Options;
use kleene_format::prefilter::NibbleSet;
use std::rc::Rc;

/// When to give up on a DFA. Each is built once, so the largest budget must come first.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Before minimisation.
    pub(crate) states: usize,
    pub(crate) work: u64,
    /// The most cells in one that passes those two, but grows only as its pattern does.
    pub(crate) grown_cells: usize,
}

/// A DFA that finds where the leftmost-first match ends.
pub(crate) struct ForwardDfa {
    pub(crate) dfa: Dfa,
    /// Whether every match starts where the DFA was last idle.
    pub(crate) starts_when_idle: bool,
    /// The states that most bytes leave unchanged, each with the other bytes.
    pub(crate) accelerated: Vec<(DfaState, NibbleSet)>,
    /// How it reads past a match, if it can do so ever further.
    pub(crate) overrun: Option<LongPaths>,
    has_grown: bool,
}

/// `None` until it has been tried.
type Cached<T> = Option<Option<T>>;

pub(crate) struct Automata<'a, 'options> {
    cx: &'a mut Context<'options>,
    pub(crate) pattern: &'a Pattern,
    forward: Cached<Rc<ForwardDfa>>,
    /// With whether it was let grow.
    reverse: Cached<(Rc<Dfa>, bool)>,
    tagged: Cached<Rc<TaggedDfa>>,
    around: Cached<Rc<AroundDfa>>,
    program: Cached<Rc<Program>>,
    compact: Cached<Rc<CompactProgram>>,
}

impl<'a, 'options> Automata<'a, 'options> {
    pub(crate) fn new(cx: &'a mut Context<'options>, pattern: &'a Pattern) -> Self {
        Self {
            cx,
            pattern,
            forward: None,
            reverse: None,
            tagged: None,
            around: None,
            program: None,
            compact: None,
        }
    }

    pub(crate) fn options(&self) -> &'options Options {
        self.cx.options
    }

    fn extents(&self) -> Extents<'_> {
        Extents::new(&self.cx.sets, self.pattern.domain, self.pattern.expects_non_ascii)
    }

    pub(crate) fn prefilters(&self, before_dfa: bool) -> Candidates<'_> {
        Candidates::new(self.pattern, self.extents(), before_dfa)
    }

    /// Whether every match has a symbol that no endless repeat can read. An attempt then reads past only so many matches.
    pub(crate) fn has_fence(&self) -> bool {
        let (mut extents, tree) = (self.extents(), &self.pattern.tree);
        let looping = extents.of(tree).looping;
        extents.must_leave(tree, looping)
    }

    pub(crate) fn sequence(&self) -> Option<Sequence> {
        Sequence::of(self.pattern, self.extents())
    }

    /// The DFA that follows every start at once.
    pub(crate) fn forward(&mut self, budget: Budget) -> Option<Rc<ForwardDfa>> {
        let pattern = self.pattern;
        if self.forward.is_none() {
            let built = self.determinize(
                &pattern.nfa,
                Goal::MatchEnd { anchored: pattern.is_anchored },
                budget,
            );
            let can_overrun = !pattern.is_anchored && pattern.max_len.is_none();
            self.forward = Some(built.map(|(dfa, starts_when_idle, has_grown)| {
                let accelerated = accelerated_states(&dfa, pattern);
                let overrun = can_overrun.then(|| LongPaths::of_search(&dfa)).flatten();
                Rc::new(ForwardDfa { dfa, starts_when_idle, accelerated, overrun, has_grown })
            }));
        }
        self.forward.clone()?.filter(|forward| !forward.has_grown || budget.grown_cells > 0)
    }

    /// The DFA that follows one start, if its live moves are in proportion to the NFA, or else no more
    /// than `moves`.
    pub(crate) fn anchored(&mut self, moves: usize) -> Option<SparseDfa> {
        let Pattern { nfa, alphabet, .. } = self.pattern;
        let mut may_go_on = |progress: Progress| {
            let most = moves.max(MOVES_PER_NFA_STATE * progress.nfa_states + 4 * alphabet.len());
            let is_within =
                progress.moves <= most && progress.work <= (WORK_PER_MOVE * most) as u64;
            if is_within { Ok(()) } else { Err(Limit::DfaStates(progress.states).into()) }
        };
        let mut subsets = Subsets::new(nfa, alphabet, Goal::Attempt);
        let most_work = self.cx.options.max_work / 2;
        let dfa = self
            .cx
            .work
            .attempt(most_work, |work| subsets.determinize_sparse(&mut may_go_on, work))?;
        Some(minimize_sparse(&dfa))
    }

    /// The DFA that reads backwards from a match's end, and finds every start.
    pub(crate) fn reverse(&mut self, budget: Budget) -> Option<Rc<Dfa>> {
        if self.reverse.is_none() {
            let nfa = self.reverse_nfa(budget);
            let built = nfa.and_then(|nfa| self.determinize(&nfa, Goal::MatchStart, budget));
            self.reverse = Some(built.map(|(dfa, _, has_grown)| (Rc::new(dfa), has_grown)));
        }
        let (dfa, has_grown) = self.reverse.clone()??;
        (!has_grown || budget.grown_cells > 0).then_some(dfa)
    }

    fn reverse_nfa(&mut self, budget: Budget) -> Option<Nfa> {
        let tree = std::slice::from_ref(&self.pattern.tree);
        let mut nfa = self
            .cx
            .work
            .attempt(budget.work, |work| thompson::build_rules(tree, Direction::Backward, work))?;
        if self.pattern.alphabet.domain == Domain::AnnotatedBytes {
            annotation::widen(self.cx, &mut nfa);
        }
        Some(nfa)
    }

    /// The DFA, whether its matches start where it was last idle, and whether it was let grow.
    ///
    /// States are found breadth first. So one that explodes soon has far more of them than the part
    /// of the NFA that they cover, however large the rest of the pattern is.
    fn determinize(&mut self, nfa: &Nfa, goal: Goal, budget: Budget) -> Option<(Dfa, bool, bool)> {
        let (columns, mut has_grown) = (self.pattern.columns(), false);
        // The states of a long list are about two thirds steps, and each of those needs a row.
        let may_grow = (nfa.states.len() * 2 / 3).saturating_mul(columns) < budget.grown_cells;
        let mut may_go_on = |Progress { states, nfa_states, work, .. }| {
            has_grown |= states > budget.states || work > budget.work;
            let is_in_proportion = may_grow
                && states <= budget.states.max(STATES_PER_NFA_STATE * nfa_states)
                && states * columns <= budget.grown_cells
                && work
                    <= budget.work
                        + (WORK_PER_NFA_CELL * nfa_states * columns).max(WORK_PER_STATE * states)
                            as u64;
            if !has_grown || is_in_proportion {
                Ok(())
            } else {
                Err(Limit::DfaStates(states).into())
            }
        };
        let mut subsets = Subsets::new(nfa, &self.pattern.alphabet, goal);
        let most_work =
            if may_grow { budget.work.max(self.cx.options.max_work / 2) } else { budget.work };
        let dfa =
            self.cx.work.attempt(most_work, |work| subsets.determinize(&mut may_go_on, work))?;
        let dfa = if has_grown && dfa.next.len() > MINIMISED_CELLS { dfa } else { minimize(&dfa) };
        Some((dfa, subsets.starts_when_idle, has_grown))
    }

    pub(crate) fn tagged(&mut self, budget: Budget) -> Option<Rc<TaggedDfa>> {
        let (work, pattern) = (&mut self.cx.work, self.pattern);
        let mut build =
            || work.attempt(budget.work, |work| TaggedDfa::new(pattern, budget.states, work));
        self.tagged.get_or_insert_with(|| build().map(Rc::new)).clone()
    }

    pub(crate) fn program(&mut self) -> Option<Rc<Program>> {
        let pattern @ Pattern { alphabet, facts, has_repeat, .. } = self.pattern;
        let build = || Program::new(pattern.thompson(), alphabet, facts, *has_repeat).map(Rc::new);
        self.program.get_or_insert_with(build).clone()
    }

    /// The program in its compact form, if an attempt is proved linear. If a whole search is too, it searches.
    pub(crate) fn compact(&mut self) -> Option<Rc<CompactProgram>> {
        if self.compact.is_none() {
            self.compact = Some(self.write_compactly().map(Rc::new));
        }
        self.compact.clone()?
    }

    fn write_compactly(&mut self) -> Option<CompactProgram> {
        let pattern = self.pattern;
        let is_small = pattern.thompson().states.len() <= COMPACT_NFA_STATES;
        let program = is_small.then(|| self.program())??;
        let cost = program.cost.filter(|cost| cost.is_within(COMPACT_COST))?;
        let writer = CompactWriter::new(&pattern.alphabet);
        // With look-around, a start inside a character must be passed over.
        let is_free = !pattern.is_anchored && pattern.around.is_none();
        match is_free && program.searches_linearly && cost.is_within(COMPACT_SEARCH_COST) {
            true => writer.search(&program),
            false => writer.attempt(&program, pattern.is_anchored),
        }
    }

    /// The share of a typical text's bytes that are a match by themselves.
    pub(crate) fn lone_match_rate(&self) -> f32 {
        let pattern @ Pattern { alphabet, expects_non_ascii, .. } = self.pattern;
        let classes = lone_matches(pattern.thompson(), alphabet);
        let bytes = first_bytes(self.pattern);
        let bytes = classes.into_iter().map(|class| bytes[class as usize]);
        bytes.fold(ByteSet::default(), ByteSet::union).frequency(*expects_non_ascii)
    }

    /// The DFA of a pattern with look-around.
    pub(crate) fn around(&mut self, budget: Budget) -> Option<Rc<AroundDfa>> {
        let (work, pattern, around) =
            (&mut self.cx.work, self.pattern, self.pattern.around.as_ref()?);
        let mut build =
            || work.attempt(budget.work, |work| AroundDfa::new(pattern, around, budget, work));
        self.around.get_or_insert_with(|| build().map(Rc::new)).clone()
    }
}
