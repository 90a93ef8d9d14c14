//! For up to ten states: a byte's whole column fits one `u64`, six bits a state.
//!
//! A state is its own bit offset, so the next one is `column >> state`. The load no longer waits
//! for the previous step, and a step takes one cycle instead of five.

use super::{DEAD, Kernel, LONG};

const BITS: usize = 6;
const BLOCK: usize = 64;

#[inline]
pub(super) fn matches(kernel: &Kernel, bytes: &[u8]) -> bool {
    if bytes.len() >= LONG {
        return kernel.matches_long(bytes);
    }
    run(kernel, kernel.start_number * BITS, bytes) >= kernel.first_accepting_number * BITS
}

#[inline]
pub(super) fn advance(kernel: &Kernel, state: usize, bytes: &[u8]) -> usize {
    let mut offset = kernel.machine.number(state) * BITS;
    for block in bytes.chunks(BLOCK) {
        offset = run(kernel, offset, block);
        if offset == DEAD {
            break;
        }
    }
    offset / BITS * kernel.machine.columns
}

#[inline(always)]
fn run(kernel: &Kernel, offset: usize, bytes: &[u8]) -> usize {
    let Some(columns) = kernel.rows.as_chunks().0.first_chunk::<256>() else { return DEAD };
    // The shift ignores the high bits, so they are cleared only at the end.
    let step = |state: u64, &byte: &u8| {
        u64::from_le_bytes(columns[usize::from(byte)]).wrapping_shr(state as u32)
    };
    (bytes.iter().fold(offset as u64, step) % (1 << BITS)) as usize
}
