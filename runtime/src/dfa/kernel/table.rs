//! The general kernel: a class map and a transition table.

use super::{DEAD, Kernel, LONG};

/// Bytes between two checks for the dead state. A check at every byte costs a sixth of the speed.
const BLOCK: usize = 32;

#[inline]
pub(super) fn matches<const WIDTH: usize>(kernel: &Kernel, bytes: &[u8]) -> bool {
    if bytes.len() >= LONG {
        return kernel.matches_long(bytes);
    }
    kernel.machine.accepts(advance::<WIDTH>(kernel, kernel.machine.start, bytes))
}

#[inline(always)]
pub(super) fn advance<const WIDTH: usize>(
    kernel: &Kernel,
    mut state: usize,
    mut bytes: &[u8],
) -> usize {
    let step = |state, &byte| kernel.machine.step_byte::<WIDTH>(state, byte);
    while let Some((block, rest)) = bytes.split_first_chunk::<BLOCK>() {
        (state, bytes) = (block.iter().fold(state, step), rest);
        if state == DEAD {
            return DEAD;
        }
    }
    bytes.iter().fold(state, step)
}
