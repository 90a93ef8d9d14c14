//! For up to ten states: a byte's whole column fits one `u64`, six bits a state.
//!
//! A state is its own bit offset, so the next one is `column >> state`. The load no longer waits
//! for the previous step, and a step takes one cycle instead of five.

use crate::compact::Table;
use crate::vector::padded_number;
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
        // The last few bytes take seven steps however many they are, since a loop would be mispredicted.
        let (words, rest) = bytes.as_chunks::<8>();
        let last = match bytes.last_chunk() {
            Some(&word) => u64::from_le_bytes(word) >> 8 >> (56 - 8 * rest.len()),
            None => padded_number(bytes) as u64,
        };
        let mut state = self.start as u64;
        for word in words {
            state = word.iter().fold(state, |state, &byte| self.step(state, byte));
        }
        let mut trail = [state as u8; 8];
        for (reached, byte) in trail[1..].iter_mut().zip(last.to_le_bytes()) {
            state = self.step(state, byte);
            *reached = state as u8;
        }
        usize::from(trail[rest.len() % 8]) % (1 << SHIFT_BITS) >= self.first_accepting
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
        let state = bytes.iter().fold(offset as u64, |state, &byte| self.step(state, byte));
        (state % (1 << SHIFT_BITS)) as usize
    }

    /// The shift ignores the high bits, so they need be cleared only at the end.
    #[inline(always)]
    fn step(&self, state: u64, byte: u8) -> u64 {
        u64::from_le_bytes(self.columns.as_chunks().0[usize::from(byte)]).wrapping_shr(state as u32)
    }
}
