//! A function on non-ASCII characters, as a trie over their UTF-8 bytes with equal subtrees shared.
//!
//! The runtime looks classes up in such a trie, and read as an automaton it is the smallest one
//! that matches a set of characters byte by byte.
//!
//! `é` is `C3 A9`, so the root's entry for `C3` is a leaf with a value at `A9 & 3F`. `ũ` is
//! `C5 A9`: if it has the same value, and neither has a neighbour with one, `C5` gets the same
//! leaf. Nodes are built in the order of their characters, so one pass over the sorted ranges
//! serves them all.

use super::{Symbol, SymbolSet};
use crate::intern::Interner;
use crate::sort::sort_by;

/// The entry for a byte that UTF-8 does not allow here, or for a character with no value.
pub const NOTHING: u32 = u32::MAX;

/// Nodes have 64 entries, one for the low six bits of each possible next byte.
pub struct Trie {
    /// For each byte from 0xC0 up, a node of the level that the byte's length calls for.
    pub root: [u32; 64],
    /// Nodes of level 0 read a last byte and hold values. Those of level `n` hold nodes of `n - 1`.
    pub levels: [Interner; 3],
}

impl Trie {
    /// The trie in which the characters of `sets[n]` have the value `n`. The sets are disjoint.
    pub fn new(sets: &[&SymbolSet]) -> Self {
        let mut ranges: Vec<ValuedRange> = Vec::new();
        for (value, set) in sets.iter().enumerate() {
            ranges.extend(set.ranges().iter().map(|&[first, last]| ValuedRange {
                first,
                last,
                value: value as u32,
            }));
        }
        sort_by(&mut ranges, |range| range.first as u64);
        let mut builder = TrieBuilder {
            ranges: &ranges,
            levels: Default::default(),
            uniform: Vec::new(),
            lowest: 0,
        };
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
pub fn level_after(lead: u8) -> usize {
    lead.leading_ones() as usize - 2
}

#[derive(Clone, Copy)]
struct ValuedRange {
    first: Symbol,
    last: Symbol,
    value: u32,
}

struct TrieBuilder<'a> {
    /// The ranges that do not end before the characters now being visited.
    ranges: &'a [ValuedRange],
    levels: [Interner; 3],
    /// The node of each level that is all one value, by value: most of Unicode is such nodes.
    uniform: Vec<[u32; 3]>,
    /// Below this, an encoding of the present length is overlong.
    lowest: Symbol,
}

impl TrieBuilder<'_> {
    fn node(&mut self, level: usize, first: Symbol) -> u32 {
        let width = 1 << (6 * level);
        let last = first + 64 * width - 1;
        while let [range, rest @ ..] = self.ranges
            && range.last < first
        {
            self.ranges = rest;
        }
        let [range, ..] = *self.ranges else { return NOTHING };
        if last < self.lowest || last < range.first {
            return NOTHING;
        }
        if range.first <= first && last <= range.last && self.lowest <= first {
            return self.uniform(level, range.value);
        }
        let mut entries = [NOTHING; 64];
        if level == 0 {
            for range in self.ranges.iter().take_while(|range| range.first <= last) {
                let (from, to) = (range.first.max(first) - first, range.last.min(last) - first);
                entries[from as usize..=to as usize].fill(range.value);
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

#[cfg(test)]
mod tests {
    use super::*;

    fn look_up(trie: &Trie, bytes: &[u8]) -> u32 {
        let mut entry = trie.root[usize::from(bytes[0] - 0xC0)];
        for (level, byte) in (0..=level_after(bytes[0])).rev().zip(&bytes[1..]) {
            if entry != NOTHING {
                entry = trie.levels[level].get(entry as usize)[usize::from(byte & 0x3F)];
            }
        }
        entry
    }

    #[test]
    fn equal_leaves_are_shared() {
        let trie = Trie::new(&[&SymbolSet::from_ranges(vec![[0xE9; 2], [0x169; 2]])]);
        assert_eq!((trie.levels[0].len(), trie.root[3], trie.root[5]), (1, 0, 0));
    }

    #[test]
    fn each_character_has_its_value_and_no_overlong_form_has_one() {
        let sets = [
            SymbolSet::from_ranges(vec![[0x80, 0x812], [0xFFFE, 0x1_0041]]),
            SymbolSet::from_ranges(vec![[0x813, 0x4000], [0x5_0000, 0x10_FFFF]]),
        ];
        let trie = Trie::new(&sets.each_ref());
        for c in '\u{80}'..=char::MAX {
            let value = sets.iter().position(|set| set.contains(c.into()));
            let found = look_up(&trie, c.encode_utf8(&mut [0; 4]).as_bytes());
            assert_eq!(found, value.map_or(NOTHING, |value| value as u32), "{c:?}");
        }
        for invalid in [&b"\xE0\x82\x80"[..], b"\xF0\x8F\xBF\xBF", b"\xF4\x90\x80\x80"] {
            assert_eq!(look_up(&trie, invalid), NOTHING);
        }
    }
}
