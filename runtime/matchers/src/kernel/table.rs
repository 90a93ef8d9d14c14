//! The general kernel: a class map and a transition table.

use crate::compact::Table;
use crate::utf8;
use kleene_format::dfa::DEAD;

/// Bytes between two checks for the dead state. A check at every byte costs a sixth of the speed.
const BLOCK: usize = 32;

/// A state, and the input that is still to be read.
pub(super) type Progress<'a> = (usize, &'a [u8]);

/// Passes the continuation bytes that a decoder is `owed`.
#[inline(always)]
pub(super) fn after_owed((state, bytes): Progress, owed: u64) -> Progress {
    match bytes.split_at_checked(owed.trailing_ones() as usize) {
        Some((owed, rest)) if owed.iter().all(|&byte| utf8::is_continuation(byte)) => (state, rest),
        _ => (DEAD, &[]),
    }
}

#[inline(always)]
pub(super) fn advance<const WIDTH: usize>(
    table: &Table,
    mut state: usize,
    mut bytes: &[u8],
) -> usize {
    let step = |state, &byte| table.step_byte::<WIDTH>(state, byte);
    while let Some((block, rest)) = bytes.split_first_chunk::<BLOCK>() {
        (state, bytes) = (block.iter().fold(state, step), rest);
        if state == DEAD {
            return DEAD;
        }
    }
    bytes.iter().fold(state, step)
}
