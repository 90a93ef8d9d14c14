//! The tables from symbols to columns: a map for bytes, and a trie for non-ASCII characters.

use super::arrays::bit_set;
use super::shared;
use super::trie::{Entries, WrittenTrie};
use crate::arena::Arena;
use crate::plan::Profile;
use kleene_automata::alphabet::{Domain, STRAY, SymbolSet};
use kleene_automata::sort::sort_by;
use kleene_format::byte_map::{ASCII, ByteMap};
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
            let first_wide =
                |class: usize| classes[class].first_from(0x80).filter(|&symbol| symbol < STRAY);
            // A few are ordered as a shared trie's entries are. Of many, those in the map must stay first.
            let are_few =
                order.iter().filter_map(|&class| first_wide(class)).count() <= shared::BLOCKS;
            sort_by(&mut order, |&class| {
                first_wide(class).map_or(0, |first| if are_few { first.into() } else { 1 })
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

    /// The header. If `is_summarised`, also which wide columns lie beneath each inner node and then each leaf, so that a stream can be
    /// rejected in the middle of a character.
    pub(super) fn write<'a>(
        &self,
        profile: Profile,
        arena: &'a Arena,
        is_summarised: bool,
    ) -> (Classes<'a>, Vec<u8>) {
        let (map, first_wide, len) =
            (ByteMap::new(arena.keep_array(self.map)), self.first_wide, self.wide.len());
        if len <= 1 {
            let summaries = if is_summarised { bit_set(len, 0..len) } else { Vec::new() };
            return (
                Classes { map, nodes: &[], leaves: &[], log_bits: 0, merges: 0, first_wide },
                summaries,
            );
        }
        let write = |trie: &WrittenTrie<'a>, entries| {
            let summaries = if is_summarised { trie.summaries(len, &entries) } else { Vec::new() };
            (trie.header(map, first_wide, &entries), summaries)
        };
        match shared::trie_for(&self.wide, profile.is_large()) {
            Some((trie, entries)) => write(trie, entries),
            None => write(&WrittenTrie::new(&self.wide, arena), Entries::default()),
        }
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
