//! The three ways in which the rows of a DFA are stored. Only a table that is made for size has any but the first.
//!
//! A *sparse* row keeps just the cells in which it differs from another, its *link*, which has no link itself. With none,
//! it keeps those that are not dead.
//! In a lexer, the state after `PRI` differs from that of any other name only in where `N` leads. The rows are laid
//! over each other, and each entry says which column it is for:
//!
//! ```text
//! place     7      8      9      10
//! column    link   link   b      b       the rows at 7 and at 8 each have a link and a `b`, which is column 1
//! value     1      1      8      12      `a` from state 7 finds no `a` at place 8, so it asks the row at 1
//! ```

use crate::by_width;
use crate::cells::{Width, cell, malformed, tail};
use crate::target::IS_LARGE;

choices! {
    /// How a state and a column find their cell.
    #[derive(PartialEq, Eq)]
    enum Layout {
        /// A state is the index of its row's first cell.
        Dense,
        /// A state is the number of its row, which may fit a narrower cell.
        Numbered,
        /// A state is the place of its link. An entry is its [`label`] and a cell of one or two bytes, and one more
        /// byte ends the table.
        Sparse,
    }
}

/// The label of a link.
pub const LINK: usize = 0;
/// The label of a place that no row uses.
pub const VACANT: u8 = u8::MAX;

/// The label of a column's entry, which is also how far that is from the place of its row.
#[inline(always)]
pub const fn label(column: usize) -> usize {
    column.wrapping_add(1)
}

impl Layout {
    /// The cell of a state and a column.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn cell(
        self,
        (cells, width, columns): (&[u8], Width, usize),
        state: usize,
        column: usize,
    ) -> usize {
        if cfg!(debug_assertions) && !IS_LARGE {
            return self.any_cell((cells, width, columns), state, column);
        }
        let row = match self {
            Self::Dense => state,
            Self::Numbered => state.wrapping_mul(columns),
            Self::Sparse => return sparse_cell(cells, width, state, column),
        };
        by_width!(width, WIDTH => cell::<WIDTH>(cells, row + column))
    }

    /// As [`cell`](Self::cell), in the least code, for where the layout and the width are not folded into it.
    #[inline]
    pub const fn any_cell(
        self,
        (cells, width, columns): (&[u8], Width, usize),
        mut state: usize,
        column: usize,
    ) -> usize {
        // The other layouts are read as if their labels had no bits, and so were always found.
        let label_bytes = self as usize / Self::Sparse as usize;
        let (size, wanted) = (width.bytes() + label_bytes, column + label_bytes);
        if matches!(self, Self::Numbered) {
            state *= columns;
        }
        // The loop gives 0 for a cell outside the table, so only a strict build need look.
        if cfg!(feature = "strict") && label_bytes == 0 && (state + column) * size >= cells.len() {
            return malformed(0);
        }
        let mut label = wanted;
        loop {
            let entry = number(cells, (state + label) * size, size);
            if (entry ^ label as u32) & (0xFF * label_bytes as u32) == 0 {
                state = (entry >> (8 * label_bytes)) as usize;
                if label == wanted {
                    return state;
                }
                label = wanted;
            } else if label == LINK {
                return 0;
            } else {
                label = LINK;
            }
        }
    }
}

/// The number in so many bytes from `at`.
#[inline]
const fn number(bytes: &[u8], at: usize, len: usize) -> u32 {
    let (mut number, mut end) = (0, at + len);
    while end != at {
        end -= 1;
        number <<= 8;
        if end < bytes.len() {
            number |= bytes[end] as u32;
        }
    }
    number
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
const fn sparse_cell(cells: &[u8], width: Width, state: usize, column: usize) -> usize {
    if let Some(own) = entry(cells, width, state, label(column)) {
        return own;
    } else if let Some(link) = entry(cells, width, state, LINK)
        && let Some(shared) = entry(cells, width, link, label(column))
    {
        return shared;
    }
    0
}

#[inline]
const fn entry(cells: &[u8], width: Width, state: usize, label: usize) -> Option<usize> {
    match *tail(cells, (state + label) * (1 + width.bytes())) {
        [found, low, high, ..] if found as usize == label => {
            let high = if matches!(width, Width::One) { 0 } else { high };
            Some(u16::from_le_bytes([low, high]) as usize)
        }
        _ => None,
    }
}
