//! An assertion as a DFA over the past, whose states each name a future.

use super::futures::NEVER;
use crate::dfa::{DEAD, Dfa, Output, minimize};
use crate::id::{DfaState, FutureId, RuleId};

pub(super) struct AssertionDfa {
    /// A state accepts, for its rule, the number of its future.
    pub(super) past: Dfa,
}

impl AssertionDfa {
    /// `futures` has one for each state.
    pub(super) fn new(
        columns: usize,
        next: &[DfaState],
        futures: &[FutureId],
        start: DfaState,
    ) -> Self {
        let output = |&future: &FutureId| match future {
            NEVER => Output::None,
            _ => Output::Accept(RuleId(future.0)),
        };
        Self { past: minimal(columns, next, futures.iter().map(output).collect(), &[start]) }
    }

    pub(super) fn ignores_past(&self) -> bool {
        let start = self.past.starts[0];
        self.past.row(start).iter().all(|&next| next == start)
    }
}

/// Minimises a table whose state 0 need not be dead.
pub(super) fn minimal(
    columns: usize,
    next: &[DfaState],
    mut outputs: Vec<Output>,
    starts: &[DfaState],
) -> Dfa {
    let (shifted, mut cells) = (|state: &DfaState| DfaState(state.0 + 1), vec![DEAD; columns]);
    cells.extend(next.iter().map(shifted));
    outputs.insert(0, Output::None);
    minimize(&Dfa { columns, next: cells, outputs, starts: starts.iter().map(shifted).collect() })
}

pub(super) fn acceptance(accepts: bool) -> Output {
    if accepts { Output::Accept(RuleId(0)) } else { Output::None }
}
