//! An NFA with one kind of assertion, which is a DFA.

use super::assertion_dfa::AssertionDfa;
use crate::error::Result;
use crate::id::{AroundId, NfaState};
use crate::limits::{Limit, MAX_NFA_STATES};
use crate::nfa::{AroundNfa, Mark, State};
use crate::tree::Ways;

/// It has no `Look`, and each `Mark::Around` names one of its assertions.
pub(super) struct Asserted {
    pub(super) states: Vec<State>,
    /// For each state, the one of the NFA that it was made from.
    pub(super) sources: Vec<NfaState>,
    pub(super) assertions: Vec<AssertionDfa>,
    /// Within loops, what a guard asks depends on how many of their passes are still empty. For each assertion, this is
    /// how many more follow it, which are for one such pass, for two, and so on.
    pub(super) variants: Vec<u32>,
}

impl Asserted {
    pub(super) fn add(&mut self, state: State, source: NfaState) -> Result<NfaState> {
        if self.states.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates.into());
        }
        self.states.push(state);
        self.sources.push(source);
        Ok(NfaState::new(self.states.len() - 1))
    }

    pub(super) fn assert(&mut self, assertion: AssertionDfa, variants: u32) -> AroundId {
        self.assertions.push(assertion);
        self.variants.push(variants);
        AroundId::new(self.assertions.len() - 1)
    }

    /// Puts a copy of an atomic group's guarded `states` between `at` and `next`. Its assertions begin at `first`.
    pub(super) fn splice(
        &mut self,
        [at, next]: [NfaState; 2],
        AroundNfa { tree, body }: &AroundNfa,
        (states, first): (&[State], AroundId),
    ) -> Result<()> {
        let base = self.states.len() as u32;
        let moved = |state: NfaState| NfaState(base + state.0);
        let test = match tree.ways {
            Ways::Empty => Some(Mark::EndEmptyPass),
            Ways::NotEmpty => Some(Mark::EndFullPass),
            Ways::All | Ways::Avoiding(_) => None,
        };
        let on_to = |mark: Option<Mark>, next| {
            mark.map_or(State::Fork(next, next), |mark| State::Mark { mark, next })
        };
        for &state in states {
            let copy = match state {
                State::Save { slot, .. } if tree.ways == Ways::Avoiding(slot.0 / 2 + 1) => {
                    State::Fail
                }
                State::Mark { mark: Mark::Around(own), next } => {
                    State::Mark { mark: Mark::Around(AroundId(first.0 + own.0)), next: moved(next) }
                }
                State::Accept(_) => on_to(test, next),
                _ => state.with_successors(moved),
            };
            self.add(copy, at)?;
        }
        self.states[at.index()] = on_to(test.map(|_| Mark::BeginPass), moved(body.start));
        Ok(())
    }
}
