//! Merges the states that simulate each other, priorities and slots included.
//!
//! All begin in one block. A state's *signature* is its lists of choices, with blocks for states, and
//! without a choice whose block an earlier one has: that one would always win first. A block splits by
//! signature until none does. After a split, only the states that lead to those that moved are looked at.

use super::ranked::{Choice, Choices, Ranked};
use kleene_automata::error::Result;
use kleene_automata::id::{RankedState, WritesId};
use kleene_automata::intern::Interner;
use kleene_automata::sort::{pair, sort_by};
use kleene_automata::work::Work;

pub(super) fn merge(mut ranked: Ranked, work: &mut Work) -> Result<Ranked> {
    let mut blocks = Bisimulation::new(&ranked.rows);
    blocks.refine(work)?;
    let Bisimulation { of_state, signature_of, signatures, .. } = blocks;
    // The first state must keep its number.
    let number = |block: u32| match block {
        _ if block == of_state[0] => RankedState(0),
        0 => RankedState(of_state[0]),
        _ => RankedState(block),
    };
    let mut rows = vec![Choices::default(); signature_of.len()];
    for (block, &signature) in (0..).zip(&signature_of) {
        let (bounds, all) = signatures.get(signature as usize).split_at(ranked.classes + 2);
        let choice = |&[to, writes]: &[u32; 2]| Choice { to: number(to), writes: WritesId(writes) };
        let all = all.as_chunks().0.iter().map(choice).collect::<Vec<_>>();
        rows[number(block).index()] = Choices { bounds: bounds.to_vec(), all };
    }
    for root in ranked.entrances.iter_mut().flat_map(|entrance| &mut entrance.roots) {
        *root = number(of_state[root.index()]);
    }
    ranked.rows = rows;
    Ok(ranked)
}

struct Bisimulation<'a> {
    rows: &'a [Choices],
    /// For each state, those that lead to it.
    sources: Vec<Vec<u32>>,
    of_state: Vec<u32>,
    sizes: Vec<usize>,
    /// The signature that each block's states share, but for those that are due to be looked at.
    signature_of: Vec<u32>,
    signatures: Interner,
    /// The list of choices that each block was last seen in.
    stamps: Vec<usize>,
    lists: usize,
}

impl<'a> Bisimulation<'a> {
    fn new(rows: &'a [Choices]) -> Self {
        let mut sources = vec![Vec::new(); rows.len()];
        for (from, row) in (0..).zip(rows) {
            for choice in &row.all {
                let known = &mut sources.as_mut_slice()[choice.to.index()];
                if known.last() != Some(&from) {
                    known.push(from);
                }
            }
        }
        Self {
            rows,
            sources,
            of_state: vec![0; rows.len()],
            sizes: vec![rows.len()],
            signature_of: vec![0],
            signatures: Interner::default(),
            stamps: vec![0; rows.len()],
            lists: 0,
        }
    }

    fn refine(&mut self, work: &mut Work) -> Result<()> {
        let mut due = (0..self.rows.len() as u32).collect::<Vec<_>>();
        let mut is_due = vec![false; self.rows.len()];
        while !due.is_empty() {
            let mut looked = Vec::new();
            for state in std::mem::take(&mut due) {
                let row = &self.rows[state as usize];
                work.spend(150 + 4 * row.bounds.len() + 10 * row.all.len())?;
                is_due[state as usize] = false;
                looked.push([self.of_state[state as usize], self.signature(row), state]);
            }
            sort_by(&mut looked, |entry| pair(entry[0], entry[1]));
            for of_block in looked.chunk_by(|a, b| a[0] == b[0]) {
                for state in self.split(of_block) {
                    let sources = &self.sources[state as usize];
                    work.spend(10 * sources.len())?;
                    let is_new =
                        |source: &&u32| !std::mem::replace(&mut is_due[**source as usize], true);
                    due.extend(sources.iter().filter(is_new).copied());
                }
            }
        }
        Ok(())
    }

    /// The bounds of the columns, and then a pair for each choice.
    fn signature(&mut self, row: &Choices) -> u32 {
        let (blocks, stamps) = (self.of_state.as_slice(), self.stamps.as_mut_slice());
        let (bounds, all) = (row.bounds.as_slice(), row.all.as_slice());
        let mut words = vec![0; bounds.len() + 2 * all.len()];
        let (signature, mut at, mut kept, mut column) = (words.as_mut_slice(), 0, 0, 1);
        while column < bounds.len() {
            self.lists += 1;
            while at < bounds[column] as usize {
                let block = blocks[all[at].to.index()];
                if stamps[block as usize] != self.lists {
                    stamps[block as usize] = self.lists;
                    signature[bounds.len() + 2 * kept] = block;
                    signature[bounds.len() + 2 * kept + 1] = all[at].writes.0;
                    kept += 1;
                }
                at += 1;
            }
            signature[column] = kept as u32;
            column += 1;
        }
        self.signatures.intern(&signature[..bounds.len() + 2 * kept]) as u32
    }

    /// Takes the block, signature and number of some states of one block, and gives those that leave it.
    fn split(&mut self, looked: &[[u32; 3]]) -> Vec<u32> {
        let (block, mut moved) = (looked[0][0] as usize, Vec::new());
        let parts = || looked.chunk_by(|a, b| a[1] == b[1]);
        if looked.len() == self.sizes[block] {
            self.signature_of[block] =
                parts().max_by_key(|part| part.len()).unwrap_or(looked)[0][1];
        }
        for part in parts() {
            if part[0][1] != self.signature_of[block] {
                for &[_, _, state] in part {
                    self.of_state[state as usize] = self.sizes.len() as u32;
                    moved.push(state);
                }
                self.sizes[block] -= part.len();
                self.sizes.push(part.len());
                self.signature_of.push(part[0][1]);
            }
        }
        moved
    }
}
