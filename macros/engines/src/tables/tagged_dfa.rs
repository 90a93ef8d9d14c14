//! The table of a tagged DFA.

use super::arrays::cells;
use super::search_dfa::by_context;
use crate::arena::Arena;
use crate::search::Pattern;
use crate::search::tagged::TaggedDfa;
use kleene_format::cells::Width;
use kleene_format::tagged_dfa::{self as format, Cell};

pub(super) fn write<'a>(
    dfa: &TaggedDfa,
    columns: &[usize],
    pattern: &Pattern,
    arena: &'a Arena,
) -> format::TaggedDfa<'a> {
    let (mut packed, mut offsets) =
        (vec![[0; Cell::SIZE]; dfa.cells.len()], vec![[0; 2]; dfa.cells.len()]);
    for (at, &(cell, offset)) in dfa.cells.iter().enumerate() {
        let place = at - at % columns.len() + columns[at % columns.len()];
        (packed[place], offsets[place]) = (cell.pack(), offset.to_le_bytes());
    }
    let starts = by_context(dfa.starts.iter().map(|start| start.0 * columns.len() as u32), columns);
    format::TaggedDfa {
        cells: arena.keep(packed.into_flattened()),
        offsets: arena.keep(offsets.into_flattened()),
        records: arena.keep(dfa.records.clone()),
        starts: arena.keep(cells(&starts, Width::Two)),
        spare_registers: dfa.spare_registers,
        // With look-around it cannot tell whether there is a match, and so makes no attempts.
        is_anchored: pattern.is_anchored && pattern.around.is_none(),
    }
}
