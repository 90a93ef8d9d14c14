//! The subsets of the states of a look-around's body.
//!
//! In `(?<=a.{0,20})`, any of 2²⁰ sets of the gap's states can be under way, but only the latest `a`
//! matters. So once there are many subsets, a state is left out beside one that *simulates* it: that can
//! finish wherever it does, and answer each of its steps with one to a state that simulates its target.

use super::product::Unfolded;
use crate::alphabet::Kind;
use crate::classes::Alphabet;
use crate::error::Result;
use crate::id::NfaState;
use crate::nfa::{Closure, Priority, State};
use crate::sort::as_set;
use crate::work::Work;

/// In a subset, this bit marks the condition that a finished path has left.
pub(super) const FINISHED: u32 = 1 << 31;

/// The subsets after which the simulation is worked out, and the most work that it may take.
const MANY_SUBSETS: usize = 200;
const SIMULATION_WORK: u64 = 40_000_000;

pub(super) struct BodySubsets<'a> {
    pub(super) body: &'a Unfolded,
    closure: Closure<'a>,
    /// For each class, the sorted states that the last subset leads to.
    pub(super) targets: Vec<Vec<u32>>,
    spreads: usize,
    simulation: Option<Simulation>,
}

impl<'a> BodySubsets<'a> {
    pub(super) fn new(body: &'a Unfolded, classes: usize) -> Self {
        let closure = Closure::new(&body.nfa, Priority::Ignored);
        Self { body, closure, targets: vec![Vec::new(); classes], spreads: 0, simulation: None }
    }

    /// Fills the targets, and gives the paths that have finished.
    pub(super) fn spread(
        &mut self,
        members: &[u32],
        alphabet: &Alphabet,
        work: &mut Work,
    ) -> Result<Vec<u32>> {
        self.spreads += 1;
        if self.spreads == MANY_SUBSETS + 2 * (self.body.starts - 1) {
            self.simulation = work.attempt(SIMULATION_WORK, |work| self.simulate(alphabet, work));
        }
        let finished = self.spread_all(members, alphabet, work)?;
        if let Some(simulation) = &self.simulation {
            for target in &mut self.targets {
                work.spend(4 * target.len() * target.len())?;
                simulation.thin(target);
            }
        }
        Ok(finished)
    }

    fn simulate(&mut self, alphabet: &Alphabet, work: &mut Work) -> Result<Simulation> {
        let target =
            |state: &State| if let State::Step { next, .. } = state { Some(next.0) } else { None };
        let mut states = self.body.nfa.states.iter().filter_map(target).collect::<Vec<_>>();
        as_set(&mut states);
        work.spend(states.len() * states.len())?;
        let (mut places, mut rows) = (vec![0; self.body.nfa.states.len()], Vec::new());
        for (place, &state) in states.iter().enumerate() {
            places[state as usize] = place;
            rows.push((self.spread_all(&[state], alphabet, work)?, self.targets.clone()));
        }
        let mut simulation =
            Simulation { places, holds: vec![vec![true; states.len()]; states.len()] };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (weak, (finished, moves)) in rows.iter().enumerate() {
                for (strong, (also_finished, answers)) in rows.iter().enumerate() {
                    let mut effort = 6;
                    let mut is_answered = |(targets, answers): (&Vec<u32>, &Vec<u32>)| {
                        effort += 8 + 4 * targets.len() * answers.len();
                        targets.iter().all(|&weak| {
                            answers.iter().any(|&strong| simulation.simulates(strong, weak))
                        })
                    };
                    let fails = simulation.holds[strong][weak]
                        && !(finished.iter().all(|path| also_finished.contains(path))
                            && moves.iter().zip(answers).all(&mut is_answered));
                    simulation.holds[strong][weak] &= !fails;
                    has_changed |= fails;
                    work.spend(effort)?;
                }
            }
        }
        Ok(simulation)
    }

    fn spread_all(
        &mut self,
        members: &[u32],
        alphabet: &Alphabet,
        work: &mut Work,
    ) -> Result<Vec<u32>> {
        let (Self { body, closure, targets, .. }, mut finished) = (self, Vec::new());
        closure.begin(Kind::Other, Kind::Other);
        for &member in members {
            match member & FINISHED {
                0 => closure.add(NfaState(member)),
                _ => finished.push(member),
            }
        }
        for (conclusion, _) in &closure.accepts {
            finished.push(FINISHED | body.conclusions[conclusion.index()].condition.0);
        }
        closure.sort_steps();
        work.spend(4 * closure.visits + 80 * targets.len())?;
        targets.iter_mut().for_each(Vec::clear);
        for step in &closure.steps {
            work.spend(12 * alphabet.members(step.set).len())?;
            for class in alphabet.members(step.set) {
                let target = &mut targets[class.index()];
                if target.last() != Some(&step.next.0) {
                    target.push(step.next.0);
                }
            }
        }
        as_set(&mut finished);
        Ok(finished)
    }
}

/// Among the states that a step leads to.
struct Simulation {
    places: Vec<usize>,
    holds: Vec<Vec<bool>>,
}

impl Simulation {
    fn simulates(&self, strong: u32, weak: u32) -> bool {
        self.holds[self.places[strong as usize]][self.places[weak as usize]]
    }

    /// Of two that simulate each other, the first stays.
    fn thin(&self, states: &mut Vec<u32>) {
        let all = states.clone();
        let covers = |other, state| {
            self.simulates(other, state) && (other < state || !self.simulates(state, other))
        };
        states.retain(|&state| !all.iter().any(|&other| covers(other, state)));
    }
}
