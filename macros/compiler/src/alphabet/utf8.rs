//! A function on non-ASCII characters, as a trie over their UTF-8 bytes with equal subtrees shared.
//!
//! The runtime looks classes up in such a trie, and read as an automaton it is the smallest one
//! that matches a set of characters byte by byte.

use super::{Symbol, SymbolSet};
use crate::intern::Interner;
use crate::sort::sort_by;

/// The entry for a byte that UTF-8 does not allow here, or for a character with no value.
pub(crate) const NOTHING: u32 = u32::MAX;

/// Nodes have 64 entries, one for the low six bits of each possible next byte.
pub(crate) struct Trie {
    /// For each byte from 0xC0 up, a node of the level that the byte's length calls for.
    pub(crate) root: [u32; 64],
    /// Nodes of level 0 read a last byte and hold values. Those of level `n` hold nodes of `n - 1`.
    pub(crate) levels: [Interner; 3],
}

impl Trie {
    /// The trie in which the characters of `sets[n]` have the value `n`. The sets are disjoint.
    pub(crate) fn new(sets: &[&SymbolSet]) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for (value, set) in sets.iter().enumerate() {
            runs.extend(set.ranges().iter().map(|&[first, last]| Run {
                first,
                last,
                value: value as u32,
            }));
        }
        sort_by(&mut runs, |run| run.first as u64);
        let mut builder =
            Builder { runs: &runs, levels: Default::default(), uniform: Vec::new(), lowest: 0 };
        let mut root = [NOTHING; 64];
        for lead in 0xC2..=0xF4 {
            let level = level_after(lead);
            builder.lowest = [0x80, 0x800, 0x1_0000][level];
            let high_bits = Symbol::from(lead) & (0x1F >> level);
            root[usize::from(lead - 0xC0)] = builder.node(level, high_bits << (6 * (level + 1)));
        }
        Self { root, levels: builder.levels }
    }
}

/// The level of the node that a lead byte leads to.
pub(crate) fn level_after(lead: u8) -> usize {
    lead.leading_ones() as usize - 2
}

#[derive(Clone, Copy)]
struct Run {
    first: Symbol,
    last: Symbol,
    value: u32,
}

struct Builder<'a> {
    /// The runs that do not end before the characters now being visited.
    runs: &'a [Run],
    levels: [Interner; 3],
    /// The node of each level that is all one value, by value: most of Unicode is such nodes.
    uniform: Vec<[u32; 3]>,
    /// Below this, an encoding of the present length is overlong.
    lowest: Symbol,
}

impl Builder<'_> {
    fn node(&mut self, level: usize, first: Symbol) -> u32 {
        let width = 1 << (6 * level);
        let last = first + 64 * width - 1;
        while let [run, rest @ ..] = self.runs
            && run.last < first
        {
            self.runs = rest;
        }
        let [run, ..] = *self.runs else { return NOTHING };
        if last < self.lowest || last < run.first {
            return NOTHING;
        }
        if run.first <= first && last <= run.last && self.lowest <= first {
            return self.uniform(level, run.value);
        }
        let mut entries = [NOTHING; 64];
        if level == 0 {
            for run in self.runs.iter().take_while(|run| run.first <= last) {
                let (from, to) = (run.first.max(first) - first, run.last.min(last) - first);
                entries[from as usize..=to as usize].fill(run.value);
            }
        } else {
            for (at, entry) in (0..).zip(&mut entries) {
                *entry = self.node(level - 1, first + at * width);
            }
        }
        if entries == [NOTHING; 64] { NOTHING } else { self.levels[level].intern(&entries) as u32 }
    }

    fn uniform(&mut self, level: usize, value: u32) -> u32 {
        if self.uniform.len() <= value as usize {
            self.uniform.resize(value as usize + 1, [NOTHING; 3]);
        }
        if self.uniform[value as usize][level] == NOTHING {
            let entry = if level == 0 { value } else { self.uniform(level - 1, value) };
            self.uniform[value as usize][level] = self.levels[level].intern(&[entry; 64]) as u32;
        }
        self.uniform[value as usize][level]
    }
}
