//! A small NFA with one bit for each step: Glushkov's automaton.
//!
//! In `a(?:bc)+` the steps are 0, 1 and 2. Steps 0 and 1 *shift*, since the next one follows them,
//! and there is one *jump*, from 2 to 1.

use crate::tuning::budget::MAX_JUMP_WORDS;
use kleene_automata::alphabet::Kind;
use kleene_automata::id::{NfaState, SetId};
use kleene_automata::intern::Interner;
use kleene_automata::nfa::{Closure, Nfa, Priority, State};
use kleene_automata::sort::sort_by;
use kleene_format::bit_parallel::WORDS;

/// Steps, by their bits.
pub(crate) type Steps = Vec<usize>;

#[derive(Default)]
pub(crate) struct Glushkov {
    /// The 64-bit words that hold a bit for each step.
    pub(crate) words: usize,
    /// What each step reads.
    pub(crate) sets: Vec<SetId>,
    pub(crate) first: Steps,
    pub(crate) last: Steps,
    pub(crate) shifting: Steps,
    pub(crate) looping: Steps,
    /// Sources, and the targets that any of them leads to.
    pub(crate) jumps: Vec<[Steps; 2]>,
}

impl Glushkov {
    /// Takes every assertion to hold. `None` if the NFA then matches the empty string, or if it is
    /// too large or too tangled.
    pub(super) fn of(nfa: &Nfa) -> Option<Self> {
        // The NFA was built backwards, so in this order most steps are followed by the next.
        let steps = (nfa.states.iter().rev())
            .filter_map(|state| {
                if let State::Step { set, next } = *state { Some((set, next)) } else { None }
            })
            .collect::<Vec<_>>();
        let words = WORDS.into_iter().find(|words| steps.len() <= 64 * words)?;
        let mut nfa = nfa.clone();
        for state in &mut nfa.states {
            if let State::Look { next, .. } = *state {
                *state = State::Fork(next, next);
            }
        }
        // Steps that are alike in set and next state can share a bit.
        let (mut distinct, mut bits) = (Interner::default(), Vec::new());
        for (bit, (set, next)) in steps.iter().enumerate() {
            distinct.intern(&[set.0, next.0]);
            bits.resize(distinct.len(), bit);
        }
        let mut closure = Closure::new(&nfa, Priority::Ignored);
        let mut after = |state: NfaState| {
            closure.begin(Kind::Other, Kind::Other);
            closure.add(state);
            let mut targets: Steps = closure
                .steps
                .iter()
                .map(|step| bits[distinct.intern(&[step.set.0, step.next.0])])
                .collect();
            sort_by(&mut targets, |&bit| bit as u64);
            targets.dedup();
            (targets, closure.accepted.is_some())
        };
        let (first, false) = after(nfa.start) else { return None };

        let mut all = Self { words, first, ..Self::default() };
        for (bit, &(set, next)) in steps.iter().enumerate() {
            let (mut targets, accepts) = after(next);
            all.sets.push(set);
            all.last.extend(accepts.then_some(bit));
            all.shifting.extend(targets.contains(&(bit + 1)).then_some(bit));
            all.looping.extend(targets.contains(&bit).then_some(bit));
            targets.retain(|&target| target != bit && target != bit + 1);
            match all.jumps.iter_mut().find(|jump| jump[1] == targets) {
                Some([sources, _]) => sources.push(bit),
                None if targets.is_empty() => {}
                None => all.jumps.push([vec![bit], targets]),
            }
            if all.jumps.len() * words > MAX_JUMP_WORDS {
                return None;
            }
        }
        Some(all)
    }
}

#[cfg(test)]
mod tests {
    use super::Glushkov;
    use crate::search::pattern::example;

    #[test]
    fn moves_are_shifts_loops_and_jumps() {
        let nfa = example("a(?:bc)+d*", |_, pattern| Glushkov::of(&pattern.nfa)).unwrap();
        assert_eq!([nfa.first, nfa.last], [vec![0], vec![2, 3]]);
        assert_eq!([nfa.shifting, nfa.looping], [vec![0, 1, 2], vec![3]]);
        assert_eq!(nfa.jumps, [[vec![2], vec![1]]]);
    }
}
