//! For DFAs that tell non-ASCII characters apart. Vectors find the columns of a long input, and its
//! long runs of ASCII go to the kernels for bytes.

use super::long::LongWalk;
use super::maps;
use super::table::{Progress, after_owed};
use crate::compact::{self, Table};
use crate::decoder::decode;
use crate::tuning::{LONG, LOOK_AHEAD, MIXED_STRETCH};
use crate::vector::{self, BLOCK, Buffer, Task, Vector};
use kleene_format::cells::{Width, cell, tail};
use kleene_format::decoder::Decoder;
use kleene_format::dfa::{DEAD, Encoding};

#[derive(Clone, Copy)]
pub(super) struct Decoding {
    pub(super) ascii: LongWalk<()>,
    pub(super) decoder: Option<Decoder<'static>>,
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
pub(super) fn matches<const WIDTH: usize, const BY_VECTORS: bool>(
    walk: &Decoding,
    mut bytes: &[u8],
) -> bool {
    let table = &walk.ascii.table;
    let (mut state, mut reach) = (table.start, LONG);
    while bytes.len() >= LONG && state != DEAD {
        let blocks = bytes.as_chunks::<LONG>().0.iter().take(reach / LONG);
        let ascii = LONG * blocks.take_while(|block| block.is_ascii()).count();
        if let Some((run @ [_, ..], rest)) = bytes.split_at_checked(ascii) {
            (state, bytes) = (walk.ascii.advance(state, run), rest);
            reach = LOOK_AHEAD.min(reach.saturating_mul(2));
            continue;
        }
        let len = crate::utf8::floor(bytes, bytes.len().min(MIXED_STRETCH));
        let mut progress = (state, bytes.get(..len).unwrap_or_default());
        if let Some(decoder) = walk.decoder.as_ref().filter(|_| BY_VECTORS) {
            if let Some(maps) = &walk.ascii.maps {
                progress = maps::compose::<16>(table, maps, Some(decoder), progress);
            }
            progress =
                vector::run(Characters::<WIDTH> { table, decoder, state: progress.0 }, progress.1);
        }
        (state, bytes) = (one_by_one::<WIDTH>(table, progress), tail(bytes, len));
    }
    table.accepts(one_by_one::<WIDTH>(table, (state, bytes)))
}

#[inline(always)]
fn one_by_one<const WIDTH: usize>(table: &Table, (mut state, mut bytes): Progress) -> usize {
    // With these two known, the step has no branch on them.
    let width = const { Width::holding(u32::MAX >> (32 - 8 * WIDTH)) };
    let table = &Table { width, encoding: Encoding::Chars, ..*table };
    while !bytes.is_empty() && state != DEAD {
        let (next, len) = compact::read(table, state, bytes, 0);
        (state, bytes) = (next, tail(bytes, len));
    }
    state
}

/// Takes a step for each character of whole blocks, with no branch on its length.
struct Characters<'t, const WIDTH: usize> {
    table: &'t Table,
    decoder: &'t Decoder<'t>,
    state: usize,
}

impl<'a, const WIDTH: usize> Task<'a> for Characters<'_, WIDTH> {
    type Output = Progress<'a>;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, mut bytes: &'a [u8]) -> Progress<'a> {
        let Self { table, decoder, mut state } = self;
        let (mut owed, mut columns) = (0, Buffer([0; BLOCK]));
        while bytes.len() >= BLOCK && state != DEAD {
            let Some(continuations) = decode(cpu, decoder, bytes, owed, &mut columns.0) else {
                return (DEAD, &[]);
            };
            let mut starts = !continuations.in_block;
            while starts != 0 {
                let column = columns.0[starts.trailing_zeros() as usize % BLOCK];
                // Finding the column's cells need not wait for the last step.
                state = cell::<WIDTH>(tail(table.cells, WIDTH * usize::from(column)), state);
                starts &= starts - 1;
            }
            (owed, bytes) = (continuations.owed, tail(bytes, BLOCK));
        }
        after_owed((state, bytes), owed)
    }

    #[inline(always)]
    fn run_portably(self, bytes: &'a [u8]) -> Progress<'a> {
        (self.state, bytes)
    }
}
