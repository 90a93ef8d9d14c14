//! A small NFA as bit masks, with one bit for each step: Glushkov's automaton.

use super::{Section, bit_set};
use crate::alphabet::Kind;
use crate::id::NfaState;
use crate::nfa::{Closure, Priority, State};
use crate::search::Plan;
use std::collections::{BTreeMap, BTreeSet};

/// The sizes for which the runtime has a loop, in 64-bit words.
const WORDS: [usize; 4] = [1, 2, 4, 8];
/// The most words that the jumps may add to each step of the simulation.
const MAX_JUMP_WORDS: usize = 48;

/// `None` if the NFA has assertions, matches the empty string, or is too large or too tangled.
pub(super) fn write(plan: &Plan, columns: &[usize]) -> Option<Section> {
    let nfa = Some(&plan.nfa).filter(|nfa| nfa.looks.is_empty())?;
    // The NFA was built backwards, so in this order most steps are followed by the next.
    let steps: Vec<_> = (nfa.states.iter().rev())
        .filter_map(
            |state| if let State::Step { set, next } = *state { Some((set, next)) } else { None },
        )
        .collect();
    let words = WORDS.into_iter().find(|words| steps.len() <= 64 * words)?;
    let bits: BTreeMap<_, _> = steps.iter().copied().zip(0..).collect();
    let mut closure = Closure::new(nfa, Priority::Ignored);
    let mut after = |state: NfaState| {
        closure.begin(Kind::Other, Kind::Other);
        closure.add(state);
        (
            closure
                .steps
                .iter()
                .map(|step| bits[&(step.set, step.next)])
                .collect::<BTreeSet<usize>>(),
            closure.accepted.is_some(),
        )
    };
    let (first, false) = after(nfa.start) else { return None };

    let (mut last, mut shifting, mut looping) = (Vec::new(), Vec::new(), Vec::new());
    let mut jumps: BTreeMap<BTreeSet<usize>, Vec<usize>> = BTreeMap::new();
    for (bit, &(_, next)) in steps.iter().enumerate() {
        let (mut targets, accepts) = after(next);
        last.extend(accepts.then_some(bit));
        shifting.extend(targets.remove(&(bit + 1)).then_some(bit));
        looping.extend(targets.remove(&bit).then_some(bit));
        if !targets.is_empty() {
            jumps.entry(targets).or_default().push(bit);
        }
        if jumps.len() * words > MAX_JUMP_WORDS {
            return None;
        }
    }
    let mut moves = vec![Vec::from_iter(first), last, shifting, looping];
    moves.extend(
        jumps.into_iter().flat_map(|(targets, sources)| [sources, Vec::from_iter(targets)]),
    );
    let mut readers = vec![Vec::new(); plan.alphabet.len()];
    for (bit, &(set, _)) in steps.iter().enumerate() {
        plan.alphabet
            .members(set)
            .iter()
            .for_each(|class| readers[columns[class.index()]].push(bit));
    }
    let masks = |sets: Vec<Vec<usize>>| {
        sets.into_iter().flat_map(|set| bit_set(64 * words, set)).collect::<Vec<u8>>()
    };
    let mut section = Section::default();
    section.bytes(&masks(moves)).bytes(&masks(readers)).number(words);
    Some(section)
}
