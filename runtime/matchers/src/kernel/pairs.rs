//! For short inputs, on any CPU: two bytes a step, by the function on states of each pair of columns.

use super::maps::Functions;
use crate::compact::Table;
use core::hint::select_unpredictable;
use kleene_format::cells::cell;
use kleene_format::kernel as format;

#[derive(Clone, Copy)]
pub(super) struct Pairs {
    places: &'static [u8; 2 * 256],
    functions: &'static [u8],
    columns: u8,
    /// The place of the column that changes no state.
    unchanging: u16,
    start: u8,
    first_accepting: usize,
}

impl Pairs {
    #[inline]
    pub(super) const fn new(table: &Table, pairs: format::Pairs<'static>) -> Self {
        let format::Pairs { places, maps } = pairs;
        Self {
            places,
            functions: maps.functions,
            columns: maps.columns as u8,
            unchanging: (table.columns * maps.stride) as u16,
            start: table.row_of(table.start) as u8,
            first_accepting: table.row_of(table.first_accepting),
        }
    }

    /// `None` if the bytes need decoding.
    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> Option<bool> {
        let functions = Functions::new(self.functions)?;
        let place = |byte: &u8| cell::<2>(self.places, usize::from(*byte));
        let step = |row: usize, first: usize, second: usize| {
            Some(functions.at(first * usize::from(self.columns) + second)?[row % 256].into())
        };
        // An odd byte goes first, with no branch.
        let ((odd, pairs), unchanging) = (bytes.as_rchunks(), self.unchanging.into());
        let first =
            select_unpredictable(odd.is_empty(), unchanging, bytes.first().map_or(0, place));
        let mut row = step(self.start.into(), unchanging, first)?;
        for [first, second] in pairs {
            row = step(row, place(first), place(second))?;
        }
        Some(row >= self.first_accepting)
    }
}
