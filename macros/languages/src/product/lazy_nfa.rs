//! An NFA without its ε-moves, which are removed from a state when a product first reaches it.

use kleene_automata::alphabet::Kind;
use kleene_automata::classes::Alphabet;
use kleene_automata::error::Result;
use kleene_automata::id::NfaState;
use kleene_automata::nfa::{Closure, Nfa, Priority, State};
use kleene_automata::sort::sort_distinct;
use kleene_automata::work::Work;
use std::collections::VecDeque;
use std::rc::Rc;

const UNREACHABLE: u32 = u32::MAX;

pub(super) struct LazyNfa<'a> {
    alphabet: &'a Alphabet,
    closure: Closure<'a>,
    /// The fewest symbols from each state to acceptance.
    pub(super) distances: Vec<u32>,
    rows: Vec<Option<Rc<Successors>>>,
    /// For each class, the states being gathered. All are empty between calls.
    targets: Vec<Vec<u32>>,
}

/// Where one state can go, and still accept later.
pub(super) struct Successors {
    pub(super) accepts: bool,
    /// The classes that lead anywhere, in order.
    pub(super) classes: Vec<u32>,
    /// The `n`th of those leads to `states[bounds[n]..bounds[n + 1]]`.
    states: Vec<u32>,
    bounds: Vec<usize>,
}

impl<'a> LazyNfa<'a> {
    pub(super) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            closure: Closure::new(nfa, Priority::Ignored),
            distances: distances(nfa),
            rows: vec![None; nfa.states.len()],
            targets: vec![Vec::new(); alphabet.len()],
        }
    }

    pub(super) fn successors(
        &mut self,
        state: NfaState,
        work: &mut Work,
    ) -> Result<Rc<Successors>> {
        if let Some(row) = &self.rows[state.index()] {
            return Ok(row.clone());
        }
        self.closure.begin(Kind::Other, Kind::Other);
        self.closure.add(state);
        let steps = &mut self.closure.steps;
        steps.retain(|step| self.distances[step.next.index()] != UNREACHABLE);
        let moves: usize = steps.iter().map(|step| self.alphabet.members(step.set).len()).sum();
        work.spend(2 * self.closure.visits + 8 * moves + 12 * moves.min(self.alphabet.len()))?;

        let (targets, mut classes) = (self.targets.as_mut_slice(), Vec::new());
        for step in &self.closure.steps {
            for class in self.alphabet.members(step.set) {
                if targets[class.index()].is_empty() {
                    classes.push(class.0);
                }
                targets[class.index()].push(step.next.0);
            }
        }
        sort_distinct(&mut classes, targets.len());
        let (mut states, mut bounds) = (Vec::with_capacity(moves), vec![0]);
        for &class in &classes {
            states.append(&mut targets[class as usize]);
            bounds.push(states.len());
        }
        let row = Successors { accepts: self.closure.accepted.is_some(), classes, states, bounds };
        Ok(self.rows[state.index()].insert(Rc::new(row)).clone())
    }
}

impl Successors {
    /// The states that `class` leads to.
    pub(super) fn on(&self, class: u32) -> &[u32] {
        let (classes, bounds) = (self.classes.as_slice(), self.bounds.as_slice());
        let (mut low, mut high) = (0, classes.len());
        while low < high {
            let middle = (low + high) / 2;
            if classes[middle] == class {
                return &self.states[bounds[middle]..bounds[middle + 1]];
            }
            if classes[middle] < class { low = middle + 1 } else { high = middle }
        }
        &[]
    }
}

/// Breadth first from the accepting states, with ε-moves free.
fn distances(nfa: &Nfa) -> Vec<u32> {
    let (mut sources, mut queue) = (vec![Vec::new(); nfa.states.len()], VecDeque::new());
    for (id, state) in nfa.states.iter().enumerate() {
        for next in state.successors() {
            sources[next.index()].push(id);
        }
        if matches!(state, State::Accept(_)) {
            queue.push_back((id, 0));
        }
    }
    let mut distances = vec![UNREACHABLE; nfa.states.len()];
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state] == UNREACHABLE {
            distances[state] = distance;
            for &source in &sources[state] {
                match nfa.states[source] {
                    State::Step { .. } => queue.push_back((source, distance + 1)),
                    _ => queue.push_front((source, distance)),
                }
            }
        }
    }
    distances
}
