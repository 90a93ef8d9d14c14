//! A DFA as the lists of its moves that do not lead to the dead state.
//!
//! A list of Chinese words has thousands of states and thousands of classes, but about one move for
//! each state. So the constructions work on this form, and only their result becomes a table.

use super::{DEAD, Dfa, Output};
use crate::id::DfaState;

/// A transition, from a state that is known.
#[derive(Clone, Copy)]
pub struct Move {
    pub column: u32,
    pub to: DfaState,
}

impl Move {
    /// Fills a buffer that is yet to be written.
    pub(super) const BLANK: Self = Self { column: 0, to: DEAD };
}

pub struct SparseDfa {
    pub(super) columns: usize,
    /// State `n` has `moves[bounds[n]..bounds[n + 1]]`, in the order of their columns.
    pub(super) moves: Vec<Move>,
    pub(super) bounds: Vec<usize>,
    pub outputs: Vec<Output>,
    pub starts: Vec<DfaState>,
}

impl SparseDfa {
    /// One with no states yet.
    pub fn new(columns: usize, starts: Vec<DfaState>) -> Self {
        Self { columns, moves: Vec::new(), bounds: vec![0], outputs: Vec::new(), starts }
    }

    pub(super) fn from_table(dfa: &Dfa) -> Self {
        let mut sparse = Self::new(dfa.columns, dfa.starts.clone());
        let mut buffer = vec![Move::BLANK; dfa.columns];
        let moves = buffer.as_mut_slice();
        for state in dfa.states() {
            let (row, mut column, mut count) = (dfa.row(state), 0, 0);
            while column < row.len() {
                if row[column].0 != DEAD.0 {
                    moves[count] = Move { column: column as u32, to: row[column] };
                    count += 1;
                }
                column += 1;
            }
            sparse.push(dfa.outputs[state.index()], &moves[..count]);
        }
        sparse
    }

    pub fn to_table(&self) -> Dfa {
        // Unoptimised, `repeat` is a few `memcpy`s where `vec!` is a call for each cell.
        let mut next = [DEAD].repeat(self.len() * self.columns);
        let (cells, moves, bounds) =
            (next.as_mut_slice(), self.moves.as_slice(), self.bounds.as_slice());
        let mut at = 0;
        for state in 0..self.len() {
            let (row, end) = (state * self.columns, bounds[state + 1]);
            while at < end {
                cells[row + moves[at].column as usize] = moves[at].to;
                at += 1;
            }
        }
        let (outputs, starts) = (self.outputs.clone(), self.starts.clone());
        Dfa { columns: self.columns, next, outputs, starts }
    }

    pub fn len(&self) -> usize {
        self.outputs.len()
    }

    /// Adds the next state.
    pub fn push(&mut self, output: Output, moves: &[Move]) {
        self.outputs.push(output);
        self.moves.extend_from_slice(moves);
        self.bounds.push(self.moves.len());
    }

    pub fn moves_from(&self, state: DfaState) -> &[Move] {
        let bounds = self.bounds.as_slice();
        &self.moves[bounds[state.index()]..bounds[state.index() + 1]]
    }
}
