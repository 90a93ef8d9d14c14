//! Turns a tree of forks into a switch on the next symbol.
//!
//! Each column goes to just the alternatives that could read it, which are tried in their order. In
//! `ab|[a-c]d|` an `a` goes to all three, a `b` to the last two, and most columns to the last alone.

use super::{Assembler, FAIL};
use kleene_automata::id::NfaState;
use kleene_automata::nfa::State;
use kleene_automata::sort::{pair, sort_by};
use kleene_format::backtracker::{Action, Command, Jump};

/// A switch has a jump for every column in its range if that is no more than this, or than this
/// many for each column that it lists.
const DENSE_RANGE: usize = 32;
const DENSE_RATIO: usize = 8;

impl Assembler<'_, '_> {
    pub(super) fn choice(&mut self, first: NfaState, second: NfaState) -> Command {
        let alternatives = self.alternatives(first, second);
        // Each column with an alternative that could read it, and those that could read any.
        let (mut readers, mut universal) = (Vec::new(), Vec::new());
        for (nth, &state) in (0..).zip(&alternatives) {
            match self.next_classes(state) {
                Some(classes) => classes
                    .iter()
                    .for_each(|&class| readers.push([self.columns[class as usize] as u32, nth])),
                None => universal.push(nth),
            }
        }
        let cost = universal.len() * readers.len().min(self.columns.len());
        if readers.is_empty() || cost > self.effort {
            return Command {
                action: Action::Switch,
                next: self.chain(&alternatives).pack(),
                ..FAIL
            };
        }
        self.effort -= cost;
        sort_by(&mut readers, |reader| pair(reader[0], reader[1]));

        let states = |numbers: &[u32]| {
            numbers.iter().map(|&nth| alternatives[nth as usize]).collect::<Vec<_>>()
        };
        let (otherwise, mut listed) = (self.chain(&states(&universal)).pack(), Vec::new());
        for group in readers.chunk_by(|a, b| a[0] == b[0]) {
            let jump = match *group {
                [[_, only]] if universal.is_empty() => self.reading(alternatives[only as usize]),
                _ => {
                    let mut numbers: Vec<u32> = group.iter().map(|reader| reader[1]).collect();
                    numbers.extend_from_slice(&universal);
                    sort_by(&mut numbers, |&nth| nth.into());
                    self.chain(&states(&numbers))
                }
            };
            listed.push([group[0][0], jump.pack()]);
        }
        self.switch(&listed, otherwise)
    }

    /// The leaves of a tree of forks that has no other way in, in order of priority.
    fn alternatives(&self, first: NfaState, second: NfaState) -> Vec<NfaState> {
        let (mut pending, mut leaves) = (vec![second, first], Vec::<NfaState>::new());
        while let Some(state) = pending.pop() {
            match self.state(state) {
                State::Fork(first, second)
                    if !self.paths.is_join[state.index()]
                        && self.long_repetition(state).is_none() =>
                {
                    pending.extend_from_slice(&[second, first]);
                }
                _ if leaves.last().is_some_and(|last| last.0 == state.0) => {}
                _ => leaves.push(state),
            }
        }
        leaves
    }

    /// The jump to an alternative whose first symbol the switch has tested already.
    fn reading(&mut self, state: NfaState) -> Jump {
        let state = self.skip(state);
        match self.state(state) {
            State::Step { next, .. } if self.long_repetition(state).is_none() => {
                Jump { to: self.number(next), reads: true }
            }
            _ => Jump { to: self.number(state), reads: false },
        }
    }

    /// The jump that tries each of `states` in turn.
    fn chain(&mut self, states: &[NfaState]) -> Jump {
        let mut to = 0;
        for &state in states.iter().rev() {
            let next = self.number(state);
            to = match self.forks.get(&[next, to]) {
                _ if to == 0 => next,
                Some(&fork) => fork,
                None => {
                    let fork = self.add(Command { action: Action::Fork, a: to, next, ..FAIL });
                    *self.forks.insert(&[next, to], fork)
                }
            };
        }
        Jump { to, reads: false }
    }

    /// `listed` has columns in order, each with its jump.
    fn switch(&mut self, listed: &[[u32; 2]], otherwise: u32) -> Command {
        let (a, first) = (self.jumps.len(), listed[0][0]);
        let range = (listed[listed.len() - 1][0] - first) as usize + 1;
        let (action, len) = if range <= DENSE_RANGE.max(DENSE_RATIO * listed.len()) {
            self.jumps.resize(a + range, otherwise);
            listed
                .iter()
                .for_each(|&[column, jump]| self.jumps[a + (column - first) as usize] = jump);
            (Action::Switch, range)
        } else {
            self.jumps.extend_from_slice(listed.as_flattened());
            (Action::SparseSwitch, listed.len())
        };
        Command { action, len: len as u16, a: a as u32, b: first, next: otherwise }
    }
}
