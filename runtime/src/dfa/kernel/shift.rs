//! For up to ten states: a byte's whole column fits one `u64`, six bits a state.
//!
//! A state is its own bit offset, so the next one is `column >> state`. The load no longer waits
//! for the previous step, and a step takes one cycle instead of five.

use crate::dfa::compact::Table;
use kleene_format::dfa::DEAD;
use kleene_format::kernel::SHIFT_BITS;

/// Bytes between two checks for the dead state.
const BLOCK: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Shift {
    columns: &'static [u8; 8 * 256],
    start: usize,
    first_accepting: usize,
}

impl Shift {
    #[inline]
    pub(super) const fn new(table: &Table, columns: &'static [u8; 8 * 256]) -> Self {
        Self {
            columns,
            start: table.row_of(table.start) * SHIFT_BITS,
            first_accepting: table.row_of(table.first_accepting) * SHIFT_BITS,
        }
    }

    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        self.run(self.start, bytes) >= self.first_accepting
    }

    /// Takes and gives a state of `table`.
    #[inline]
    pub(super) fn advance(&self, table: &Table, state: usize, bytes: &[u8]) -> usize {
        let mut offset = table.row_of(state) * SHIFT_BITS;
        for block in bytes.chunks(BLOCK) {
            offset = self.run(offset, block);
            if offset == DEAD {
                break;
            }
        }
        offset / SHIFT_BITS * table.columns
    }

    #[inline(always)]
    fn run(&self, offset: usize, bytes: &[u8]) -> usize {
        // The shift ignores the high bits, so they are cleared only at the end.
        let step = |state: u64, &byte: &u8| {
            let column = self.columns.as_chunks().0[usize::from(byte)];
            u64::from_le_bytes(column).wrapping_shr(state as u32)
        };
        (bytes.iter().fold(offset as u64, step) % (1 << SHIFT_BITS)) as usize
    }
}
