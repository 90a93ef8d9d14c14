//! The planes of a compact program.

use crate::arena::Arena;
use crate::search::program::CompactProgram;
use kleene_automata::alphabet::Domain;
use kleene_automata::classes::Alphabet;
use kleene_format::compact_program::{self as format, EDGE, Plane, WIDE, Wide};

/// `columns` has the column of each class, and then of the edge.
pub(super) fn write<'a>(
    CompactProgram { code, sets, frames, ops, searches }: &CompactProgram,
    (alphabet, columns): (&Alphabet, &[usize]),
    arena: &'a Arena,
) -> format::CompactProgram<'a> {
    let is_wide =
        |class: &&u32| alphabet.classes.get(**class as usize).is_some_and(|set| !set.is_ascii());
    let wide_classes = alphabet.classes.iter().filter(|set| !set.is_ascii()).count();
    let is_uniform =
        |set: &Vec<u32>| [0, wide_classes].contains(&set.iter().filter(is_wide).count());
    let mut planes: Vec<Plane> = vec![[0; _]; sets.len().div_ceil(8)];
    let mut by_column = vec![0; planes.len() * columns.len()];
    for (number, set) in sets.iter().enumerate() {
        let (plane, bit) = (&mut planes[number / 8], 1 << (number % 8));
        for &class in set {
            by_column[number / 8 * columns.len() + columns[class as usize]] |= bit;
            let Some(symbols) = alphabet.classes.get(class as usize) else {
                plane[EDGE] |= bit;
                continue;
            };
            let places = symbols.symbols().take_while(|&symbol| symbol < 0x80);
            places.for_each(|symbol| plane[symbol as usize] |= bit);
            plane[WIDE] |= if symbols.is_ascii() { 0 } else { bit };
        }
    }
    let wide = match (alphabet.domain, sets.iter().all(is_uniform)) {
        (Domain::Bytes | Domain::AnnotatedBytes, true) => Wide::Bytes,
        (Domain::Chars, true) => Wide::Characters,
        // Only the classes can tell a character from stray bytes.
        (Domain::LossyChars, _) | (_, false) => Wide::ByColumn(arena.keep(by_column)),
    };
    format::CompactProgram {
        code: arena.keep(code.iter().flat_map(|word| word.0.to_le_bytes()).collect()),
        planes: arena.keep(planes.into_flattened()),
        wide,
        frames: *frames,
        ops: *ops,
        searches: *searches,
    }
}
