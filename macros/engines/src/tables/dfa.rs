//! The compact table of a `dfa!`, a `lexer!` or a `switch!`.

use super::arrays::cells;
use super::classes::{ClassTable, cut_short};
use super::layout::Layout;
use super::packing::{Packed, Rows};
use crate::arena::Arena;
use crate::kernel::EncodedDfa;
use crate::plan::Profile;
use kleene_automata::dfa::Output;
use kleene_format::byte_map::ASCII;
use kleene_format::cells::Width;
use kleene_format::dfa::{Dfa, Encoding};
use kleene_format::layout::Layout::Dense;

/// The header, and the layout that speed tables are made from.
pub(super) struct Compact<'a> {
    pub(super) header: Dfa<'a>,
    pub(super) classes: ClassTable,
    pub(super) layout: Layout,
}

impl<'a> Compact<'a> {
    pub(super) fn new(encoded: &EncodedDfa, arena: &'a Arena) -> Self {
        let EncodedDfa { ref minimal, domain, encoding, rules, .. } = *encoded;
        let (dfa, columns) = (&minimal.dfa, encoded.columns());
        let mut classes = ClassTable::new(&minimal.classes, domain);
        if !domain.is_bytes() && encoding != Encoding::Chars {
            classes.map[0x80..].fill(classes.first_wide as u8);
        }
        if encoding == Encoding::Uniform {
            classes.map[0x80..0xC0].fill(dfa.columns as u8);
        }
        let layout = Layout::new(dfa, columns, |state| usize::from(dfa.accepts(state)));
        let mut next = layout.cells(dfa, &classes.columns);
        for (row, &state) in next.chunks_mut(columns).zip(&layout.rows) {
            if encoding == Encoding::Uniform {
                row[dfa.columns] = layout.values[state.index()];
            }
            if let (Some(_), Output::Accept(rule)) = (rules, dfa.outputs[state.index()]) {
                row[columns - 1] = rule.0;
            }
        }
        let width = Width::holding(((dfa.len() - 1) * columns).max(rules.unwrap_or(0)) as u32);
        let (class_header, trie) = classes.write(arena);
        let (summaries, summary_len) = match encoding {
            Encoding::Chars => classes.summaries(trie.as_ref()),
            Encoding::Bytes | Encoding::Uniform => (Vec::new(), 0),
        };
        let header = Dfa {
            classes: class_header,
            encoding,
            cells: arena.keep(cells(&next, width)),
            width,
            layout: Dense,
            columns,
            start: layout.values[minimal.start().index()] as usize,
            first_accepting: layout.rows.partition_point(|&state| !dfa.accepts(state)) * columns,
            summaries: arena.keep(summaries),
            summary_len,
        };
        Self { header, classes, layout }
    }

    /// The row that follows `row` on the symbols of `column`.
    pub(super) fn next_row(&self, row: usize, column: usize) -> usize {
        self.header.row_of(self.header.step(row * self.header.columns, column))
    }
}

/// The table as a profile wants it. If there are `rules`, its last column holds them.
pub(super) fn for_profile<'a>(
    mut dfa: Dfa<'a>,
    rules: Option<usize>,
    profile: Profile,
    arena: &'a Arena,
) -> Dfa<'a> {
    if !profile.is_large() {
        let looked_up = if dfa.encoding == Encoding::Chars { ASCII } else { 256 };
        dfa.classes = cut_short(dfa.classes, 1, looked_up);
    }
    pack(&dfa, rules, profile).map_or(dfa, |packed| with_rows(dfa, packed, arena))
}

/// Its rows in a smaller layout, if the profile is for size and there is one.
pub(super) fn pack(dfa: &Dfa, greatest_datum: Option<usize>, profile: Profile) -> Option<Packed> {
    let Dfa { cells, width, columns, first_accepting, .. } = *dfa;
    let greatest_datum = greatest_datum.map(|datum| datum as u32);
    let rows = Rows { cells, width, columns, greatest_datum, firsts: &[first_accepting] };
    profile.is_for_size().then(|| rows.pack())?
}

pub(super) fn with_rows<'a>(dfa: Dfa<'a>, packed: Packed, arena: &'a Arena) -> Dfa<'a> {
    let (start, Packed { cells, width, layout, firsts, .. }) = (packed.state(dfa.start), packed);
    Dfa { cells: arena.keep(cells), width, layout, start, first_accepting: firsts[0], ..dfa }
}
