//! Anchors and word boundaries, for the engines that follow an NFA.

use crate::cells::{bit, cell, tail};
use crate::symbols::Symbols;

headers! {
    /// Assertions, as conditions on the kinds of the two symbols around a position.
    struct Looks<'a> {
        /// For each assertion and each of [`KINDS`] behind, the bit set of the kinds ahead for which
        /// it holds.
        truths: &'a [u8],
        /// For each column, its [`Looks::pack_kinds`]. Empty if there are no assertions.
        kinds: &'a [u8],
    }
}

/// There are no more kinds of symbol than this.
pub const KINDS: usize = 8;

impl Looks<'_> {
    /// Panics unless the arrays have the lengths that `symbols` implies.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        assert!(self.truths.len().is_multiple_of(KINDS));
        assert!(self.kinds.len() == if self.truths.is_empty() { 0 } else { symbols.columns() });
    }

    /// A column's kinds, from the position before it and from the one after it.
    #[inline]
    pub const fn pack_kinds(ahead: u8, behind: u8) -> u8 {
        behind << 4 | ahead
    }

    /// The kinds behind and ahead of a position between these columns.
    #[inline(always)]
    pub const fn kinds_between(&self, behind: usize, ahead: usize) -> [usize; 2] {
        [cell::<1>(self.kinds, behind) >> 4, cell::<1>(self.kinds, ahead) % KINDS]
    }

    /// Whether the assertion at `offset` in `truths` holds after a kind, if that is the same whatever comes next.
    #[inline]
    pub fn holds_anyway(&self, offset: usize, behind: usize) -> Option<bool> {
        let mut each = self
            .kinds
            .iter()
            .map(|&kinds| self.holds(offset, [behind, usize::from(kinds) % KINDS]));
        each.next().filter(|&first| each.all(|other| other == first))
    }

    /// Whether the assertion at `offset` in `truths` holds between these kinds.
    #[inline(always)]
    pub const fn holds(&self, offset: usize, [behind, ahead]: [usize; 2]) -> bool {
        bit(tail(self.truths, offset + behind), ahead)
    }
}
