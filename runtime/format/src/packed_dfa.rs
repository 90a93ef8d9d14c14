//! A DFA that follows one start, with its rows laid over each other so that dead cells take no room.
//!
//! A state is the place of its row, and no two have the same. So a cell that names its own column
//! tells whether it belongs to the row that was looked in. With the columns `a`, `b` and `c`, a row
//! at 1 that has `a` and `c` can share its middle with a row at 2 that has only `a`:
//!
//! ```text
//! place     1    2    3
//! column    a    a    c    `b` from state 1 finds an `a` at place 2, so it leads nowhere
//! ```

use crate::looks::KINDS;

headers! {
    /// The table.
    struct PackedDfa<'a> {
        /// Each a packed [`Move`].
        moves: &'a [u8],
        /// One into the start state, for each of the [`KINDS`] that can come before it.
        starts: &'a [u8; KINDS * Move::SIZE],
        /// How many live states there are.
        states: usize,
    }
}

impl PackedDfa<'_> {
    /// Panics unless the array holds whole moves.
    #[inline]
    pub const fn check(&self) {
        assert!(self.moves.len().is_multiple_of(Move::SIZE));
    }
}

/// A transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// What it reads.
    pub column: u16,
    /// The bit set of the kinds of symbol before which a match ends just after it.
    pub accepts: u8,
    /// The next state.
    pub to: u32,
}

impl Move {
    /// The bytes in a packed move.
    pub const SIZE: usize = 8;
    /// Fills a place that no row uses. There are fewer columns than this.
    pub const NONE: Self = Self { column: u16::MAX, accepts: 0, to: 0 };

    /// As it is stored.
    #[inline(always)]
    pub const fn pack(self) -> [u8; Self::SIZE] {
        ((self.accepts as u64) << 48 | (self.column as u64) << 32 | self.to as u64).to_le_bytes()
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(&[a, b, c, d, low, high, accepts, _]: &[u8; Self::SIZE]) -> Self {
        Self {
            column: u16::from_le_bytes([low, high]),
            accepts,
            to: u32::from_le_bytes([a, b, c, d]),
        }
    }
}
