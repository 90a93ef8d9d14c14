//! For short inputs: four bytes a step, and sixteen between two branches.
//!
//! One vector finds each byte's column, then the function on states of each pair of those, and then
//! the place of each four. Lanes past the end get a column that changes no state, so most inputs of a
//! format take the same steps.
//!
//! ```text
//! input     -  1  .  5  0
//! columns   1  3  2  3  3  4  4  4    where 4 changes no state
//! pairs     2     5     3     6       of the 7 functions that two columns can have
//! fours     19          27            7 × first + second
//! ```

use super::maps::Functions;
use super::walk::Walk;
use crate::compact::Table;
use crate::tuning::LONG;
use crate::vector::{self, BLOCK, Buffer, Task, Vector};
use core::hint::black_box;
use kleene_format::cells::malformed;
use kleene_format::kernel as format;

/// The bytes between two branches.
const TURN: usize = 16;

type Matches = fn(&Quads, &[u8]) -> bool;

#[derive(Clone, Copy)]
pub(super) struct Quads {
    matches: Matches,
    classes: &'static [u8; 256],
    pairs: &'static [u8; 256],
    functions: &'static [u8],
    /// The column that changes no state, which is the last.
    unchanging: u8,
    distinct: u8,
    rows: u8,
    start: u8,
    first_accepting: u8,
    otherwise: Walk,
}

impl Quads {
    #[inline]
    pub(super) const fn new(table: &Table, quads: format::Quads<'static>) -> Self {
        Self {
            matches: match (quads.is_forced, (table.columns + 1).pow(2)) {
                (true, _) => matches::<true, 256>,
                (false, ..=64) => matches::<false, 64>,
                (false, _) => matches::<false, 256>,
            },
            classes: table.classes.map.whole(),
            pairs: quads.pairs,
            functions: quads.functions,
            unchanging: table.columns as u8,
            distinct: quads.distinct,
            rows: table.rows() as u8,
            start: table.row_of(table.start) as u8,
            first_accepting: table.row_of(table.first_accepting) as u8,
            otherwise: Walk::new(table, quads.otherwise),
        }
    }

    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        (self.matches)(self, bytes)
    }
}

#[cfg_attr(debug_assertions, inline(never))]
fn matches<const IS_FORCED: bool, const PAIRS: usize>(quads: &Quads, bytes: &[u8]) -> bool {
    vector::run(Input::<IS_FORCED, PAIRS>(quads), bytes)
}

#[derive(Clone, Copy)]
struct Input<'a, const IS_FORCED: bool, const PAIRS: usize>(&'a Quads);

impl<const IS_FORCED: bool, const PAIRS: usize> Task<'_> for Input<'_, IS_FORCED, PAIRS> {
    type Output = bool;
    /// It takes quick look-ups of whole bytes to beat a walk.
    const NEEDS_WIDE_TABLES: bool = !IS_FORCED;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, bytes: &[u8]) -> bool {
        if bytes.len() > V::LANES {
            return vector::run(LongerInput(self), bytes);
        }
        self.verdict(self.advance(cpu, self.0.start, bytes), bytes)
    }

    #[inline(always)]
    fn run_portably(self, bytes: &[u8]) -> bool {
        self.0.otherwise.matches(bytes)
    }
}

/// One of several vectors, whose loop would slow the others down.
struct LongerInput<'a, const IS_FORCED: bool, const PAIRS: usize>(Input<'a, IS_FORCED, PAIRS>);

impl<const IS_FORCED: bool, const PAIRS: usize> Task<'_> for LongerInput<'_, IS_FORCED, PAIRS> {
    type Output = bool;
    const NEEDS_WIDE_TABLES: bool = !IS_FORCED;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, bytes: &[u8]) -> bool {
        let mut row = Some(self.0.0.start).filter(|_| bytes.len() < LONG);
        for part in bytes.chunks(V::LANES) {
            let Some(before) = row else { break };
            row = self.0.advance(cpu, before, part);
        }
        self.0.verdict(row, bytes)
    }

    #[inline(always)]
    fn run_portably(self, bytes: &[u8]) -> bool {
        self.0.run_portably(bytes)
    }
}

impl<const IS_FORCED: bool, const PAIRS: usize> Input<'_, IS_FORCED, PAIRS> {
    #[inline(always)]
    fn verdict(self, row: Option<u8>, bytes: &[u8]) -> bool {
        match row {
            Some(row) => row >= self.0.first_accepting,
            None => self.run_portably(bytes),
        }
    }

    /// The row after at most one vector of bytes, if they are ASCII.
    #[inline(always)]
    fn advance<V: Vector>(self, cpu: V, row: u8, bytes: &[u8]) -> Option<u8> {
        cpu.in_own_frame(
            #[inline(always)]
            || self.by_fours(cpu, row, bytes),
        )
    }

    #[inline(always)]
    fn by_fours<V: Vector>(self, cpu: V, mut row: u8, bytes: &[u8]) -> Option<u8> {
        let (Self(quads), vector) = (self, cpu.load(bytes));
        if !cpu.is_ascii(vector) {
            return None;
        }
        let columns = cpu.translate_ascii(quads.classes, vector);
        let columns = cpu.pad(columns, bytes.len(), quads.unchanging);
        let pairs = cpu.pair_up(columns, quads.unchanging + 1, 1);
        let pairs = cpu.translate::<PAIRS>(quads.pairs.first_chunk()?, pairs);
        let mut places = Buffer([0; BLOCK]);
        cpu.store(cpu.pair_up_again(pairs, quads.distinct, quads.rows), &mut places.0);
        // Loading the lanes back is quicker than the compiler's way of taking them out.
        black_box(&mut places);
        let functions = Functions::new(quads.functions)?;
        for (nth, turn) in places.0.as_chunks::<TURN>().0.iter().enumerate() {
            for &place in turn.as_chunks().0 {
                let function = functions.at(u32::from_le_bytes(place) as usize);
                row = function.or_else(|| malformed(None))?[usize::from(row)];
            }
            if bytes.len() <= (nth + 1) * TURN {
                break;
            }
        }
        Some(row)
    }
}
