//! The tries that tell `\w`, `\d` and `\s`, of which the runtime holds the one copy that a program needs.
//!
//! Most patterns tell non-ASCII characters apart only by those three classes, and by the two characters that `(?i)` folds to
//! ASCII letters. That makes six *blocks*. On a large target three tries serve them all, since a pattern can merge entries:
//!
//! ```text
//!                 other   space   word   ſ   digit   K
//! trie of \w\d\s    0       1       2    2     3     2
//! [\w\s]            0       1       1    1     1     1     it merges entries 2 and 3 with entry 1
//! ```
//!
//! A small target has neither the code to merge, nor room for a trie that is larger than it need be. It shares only one
//! that tells just what the pattern does.

use super::trie::{Entries, WrittenTrie};
use crate::arena::Arena;
use kleene_automata::alphabet::{Domain, STRAY, Symbol, SymbolSet, named_class, word_characters};
use kleene_format::byte_map::{ASCII, ByteMap};
use kleene_format::classes::Classes;
use kleene_format::target::IS_LARGE;
use std::sync::OnceLock;

/// The first character of each block, in their order.
const FIRSTS: [char; BLOCKS] = ['\u{80}', '\u{85}', 'ª', 'ſ', '٠', '\u{212A}'];
pub(super) const BLOCKS: usize = 6;

/// For each block, its entry. Entries are numbered in the order of their first characters.
type Partition = [usize; BLOCKS];

/// The tries by name. Those of a large target come first, and the smallest of them first.
const TRIES: [(&str, Partition); 9] = [
    ("DIGIT_SPACE_CASE", [0, 1, 0, 2, 3, 4]),
    ("WORD_DIGIT_SPACE", [0, 1, 2, 2, 3, 2]),
    ("WORD_DIGIT_SPACE_CASE", [0, 1, 2, 3, 4, 5]),
    ("SPACE", [0, 1, 0, 0, 0, 0]),
    ("DIGIT", [0, 0, 0, 0, 1, 0]),
    ("DIGIT_SPACE", [0, 1, 0, 0, 2, 0]),
    ("WORD", [0, 0, 1, 1, 1, 1]),
    ("WORD_SPACE", [0, 1, 2, 2, 2, 2]),
    ("WORD_DIGIT", [0, 0, 1, 1, 2, 1]),
];

/// Each is built when it is first asked for, and lasts as long as the compiler does.
static SETS: [OnceLock<Vec<SymbolSet>>; TRIES.len()] = [const { OnceLock::new() }; TRIES.len()];
static WRITTEN: [OnceLock<WrittenTrie<'static>>; TRIES.len()] =
    [const { OnceLock::new() }; TRIES.len()];
static WORD_MAP: OnceLock<[u8; 256]> = OnceLock::new();

/// The characters of each entry of a trie.
fn sets(trie: usize) -> &'static [SymbolSet] {
    SETS[trie].get_or_init(|| {
        let partition = TRIES[trie].1;
        let named = |name| named_class(name, true).unwrap_or_default();
        let mut rest = Domain::Chars.universe().intersection(&SymbolSet::range(0x80, STRAY - 1));
        let mut sets =
            vec![SymbolSet::default(); partition.iter().max().map_or(0, |last| last + 1)];
        // A later block is cut out of an earlier one. One that shares its entry with an earlier one is left in that.
        for block in (1..BLOCKS).rev().filter(|&at| !partition[..at].contains(&partition[at])) {
            let members = match FIRSTS[block] {
                '\u{85}' => named(r"\s"),
                'ª' => word_characters().clone(),
                '٠' => named(r"\d"),
                alone => SymbolSet::range(alone.into(), alone.into()),
            };
            sets[partition[block]] = rest.intersection(&members);
            rest = rest.difference(&members);
        }
        sets[0] = rest;
        sets
    })
}

fn written(trie: usize) -> &'static WrittenTrie<'static> {
    WRITTEN[trie].get_or_init(|| WrittenTrie::new(sets(trie), Box::leak(Box::<Arena>::default())))
}

/// The first trie that tells these classes of non-ASCII characters apart, and which of them each of its entries is.
/// They must be in the order of their first characters. Unless `may_merge`, it tells nothing else apart.
pub(super) fn trie_for(
    classes: &[SymbolSet],
    may_merge: bool,
) -> Option<(&'static WrittenTrie<'static>, Entries)> {
    // The compiler reads these tables too, and on a host that is itself small it has no code to merge.
    let may_merge = may_merge && IS_LARGE;
    (classes.len() <= BLOCKS).then_some(())?;
    let of_block =
        FIRSTS.map(|first| classes.iter().position(|class| class.contains(first.into())));
    (0..classes.len()).all(|class| of_block.contains(&Some(class))).then_some(())?;
    let (trie, entries) = TRIES.iter().enumerate().find_map(|(trie, (_, partition))| {
        let mut entries = Vec::new();
        for (&entry, class) in partition.iter().zip(of_block) {
            entries.extend(class.filter(|_| entry == entries.len()));
            (entries.get(entry).copied() == class).then_some(())?;
        }
        (may_merge || entries.len() == classes.len()).then_some((trie, entries))
    })?;
    let is_made_of_blocks = |(number, class): (usize, &SymbolSet)| {
        let parts = sets(trie).iter().zip(&entries).filter(|part| *part.1 == number);
        match Vec::from_iter(parts.map(|part| part.0)) {
            parts if parts.len() == 1 => parts[0] == class,
            parts => SymbolSet::union_of(parts) == *class,
        }
    };
    classes.iter().enumerate().all(is_made_of_blocks).then(|| (written(trie), Entries(entries)))
}

/// What tells a Unicode word boundary the characters of `\w`, in a haystack of bytes.
pub(super) fn word_classes(may_merge: bool) -> Option<Classes<'static>> {
    let word = TRIES.iter().position(|trie| trie.0 == "WORD")?;
    let (trie, entries) = trie_for(sets(word), may_merge)?;
    Some(trie.header(ByteMap::new(word_map()), 0, &entries))
}

fn word_map() -> &'static [u8] {
    let is_word = |byte: usize| byte < ASCII && word_characters().contains(byte as Symbol);
    WORD_MAP.get_or_init(|| std::array::from_fn(|byte| is_word(byte).into()))
}

/// Every array that the runtime holds, with its name there.
pub fn shared_arrays() -> Vec<(String, &'static [u8])> {
    let of_trie = |trie: usize| {
        let (name, WrittenTrie { nodes, leaves, .. }) = (TRIES[trie].0, written(trie));
        [(format!("{name}_NODES"), *nodes), (format!("{name}_LEAVES"), *leaves)]
    };
    (0..TRIES.len()).flat_map(of_trie).chain([("WORD_MAP".to_owned(), word_map())]).collect()
}

/// The name that the runtime has for an array, if it holds it.
pub fn shared_name(array: &[u8]) -> Option<String> {
    for (written, (name, _)) in WRITTEN.iter().zip(TRIES) {
        match written.get() {
            Some(trie) if std::ptr::eq(trie.nodes, array) => return Some(format!("{name}_NODES")),
            Some(trie) if std::ptr::eq(trie.leaves, array) => {
                return Some(format!("{name}_LEAVES"));
            }
            _ => {}
        }
    }
    std::ptr::eq(&WORD_MAP.get()?[..], array).then(|| "WORD_MAP".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_trie_gives_the_first_character_of_each_block_its_entry() {
        for (trie, (name, partition)) in TRIES.iter().enumerate() {
            let classes = written(trie).header(ByteMap::new(&[0; 256]), 0, &Entries::default());
            let entry = |first: char| classes.of_wide(first.encode_utf8(&mut [0; 4]).as_bytes()).0;
            assert_eq!(FIRSTS.map(entry), *partition, "{name}");
            let firsts = sets(trie).iter().map(|set| set.first());
            assert!(firsts.is_sorted() && trie_for(sets(trie), false).is_some(), "{name}");
        }
    }
}
