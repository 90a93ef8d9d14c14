//! The compact table of a `dfa!`, a `lexer!` or a `switch!`.

use super::arrays::cells;
use super::classes::{ClassTable, cut_short};
use super::layout::Layout;
use crate::arena::Arena;
use crate::kernel::EncodedDfa;
use crate::plan::{ByTarget, SwitchPlan};
use kleene_automata::dfa::Output;
use kleene_format::byte_map::ASCII;
use kleene_format::cells::Width;
use kleene_format::dfa::{Dfa, Encoding};

/// The header, and the layout that speed tables are made from.
pub(super) struct Compact<'a> {
    pub(super) header: Dfa<'a>,
    pub(super) classes: ClassTable,
    pub(super) layout: Layout,
}

impl<'a> Compact<'a> {
    pub(super) fn new(encoded: &EncodedDfa, arena: &'a Arena) -> Self {
        let EncodedDfa { ref minimal, domain, encoding, state_count, rules } = *encoded;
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
            columns,
            start: layout.values[minimal.start().index()] as usize,
            first_accepting: layout.rows.partition_point(|&state| !dfa.accepts(state)) * columns,
            summaries: arena.keep(summaries),
            summary_len,
            state_count,
            table_bytes: 0,
        };
        Self { header, classes, layout }
    }

    /// The row that follows `row` on the symbols of `column`.
    pub(super) fn next_row(&self, row: usize, column: usize) -> usize {
        self.header.row_of(self.header.step(row * self.header.columns, column))
    }
}

pub(crate) fn write_switch<'a>(plan: &SwitchPlan, arena: &'a Arena) -> ByTarget<Dfa<'a>> {
    let large = Compact::new(&plan.0, arena).header;
    ByTarget { large, small: for_small_target(large) }
}

pub(super) fn for_small_target(dfa: Dfa<'_>) -> Dfa<'_> {
    let looked_up = if dfa.encoding == Encoding::Chars { ASCII } else { 256 };
    Dfa { classes: cut_short(dfa.classes, 1, looked_up), ..dfa }
}
