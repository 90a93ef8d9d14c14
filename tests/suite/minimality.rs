//! A `dfa!` has as few states as its language allows.
//!
//! The count is checked against Brzozowski's derivatives, which share no code with the compiler.
//! They give some DFA for the language, and Moore's refinement of that counts its classes.

use kleene_automata::expr::Expr;
use kleene_testing::{load, random};
use proptest::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

const LETTERS: [char; 3] = ['a', 'b', 'c'];

/// A union of sequences. As a set it has no order and no repeats, so its derivatives are finite.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Language(BTreeSet<Vec<Factor>>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    Letter(char),
    Group(Language),
    Star(Language),
}

impl Language {
    fn of(factors: Vec<Factor>) -> Self {
        Self([factors].into())
    }

    fn has_empty_word(&self) -> bool {
        self.0.iter().any(|sequence| sequence.iter().all(Factor::has_empty_word))
    }

    /// What can follow `letter`.
    fn derivative(&self, letter: char) -> Self {
        let mut tails = BTreeSet::new();
        for sequence in &self.0 {
            for (at, factor) in sequence.iter().enumerate() {
                let (heads, rest) = match factor {
                    Factor::Letter(first) if *first == letter => (Self::of(vec![]), at + 1),
                    Factor::Letter(_) => break,
                    Factor::Group(inner) => (inner.derivative(letter), at + 1),
                    Factor::Star(inner) => (inner.derivative(letter), at),
                };
                tails.extend(heads.0.iter().map(|head| [head, &sequence[rest..]].concat()));
                if !factor.has_empty_word() {
                    break;
                }
            }
        }
        Self(tails)
    }

    fn pattern(&self) -> String {
        let sequence = |factors: &Vec<Factor>| factors.iter().map(Factor::pattern).collect();
        let branches: Vec<String> = self.0.iter().map(sequence).collect();
        if branches.is_empty() { "[a&&b]".to_owned() } else { branches.join("|") }
    }

    /// The states of the minimal DFA, the dead one not counted.
    fn minimal_states(&self) -> usize {
        let mut states = vec![Self(BTreeSet::new())];
        let mut numbers = BTreeMap::from([(states[0].clone(), 0)]);
        let mut number = |state: Self, states: &mut Vec<Self>| {
            *numbers.entry(state.clone()).or_insert_with(|| {
                states.push(state);
                states.len() - 1
            })
        };
        number(self.clone(), &mut states);
        let mut rows = Vec::new();
        while let Some(state) = states.get(rows.len()).cloned() {
            rows.push(LETTERS.map(|letter| number(state.derivative(letter), &mut states)));
        }
        let mut blocks: Vec<usize> =
            states.iter().map(|state| state.has_empty_word().into()).collect();
        loop {
            let mut signatures = BTreeMap::new();
            let refined = blocks.iter().zip(&rows).map(|(&block, row)| {
                let fresh = signatures.len();
                *signatures.entry((block, row.map(|next| blocks[next]))).or_insert(fresh)
            });
            let refined: Vec<usize> = refined.collect();
            if refined == blocks {
                return signatures.len() - 1;
            }
            blocks = refined;
        }
    }
}

impl Factor {
    fn has_empty_word(&self) -> bool {
        match self {
            Self::Letter(_) => false,
            Self::Group(inner) => inner.has_empty_word(),
            Self::Star(_) => true,
        }
    }

    fn pattern(&self) -> String {
        match self {
            Self::Letter(letter) => letter.to_string(),
            Self::Group(inner) => format!("(?:{})", inner.pattern()),
            Self::Star(inner) => format!("(?:{})*", inner.pattern()),
        }
    }
}

fn languages() -> impl Strategy<Value = Language> {
    let union = |factor: BoxedStrategy<Factor>| {
        let sequences = || prop::collection::vec(factor.clone(), 0..5);
        prop_oneof![
            1 => Just(BTreeSet::new()),
            20 => prop::collection::btree_set(sequences(), 1..4),
        ]
        .prop_map(Language)
    };
    let letter = prop::sample::select(&LETTERS[..]).prop_map(Factor::Letter);
    let factor = letter.clone().prop_recursive(2, 24, 4, move |inner| {
        prop_oneof![
            2 => letter.clone(),
            1 => union(inner.clone()).prop_map(Factor::Group),
            1 => union(inner).prop_map(Factor::Star),
        ]
    });
    union(factor.boxed())
}

fn state_count(pattern: &str) -> usize {
    load::str_dfas(&Expr::pattern(pattern))[0].state_count()
}

#[test]
fn no_two_states_are_equivalent() {
    random::check(600, languages(), |language| {
        let pattern = language.pattern();
        assert_eq!(state_count(&pattern), language.minimal_states(), "{pattern}");
    });
}

#[test]
fn assertions_leave_no_states_behind() {
    random::check(400, random::small_pattern(), |pattern| {
        let same = format!(r"^(?:{pattern})$|(?:{pattern})\b{{start}}\b{{end}}");
        assert_eq!(state_count(&pattern), state_count(&same), "{pattern}");
    });
    assert_eq!([r"^a\b$", r"a\bb", r"(?:a\B)*a", r"a$|^b"].map(state_count), [2, 0, 2, 2]);
}

#[test]
fn large_counts_are_those_of_the_theory() {
    // It must remember the last ten letters.
    assert_eq!(state_count("[ab]*a[ab]{9}"), 1 << 10);
    // It counts to the least common multiple.
    assert_eq!(state_count("(?:a{60})*|(?:a{84})*"), 420);
    // The subset construction finds 3,000 states, all but 1,000 of them needless.
    assert_eq!(state_count("(?:a{1000})*|(?:a{3000})*"), 1000);
}
