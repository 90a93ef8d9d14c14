//! The product construction, on the fly: intersection, difference and complement in one walk.
//!
//! A state has one NFA state for each automaton that must accept, and one subset state for each
//! that must not. Only those are determinised, and only as far as the walk goes.

use crate::alphabet::Kind;
use crate::classes::Alphabet;
use crate::dfa::{Goal, LazyDfa, Subsets};
use crate::error::Result;
use crate::id::{ClassId, DfaState, NfaState};
use crate::intern::Interner;
use crate::nfa::{Closure, Nfa, Priority, State};
use crate::work::Work;
use std::collections::VecDeque;
use std::rc::Rc;

const UNREACHABLE: u32 = u32::MAX;

/// States are numbered as they are found, from 0 for the start.
pub(super) struct Product<'a> {
    alphabet: &'a Alphabet,
    with: Vec<Wanted<'a>>,
    without: Vec<LazyDfa<'a>>,
    keys: Interner,
}

impl<'a> Product<'a> {
    pub(super) fn new(with: &'a [Rc<Nfa>], without: &'a [Rc<Nfa>], alphabet: &'a Alphabet) -> Self {
        let mut without: Vec<LazyDfa> = without
            .iter()
            .map(|nfa| Subsets::new(nfa, alphabet, Goal::Membership).into())
            .collect();
        let mut start: Vec<u32> = with.iter().map(|nfa| nfa.start.0).collect();
        start.extend(without.iter_mut().map(|part| part.subsets.start(0).0));
        let mut keys = Interner::default();
        keys.intern(&start);
        Self { alphabet, with: with.iter().map(|nfa| Wanted::new(nfa)).collect(), without, keys }
    }

    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// The NFA states of the automata that must accept.
    pub(super) fn wanted(&self, state: usize) -> &[u32] {
        &self.keys.get(state)[..self.with.len()]
    }

    /// No word that `state` accepts is shorter than this.
    pub(super) fn distance(&self, state: usize) -> u32 {
        self.with
            .iter()
            .zip(self.wanted(state))
            .map(|(part, &at)| part.distances[at as usize])
            .max()
            .unwrap_or(0)
    }

    /// Of two states with the same `wanted`, whether the first accepts all that the second does.
    pub(super) fn subsumes(&self, first: usize, second: usize, work: &mut Work) -> Result<bool> {
        let (first, second) =
            (&self.keys.get(first)[self.with.len()..], &self.keys.get(second)[self.with.len()..]);
        for (at, part) in self.without.iter().enumerate() {
            let (few, many) = (
                part.subsets.members(DfaState(first[at])),
                part.subsets.members(DfaState(second[at])),
            );
            work.spend(25 + many.len() / 2)?;
            if !is_subset(few, many) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `state` accepts, and its transitions.
    pub(super) fn expand(
        &mut self,
        state: usize,
        work: &mut Work,
    ) -> Result<(bool, Vec<(ClassId, usize)>)> {
        let mut key = self.keys.get(state).to_vec();
        let (wanted, unwanted) = key.split_at(self.with.len());
        work.spend(100 + self.alphabet.len() * (8 + 4 * key.len()))?;
        for (part, &at) in self.with.iter_mut().zip(wanted) {
            part.prepare(NfaState(at), self.alphabet, work)?;
        }
        let rows =
            self.without.iter_mut().zip(unwanted).map(|(part, &at)| part.row(DfaState(at), work));
        let forced = rows.collect::<Result<Vec<_>>>()?;
        let options: Vec<&Choices> =
            self.with.iter().zip(wanted).flat_map(|(part, &at)| &part.rows[at as usize]).collect();
        let accepts =
            options.iter().all(|row| row.accepts) && !forced.iter().any(|row| row.accepts);

        let (mut moves, mut picks) = (Vec::new(), vec![0; options.len()]);
        for class in (0..self.alphabet.len())
            .filter(|&class| options.iter().all(|row| !row.next[class].is_empty()))
        {
            for (part, row) in key[options.len()..].iter_mut().zip(&forced) {
                *part = row.next[class].0;
            }
            // Counts through every combination of the nondeterministic choices, like an odometer.
            loop {
                work.spend(40 + 8 * key.len())?;
                (0..options.len())
                    .for_each(|part| key[part] = options[part].next[class][picks[part]]);
                moves.push((ClassId::new(class), self.keys.intern(&key)));
                let turning = (0..options.len())
                    .find(|&part| picks[part] + 1 < options[part].next[class].len());
                picks[..turning.unwrap_or(options.len())].fill(0);
                let Some(part) = turning else { break };
                picks[part] += 1;
            }
        }
        work.check_product(self.len())?;
        Ok((accepts, moves))
    }
}

fn is_subset(few: &[u32], many: &[u32]) -> bool {
    let (mut found, mut at) = (0, 0);
    while found < few.len() && few.len() - found <= many.len() - at && many[at] <= few[found] {
        found += (many[at] == few[found]) as usize;
        at += 1;
    }
    found == few.len()
}

#[derive(Clone)]
struct Choices {
    accepts: bool,
    /// The states that each class can lead to.
    next: Vec<Vec<u32>>,
}

/// An automaton that must accept.
struct Wanted<'a> {
    closure: Closure<'a>,
    /// The fewest symbols from each state to acceptance.
    distances: Vec<u32>,
    rows: Vec<Option<Choices>>,
}

impl<'a> Wanted<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        Self {
            closure: Closure::new(nfa, Priority::Ignored),
            distances: distances(nfa),
            rows: vec![None; nfa.states.len()],
        }
    }

    fn prepare(&mut self, state: NfaState, alphabet: &Alphabet, work: &mut Work) -> Result<()> {
        if self.rows[state.index()].is_some() {
            return Ok(());
        }
        self.closure.begin(Kind::Other, Kind::Other);
        self.closure.add(state);
        work.spend(2 * self.closure.visits + 12 * alphabet.len())?;
        let mut next = vec![Vec::new(); alphabet.len()];
        for step in self
            .closure
            .steps
            .iter()
            .filter(|step| self.distances[step.next.index()] != UNREACHABLE)
        {
            work.spend(8 * alphabet.members(step.set).len())?;
            alphabet
                .members(step.set)
                .iter()
                .for_each(|class| next[class.index()].push(step.next.0));
        }
        self.rows[state.index()] = Some(Choices { accepts: self.closure.accepted.is_some(), next });
        Ok(())
    }
}

/// Breadth first from the accepting states, with ε-moves free.
fn distances(nfa: &Nfa) -> Vec<u32> {
    let (mut sources, mut queue) = (vec![Vec::new(); nfa.states.len()], VecDeque::new());
    for (id, state) in nfa.states.iter().enumerate() {
        state.successors().for_each(|next| sources[next.index()].push(id));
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
