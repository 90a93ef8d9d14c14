//! The tables by which vectors give each character a value.

use kleene_automata::alphabet::utf8::level_after;
use kleene_automata::alphabet::{Symbol, SymbolSet};
use kleene_automata::arena::Arena;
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
    (0..0x80).for_each(|byte| values[byte] = of_columns[usize::from(classes.map[byte])]);
    values[0x80..0xC0].fill(of_continuations);
    // The leads that are left out allow only some second bytes.
    for lead in (0xC2..=0xF3).filter(|lead| ![0xE0, 0xED, 0xF0].contains(lead)) {
        let bits = 6 * (level_after(lead) + 1);
        let first = (Symbol::from(lead) & 0x1F >> level_after(lead)) << bits;
        let holds_all = |set: &SymbolSet| {
            let ranges = set.ranges();
            let range = ranges.get(ranges.partition_point(|range| range[1] < first));
            range.is_some_and(|range| range[0] <= first && first + (1 << bits) - 1 <= range[1])
        };
        if sets.iter().any(holds_all) {
            values[usize::from(lead)] = value(&[lead, 0x80, 0x80, 0x80]);
        } else if lead < 0xE0 {
            values[usize::from(lead)] = IN_LEAF + (leaves.len() / FAN_OUT) as u8;
            leaves.extend((0x80..0xC0).map(|second| value(&[lead, second])));
        }
    }
    let characters = Characters {
        leaves: arena.keep(leaves),
        classes: *classes,
        of_columns: arena.keep(of_columns),
    };
    Decoder { values: arena.keep_array(values), characters: Some(characters) }
}
