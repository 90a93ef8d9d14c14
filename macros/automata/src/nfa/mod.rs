//! Nondeterministic automata, and the constructions that make them.

pub mod annotation;
mod closure;
pub mod looks;
pub mod thompson;

pub use closure::{Closure, Priority, Step};

use crate::id::{AroundId, NfaState, RuleId, SetId, Slot};
use crate::tree::Around;
use regex_syntax::hir::{Look, LookSet};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Nfa {
    pub states: Vec<State>,
    pub start: NfaState,
    /// The assertions that occur in `states`, or inside `arounds`.
    pub looks: LookSet,
    pub arounds: Vec<AroundNfa>,
    /// The optional copies of a counted repeat's states each have the same state in the last copy as their
    /// *original*. Of two with one original, the greater has more repeats left. Any other state is its own, and so
    /// are those past the end of this list.
    pub originals: Vec<NfaState>,
}

/// A look-around or an atomic group, and the NFA of its body.
#[derive(Clone, Debug)]
pub struct AroundNfa {
    pub tree: Rc<Around>,
    pub body: Nfa,
}

/// What only a pattern with look-around has. The module `around` removes them all.
#[derive(Clone, Copy, Debug)]
pub enum Mark {
    /// This look-around holds, or this atomic group is read.
    Around(AroundId),
    /// A pass begins through a loop whose body may read nothing.
    BeginPass,
    /// That pass has read something.
    EndFullPass,
    /// It has read nothing.
    EndEmptyPass,
}

#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Reads one symbol.
    Step {
        set: SetId,
        next: NfaState,
    },
    /// Two ε-moves, the first preferred.
    Fork(NfaState, NfaState),
    /// An ε-move where an assertion holds.
    Look {
        look: Look,
        next: NfaState,
    },
    /// An ε-move that records the position.
    Save {
        slot: Slot,
        next: NfaState,
    },
    /// An ε-move where a mark is true.
    Mark {
        mark: Mark,
        next: NfaState,
    },
    Accept(RuleId),
    Fail,
}

impl Nfa {
    /// One without look-around.
    pub fn new(states: Vec<State>, start: NfaState, looks: LookSet) -> Self {
        Self { states, start, looks, arounds: Vec::new(), originals: Vec::new() }
    }

    /// Whether it has an anchor, a word boundary, a look-around or an atomic group.
    pub fn has_assertions(&self) -> bool {
        !self.looks.is_empty() || !self.arounds.is_empty()
    }

    /// Whether it has a group, if only inside a look-around.
    pub fn has_groups(&self) -> bool {
        self.states.iter().any(|state| matches!(state, State::Save { .. }))
            || self.arounds.iter().any(|around| around.body.has_groups())
    }

    /// Visits the set of each step, those inside look-arounds included.
    pub fn for_each_set(&self, visit: &mut dyn FnMut(SetId)) {
        for state in &self.states {
            if let State::Step { set, .. } = *state {
                visit(set);
            }
        }
        for around in &self.arounds {
            around.body.for_each_set(visit);
        }
    }

    /// Whether each state has several ways in, of which being the start is one.
    pub fn joins(&self) -> Vec<bool> {
        let (mut is_entered, mut is_join) =
            (vec![false; self.states.len()], vec![false; self.states.len()]);
        let (entered, joins) = (is_entered.as_mut_slice(), is_join.as_mut_slice());
        let mut enter = |state: NfaState| {
            (joins[state.index()], entered[state.index()]) = (entered[state.index()], true);
        };
        enter(self.start);
        for state in &self.states {
            match *state {
                State::Step { next, .. }
                | State::Look { next, .. }
                | State::Save { next, .. }
                | State::Mark { next, .. } => enter(next),
                State::Fork(first, second) => {
                    enter(first);
                    enter(second);
                }
                State::Accept(_) | State::Fail => {}
            }
        }
        is_join
    }
}

impl State {
    /// The same state, leading to others.
    #[must_use]
    pub fn with_successors(mut self, new: impl Fn(NfaState) -> NfaState) -> Self {
        match &mut self {
            Self::Step { next, .. }
            | Self::Look { next, .. }
            | Self::Save { next, .. }
            | Self::Mark { next, .. } => *next = new(*next),
            Self::Fork(first, second) => (*first, *second) = (new(*first), new(*second)),
            Self::Accept(_) | Self::Fail => {}
        }
        self
    }

    /// The states that this one can move to.
    pub fn successors(self) -> impl Iterator<Item = NfaState> {
        let pair = match self {
            Self::Step { next, .. }
            | Self::Look { next, .. }
            | Self::Save { next, .. }
            | Self::Mark { next, .. } => [Some(next), None],
            Self::Fork(first, second) => [Some(first), Some(second)],
            Self::Accept(_) | Self::Fail => [None, None],
        };
        pair.into_iter().flatten()
    }
}
