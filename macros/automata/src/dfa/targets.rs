//! The successors of one subset state, while they are being gathered.

use super::DEAD;
use super::sparse::Move;
use crate::id::DfaState;
use crate::sort::sort_distinct;

pub(super) struct Targets {
    /// One for each column.
    pub(super) keys: Vec<Successor>,
    /// The columns that some step has read.
    pub(super) reached: Vec<u32>,
    /// Room for a state in each column.
    row: Vec<DfaState>,
}

#[derive(Clone)]
pub(super) struct Successor {
    pub(super) key: Vec<u32>,
    /// The last NFA state in `key`, and the count for its header, where they are quick to reach.
    pub(super) last: u32,
    pub(super) earliest: u32,
}

pub(super) const NO_STATE: u32 = u32::MAX;

impl Targets {
    pub(super) fn new(columns: usize, header: usize) -> Self {
        let empty = Successor { key: vec![0; header], last: NO_STATE, earliest: 0 };
        Self { keys: vec![empty; columns], reached: Vec::new(), row: vec![DEAD; columns] }
    }

    /// Orders by column the moves that were found kind by kind.
    pub(super) fn sort_moves(&mut self, moves: &mut [Move]) {
        let mut buffer = vec![0; moves.len()];
        let (row, columns, mut at) = (self.row.as_mut_slice(), buffer.as_mut_slice(), 0);
        while at < moves.len() {
            (columns[at], row[moves[at].column as usize]) = (moves[at].column, moves[at].to);
            at += 1;
        }
        sort_distinct(columns, row.len());
        while at > 0 {
            at -= 1;
            moves[at] = Move { column: columns[at], to: row[columns[at] as usize] };
        }
    }
}
