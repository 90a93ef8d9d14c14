//! The kernels that walk the DFA, and so take any input.

use super::decode;
use super::long::{LONG, LongWalk};
use super::shift::Shift;
use super::table;
use crate::dfa::compact::Table;
use kleene_format::by_width;
use kleene_format::kernel::{self as format, Stepping};

#[derive(Clone, Copy)]
pub(super) enum Walk {
    ByTable(fn(&LongWalk<()>, &[u8]) -> bool, LongWalk<()>),
    ByShifts(fn(&LongWalk<Shift>, &[u8]) -> bool, LongWalk<Shift>),
}

impl Walk {
    #[inline]
    pub(super) const fn new(table: &Table, walk: format::Walk<'static>) -> Self {
        let by_table = LongWalk::by_table(table, walk.long_input);
        match walk.stepping {
            Stepping::Table => {
                by_width!(table.width, WIDTH => Self::ByTable(matches_by_table::<WIDTH>, by_table))
            }
            Stepping::Decode => {
                by_width!(table.width, WIDTH => Self::ByTable(decode::matches::<WIDTH>, by_table))
            }
            Stepping::Shift(columns) => Self::ByShifts(
                matches_by_shifts,
                LongWalk::by_shifts(table, Shift::new(table, columns), walk.long_input),
            ),
        }
    }

    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        match self {
            Self::ByTable(matches, walk) => matches(walk, bytes),
            Self::ByShifts(matches, walk) => matches(walk, bytes),
        }
    }
}

#[inline]
fn matches_by_table<const WIDTH: usize>(walk: &LongWalk<()>, bytes: &[u8]) -> bool {
    if bytes.len() >= LONG {
        return walk.matches(bytes);
    }
    walk.table.accepts(table::advance::<WIDTH>(&walk.table, walk.table.start, bytes))
}

#[inline]
fn matches_by_shifts(walk: &LongWalk<Shift>, bytes: &[u8]) -> bool {
    if bytes.len() >= LONG { walk.matches(bytes) } else { walk.steps.matches(bytes) }
}
