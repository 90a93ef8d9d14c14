//! Words that share their parts. A grammar of `n` rules can have a shortest sentence of 2ⁿ letters.

use kleene_automata::alphabet::Symbol;
use kleene_automata::alphabet::readable::Rank;
use kleene_automata::id::PhraseId;

/// A longer sentence is of no use in a message.
const MAX_SPELT: u64 = 10_000;

pub(super) const EMPTY: PhraseId = PhraseId(0);

/// A word's length, and then its unreadable letters.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Weight(pub(super) u64, u64);

impl Weight {
    pub(super) const MOST: Self = Self(u64::MAX, u64::MAX);

    /// It stops short of the most.
    pub(super) fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0), self.1.saturating_add(other.1).min(u64::MAX - 1))
    }
}

#[derive(Clone, Copy)]
enum Phrase {
    Empty,
    Letter(Symbol),
    /// Neither is empty.
    Pair(PhraseId, PhraseId),
}

pub(super) struct Phrases(Vec<(Phrase, Weight)>);

impl Phrases {
    pub(super) fn new() -> Self {
        Self(vec![(Phrase::Empty, Weight::default())])
    }

    pub(super) fn weight(&self, phrase: PhraseId) -> Weight {
        self.0[phrase.index()].1
    }

    fn add(&mut self, phrase: Phrase, weight: Weight) -> PhraseId {
        self.0.push((phrase, weight));
        PhraseId::new(self.0.len() - 1)
    }

    pub(super) fn letter(&mut self, (rank, symbol): (Rank, Symbol)) -> PhraseId {
        self.add(Phrase::Letter(symbol), Weight(1, (!rank.is_readable()).into()))
    }

    pub(super) fn join(&mut self, first: PhraseId, second: PhraseId) -> PhraseId {
        match (first, second) {
            (EMPTY, only) | (only, EMPTY) => only,
            _ => {
                self.add(Phrase::Pair(first, second), self.weight(first).plus(self.weight(second)))
            }
        }
    }

    /// `None` if it is too long to show.
    pub(super) fn spell(&self, phrase: PhraseId) -> Option<Vec<Symbol>> {
        let (mut word, mut pending) = (Vec::new(), vec![phrase]);
        while let Some(next) = pending.pop() {
            match self.0[next.index()] {
                (_, Weight(len, _)) if len > MAX_SPELT => return None,
                (Phrase::Empty, _) => {}
                (Phrase::Letter(symbol), _) => word.push(symbol),
                (Phrase::Pair(first, second), _) => pending.extend([second, first]),
            }
        }
        Some(word)
    }
}
