//! The kernels that walk the DFA, and so take any input.

use super::decode::{self, Decoding};
use super::long::LongWalk;
use super::pairs::Pairs;
use super::shift::Shift;
use super::table;
use crate::compact::Table;
use crate::tuning::LONG;
use kleene_format::by_width;
use kleene_format::kernel::{self as format, Stepping};

#[derive(Clone, Copy)]
pub(super) enum Walk {
    InPairs(fn(&Pairs, &Steps, &[u8]) -> bool, Pairs, Steps),
    Singly(Steps),
}

#[derive(Clone, Copy)]
pub(super) enum Steps {
    ByTable(fn(&LongWalk<()>, &[u8]) -> bool, LongWalk<()>),
    Decoding(fn(&Decoding, &[u8]) -> bool, Decoding),
    ByShifts(fn(&LongWalk<Shift>, &[u8]) -> bool, LongWalk<Shift>),
}

impl Walk {
    #[inline]
    pub(super) const fn new(table: &Table, walk: format::Walk<'static>) -> Self {
        let steps = Steps::new(table, walk);
        match walk.pairs {
            Some(maps) => Self::InPairs(matches_in_pairs, Pairs::new(table, maps), steps),
            None => Self::Singly(steps),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        match self {
            Self::InPairs(matches, pairs, steps) => matches(pairs, steps, bytes),
            Self::Singly(steps) => steps.matches(bytes),
        }
    }
}

impl Steps {
    #[inline]
    const fn new(table: &Table, walk: format::Walk<'static>) -> Self {
        let by_table = LongWalk::by_table(table, walk.long_input);
        match walk.stepping {
            Stepping::Table => {
                by_width!(table.width, WIDTH => Self::ByTable(matches_by_table::<WIDTH>, by_table))
            }
            Stepping::Decode(decoder) => Self::Decoding(
                by_width!(table.width, WIDTH => match decoder {
                    Some(_) => decode::matches::<WIDTH, true>,
                    None => decode::matches::<WIDTH, false>,
                }),
                Decoding { ascii: by_table, decoder },
            ),
            Stepping::Shift(columns) => Self::ByShifts(
                matches_by_shifts,
                LongWalk::by_shifts(table, Shift::new(table, columns), walk.long_input),
            ),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, bytes: &[u8]) -> bool {
        match self {
            Self::ByTable(matches, walk) => matches(walk, bytes),
            Self::Decoding(matches, walk) => matches(walk, bytes),
            Self::ByShifts(matches, walk) => matches(walk, bytes),
        }
    }
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
fn matches_in_pairs(pairs: &Pairs, steps: &Steps, bytes: &[u8]) -> bool {
    let verdict = if bytes.len() < LONG { pairs.matches(bytes) } else { None };
    verdict.unwrap_or_else(|| steps.matches(bytes))
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
fn matches_by_table<const WIDTH: usize>(walk: &LongWalk<()>, bytes: &[u8]) -> bool {
    if bytes.len() >= LONG {
        return walk.matches(bytes);
    }
    walk.table.accepts(table::advance::<WIDTH>(&walk.table, walk.table.start, bytes))
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
fn matches_by_shifts(walk: &LongWalk<Shift>, bytes: &[u8]) -> bool {
    if bytes.len() >= LONG { walk.matches(bytes) } else { walk.steps.matches(bytes) }
}
