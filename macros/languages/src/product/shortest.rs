//! Finds a shortest word of a formula, by A* search through the products of its conjunctions.
//!
//! Two things keep the search small. It heads for acceptance, since every automaton that must
//! accept knows how far it has to go. And it drops a state when another, reached as soon, accepts
//! all that it does: an antichain.
//!
//! In `b{9}|ac`, the state after `b` has a word of 1 + 8 letters at best, and the one after `a` of
//! 1 + 1, so the `b`s are never followed. In `x - y`, if `a` and `b` lead to one state of `x`, and
//! to the subsets {1} and {1,2} of `y`, the second is dropped: it can only exclude more.

use super::formula::Formula;
use super::walk::Product;
use kleene_automata::alphabet::Symbol;
use kleene_automata::alphabet::readable::{self, Rank};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::intern::Interner;
use kleene_automata::sort::sort_by;
use kleene_automata::work::Work;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most states in an antichain, which a new one is compared with. Comparing with all would be
/// quadratic.
const MAX_ANTICHAIN: usize = 16;
/// The most work spent on a more readable word, once the verdict is known.
const READABILITY_WORK: u64 = 10_000_000;

/// A shortest word and, within reason, of those the one with fewest unreadable symbols.
pub(crate) fn shortest_word(cx: &mut Context, formula: &Formula) -> Result<Option<Vec<Symbol>>> {
    let alphabets = formula
        .0
        .iter()
        .map(|conjunction| conjunction.alphabet(cx, cx.domain()))
        .collect::<Result<Vec<Alphabet>>>()?;
    let mut conjunctions: Vec<SpeltProduct> = (formula.0.iter().zip(&alphabets))
        .map(|(conjunction, alphabet)| SpeltProduct {
            product: conjunction.product(alphabet),
            spelling: alphabet
                .classes
                .iter()
                .map(|class| readable::pick(class, cx.domain()))
                .collect(),
        })
        .collect();
    let Some(mut word) = AStar::run(&mut conjunctions, false, &mut cx.work)? else {
        return Ok(None);
    };
    // Weighing readability weakens the pruning, so it must not stand in the way of the verdict.
    if word.iter().any(|(rank, _)| !rank.is_readable()) {
        word = cx
            .work
            .attempt(READABILITY_WORK, |work| AStar::run(&mut conjunctions, true, work))
            .flatten()
            .unwrap_or(word);
    }
    Ok(Some(word.into_iter().map(|(_, symbol)| symbol).collect()))
}

type RankedSymbol = (Rank, Symbol);

struct SpeltProduct<'a> {
    product: Product<'a>,
    /// The letter that stands for each class.
    spelling: Vec<RankedSymbol>,
}

/// A word's length, and then its unreadable letters.
type Cost = (u32, u32);

/// A word that leads to a state.
struct Visit {
    conjunction: usize,
    state: usize,
    cost: Cost,
    /// The visit one letter shorter, and that letter.
    previous: Option<(usize, RankedSymbol)>,
    is_subsumed: bool,
}

#[derive(Default)]
struct AStar {
    visits: Vec<Visit>,
    /// By least possible cost, then longest so far, then first found.
    queue: BinaryHeap<(Reverse<Cost>, u32, Reverse<usize>)>,
    /// The least cost at which each state of each conjunction was reached.
    costs: Vec<Vec<Cost>>,
    /// Visits may subsume one another if they have one conjunction and one tuple of NFA states.
    /// Each such key has its antichain.
    antichain_keys: Interner,
    antichains: Vec<Vec<usize>>,
}

impl AStar {
    fn run(
        conjunctions: &mut [SpeltProduct],
        weighs_readability: bool,
        work: &mut Work,
    ) -> Result<Option<Vec<RankedSymbol>>> {
        let mut search = Self { costs: vec![Vec::new(); conjunctions.len()], ..Self::default() };
        for (conjunction, spelt) in conjunctions.iter().enumerate() {
            search.offer(
                Visit { conjunction, state: 0, cost: (0, 0), previous: None, is_subsumed: false },
                &spelt.product,
                work,
            )?;
        }
        while let Some((_, _, Reverse(current))) = search.queue.pop() {
            let Visit { conjunction, state, cost, is_subsumed, .. } = search.visits[current];
            if is_subsumed || search.costs[conjunction][state] < cost {
                continue;
            }
            let SpeltProduct { product, spelling } = &mut conjunctions[conjunction];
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
                        conjunction,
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
        let Visit { conjunction, state, cost, .. } = visit;
        let costs = &mut self.costs[conjunction];
        costs.resize(product.len(), (u32::MAX, 0));
        if costs[state] <= cost {
            return Ok(());
        }
        costs[state] = cost;
        work.spend(300)?;
        let key = self
            .antichain_keys
            .intern(&[&[conjunction as u32], product.nfa_states(state)].concat());
        self.antichains.resize(self.antichain_keys.len(), Vec::new());
        let antichain = &mut self.antichains[key];
        for &other in antichain.iter() {
            let other = &mut self.visits[other];
            if other.cost <= cost && product.subsumes(other.state, state, work)? {
                return Ok(());
            }
            other.is_subsumed = cost <= other.cost && product.subsumes(state, other.state, work)?;
        }
        antichain.retain(|&other| !self.visits[other].is_subsumed);
        if antichain.len() < MAX_ANTICHAIN {
            antichain.push(self.visits.len());
        }
        let least = (cost.0.saturating_add(product.distance(state)), cost.1);
        self.queue.push((Reverse(least), cost.0, Reverse(self.visits.len())));
        self.visits.push(visit);
        Ok(())
    }

    fn word(&self, last: usize) -> Vec<RankedSymbol> {
        let steps = std::iter::successors(self.visits[last].previous, |&(visit, _)| {
            self.visits[visit].previous
        });
        let mut word: Vec<RankedSymbol> = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}
