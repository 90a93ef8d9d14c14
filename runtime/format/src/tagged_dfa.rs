//! A tagged DFA, whose transitions write positions to registers.

use crate::cells::{cell, tail};
use crate::symbols::Symbols;

headers! {
    /// The table, and what does not fit its cells.
    struct TaggedDfa<'a> {
        /// Each a packed [`Cell`], row by row.
        cells: &'a [u8],
        /// For each cell, the two-byte offset of its record.
        offsets: &'a [u8],
        /// Each a packed [`Record`].
        records: &'a [u8],
        /// Two-byte states: see [`start_state`](crate::transitions::start_state).
        starts: &'a [u8],
        /// The registers that are not slots.
        spare_registers: usize,
        /// Whether a match can start only at the start of the haystack.
        is_anchored: bool,
    }
}

/// The register that holds the position. Those from 1 up are the result's own slots, so a one-pass
/// pattern copies nothing. Those from 255 down hold what other threads would have in the slots.
pub const HERE: u8 = 0;
/// The most registers that are slots, and the most that are not.
pub const MAX_SLOTS: usize = 128;

impl<'a> TaggedDfa<'a> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        assert!(self.cells.len().is_multiple_of(Cell::SIZE * symbols.columns()));
        assert!(self.offsets.len() == 2 * (self.cells.len() / Cell::SIZE));
        assert!(self.starts.len() == 2 || self.starts.len() == 2 * symbols.columns());
        assert!(self.spare_registers <= MAX_SLOTS && self.records.len() >= 4);
    }

    /// The record of the cell at `index`.
    #[inline(always)]
    pub fn record(&self, index: usize) -> Option<Record<'a>> {
        Record::unpack(tail(self.records, cell::<2>(self.offsets, index)))
    }
}

/// A transition that does no more than write the position to two slots.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cell {
    /// 0 if the transition does more, or dies. Its record then says the rest.
    pub next: u16,
    /// The registers to write, each below [`Cell::REGISTERS`]. With nothing to record, it is [`HERE`].
    pub slots: [u8; 2],
}

impl Cell {
    /// The bytes in a packed cell.
    pub const SIZE: usize = 4;
    /// The registers that a cell can name.
    pub const REGISTERS: u8 = 64;

    /// As it is stored: the next state, and then two bytes that are zero if that is all there is.
    #[inline]
    pub const fn pack(self) -> [u8; Self::SIZE] {
        let is_recorded = (self.next == 0) as u16;
        let rest = is_recorded << 12 | (self.slots[1] as u16) << 6 | self.slots[0] as u16;
        ((rest as u32) << 16 | self.next as u32).to_le_bytes()
    }

    /// Whether a packed cell has a next state, and nothing else to do.
    #[inline(always)]
    pub const fn is_bare(packed: &[u8; Self::SIZE]) -> bool {
        Self::halves(packed)[1] == 0
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(packed: &[u8; Self::SIZE]) -> Self {
        let [next, rest] = Self::halves(packed);
        let slots = [rest as u8 % Self::REGISTERS, (rest >> 6) as u8 % Self::REGISTERS];
        Self { next: next as u16, slots }
    }

    #[inline(always)]
    const fn halves(packed: &[u8; Self::SIZE]) -> [u32; 2] {
        let halves = packed.as_chunks().0;
        [u16::from_le_bytes(halves[0]) as u32, u16::from_le_bytes(halves[1]) as u32]
    }
}

/// The rest of a transition. A copy is the register to write, and the one to read.
pub struct Record<'a> {
    /// 0 if the cell has the next state, or there is none.
    pub next: u16,
    /// At most 255, to be done in order.
    pub copies: &'a [[u8; 2]],
    /// If a match ends before this transition, the copies that put its slots in place.
    pub finishing: Option<&'a [[u8; 2]]>,
}

impl<'a> Record<'a> {
    /// As it is stored.
    #[inline]
    pub fn pack(&self, write: &mut dyn FnMut(&[u8])) {
        write(&self.next.to_le_bytes());
        write(&[
            self.copies.len() as u8,
            self.finishing.map_or(0, |copies| copies.len() as u8 + 1),
        ]);
        write(self.copies.as_flattened());
        write(self.finishing.unwrap_or_default().as_flattened());
    }

    #[inline(always)]
    fn unpack(bytes: &'a [u8]) -> Option<Self> {
        let (&[low, high, copies, finishing], rest) = bytes.split_first_chunk()?;
        let (copies, rest) = rest.as_chunks().0.split_at_checked(copies.into())?;
        let finishing = finishing.checked_sub(1).and_then(|count| rest.get(..count.into()));
        Some(Self { next: u16::from_le_bytes([low, high]), copies, finishing })
    }
}
