//! Builds a search's automata as a plan asks for them. The plans of both targets share each one.

use super::acceleration::accelerated_states;
use super::extent::Extents;
use super::pattern::Pattern;
use super::prefilter::Candidates;
use super::tagged::TaggedDfa;
use crate::alphabet::Domain;
use crate::context::Context;
use crate::dfa::{Dfa, Goal, Subsets, minimize};
use crate::id::DfaState;
use crate::nfa::annotation;
use crate::nfa::thompson::{self, Direction};
use crate::options::Options;
use kleene_format::prefilter::NibbleSet;
use std::rc::Rc;

/// When to give up on a DFA.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Before minimisation.
    pub(crate) states: usize,
    pub(crate) work: u64,
}

pub(crate) struct ForwardDfa {
    pub(crate) dfa: Dfa,
    /// Whether every match starts where the DFA was last idle.
    pub(crate) starts_when_idle: bool,
    /// The states that most bytes leave unchanged, each with the other bytes.
    pub(crate) accelerated: Vec<(DfaState, NibbleSet)>,
}

/// `None` until it has been tried.
type Attempt<T> = Option<Option<Rc<T>>>;

pub(crate) struct Automata<'a, 'options> {
    cx: &'a mut Context<'options>,
    pub(crate) pattern: &'a Pattern,
    forward: Attempt<ForwardDfa>,
    reverse: Attempt<Dfa>,
    tagged: Attempt<TaggedDfa>,
}

impl<'a, 'options> Automata<'a, 'options> {
    pub(crate) fn new(cx: &'a mut Context<'options>, pattern: &'a Pattern) -> Self {
        Self { cx, pattern, forward: None, reverse: None, tagged: None }
    }

    pub(crate) fn options(&self) -> &'options Options {
        self.cx.options
    }

    pub(crate) fn prefilters(&self) -> Candidates<'_> {
        let Pattern { tree, domain, ends_at_end, is_anchored, expects_non_ascii, .. } =
            self.pattern;
        let extents = Extents::new(&self.cx.sets, *domain, *expects_non_ascii);
        Candidates::new(tree, *ends_at_end && !is_anchored, extents)
    }

    /// The DFA that finds where the leftmost-first match ends.
    pub(crate) fn forward(&mut self, budget: Budget) -> Option<Rc<ForwardDfa>> {
        let (cx, pattern) = (&mut *self.cx, self.pattern);
        let build = || {
            let goal = Goal::MatchEnd { anchored: pattern.is_anchored };
            let mut subsets = Subsets::new(&pattern.nfa, &pattern.alphabet, goal);
            let dfa =
                cx.work.attempt(budget.work, |work| subsets.determinize(budget.states, work))?;
            let dfa = minimize(&dfa);
            let accelerated = accelerated_states(&dfa, pattern);
            Some(Rc::new(ForwardDfa {
                dfa,
                starts_when_idle: subsets.starts_when_idle,
                accelerated,
            }))
        };
        self.forward.get_or_insert_with(build).clone()
    }

    /// The DFA that reads backwards from a match's end, and finds every start.
    pub(crate) fn reverse(&mut self, budget: Budget) -> Option<Rc<Dfa>> {
        let (cx, pattern) = (&mut *self.cx, self.pattern);
        let build = || {
            let tree = std::slice::from_ref(&pattern.tree);
            let mut nfa = thompson::build_rules(tree, Direction::Backward, &mut cx.work).ok()?;
            if pattern.alphabet.domain == Domain::AnnotatedBytes {
                annotation::widen(cx, &mut nfa);
            }
            let mut subsets = Subsets::new(&nfa, &pattern.alphabet, Goal::MatchStart);
            let dfa =
                cx.work.attempt(budget.work, |work| subsets.determinize(budget.states, work))?;
            Some(Rc::new(minimize(&dfa)))
        };
        self.reverse.get_or_insert_with(build).clone()
    }

    pub(crate) fn tagged(&mut self, budget: Budget) -> Option<Rc<TaggedDfa>> {
        let (work, pattern) = (&mut self.cx.work, self.pattern);
        let mut build =
            || work.attempt(budget.work, |work| TaggedDfa::new(pattern, budget.states, work));
        self.tagged.get_or_insert_with(|| build().map(Rc::new)).clone()
    }
}
