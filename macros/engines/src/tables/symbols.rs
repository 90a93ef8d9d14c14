//! The columns that all of a search's engines share.

use super::arrays::cells;
use super::classes::{ClassTable, cut_short};
use super::shared::word_classes;
use crate::arena::Arena;
use crate::plan::Profile;
use kleene_automata::alphabet::{Domain, Kind, STRAY, SymbolSet};
use kleene_automata::classes::Alphabet;
use kleene_format::byte_map::ASCII;
use kleene_format::cells::Width;
use kleene_format::classes::Classes;
use kleene_format::symbols::{Reading, Symbols};
use std::sync::LazyLock;

/// The table of a word boundary, for a large target and for a small one.
static WORDS: LazyLock<[Option<Classes<'static>>; 2]> = LazyLock::new(|| {
    [word_classes(true), word_classes(false).map(|words| cut_short(words, 1, ASCII))]
});

/// The header, and the column of each class and then of the edge.
pub(super) fn write<'a>(
    alphabet: &Alphabet,
    profile: Profile,
    arena: &'a Arena,
) -> (Symbols<'a>, Vec<usize>) {
    let classes = ClassTable::new(&alphabet.classes, alphabet.domain);
    let (reading, by_neighbours) = match alphabet.domain {
        Domain::Bytes => (Reading::Bytes, 0..0),
        Domain::Chars => (Reading::Text, 0..0),
        Domain::LossyChars => (Reading::Lossy, STRAY..STRAY + 3),
        Domain::AnnotatedBytes => (Reading::Annotated, 0x80..0x80 * 10),
    };
    let mut columns = vec![0; by_neighbours.len()];
    for (class, &column) in
        alphabet.classes.iter().zip(&classes.columns).filter(|_| !by_neighbours.is_empty())
    {
        let members =
            class.intersection(&SymbolSet::range(by_neighbours.start, by_neighbours.end - 1));
        members
            .symbols()
            .for_each(|symbol| columns[(symbol - by_neighbours.start) as usize] = column as u32);
    }
    let words = (alphabet.behind.contains(&Kind::WideWord) && !by_neighbours.is_empty())
        .then(|| WORDS[usize::from(!profile.is_large())].as_ref())
        .flatten();
    let symbols = Symbols {
        reading,
        classes: classes.write(profile, arena, false).0,
        edge: alphabet.len(),
        by_neighbours: arena.keep(cells(&columns, Width::Two)),
        words,
    };
    (symbols, [&classes.columns[..], &[alphabet.len()]].concat())
}

/// A small target keeps only the part of each map that tells bytes apart.
pub(super) fn for_profile(symbols: Symbols<'_>, profile: Profile) -> Symbols<'_> {
    if profile.is_large() {
        return symbols;
    }
    let looked_up = if matches!(symbols.reading, Reading::Bytes) { 256 } else { ASCII };
    Symbols { classes: cut_short(symbols.classes, ASCII, looked_up), ..symbols }
}
