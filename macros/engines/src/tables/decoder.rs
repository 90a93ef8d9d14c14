//! The tables by which vectors give each character a value.

use crate::arena::Arena;
use kleene_automata::alphabet::utf8::level_after;
use kleene_automata::alphabet::{Symbol, SymbolSet};
use kleene_format::classes::{Classes, FAN_OUT};
use kleene_format::decoder::{Characters, Decoder, IN_LEAF, IN_TRIE};

/// Column `n` has the value `of_columns[n]`, and `sets` are the characters of all the columns.
pub(super) fn write<'a>(
    classes: &Classes<'a>,
    sets: &[SymbolSet],
    of_columns: Vec<u8>,
    of_continuations: u8,
    arena: &'a Arena,
) -> Decoder<'a> {
    let value = |bytes: &[u8]| of_columns[classes.of_wide(bytes).0];
    let (mut values, mut leaves) = ([IN_TRIE; 256], Vec::new());
    for byte in 0..0x80 {
        values[byte] = of_columns[classes.of_byte(byte as u8)];
    }
    values[0x80..0xC0].fill(of_continuations);
    let is_uniform = |first: Symbol, bits: usize| {
        sets.iter().any(|set| {
            let ranges = set.ranges();
            let range = ranges.get(ranges.partition_point(|range| range[1] < first));
            range.is_some_and(|range| range[0] <= first && first + (1 << bits) - 1 <= range[1])
        })
    };
    // The leads that are left out allow only some second bytes, and begin few texts.
    for lead in (0xC2..=0xF3).filter(|lead| ![0xE0, 0xF0].contains(lead)) {
        let (level, seconds) = (level_after(lead), if lead == 0xED { 0x20 } else { 0x40 });
        let first = (Symbol::from(lead) & 0x1F >> level) << (6 * level + 6);
        let decides = |second: u8| is_uniform(first + (Symbol::from(second) << 6), 6);
        // The Hangul syllables after 0xED end within a leaf, which the trie then has.
        let undecided = || (0..seconds).filter(|&second| !decides(second)).nth(2).is_some();
        if is_uniform(first, 6 * level + 6) {
            values[usize::from(lead)] = value(&[lead, 0x80, 0x80, 0x80]);
        } else if level == 0 || (level == 1 && !undecided()) {
            values[usize::from(lead)] = IN_LEAF + (leaves.len() / FAN_OUT) as u8;
            leaves.extend((0..0x40).map(|second| {
                match level == 0 || (second < seconds && decides(second)) {
                    true => value(&[lead, 0x80 + second, 0x80]),
                    false => IN_TRIE,
                }
            }));
        }
    }
    let characters = Characters {
        leaves: arena.keep(leaves),
        classes: *classes,
        of_columns: arena.keep(of_columns),
    };
    Decoder { values: arena.keep_array(values), characters: Some(characters) }
}
