//! Finds the terms that `(?i)` would not change, and how their sets are written under it.

use super::terms::{Term, Terms};
use kleene_automata::id::{SetId, TermId};
use kleene_automata::work::Work;

/// A set that is met after so much work keeps its cases spelt out.
const FOLDING_WORK: u64 = 10_000_000;

pub(super) struct Folds<'a, 'cx, 'options> {
    terms: &'a Terms<'cx, 'options>,
    /// For each term that has been asked about.
    answers: Vec<Option<bool>>,
    /// For each set of a caseless one.
    texts: Vec<Option<String>>,
    work: Work,
}

impl<'a, 'cx, 'options> Folds<'a, 'cx, 'options> {
    pub(super) fn new(terms: &'a Terms<'cx, 'options>) -> Self {
        Self {
            terms,
            answers: Vec::new(),
            texts: vec![None; terms.cx.sets.len()],
            work: Work::new(FOLDING_WORK),
        }
    }

    pub(super) fn is_caseless(&mut self, id: TermId) -> bool {
        self.answers.resize(self.answers.len().max(id.index() + 1), None);
        if let Some(known) = self.answers[id.index()] {
            return known;
        }
        let Terms { cx, classes, .. } = self.terms;
        let answer = match self.terms.get(id) {
            &Term::Set(set) => {
                let paid = self.work.spend(1500 * cx.sets[set].ranges().len());
                let text = paid.and_then(|()| {
                    classes.write_folded(&cx.sets[set], cx.domain(), &mut self.work)
                });
                self.texts[set.index()] = text.ok().flatten();
                self.texts[set.index()].is_some()
            }
            Term::Concat(parts) | Term::Union(parts) => {
                parts.iter().all(|&part| self.is_caseless(part))
            }
            Term::Repeat(power) => self.is_caseless(power.base),
        };
        *self.answers[id.index()].insert(answer)
    }

    /// For a set of a term that has been found caseless.
    pub(super) fn text(&self, set: SetId) -> &str {
        self.texts[set.index()].as_deref().unwrap_or_default()
    }
}
