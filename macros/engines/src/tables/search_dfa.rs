//! The table of a search's forward or backward DFA.

use super::arrays::transitions;
use super::layout::Layout;
use super::packing::{Packed, Rows};
use crate::arena::Arena;
use kleene_automata::dfa::{DEAD, Dfa, Output};
use kleene_automata::id::DfaState;
use kleene_format::prefilter::NibbleSet;
use kleene_format::search_dfa::SearchDfa;
use kleene_format::transitions::Transitions;

/// The order of the rows.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum RowOrder {
    Dead,
    Accelerated,
    AcceleratedMatched,
    Idle,
    Ordinary,
    Matched,
}

pub(super) fn write<'a>(
    dfa: &Dfa,
    accelerated: &[(DfaState, NibbleSet)],
    columns: &[usize],
    arena: &'a Arena,
) -> SearchDfa<'a> {
    let mut exits = vec![None; dfa.len()];
    for (state, set) in accelerated {
        exits[state.index()] = Some(set);
    }
    let rank = |state: DfaState| match (dfa.outputs[state.index()], exits[state.index()]) {
        _ if state == DEAD => RowOrder::Dead,
        (Output::None, Some(_)) => RowOrder::Accelerated,
        (Output::Accept(_), Some(_)) => RowOrder::AcceleratedMatched,
        (Output::Idle, _) => RowOrder::Idle,
        (Output::None, None) => RowOrder::Ordinary,
        (Output::Accept(_), None) => RowOrder::Matched,
    };
    in_order(dfa, &rank, &exits, columns, arena)
}

/// A small target's loop takes one comparison to go on from an ordinary state, and stops at any other.
pub(super) fn write_compactly<'a>(dfa: &Dfa, columns: &[usize], arena: &'a Arena) -> SearchDfa<'a> {
    let rank = |state: DfaState| match dfa.outputs[state.index()] {
        _ if state == DEAD => RowOrder::Dead,
        Output::Accept(_) => RowOrder::AcceleratedMatched,
        Output::Idle => RowOrder::Idle,
        Output::None => RowOrder::Ordinary,
    };
    in_order(dfa, &rank, &[], columns, arena)
}

fn in_order<'a>(
    dfa: &Dfa,
    rank: &dyn Fn(DfaState) -> RowOrder,
    exits: &[Option<&NibbleSet>],
    columns: &[usize],
    arena: &'a Arena,
) -> SearchDfa<'a> {
    let layout = Layout::new(dfa, dfa.columns, |state| rank(state) as usize);
    let first = |first| layout.rows.partition_point(|&state| rank(state) < first) * dfa.columns;
    let starts = by_context(dfa.starts.iter().map(|start| layout.values[start.index()]), columns);
    let exits_in_order = layout.rows.iter().skip(1).map_while(|state| *exits.get(state.index())?);
    SearchDfa {
        table: transitions(&layout.cells(dfa, columns), &starts, arena),
        first_accelerated_matched: first(RowOrder::AcceleratedMatched),
        first_idle: first(RowOrder::Idle),
        first_ordinary: first(RowOrder::Ordinary),
        first_matched: first(RowOrder::Matched),
        exits: arena.keep(exits_in_order.flatten().copied().collect()),
    }
}

/// With its rows in a smaller layout, if there is one.
pub(super) fn pack<'a>(dfa: SearchDfa<'a>, columns: usize, arena: &'a Arena) -> SearchDfa<'a> {
    let Transitions { cells, starts, width, .. } = dfa.table;
    let firsts =
        &[dfa.first_accelerated_matched, dfa.first_idle, dfa.first_ordinary, dfa.first_matched];
    let Some(packed) = Rows { cells, width, columns, greatest_datum: None, firsts }.pack() else {
        return dfa;
    };
    let (starts, Packed { cells, width, layout, firsts, .. }) =
        (packed.states(starts, width), packed);
    SearchDfa {
        table: Transitions { cells: arena.keep(cells), starts: arena.keep(starts), width, layout },
        first_accelerated_matched: firsts[0],
        first_idle: firsts[1],
        first_ordinary: firsts[2],
        first_matched: firsts[3],
        exits: &[],
    }
}

/// Start states by class, put in order of column. If they are all the same, there is only one.
pub(super) fn by_context(starts: impl Iterator<Item = u32>, columns: &[usize]) -> Vec<u32> {
    let mut placed = vec![0; columns.len()];
    for (start, &column) in starts.zip(columns) {
        placed[column] = start;
    }
    if placed.iter().all(|&start| start == placed[0]) {
        placed.truncate(1);
    }
    placed
}
