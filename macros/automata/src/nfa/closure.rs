//! ε-closure: everything that an NFA can do at a position before it reads the next symbol.
//!
//! The walk is depth first and takes a fork's first branch first, so steps are found in order of
//! priority. In `a?(?:|b)` it stacks the way round `a` and finds the step on `a`. Then it accepts
//! by the empty branch. A leftmost-first search stops there, and otherwise it finds the step on `b`
//! too.

use super::{Nfa, State};
use crate::alphabet::{Kind, holds};
use crate::id::{NfaState, RuleId, SetId};
use crate::sort::sort_by;

/// A transition that reads a symbol.
#[derive(Clone, Copy)]
pub struct Step {
    pub set: SetId,
    pub next: NfaState,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// Every path counts.
    Ignored,
    /// A path that accepts cuts off all those after it.
    LeftmostFirst,
}

pub struct Closure<'a> {
    states: &'a [State],
    priority: Priority,
    sides: (Kind, Kind),
    /// A state is visited if its stamp is `round`, so starting afresh clears nothing.
    stamps: Vec<u32>,
    round: u32,
    originals: &'a [NfaState],
    /// For each original, the last round in which a copy of it was a step, and the greatest such copy. It is empty
    /// unless steps are pruned.
    best_copies: Vec<(u32, NfaState)>,
    /// Each fork is pushed once at most, so this never needs to grow.
    stack: Vec<NfaState>,
    pub steps: Vec<Step>,
    /// The earliest rule that accepts here.
    pub accepted: Option<RuleId>,
    /// Each rule that does, with the number of steps that were found before it.
    pub accepts: Vec<(RuleId, usize)>,
    /// States visited since `begin`.
    pub visits: usize,
    /// States that any closure so far has visited.
    pub seen: usize,
}

impl<'a> Closure<'a> {
    pub fn new(nfa: &'a Nfa, priority: Priority) -> Self {
        Self {
            states: &nfa.states,
            priority,
            sides: (Kind::Edge, Kind::Edge),
            stamps: vec![0; nfa.states.len()],
            round: 0,
            originals: &nfa.originals,
            best_copies: Vec::new(),
            stack: vec![nfa.start; nfa.states.len()],
            steps: Vec::new(),
            accepted: None,
            accepts: Vec::new(),
            visits: 0,
            seen: 0,
        }
    }

    /// Leaves out each step that comes after another copy of it with more repeats left. That one can read all
    /// that it can, and is preferred. So from one start, `(?:.+\n){0,70}` needs a state for each count, and not
    /// for each range of counts.
    #[must_use]
    pub fn pruning_copies(self) -> Self {
        Self { best_copies: vec![(0, NfaState(0)); self.originals.len()], ..self }
    }

    /// Starts an empty closure at a position between symbols of these kinds.
    pub fn begin(&mut self, behind: Kind, ahead: Kind) {
        self.sides = (behind, ahead);
        self.round += 1;
        self.steps.clear();
        if self.accepted.is_some() {
            self.accepted = None;
            self.accepts.clear();
        }
        self.visits = 0;
    }

    /// Orders the steps by their next states, for when priority plays no part.
    pub(crate) fn sort_steps(&mut self) {
        self.visits += self.steps.len() * self.steps.len().max(1).ilog2() as usize;
        sort_by(&mut self.steps, |step| step.next.0 as u64);
    }

    /// Adds what `root` reaches, at a lower priority than all that is there.
    pub fn add(&mut self, root: NfaState) {
        let cuts = matches!(self.priority, Priority::LeftmostFirst);
        if cuts && self.accepted.is_some() {
            return;
        }
        let (stamps, stack) = (self.stamps.as_mut_slice(), self.stack.as_mut_slice());
        let (best_copies, mut state, mut depth) = (self.best_copies.as_mut_slice(), root, 0);
        loop {
            self.visits += 1;
            if stamps[state.index()] != self.round {
                self.seen += (stamps[state.index()] == 0) as usize;
                stamps[state.index()] = self.round;
                match self.states[state.index()] {
                    State::Step { set, next } if state.index() >= best_copies.len() => {
                        self.steps.push(Step { set, next });
                    }
                    State::Step { set, next } => {
                        let best = &mut best_copies[self.originals[state.index()].index()];
                        if best.0 != self.round || best.1.0 < state.0 {
                            *best = (self.round, state);
                            self.steps.push(Step { set, next });
                        }
                    }
                    State::Fork(first, second) => {
                        stack[depth] = second;
                        (state, depth) = (first, depth + 1);
                        continue;
                    }
                    State::Look { look, .. } if !holds(look, self.sides.0, self.sides.1) => {}
                    State::Look { next, .. } | State::Save { next, .. } => {
                        state = next;
                        continue;
                    }
                    State::Accept(rule) => {
                        self.accepted = Some(self.accepted.map_or(rule, |other| other.min(rule)));
                        self.accepts.push((rule, self.steps.len()));
                        if cuts {
                            return;
                        }
                    }
                    State::Fail | State::Mark { .. } => {}
                }
            }
            if depth == 0 {
                return;
            }
            depth -= 1;
            state = stack[depth];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use regex_syntax::hir::{Look, LookSet};

    /// The sets that can be read from state 0, in order, and whether it accepts.
    fn close(states: &[State], priority: Priority, behind: Kind) -> (Vec<u32>, bool) {
        let nfa = Nfa::new(states.to_vec(), NfaState(0), LookSet::full());
        let mut closure = Closure::new(&nfa, priority);
        closure.begin(behind, Kind::Other);
        closure.add(nfa.start);
        (closure.steps.iter().map(|step| step.set.0).collect(), closure.accepted.is_some())
    }

    fn step(set: u32) -> State {
        State::Step { set: SetId(set), next: NfaState(0) }
    }

    fn fork(first: u32, second: u32) -> State {
        State::Fork(NfaState(first), NfaState(second))
    }

    #[test]
    fn a_match_cuts_off_only_the_steps_after_it() {
        let states = [fork(1, 2), step(7), fork(3, 4), State::Accept(RuleId(0)), step(5)];
        assert_eq!(close(&states, Priority::LeftmostFirst, Kind::Edge), (vec![7], true));
        assert_eq!(close(&states, Priority::Ignored, Kind::Edge), (vec![7, 5], true));
    }

    #[test]
    fn a_loop_ends_and_an_assertion_must_hold() {
        let states = [fork(0, 1), State::Look { look: Look::Start, next: NfaState(2) }, step(7)];
        assert_eq!(close(&states, Priority::Ignored, Kind::Edge), (vec![7], false));
        assert_eq!(close(&states, Priority::Ignored, Kind::Word), (vec![], false));
    }
}
