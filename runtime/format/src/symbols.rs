//! How a search turns its haystack into columns. All of a pattern's engines share this.

use crate::byte_map::ASCII;
use crate::cells::cell;
use crate::classes::Classes;

choices! {
    /// What a symbol of the haystack is.
    enum Reading {
        /// A byte.
        Bytes,
        /// A character. The haystack is valid UTF-8.
        Text,
        /// A character, or a byte that is part of none.
        Lossy,
        /// A byte, whose column also tells what a Unicode word boundary sees around it.
        Annotated,
    }
}

/// What a Unicode word boundary finds on one side of a position in a haystack of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbour {
    /// Bytes that are not UTF-8.
    Invalid,
    /// A character of `\w`.
    Word,
    /// Any other character.
    Other,
}

impl Neighbour {
    /// In the order that tables are indexed in.
    pub const ALL: [Self; 3] = [Self::Invalid, Self::Word, Self::Other];

    /// The number of a byte's variant in which a boundary just before the byte sees `ahead`, and one
    /// just after it sees `behind`.
    #[inline(always)]
    pub const fn variant(ahead: Self, behind: Self) -> usize {
        Self::ALL.len() * ahead as usize + behind as usize
    }
}

headers! {
    /// From a haystack to columns.
    struct Symbols<'a> {
        /// What a symbol is.
        reading: Reading,
        /// The columns of bytes and characters.
        classes: Classes<'a>,
        /// The last column, which is for the start or the end of the haystack.
        edge: usize,
        /// Two-byte columns for non-ASCII bytes that are symbols, by what a boundary sees around them.
        by_neighbours: &'a [u8],
        /// Only a Unicode word boundary in a haystack of bytes needs these.
        words: Option<&'a Classes<'a>>,
    }
}

impl Symbols<'_> {
    /// In `words`, the column of `\w`.
    pub const WORD_COLUMN: usize = 1;

    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        self.classes.check();
        assert!(self.classes.map.span().len() >= ASCII);
        let columns = match self.reading {
            Reading::Bytes | Reading::Text => 0,
            Reading::Lossy => Neighbour::ALL.len(),
            Reading::Annotated => 0x80 * Neighbour::ALL.len().pow(2),
        };
        assert!(self.by_neighbours.len() == 2 * columns);
        match &self.words {
            Some(words) => words.check(),
            None => assert!(!matches!(self.reading, Reading::Annotated)),
        }
    }

    /// The cells in a row, the edge's included.
    #[inline(always)]
    pub const fn columns(&self) -> usize {
        self.edge.saturating_add(1)
    }

    /// The columns of ASCII, which even a small target has all of.
    #[inline(always)]
    pub const fn ascii(&self) -> Option<&[u8; ASCII]> {
        self.classes.map.span().first_chunk()
    }

    /// In a lossy reading, the column of a byte that is part of no character.
    #[inline(always)]
    pub const fn of_stray(&self, behind: Neighbour) -> usize {
        cell::<2>(self.by_neighbours, behind as usize)
    }

    /// In an annotated reading, the column of a non-ASCII byte.
    #[inline(always)]
    pub const fn of_annotated(&self, byte: u8, ahead: Neighbour, behind: Neighbour) -> usize {
        let variant = Neighbour::variant(ahead, behind);
        cell::<2>(self.by_neighbours, 0x80 * variant + byte as usize % 0x80)
    }
}
