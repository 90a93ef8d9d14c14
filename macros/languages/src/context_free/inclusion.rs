//! Finds a shortest sentence that a regular language has too.
//!
//! The product of a network and an automaton is a network, after Bar-Hillel, Perles and Shamir. It is
//! built only as far as it is called. A *call* is a procedure and the state that it is entered in, and an
//! item is a call, a vertex and a state. Items are settled lightest first, as Knuth extended Dijkstra.

use super::network::{Network, Passage};
use super::phrases::{EMPTY, Phrases, Weight};
use crate::product::{Conjunction, Formula, Product};
use kleene_automata::alphabet::readable;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::{ClassId, PhraseId, ProcedureId, SetId, Vertex};
use kleene_automata::intern::{Interner, Memo};
use kleene_automata::nfa::{Nfa, State};
use kleene_automata::sort::sort_by;
use kleene_automata::work::Work;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// The sentence, as a message shows it.
pub(crate) fn shortest_sentence(
    cx: &mut Context,
    network: &Network,
    regular: &Formula,
) -> Result<Option<String>> {
    let (mut phrases, mut found) = (Phrases::new(), Vec::new());
    for conjunction in &regular.0 {
        found.extend(in_conjunction(cx, network, conjunction, &mut phrases)?);
    }
    let shortest = found.into_iter().min_by_key(|&phrase| phrases.weight(phrase));
    Ok(shortest.map(|phrase| match (phrases.spell(phrase), phrases.weight(phrase).0) {
        (Some(word), _) => cx.domain().spell(&word).to_string(),
        (None, u64::MAX) => "a sentence of more letters than can be counted".to_owned(),
        (None, len) => format!("a sentence of {len} letters"),
    }))
}

fn in_conjunction(
    cx: &mut Context,
    network: &Network,
    conjunction: &Conjunction,
    phrases: &mut Phrases,
) -> Result<Option<PhraseId>> {
    let step = |edge: &(Passage, Vertex)| match edge.0 {
        Passage::Read(set) => Some(State::Step { set, next: Default::default() }),
        Passage::Skip | Passage::Call(_) => None,
    };
    let steps = network.edges.iter().flatten().filter_map(step).collect::<Vec<_>>();
    let sets = Nfa::new(steps, Default::default(), Default::default());
    let alphabet = Alphabet::new(cx, cx.domain(), &[conjunction.nfas(), vec![&sets]].concat())?;
    let picks =
        alphabet.classes.iter().map(|class| readable::pick(class, cx.domain())).collect::<Vec<_>>();
    let mut reader = RegularSide {
        product: conjunction.product(&alphabet),
        alphabet: &alphabet,
        ranks: picks.iter().map(|&pick| readable::order(pick)).collect(),
        letters: picks.iter().map(|&pick| phrases.letter(pick)).collect(),
        rows: Vec::new(),
        moves: Memo::default(),
    };
    let mut search = ItemSearch {
        network,
        phrases,
        call_keys: Interner::default(),
        calls: Vec::new(),
        items: Interner::default(),
        lightest: Vec::new(),
        queue: BinaryHeap::new(),
        work: &mut cx.work,
    };
    search.run(&mut reader)
}

/// Whether a state accepts, and its moves, the most readable first.
type ProductRow = (bool, Vec<(ClassId, usize)>);

struct RegularSide<'a> {
    product: Product<'a>,
    alphabet: &'a Alphabet,
    ranks: Vec<u64>,
    letters: Vec<PhraseId>,
    rows: Vec<Option<Rc<ProductRow>>>,
    moves: Memo<Rc<[(PhraseId, u32)]>>,
}

impl RegularSide<'_> {
    fn row(&mut self, state: u32, work: &mut Work) -> Result<Rc<ProductRow>> {
        let state = state as usize;
        self.rows.resize(self.rows.len().max(state + 1), None);
        if let Some(known) = &self.rows[state] {
            return Ok(known.clone());
        }
        let mut row = self.product.expand(state, work)?;
        sort_by(&mut row.1, |entry| self.ranks[entry.0.index()]);
        Ok(self.rows[state].insert(Rc::new(row)).clone())
    }

    /// Each state that a letter of `set` leads to, with the most readable such letter.
    fn moves(&mut self, state: u32, set: SetId, work: &mut Work) -> Result<Rc<[(PhraseId, u32)]>> {
        if let Some(known) = self.moves.get(&[state, set.0]) {
            return Ok(known.clone());
        }
        let (row, mut moves) = (self.row(state, work)?, Vec::<(PhraseId, u32)>::new());
        for &(class, next) in &row.1 {
            work.spend(20 + 2 * moves.len())?;
            let is_read = self.alphabet.members(set).binary_search(&class).is_ok();
            if is_read && moves.iter().all(|known| known.1 != next as u32) {
                moves.push((self.letters[class.index()], next as u32));
            }
        }
        Ok(self.moves.insert(&[state, set.0], moves.into()).clone())
    }
}

#[derive(Default)]
struct Call {
    /// The call and the vertex in which each caller goes on, and what it has read.
    callers: Vec<(u32, Vertex, PhraseId)>,
    /// Each state that it can end in, and a lightest word that takes it there.
    returns: Vec<(u32, PhraseId)>,
}

struct ItemSearch<'a> {
    network: &'a Network,
    phrases: &'a mut Phrases,
    call_keys: Interner,
    calls: Vec<Call>,
    items: Interner,
    /// For each item, what its call has read.
    lightest: Vec<(Weight, PhraseId)>,
    queue: BinaryHeap<Reverse<(Weight, usize)>>,
    work: &'a mut Work,
}

impl ItemSearch<'_> {
    fn run(&mut self, regular: &mut RegularSide) -> Result<Option<PhraseId>> {
        let (network, main) = (self.network, self.call(self.network.main, 0)?);
        while let Some(Reverse((weight, item))) = self.queue.pop() {
            let (&[call, vertex, state], (lightest, read)) =
                (self.items.get(item), self.lightest[item])
            else {
                continue;
            };
            if lightest < weight {
                continue;
            } else if network.ends[vertex as usize].is_some() {
                if call == main && regular.row(state, self.work)?.0 {
                    return Ok(Some(read));
                }
                self.calls[call as usize].returns.push((state, read));
                for (caller, to, before) in self.calls[call as usize].callers.clone() {
                    self.offer([caller, to.0, state], before, read)?;
                }
            }
            for &(label, to) in &network.edges[vertex as usize] {
                self.work.spend(60)?;
                match label {
                    Passage::Skip => self.offer([call, to.0, state], read, EMPTY)?,
                    Passage::Read(set) => {
                        for &(letter, next) in &*regular.moves(state, set, self.work)? {
                            self.offer([call, to.0, next], read, letter)?;
                        }
                    }
                    Passage::Call(callee) => {
                        let inner = self.call(callee, state)? as usize;
                        self.calls[inner].callers.push((call, to, read));
                        for (next, more) in self.calls[inner].returns.clone() {
                            self.offer([call, to.0, next], read, more)?;
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    fn call(&mut self, procedure: ProcedureId, state: u32) -> Result<u32> {
        let call = self.call_keys.intern(&[procedure.0, state]);
        if call == self.calls.len() {
            self.calls.push(Call::default());
            self.offer([call as u32, self.network.entry(procedure).0, state], EMPTY, EMPTY)?;
        }
        Ok(call as u32)
    }

    fn offer(&mut self, key: [u32; 3], first: PhraseId, second: PhraseId) -> Result<()> {
        self.work.spend(45)?;
        let item = self.items.intern(&key);
        self.lightest.extend((item == self.lightest.len()).then_some((Weight::MOST, EMPTY)));
        let weight = self.phrases.weight(first).plus(self.phrases.weight(second));
        if weight < self.lightest[item].0 {
            self.work.spend(200)?;
            self.lightest[item] = (weight, self.phrases.join(first, second));
            self.queue.push(Reverse((weight, item)));
        }
        Ok(())
    }
}
