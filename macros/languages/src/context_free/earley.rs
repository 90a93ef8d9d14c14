//! Earley's recogniser, with the origins of an item as bits.
//!
//! At each position, an item is a vertex and the positions at which its procedure may have been called.
//! `S → S S | a` takes n³/6 completions on `aⁿ`, and this does 128 of them at once. A call of what may
//! be empty is also stepped over, after Aycock and Horspool, so an exit only resumes earlier positions.

use super::network::{Network, Passage};
use super::yields::Yields;
use kleene_automata::alphabet::Symbol;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::{ProcedureId, Vertex};
use kleene_automata::sort::sort_by;
use kleene_automata::work::Work;

const BLOCK: usize = u128::BITS as usize;

/// A vertex, and some of its origins within one block of positions.
#[derive(Clone, Copy)]
struct Items {
    vertex: Vertex,
    block: usize,
    origins: u128,
}

pub(crate) fn derives_each(
    cx: &mut Context,
    network: &Network,
    words: &[Vec<Symbol>],
) -> Result<Vec<bool>> {
    let (yields, mut verdicts) = (Yields::new(cx, network)?, Vec::new());
    for word in words {
        let blocks = word.len() / BLOCK + 1;
        cx.work.spend(32 * blocks * network.edges.len())?;
        let cells = vec![0; blocks * network.edges.len()];
        let mut chart = Chart {
            network,
            yields: &yields,
            blocks,
            known: cells.clone(),
            fresh: cells,
            touched: Vec::new(),
            pending: Vec::new(),
            waiting: Vec::new(),
        };
        verdicts.push(chart.derives(cx, word)?);
    }
    Ok(verdicts)
}

struct Chart<'a> {
    network: &'a Network,
    yields: &'a Yields,
    blocks: usize,
    /// The origins at this position, with a cell for each block of each vertex.
    known: Vec<u128>,
    /// Those that have not been followed yet.
    fresh: Vec<u128>,
    /// The cells that have any of the first, and of the second.
    touched: Vec<usize>,
    pending: Vec<usize>,
    /// For each earlier position, in order of the procedures called there, what goes on when they return.
    waiting: Vec<Vec<(ProcedureId, Items)>>,
}

impl Chart<'_> {
    fn derives(&mut self, cx: &mut Context, word: &[Symbol]) -> Result<bool> {
        let main = self.network.procedures[self.network.main.index()];
        self.add(Items { vertex: main.entry, block: 0, origins: 1 });
        for &symbol in word {
            self.close(&mut cx.work)?;
            let (mut calls, mut moved) = (Vec::new(), Vec::new());
            for cell in std::mem::take(&mut self.touched) {
                let (block, origins) = (cell % self.blocks, std::mem::take(&mut self.known[cell]));
                for &(label, vertex) in &self.network.edges[cell / self.blocks] {
                    match label {
                        Passage::Call(callee) => {
                            calls.push((callee, Items { vertex, block, origins }))
                        }
                        Passage::Read(set) if cx.sets[set].contains(symbol) => {
                            moved.push(Items { vertex, block, origins });
                        }
                        Passage::Read(_) | Passage::Skip => {}
                    }
                }
            }
            cx.work.spend(100 + 60 * calls.len())?;
            sort_by(&mut calls, |call| call.0.0.into());
            self.waiting.push(calls);
            moved.into_iter().for_each(|items| self.add(items));
        }
        self.close(&mut cx.work)?;
        Ok(self.known[main.exit.index() * self.blocks] & 1 != 0)
    }

    #[inline(always)]
    fn add(&mut self, Items { vertex, block, origins }: Items) {
        let cell = vertex.index() * self.blocks + block;
        let known = &mut self.known.as_mut_slice()[cell];
        let new = origins & !*known;
        if new != 0 {
            if *known == 0 {
                self.touched.push(cell);
            }
            *known |= new;
            if self.fresh[cell] == 0 {
                self.pending.push(cell);
            }
            self.fresh[cell] |= new;
        }
    }

    /// Follows every edge that reads nothing, every call, and every return.
    fn close(&mut self, work: &mut Work) -> Result<()> {
        let (network, at, waiting) =
            (self.network, self.waiting.len(), std::mem::take(&mut self.waiting));
        while let Some(cell) = self.pending.pop() {
            let (vertex, block) = (cell / self.blocks, cell % self.blocks);
            let mut origins = std::mem::take(&mut self.fresh[cell]);
            work.spend(16 + 16 * network.edges[vertex].len())?;
            for &(label, vertex) in &network.edges[vertex] {
                if let Passage::Call(callee) = label {
                    self.add(Items {
                        vertex: network.entry(callee),
                        block: at / BLOCK,
                        origins: 1 << (at % BLOCK),
                    });
                }
                if self.yields.of_label(network, label).is_nullable {
                    self.add(Items { vertex, block, origins });
                }
            }
            while let Some(callee) = network.ends[vertex].filter(|_| origins != 0) {
                let calls = waiting.get(block * BLOCK + origins.trailing_zeros() as usize);
                let calls = calls.map_or(&[][..], Vec::as_slice);
                let first = calls.partition_point(|call| call.0.0 < callee.0);
                let mut place = first;
                while place < calls.len() && calls[place].0.0 == callee.0 {
                    self.add(calls[place].1);
                    place += 1;
                }
                work.spend(20 + 2 * (place - first))?;
                origins &= origins - 1;
            }
        }
        self.waiting = waiting;
        Ok(())
    }
}
