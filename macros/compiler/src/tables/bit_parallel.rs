//! A small NFA as bit masks, with one bit for each step: Glushkov's automaton.

use super::{Section, bit_set};
use crate::alphabet::Kind;
use crate::id::NfaState;
use crate::intern::Interner;
use crate::nfa::{Closure, Priority, State};
use crate::search::Plan;
use crate::sort::sort_by;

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
    // Steps that are alike in set and next state can share a bit.
    let (mut distinct, mut bits) = (Interner::default(), Vec::new());
    for (bit, (set, next)) in steps.iter().enumerate() {
        distinct.intern(&[set.0, next.0]);
        bits.resize(distinct.len(), bit);
    }
    let mut closure = Closure::new(nfa, Priority::Ignored);
    let mut after = |state: NfaState| {
        closure.begin(Kind::Other, Kind::Other);
        closure.add(state);
        let mut targets: Vec<usize> = closure
            .steps
            .iter()
            .map(|step| bits[distinct.intern(&[step.set.0, step.next.0])])
            .collect();
        sort_by(&mut targets, |&bit| bit as u64);
        targets.dedup();
        (targets, closure.accepted.is_some())
    };
    let (first, false) = after(nfa.start) else { return None };

    let (mut last, mut shifting, mut looping) = (Vec::new(), Vec::new(), Vec::new());
    let mut jumps: Vec<[Vec<usize>; 2]> = Vec::new();
    for (bit, &(_, next)) in steps.iter().enumerate() {
        let (mut targets, accepts) = after(next);
        last.extend(accepts.then_some(bit));
        shifting.extend(targets.contains(&(bit + 1)).then_some(bit));
        looping.extend(targets.contains(&bit).then_some(bit));
        targets.retain(|&target| target != bit && target != bit + 1);
        match jumps.iter_mut().find(|jump| jump[1] == targets) {
            Some([sources, _]) => sources.push(bit),
            None if targets.is_empty() => {}
            None => jumps.push([vec![bit], targets]),
        }
        if jumps.len() * words > MAX_JUMP_WORDS {
            return None;
        }
    }
    let moves = [&[first, last, shifting, looping], jumps.as_flattened()].concat();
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
