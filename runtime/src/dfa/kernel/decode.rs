//! For DFAs that tell non-ASCII characters apart. Long runs of ASCII still go to the faster
//! kernels.

use super::{DEAD, Kernel, LONG};
use crate::tables::{cell, utf8};

/// The most bytes checked for ASCII ahead of the DFA, which may be about to die.
const LOOK_AHEAD: usize = 1 << 15;

#[inline]
pub(super) fn matches<const WIDTH: usize>(kernel: &Kernel, mut bytes: &[u8]) -> bool {
    let machine = &kernel.machine;
    let (mut state, mut reach) = (machine.start, LONG);
    while bytes.len() >= LONG && state != DEAD {
        let ascii = LONG
            * bytes
                .as_chunks::<LONG>()
                .0
                .iter()
                .take(reach / LONG)
                .take_while(|block| block.is_ascii())
                .count();
        if let Some((run @ [_, ..], rest)) = bytes.split_at_checked(ascii) {
            (state, bytes, reach) = (
                (kernel.advance_far)(kernel, state, run),
                rest,
                LOOK_AHEAD.min(reach.saturating_mul(2)),
            );
        } else {
            (state, bytes) = decode::<WIDTH>(kernel, state, bytes, bytes.len() - LONG);
        }
    }
    machine.accepts(decode::<WIDTH>(kernel, state, bytes, 0).0)
}

/// Reads characters until no more than `keep` bytes are left.
#[inline(always)]
fn decode<'a, const WIDTH: usize>(
    kernel: &Kernel,
    mut state: usize,
    mut bytes: &'a [u8],
    keep: usize,
) -> (usize, &'a [u8]) {
    let machine = &kernel.machine;
    while bytes.len() > keep && state != DEAD {
        let (class, len) = match *bytes {
            [byte @ ..0x80, ..] => (machine.classes.of_byte(byte), 1),
            _ if utf8::starts_wide(bytes) => machine.classes.of_wide(bytes),
            _ => return (DEAD, bytes),
        };
        (state, bytes) =
            (cell::<WIDTH>(machine.cells, state + class), bytes.get(len..).unwrap_or_default());
    }
    (state, bytes)
}
