//! The table of a search's forward or backward DFA.

use super::layout::Layout;
use super::{Section, width_for};
use crate::dfa::{DEAD, Dfa, Output};
use crate::id::DfaState;

/// The order of the rows, which lets the runtime tell a state's role by comparing.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Role {
    Dead,
    Looping,
    LoopingMatched,
    Idle,
    Ordinary,
    Matched,
}

/// Writes a DFA, some of whose states are `looping`. Returns the states in the order of their rows.
pub(super) fn write(
    dfa: &Dfa,
    columns: &[usize],
    looping: impl Fn(DfaState) -> bool,
    section: &mut Section,
) -> Vec<DfaState> {
    let role = |state: DfaState| match (dfa.outputs[state.index()], looping(state)) {
        _ if state == DEAD => Role::Dead,
        (Output::None, true) => Role::Looping,
        (Output::Accept(_), true) => Role::LoopingMatched,
        (Output::Idle, _) => Role::Idle,
        (Output::None, false) => Role::Ordinary,
        (Output::Accept(_), false) => Role::Matched,
    };
    let layout = Layout::new(dfa, dfa.columns, |state| role(state) as usize);
    let width = width_for((dfa.len() - 1) * dfa.columns);
    let starts = by_context(dfa.starts.iter().map(|start| layout.values[start.index()]), columns);
    section.cells(&layout.cells(dfa, columns), width).cells(&starts, width).number(width);
    for first in [Role::LoopingMatched, Role::Idle, Role::Ordinary, Role::Matched] {
        section.number(layout.rows.partition_point(|&state| role(state) < first) * dfa.columns);
    }
    layout.rows
}

/// Start states by class, put in order of column. If they are all the same, there is only one.
pub(super) fn by_context(starts: impl Iterator<Item = u32>, columns: &[usize]) -> Vec<u32> {
    let mut placed = vec![0; columns.len()];
    starts.zip(columns).for_each(|(start, &column)| placed[column] = start);
    if placed.iter().all(|&start| start == placed[0]) {
        placed.truncate(1);
    }
    placed
}
