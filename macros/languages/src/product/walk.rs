//! The product construction, on the fly: intersection, difference and complement in one walk.
//!
//! A state has one NFA state for each automaton that must accept, and one subset state for each
//! that must not. Only those are determinised, and only as far as the walk goes.
//!
//! In `(ab|ac) - ab`, the first automaton has two moves on `a`, to `p` and `q`, and the second goes
//! to the subset {r}. So the start leads to (p, {r}) and (q, {r}). From the first, `b` ends where
//! both accept, which is no use. From the second, `c` ends in (end, {}), which accepts.

use super::lazy_nfa::{LazyNfa, Successors};
use kleene_automata::classes::Alphabet;
use kleene_automata::dfa::{Goal, LazyDfa, Subsets};
use kleene_automata::error::Result;
use kleene_automata::id::{ClassId, DfaState, NfaState};
use kleene_automata::intern::Interner;
use kleene_automata::nfa::Nfa;
use kleene_automata::work::Work;
use std::rc::Rc;

/// States are numbered as they are found, from 0 for the start.
pub(crate) struct Product<'a> {
    all_classes: Vec<u32>,
    with: Vec<LazyNfa<'a>>,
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
        Self {
            all_classes: (0..alphabet.len() as u32).collect(),
            with: with.iter().map(|nfa| LazyNfa::new(nfa, alphabet)).collect(),
            without,
            keys,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// The NFA states of the automata that must accept.
    pub(super) fn nfa_states(&self, state: usize) -> &[u32] {
        &self.keys.get(state)[..self.with.len()]
    }

    /// No word that `state` accepts is shorter than this.
    pub(super) fn distance(&self, state: usize) -> u32 {
        self.with
            .iter()
            .zip(self.nfa_states(state))
            .map(|(part, &at)| part.distances[at as usize])
            .max()
            .unwrap_or(0)
    }

    /// Of two states with the same `nfa_states`, whether the first accepts all that the second
    /// does.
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
    pub(crate) fn expand(
        &mut self,
        state: usize,
        work: &mut Work,
    ) -> Result<(bool, Vec<(ClassId, usize)>)> {
        let mut key = self.keys.get(state).to_vec();
        let (nfa_states, dfa_states) = key.split_at(self.with.len());
        let mut choices: Vec<Rc<Successors>> = Vec::new();
        for (part, &at) in self.with.iter_mut().zip(nfa_states) {
            choices.push(part.successors(NfaState(at), work)?);
        }
        let mut forced = Vec::new();
        for (part, &at) in self.without.iter_mut().zip(dfa_states) {
            forced.push(part.row(DfaState(at), work)?);
        }
        let accepts =
            choices.iter().all(|row| row.accepts) && !forced.iter().any(|row| row.accepts);

        // Every automaton that must accept must move, so the one with fewest classes leads.
        let leader = choices.iter().map(|row| &row.classes).min_by_key(|classes| classes.len());
        let classes = leader.unwrap_or(&self.all_classes);
        work.spend(100 + classes.len() * (8 + 4 * key.len()))?;
        let (mut moves, mut picks) = (Vec::new(), vec![0; choices.len()]);
        let mut options: Vec<&[u32]> = vec![&[]; choices.len()];
        let (key, picks, options) =
            (key.as_mut_slice(), picks.as_mut_slice(), options.as_mut_slice());
        let (choices, forced) = (choices.as_slice(), forced.as_slice());
        'classes: for &class in classes {
            let mut part = 0;
            while part < choices.len() {
                options[part] = choices[part].on(class);
                let [first, ..] = *options[part] else { continue 'classes };
                key[part] = first;
                part += 1;
            }
            while part < key.len() {
                key[part] = forced[part - choices.len()].next(class as usize).0;
                part += 1;
            }
            loop {
                work.spend(40 + 8 * key.len())?;
                moves.push((ClassId(class), self.keys.intern(key)));
                if !next_combination(options, picks, key) {
                    break;
                }
            }
        }
        work.check_product(self.len())?;
        Ok((accepts, moves))
    }
}

/// Counts through every way to pick one of each part's `options`, like an odometer, and writes the
/// picked states to `key`. Returns false once it is back at the first.
fn next_combination(options: &[&[u32]], picks: &mut [usize], key: &mut [u32]) -> bool {
    let mut part = 0;
    while part < options.len() {
        picks[part] = (picks[part] + 1) % options[part].len();
        key[part] = options[part][picks[part]];
        if picks[part] != 0 {
            return true;
        }
        part += 1;
    }
    false
}

/// For sorted lists.
pub(crate) fn is_subset(few: &[u32], many: &[u32]) -> bool {
    let (mut found, mut at) = (0, 0);
    while found < few.len() && few.len() - found <= many.len() - at && many[at] <= few[found] {
        found += (many[at] == few[found]) as usize;
        at += 1;
    }
    found == few.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_combination_comes_once() {
        let (options, mut picks, mut key) = ([&[1, 2][..], &[3], &[4, 5]], [0; 3], [1, 3, 4]);
        let mut seen = vec![key];
        while next_combination(&options, &mut picks, &mut key) {
            seen.push(key);
        }
        assert_eq!(seen, [[1, 3, 4], [2, 3, 4], [1, 3, 5], [2, 3, 5]]);
    }

    #[test]
    fn subsets_of_sorted_lists() {
        assert!(is_subset(&[], &[]) && is_subset(&[], &[1]) && is_subset(&[2, 5], &[1, 2, 4, 5]));
        assert!(!is_subset(&[1], &[]) && !is_subset(&[2, 3], &[1, 2, 4]));
        assert!(!is_subset(&[2, 6], &[1, 2, 4]));
    }
}
