//! The tables from symbols to columns: a map for bytes, and a trie for non-ASCII characters.

use super::arrays::{bit_set, cells};
use crate::arena::Arena;
use kleene_automata::alphabet::utf8::{NOTHING, Trie, level_after};
use kleene_automata::alphabet::{Domain, STRAY, SymbolSet};
use kleene_automata::sort::sort_by;
use kleene_format::byte_map::{ASCII, ByteMap};
use kleene_format::cells::Width;
use kleene_format::classes::Classes;

pub(super) struct ClassTable {
    /// Each class's column. Those of non-ASCII characters are together, so a leaf needs few bits.
    pub(super) columns: Vec<usize>,
    pub(super) map: [u8; 256],
    pub(super) first_wide: usize,
    /// The non-ASCII characters of each column from `first_wide` on.
    pub(super) wide: Vec<SymbolSet>,
}

impl ClassTable {
    /// `classes` are in the order of their lowest symbols, so those in the map get the low columns.
    pub(super) fn new(classes: &[SymbolSet], domain: Domain) -> Self {
        let mut order: Vec<usize> = (0..classes.len()).collect();
        if !domain.is_bytes() {
            sort_by(&mut order, |&class| {
                classes[class].first_from(0x80).is_some_and(|symbol| symbol < STRAY).into()
            });
        }
        let mapped = SymbolSet::range(0, if domain == Domain::Bytes { 0xFF } else { 0x7F });
        let mut table = Self {
            columns: vec![0; classes.len()],
            map: [0; 256],
            first_wide: 0,
            wide: Vec::new(),
        };
        for (column, &class) in order.iter().enumerate() {
            table.columns[class] = column;
            for &[first, last] in classes[class].intersection(&mapped).ranges() {
                table.map[first as usize..=last as usize].fill(column as u8);
            }
            let wide = classes[class].intersection(&SymbolSet::range(0x80, STRAY - 1));
            if !domain.is_bytes() && !wide.is_empty() {
                table.first_wide = column - table.wide.len();
                table.wide.push(wide);
            }
        }
        table
    }

    /// The header, and the trie if one is needed.
    pub(super) fn write<'a>(&self, arena: &'a Arena) -> (Classes<'a>, Option<Trie>) {
        let (map, first_wide) = (ByteMap::new(arena.keep_array(self.map)), self.first_wide);
        if self.wide.len() <= 1 {
            return (Classes { map, nodes: &[], leaves: &[], log_bits: 0, first_wide }, None);
        }
        let trie = Trie::new(&self.wide.iter().collect::<Vec<_>>());
        let nodes: Vec<u32> = inner_nodes(&trie)
            .iter()
            .flatten()
            .map(|child| child.map_or(0, |(_, number)| number as u32))
            .collect();
        let bits = (self.wide.len().next_power_of_two().ilog2() as usize).next_power_of_two();
        let mut leaves = vec![0; trie.levels[0].len() * 4 * bits];
        for (leaf, words) in leaves.chunks_mut(4 * bits).enumerate() {
            let (values, mut entry) = (trie.levels[0].get(leaf), 0);
            while entry < 64 {
                words[entry * bits / 16] |= values[entry] << (entry * bits % 16);
                entry += 1;
            }
        }
        let [nodes, leaves] = [nodes, leaves].map(|words| arena.keep(cells(&words, Width::Two)));
        (Classes { map, nodes, leaves, log_bits: bits.ilog2() as u8, first_wide }, Some(trie))
    }

    /// Which wide columns lie beneath each inner node and then each leaf, so that a stream can be
    /// rejected in the middle of a character. Also the bytes in one such set.
    pub(super) fn summaries(&self, trie: Option<&Trie>) -> (Vec<u8>, usize) {
        let len = self.wide.len().div_ceil(8);
        let Some(trie) = trie else { return (bit_set(self.wide.len(), 0..self.wide.len()), len) };
        let of_leaf = |leaf| {
            let mut values = trie.levels[0].get(leaf).to_vec();
            values.dedup();
            bit_set(self.wide.len(), values.into_iter().map(|value| value as usize))
        };
        let leaves: Vec<Vec<u8>> = (0..trie.levels[0].len()).map(of_leaf).collect();
        let nodes = inner_nodes(trie);
        let mut inner = vec![bit_set(self.wide.len(), []); nodes.len()];
        // A node's children come before it. The root is never asked about.
        for (node, children) in nodes.iter().enumerate().skip(1) {
            let mut children = children.iter().flatten().collect::<Vec<_>>();
            children.dedup();
            for &(level, child) in children {
                let beneath = if level == 0 { leaves[child].clone() } else { inner[child].clone() };
                for (all, some) in inner[node].iter_mut().zip(beneath) {
                    *all |= some;
                }
            }
        }
        ([inner.concat(), leaves.concat()].concat(), len)
    }
}

/// With the shortest map of at least `least` entries that still gives the first `looked_up` bytes their
/// columns. One that nearly spans ASCII spans all of it, which saves an instruction a byte.
pub(super) fn cut_short(classes: Classes<'_>, least: usize, looked_up: usize) -> Classes<'_> {
    let map = classes.map.span();
    let mut len = looked_up;
    while len > least && map[len - 1] == map[0] {
        len -= 1;
    }
    Classes {
        map: classes.map.cut(if len > 3 * ASCII / 4 { len.max(ASCII) } else { len }),
        ..classes
    }
}

/// The root, the nodes of level 1, and those of level 2. A child is its level and its number among
/// the leaves or among these nodes.
fn inner_nodes(trie: &Trie) -> Vec<Vec<Option<(usize, usize)>>> {
    let firsts = [0, 1, 1 + trie.levels[1].len()];
    let child = |level: usize, entry: u32| {
        (entry != NOTHING).then(|| (level, firsts[level] + entry as usize))
    };
    let root =
        (0xC0..=0xFF).zip(trie.root).map(|(lead, entry)| child(level_after(lead).min(2), entry));
    let mut nodes = vec![root.collect::<Vec<_>>()];
    for level in 1..3 {
        let children = |node| {
            trie.levels[level].get(node).iter().map(|&entry| child(level - 1, entry)).collect()
        };
        nodes.extend((0..trie.levels[level].len()).map(children));
    }
    nodes
}
