//! Nondeterministic automata, and the constructions that make them.

pub mod annotation;
mod closure;
pub mod looks;
pub mod thompson;

pub use closure::{Closure, Priority};

use crate::id::{NfaState, RuleId, SetId, Slot};
use regex_syntax::hir::{Look, LookSet};

#[derive(Clone, Debug)]
pub struct Nfa {
    pub states: Vec<State>,
    pub start: NfaState,
    /// The assertions that occur in `states`.
    pub looks: LookSet,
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
    Accept(RuleId),
    Fail,
}

impl Nfa {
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
                State::Step { next, .. } | State::Look { next, .. } | State::Save { next, .. } => {
                    enter(next)
                }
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
    /// The states that this one can move to.
    pub fn successors(self) -> impl Iterator<Item = NfaState> {
        let pair = match self {
            Self::Step { next, .. } | Self::Look { next, .. } | Self::Save { next, .. } => {
                [Some(next), None]
            }
            Self::Fork(first, second) => [Some(first), Some(second)],
            Self::Accept(_) | Self::Fail => [None, None],
        };
        pair.into_iter().flatten()
    }
}
