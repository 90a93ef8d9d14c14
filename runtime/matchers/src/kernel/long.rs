//! Takes a state over a long input. Each kernel for that reads as much as it is good for on this
//! CPU, and leaves the rest to the next.

use super::shift::Shift;
use super::table::{self, Progress};
use super::{maps, streams};
use crate::compact::Table;
use kleene_format::by_width;
use kleene_format::dfa::DEAD;
use kleene_format::kernel::{LongInput, Maps};

/// A DFA, with `steps` if single steps have a table of their own.
#[derive(Clone, Copy)]
pub(super) struct LongWalk<S> {
    pub(super) table: Table,
    pub(super) steps: S,
    pub(super) maps: Option<Maps<'static>>,
    advance: fn(&Self, Progress) -> usize,
}

impl<S> LongWalk<S> {
    /// The state after bytes that need no decoding.
    #[inline(always)]
    pub(super) fn advance(&self, state: usize, bytes: &[u8]) -> usize {
        (self.advance)(self, (state, bytes))
    }

    #[inline(never)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        self.table.accepts(self.advance(self.table.start, bytes))
    }
}

impl LongWalk<()> {
    #[inline]
    pub(super) const fn by_table(table: &Table, long_input: LongInput<'static>) -> Self {
        let advance: fn(&Self, Progress) -> usize = by_width!(table.width, WIDTH => {
            match long_input {
                LongInput::Steps => |walk, (state, bytes)| table::advance::<WIDTH>(&walk.table, state, bytes),
                LongInput::Streams | LongInput::Maps(_) => Self::in_parts::<WIDTH>,
            }
        });
        Self { table: *table, steps: (), maps: maps_of(long_input), advance }
    }

    fn in_parts<const WIDTH: usize>(&self, progress: Progress) -> usize {
        let step = |state, bytes: &[u8]| table::advance::<WIDTH>(&self.table, state, bytes);
        let mut progress = head_start(step, progress);
        if let Some(maps) = &self.maps {
            progress = maps::compose::<16>(&self.table, maps, None, progress);
        }
        progress = streams::advance::<WIDTH>(&self.table, progress);
        if let Some(maps) = &self.maps {
            progress = maps::follow(&self.table, maps, progress);
        }
        step(progress.0, progress.1)
    }
}

impl LongWalk<Shift> {
    /// Shifts are faster than streams, and than composing with the narrowest vectors.
    #[inline]
    pub(super) const fn by_shifts(
        table: &Table,
        steps: Shift,
        long_input: LongInput<'static>,
    ) -> Self {
        Self { table: *table, steps, maps: maps_of(long_input), advance: Self::composing }
    }

    #[inline]
    fn composing(&self, progress: Progress) -> usize {
        let step = |state, bytes: &[u8]| self.steps.advance(&self.table, state, bytes);
        let mut progress = head_start(step, progress);
        if let Some(maps) = &self.maps {
            progress = maps::compose::<32>(&self.table, maps, None, progress);
        }
        step(progress.0, progress.1)
    }
}

#[inline]
const fn maps_of(long_input: LongInput<'static>) -> Option<Maps<'static>> {
    match long_input {
        LongInput::Maps(maps) => Some(maps),
        LongInput::Steps | LongInput::Streams => None,
    }
}

/// Reads a few bytes the plain way, because most inputs that fail do so at once.
#[inline(always)]
fn head_start(step: impl Fn(usize, &[u8]) -> usize, (state, bytes): Progress) -> Progress {
    let (head, rest) = bytes.split_at_checked(16).unwrap_or((bytes, &[]));
    match step(state, head) {
        DEAD => (DEAD, &[]),
        state => (state, rest),
    }
}
