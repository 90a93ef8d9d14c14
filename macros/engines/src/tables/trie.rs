//! The trie from non-ASCII characters to their classes, as the runtime reads it.

use super::arrays::{bit_set, cells};
use crate::arena::Arena;
use kleene_automata::alphabet::SymbolSet;
use kleene_automata::alphabet::utf8::{NOTHING, Trie, level_after};
use kleene_format::byte_map::ByteMap;
use kleene_format::cells::Width;
use kleene_format::classes::{Classes, MERGE_BITS};

pub(super) struct WrittenTrie<'a> {
    trie: Trie,
    pub(super) nodes: &'a [u8],
    pub(super) leaves: &'a [u8],
    log_bits: u8,
}

/// For each entry of a trie, the pattern's class that it stands for, whose number is no greater. An entry that is not listed
/// stands for the class of its own number.
#[derive(Default)]
pub(super) struct Entries(pub(super) Vec<usize>);

impl Entries {
    fn class(&self, entry: usize) -> usize {
        self.0.get(entry).copied().unwrap_or(entry)
    }
}

impl<'a> WrittenTrie<'a> {
    /// The characters of `sets[n]` have the entry `n`.
    pub(super) fn new(sets: &[SymbolSet], arena: &'a Arena) -> Self {
        let trie = Trie::new(&sets.iter().collect::<Vec<_>>());
        let nodes: Vec<u32> = inner_nodes(&trie)
            .iter()
            .flatten()
            .map(|child| child.map_or(0, |(_, number)| number as u32))
            .collect();
        let bits = (sets.len().next_power_of_two().ilog2() as usize).next_power_of_two();
        let mut leaves = vec![0; trie.levels[0].len() * 4 * bits];
        for (leaf, words) in leaves.chunks_mut(4 * bits).enumerate() {
            let (values, mut entry) = (trie.levels[0].get(leaf), 0);
            while entry < 64 {
                words[entry * bits / 16] |= values[entry] << (entry * bits % 16);
                entry += 1;
            }
        }
        let [nodes, leaves] = [nodes, leaves].map(|words| arena.keep(cells(&words, Width::Two)));
        Self { trie, nodes, leaves, log_bits: bits.ilog2() as u8 }
    }

    /// `first_wide` is the column of the first class that it tells.
    pub(super) fn header(
        &self,
        map: ByteMap<'a>,
        first_wide: usize,
        entries: &Entries,
    ) -> Classes<'a> {
        let Self { nodes, leaves, log_bits, .. } = *self;
        let each = entries.0.iter().enumerate().skip(1);
        let merges =
            each.fold(0, |all, (entry, class)| all | (entry - class) << (MERGE_BITS * (entry - 1)));
        Classes { map, nodes, leaves, log_bits, merges: merges as u16, first_wide }
    }

    /// Which of so many classes lie beneath each inner node and then each leaf, as bit sets.
    pub(super) fn summaries(&self, classes: usize, entries: &Entries) -> Vec<u8> {
        let of_leaf = |leaf| {
            let mut values = self.trie.levels[0].get(leaf).to_vec();
            values.dedup();
            bit_set(classes, values.into_iter().map(|value| entries.class(value as usize)))
        };
        let leaves: Vec<Vec<u8>> = (0..self.trie.levels[0].len()).map(of_leaf).collect();
        let nodes = inner_nodes(&self.trie);
        let mut inner = vec![bit_set(classes, []); nodes.len()];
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
        [inner.concat(), leaves.concat()].concat()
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
