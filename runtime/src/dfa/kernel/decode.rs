//! For DFAs that tell non-ASCII characters apart. Long runs of ASCII still go to the faster
//! kernels.

use super::long::{LONG, LongWalk};
use crate::dfa::compact::{self, Table};
use kleene_format::cells::{cell, tail};
use kleene_format::dfa::DEAD;

/// The most bytes checked for ASCII ahead of the DFA, which may be about to die.
const LOOK_AHEAD: usize = 1 << 15;

#[inline]
pub(super) fn matches<const WIDTH: usize>(walk: &LongWalk<()>, mut bytes: &[u8]) -> bool {
    let table = &walk.table;
    let (mut state, mut reach) = (table.start, LONG);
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
            (state, bytes, reach) =
                (walk.advance(state, run), rest, LOOK_AHEAD.min(reach.saturating_mul(2)));
        } else {
            (state, bytes) = decode::<WIDTH>(table, state, bytes, bytes.len() - LONG);
        }
    }
    table.accepts(decode::<WIDTH>(table, state, bytes, 0).0)
}

/// Reads characters until no more than `keep` bytes are left.
#[inline(always)]
fn decode<'a, const WIDTH: usize>(
    table: &Table,
    mut state: usize,
    mut bytes: &'a [u8],
    keep: usize,
) -> (usize, &'a [u8]) {
    while bytes.len() > keep && state != DEAD {
        let Some((column, len)) = compact::symbol(table, true, bytes) else { return (DEAD, bytes) };
        (state, bytes) = (cell::<WIDTH>(table.cells, state + column), tail(bytes, len));
    }
    (state, bytes)
}
