//! The rows of a DFA that searches. A plain search, one with look-around and a set differ only in what they
//! keep after the rows, and in the roles by which they order them.

use crate::cells::{Width, cell};
use crate::layout::Layout;
use crate::symbols::Symbols;

headers! {
    /// The rows, and where to begin in them.
    struct Transitions<'a> {
        /// The next states, row by row.
        cells: &'a [u8],
        /// See [`start_state`].
        starts: &'a [u8],
        /// The size of a cell in both.
        width: Width,
        /// How the rows are stored. Only the compact loops of a plain search read any but dense ones.
        layout: Layout,
    }
}

impl Transitions<'_> {
    /// Panics unless there is one start state, or one for each of so many `contexts`. `firsts` are the first
    /// states of the roles, which must be in order, after the dead state.
    #[inline]
    pub const fn check(&self, symbols: &Symbols, contexts: usize, firsts: &[usize]) {
        let width = self.width.bytes();
        assert!(self.starts.len() == width || self.starts.len() == contexts * width);
        if !matches!(self.layout, Layout::Dense) {
            return;
        }
        let (mut last, mut nth) = (symbols.columns(), 0);
        while nth < firsts.len() {
            assert!(last <= firsts[nth] && firsts[nth].is_multiple_of(symbols.columns()));
            (last, nth) = (firsts[nth], nth + 1);
        }
        assert!(last <= self.cell_count());
    }

    /// The cells of the rows, and of whatever follows them.
    #[inline(always)]
    pub const fn cell_count(&self) -> usize {
        self.cells.len() / self.width.bytes()
    }

    /// In dense rows, the state after a symbol of this column.
    #[inline(always)]
    pub const fn next<const WIDTH: usize>(&self, state: usize, column: usize) -> usize {
        cell::<WIDTH>(self.cells, state + column)
    }

    /// The state to begin in.
    #[inline(always)]
    pub fn start<const WIDTH: usize>(&self, context: impl FnOnce() -> usize) -> usize {
        start_state::<WIDTH>(self.starts, context)
    }
}

/// `starts` has a state for each context, which without look-around is the column before the start. If that
/// makes no difference it has just one.
#[inline(always)]
pub fn start_state<const WIDTH: usize>(starts: &[u8], context: impl FnOnce() -> usize) -> usize {
    cell::<WIDTH>(starts, if starts.len() > WIDTH { context() } else { 0 })
}
