//! The compact table of a `dfa!`, a `lexer!` or a `switch!`.

use super::arrays::cells;
use super::classes::{ClassTable, cut_short};
use super::layout::Layout;
use super::packing::{Packed, Rows};
use crate::arena::Arena;
use crate::kernel::EncodedDfa;
use crate::plan::Profile;
use kleene_automata::dfa::{DEAD, Output};
use kleene_format::byte_map::ASCII;
use kleene_format::cells::Width;
use kleene_format::dfa::{Dfa, Encoding};
use kleene_format::layout::Layout::Dense;

/// The header, and the layout that speed tables are made from.
pub(super) struct Compact<'a> {
    pub(super) header: Dfa<'a>,
    pub(super) classes: ClassTable,
    pub(super) layout: Layout,
    /// Where there are rules, the states from this one on accept and have no moves.
    pub(super) first_final: usize,
}

impl<'a> Compact<'a> {
    pub(super) fn new(encoded: &EncodedDfa, profile: Profile, arena: &'a Arena) -> Self {
        let EncodedDfa { ref minimal, domain, encoding, rules, .. } = *encoded;
        let (dfa, columns) = (&minimal.dfa, encoded.columns());
        let mut classes = ClassTable::new(&minimal.classes, domain);
        if !domain.is_bytes() && encoding != Encoding::Chars {
            classes.map[0x80..].fill(classes.first_wide as u8);
        }
        if encoding == Encoding::Uniform {
            classes.map[0x80..0xC0].fill(dfa.columns as u8);
        }
        let is_final = |state| {
            rules.is_some() && dfa.accepts(state) && dfa.row(state).iter().all(|&next| next == DEAD)
        };
        let rank = |state| usize::from(dfa.accepts(state)) + usize::from(is_final(state));
        let layout = Layout::new(dfa, columns, rank);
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
        let (class_header, summaries) = classes.write(profile, arena, encoding == Encoding::Chars);
        let summary_len = if summaries.is_empty() { 0 } else { classes.wide.len().div_ceil(8) };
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
        let first_final = layout.rows.partition_point(|&state| !is_final(state)) * columns;
        Self { header, classes, layout, first_final }
    }

    /// The row that follows `row` on the symbols of `column`.
    pub(super) fn next_row(&self, row: usize, column: usize) -> usize {
        self.header.row_of(self.header.step(row * self.header.columns, column))
    }
}

/// The table as a profile wants it. If there are `rules`, its last column holds them.
pub(super) fn for_profile<'a>(
    dfa: Dfa<'a>,
    rules: Option<usize>,
    profile: Profile,
    arena: &'a Arena,
) -> Dfa<'a> {
    with_roles((dfa, &mut []), rules, profile, arena)
}

/// Likewise, where the accepting states have several roles. It changes `firsts`, the first states of the later ones, to match.
pub(super) fn with_roles<'a>(
    (mut dfa, firsts): (Dfa<'a>, &mut [usize]),
    rules: Option<usize>,
    profile: Profile,
    arena: &'a Arena,
) -> Dfa<'a> {
    if !profile.is_large() {
        let looked_up = if dfa.encoding == Encoding::Chars { ASCII } else { 256 };
        dfa.classes = cut_short(dfa.classes, 1, looked_up);
    }
    let Some(packed) = pack((&dfa, firsts), rules, profile) else { return dfa };
    firsts.copy_from_slice(&packed.firsts[1..]);
    with_rows(dfa, packed, arena)
}

/// Its rows in a smaller layout, if the profile is for size and there is one.
pub(super) fn pack(
    (dfa, later_roles): (&Dfa, &[usize]),
    greatest_datum: Option<usize>,
    profile: Profile,
) -> Option<Packed> {
    let Dfa { cells, width, columns, first_accepting, .. } = *dfa;
    let (greatest_datum, firsts) =
        (greatest_datum.map(|datum| datum as u32), &[&[first_accepting], later_roles].concat());
    profile.is_for_size().then(|| Rows { cells, width, columns, greatest_datum, firsts }.pack())?
}

pub(super) fn with_rows<'a>(dfa: Dfa<'a>, packed: Packed, arena: &'a Arena) -> Dfa<'a> {
    let (start, Packed { cells, width, layout, firsts, .. }) = (packed.state(dfa.start), packed);
    Dfa { cells: arena.keep(cells), width, layout, start, first_accepting: firsts[0], ..dfa }
}
