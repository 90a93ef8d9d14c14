//! For DFAs that tell non-ASCII characters apart. Long runs of ASCII still go to the faster
//! kernels.

use super::long::{LONG, LongWalk};
use crate::dfa::compact::{self, Table};
use kleene_format::cells::{Width, tail};
use kleene_format::dfa::{DEAD, Encoding};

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
    // With these two known, the step has no branch on them.
    let width = const { Width::holding(u32::MAX >> (32 - 8 * WIDTH)) };
    let table = &Table { width, encoding: Encoding::Chars, ..*table };
    while bytes.len() > keep && state != DEAD {
        let (next, len) = compact::read(table, state, bytes, 0);
        (state, bytes) = (next, tail(bytes, len));
    }
    (state, bytes)
}
