//! A DFA whose rows are built when they are first asked for, so that a proof pays only for the
//! states that it visits.

use super::sparse::Move;
use super::subset::Subsets;
use super::{DEAD, Output};
use crate::error::Result;
use crate::id::DfaState;
use crate::work::Work;
use std::rc::Rc;

pub struct LazyDfa<'a> {
    pub subsets: Subsets<'a>,
    rows: Vec<Option<Rc<Row>>>,
}

pub struct Row {
    pub accepts: bool,
    moves: Vec<Move>,
}

impl<'a> From<Subsets<'a>> for LazyDfa<'a> {
    fn from(subsets: Subsets<'a>) -> Self {
        Self { subsets, rows: Vec::new() }
    }
}

impl LazyDfa<'_> {
    pub fn row(&mut self, state: DfaState, work: &mut Work) -> Result<Rc<Row>> {
        self.rows.resize(self.rows.len().max(state.index() + 1), None);
        if let Some(row) = &self.rows[state.index()] {
            return Ok(row.clone());
        }
        let (output, moves) = self.subsets.expand(state, work)?;
        let row = Row { accepts: matches!(output, Output::Accept(_)), moves: moves.to_vec() };
        Ok(self.rows[state.index()].insert(Rc::new(row)).clone())
    }
}

impl Row {
    pub fn next(&self, column: usize) -> DfaState {
        let (moves, column) = (self.moves.as_slice(), column as u32);
        // A column's move is at its own index or before, and just there in a full row.
        let (mut low, mut high) = (0, moves.len());
        if (column as usize) < high {
            if moves[column as usize].column == column {
                return moves[column as usize].to;
            }
            high = column as usize;
        }
        while low < high {
            let middle = (low + high) / 2;
            if moves[middle].column == column {
                return moves[middle].to;
            }
            if moves[middle].column < column { low = middle + 1 } else { high = middle }
        }
        DEAD
    }

    /// The columns that do not lead to the dead state, in order.
    pub fn live_columns(&self) -> impl Iterator<Item = usize> {
        self.moves.iter().map(|live| live.column as usize)
    }
}
