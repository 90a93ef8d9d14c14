//! Finds a shortest word of a formula, by A* search through the products of its terms.
//!
//! Two things keep the search small. It heads for acceptance, since every automaton that must
//! accept knows how far it has to go. And it drops a state when another, reached as soon, accepts
//! all that it does: an antichain.

use super::Formula;
use super::walk::Product;
use crate::alphabet::Symbol;
use crate::alphabet::readable::{self, Rank};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::Result;
use crate::intern::Interner;
use crate::sort::sort_by;
use crate::work::Work;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many states a new one is compared with. Comparing with all would be quadratic.
const RIVALS: usize = 16;
/// The most work spent on a more readable word, once the verdict is known.
const POLISHING_WORK: u64 = 10_000_000;

/// A shortest word and, within reason, of those the one with fewest unreadable symbols.
pub(crate) fn shortest_word(cx: &mut Context, formula: &Formula) -> Result<Option<Vec<Symbol>>> {
    let alphabets = formula
        .0
        .iter()
        .map(|term| term.alphabet(cx, cx.domain()))
        .collect::<Result<Vec<Alphabet>>>()?;
    let mut terms: Vec<Explored> = (formula.0.iter().zip(&alphabets))
        .map(|(term, alphabet)| Explored {
            product: term.product(alphabet),
            spelling: alphabet
                .classes
                .iter()
                .map(|class| readable::pick(class, cx.domain()))
                .collect(),
        })
        .collect();
    let Some(mut word) = Search::run(&mut terms, false, &mut cx.work)? else { return Ok(None) };
    // Weighing readability weakens the pruning, so it must not stand in the way of the verdict.
    if word.iter().any(|(rank, _)| !rank.is_readable()) {
        word = cx
            .work
            .attempt(POLISHING_WORK, |work| Search::run(&mut terms, true, work))
            .flatten()
            .unwrap_or(word);
    }
    Ok(Some(word.into_iter().map(|(_, symbol)| symbol).collect()))
}

type Letter = (Rank, Symbol);

struct Explored<'a> {
    product: Product<'a>,
    /// The letter that stands for each class.
    spelling: Vec<Letter>,
}

/// A word's length, and then its unreadable letters.
type Cost = (u32, u32);

/// A word that leads to a state.
struct Visit {
    term: usize,
    state: usize,
    cost: Cost,
    /// The visit one letter shorter, and that letter.
    previous: Option<(usize, Letter)>,
    is_subsumed: bool,
}

#[derive(Default)]
struct Search {
    visits: Vec<Visit>,
    /// By least possible cost, then longest so far, then first found.
    queue: BinaryHeap<(Reverse<Cost>, u32, Reverse<usize>)>,
    /// The least cost at which each state of each term was reached.
    costs: Vec<Vec<Cost>>,
    /// The visits that may subsume one another are those of one term and one tuple of NFA states.
    families: Interner,
    rivals: Vec<Vec<usize>>,
}

impl Search {
    fn run(
        terms: &mut [Explored],
        weighs_readability: bool,
        work: &mut Work,
    ) -> Result<Option<Vec<Letter>>> {
        let mut search = Self { costs: vec![Vec::new(); terms.len()], ..Self::default() };
        for (term, explored) in terms.iter().enumerate() {
            search.offer(
                Visit { term, state: 0, cost: (0, 0), previous: None, is_subsumed: false },
                &explored.product,
                work,
            )?;
        }
        while let Some((_, _, Reverse(current))) = search.queue.pop() {
            let Visit { term, state, cost, is_subsumed, .. } = search.visits[current];
            if is_subsumed || search.costs[term][state] < cost {
                continue;
            }
            let Explored { product, spelling } = &mut terms[term];
            let (accepts, mut moves) = product.expand(state, work)?;
            if accepts {
                return Ok(Some(search.word(current)));
            }
            sort_by(&mut moves, |(class, _)| readable::order(spelling[class.index()]));
            for (class, state) in moves {
                let letter = spelling[class.index()];
                let cost =
                    (cost.0 + 1, cost.1 + u32::from(weighs_readability && !letter.0.is_readable()));
                search.offer(
                    Visit {
                        term,
                        state,
                        cost,
                        previous: Some((current, letter)),
                        is_subsumed: false,
                    },
                    product,
                    work,
                )?;
            }
        }
        Ok(None)
    }

    fn offer(&mut self, visit: Visit, product: &Product, work: &mut Work) -> Result<()> {
        let Visit { term, state, cost, .. } = visit;
        let costs = &mut self.costs[term];
        costs.resize(product.len(), (u32::MAX, 0));
        if costs[state] <= cost {
            return Ok(());
        }
        costs[state] = cost;
        work.spend(300)?;
        let family = self.families.intern(&[&[term as u32], product.wanted(state)].concat());
        self.rivals.resize(self.families.len(), Vec::new());
        let rivals = &mut self.rivals[family];
        for &rival in rivals.iter() {
            let rival = &mut self.visits[rival];
            if rival.cost <= cost && product.subsumes(rival.state, state, work)? {
                return Ok(());
            }
            rival.is_subsumed = cost <= rival.cost && product.subsumes(state, rival.state, work)?;
        }
        rivals.retain(|&rival| !self.visits[rival].is_subsumed);
        if rivals.len() < RIVALS {
            rivals.push(self.visits.len());
        }
        let least = (cost.0.saturating_add(product.distance(state)), cost.1);
        self.queue.push((Reverse(least), cost.0, Reverse(self.visits.len())));
        self.visits.push(visit);
        Ok(())
    }

    fn word(&self, last: usize) -> Vec<Letter> {
        let steps = std::iter::successors(self.visits[last].previous, |&(visit, _)| {
            self.visits[visit].previous
        });
        let mut word: Vec<Letter> = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}
