//! The compact table of a `dfa!`, a `lexer!` or a `switch!`, which every target has.

use crate::cells::{Width, cell};
use crate::classes::Classes;
use crate::layout::Layout;

/// The state from which nothing is accepted, in every DFA. In a dense table a state is the index of its
/// row's first cell, so a step is one addition and one load.
pub const DEAD: usize = 0;

/// The most long paths of a DFA, each in a state of its own, that a lexer, an iterator or an oracle remembers.
pub const KNOWN_PATHS: usize = 12;

choices! {
    /// How the bytes of an input become columns.
    #[derive(PartialEq, Eq)]
    enum Encoding {
        /// Each byte is a symbol.
        Bytes,
        /// All non-ASCII characters behave alike. A lead byte stands for its character, and
        /// continuation bytes have a column that changes no state, so valid UTF-8 needs no decoding.
        Uniform,
        /// Characters are decoded.
        Chars,
    }
}

headers! {
    /// A minimal DFA.
    struct Dfa<'a> {
        /// The columns.
        classes: Classes<'a>,
        /// How to find them.
        encoding: Encoding,
        /// The next states, row by row. Where there are rules, the last column holds the rule that accepts.
        cells: &'a [u8],
        /// The size of a cell.
        width: Width,
        /// How they are stored. The speed tables of a large target need it to be dense.
        layout: Layout,
        /// The cells in a row.
        columns: usize,
        /// The state before any input.
        start: usize,
        /// Accepting states come last.
        first_accepting: usize,
        /// For each node of the trie and then each leaf, the bit set of the wide columns beneath it.
        summaries: &'a [u8],
        /// The bytes in one of those.
        summary_len: usize,
    }
}

impl Dfa<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        self.classes.check();
        if matches!(self.layout, Layout::Dense) {
            let end = self.rows() * self.columns;
            assert!(self.cells.len() == end * self.width.bytes());
            assert!(self.start < end && self.start.is_multiple_of(self.columns));
            assert!(self.first_accepting <= end);
            assert!(self.first_accepting.is_multiple_of(self.columns));
        }
        let summaries = self.classes.node_count() + self.classes.leaf_count();
        assert!(
            self.summaries.len() == self.summary_len * if summaries > 0 { summaries } else { 1 }
        );
    }

    /// The states in a dense table, the dead one included.
    #[inline]
    pub const fn rows(&self) -> usize {
        self.row_of(self.cells.len() / self.width.bytes())
    }

    /// Which row a state is, counting from 0.
    #[inline(always)]
    pub const fn row_of(&self, state: usize) -> usize {
        match state.checked_div(self.columns) {
            Some(row) => row,
            None => crate::cells::malformed(DEAD),
        }
    }

    /// The state after a symbol of this column.
    #[inline(always)]
    pub const fn step(&self, state: usize, column: usize) -> usize {
        self.layout.cell((self.cells, self.width, self.columns), state, column)
    }

    /// In a dense table, the state after a byte that needs no decoding.
    #[inline(always)]
    pub const fn step_byte<const WIDTH: usize>(&self, state: usize, byte: u8) -> usize {
        cell::<WIDTH>(self.cells, state + self.classes.of_byte(byte))
    }

    /// Whether the input so far is in the language.
    #[inline(always)]
    pub const fn accepts(&self, state: usize) -> bool {
        state >= self.first_accepting
    }

    /// The rule that wins in an accepting state.
    #[inline(always)]
    pub const fn rule(&self, state: usize) -> usize {
        self.step(state, self.columns.wrapping_sub(1))
    }

    /// Whether some character beneath a node of the trie, or a leaf, has the column `first_wide + wide`.
    #[inline(always)]
    pub const fn is_beneath(&self, node: usize, is_leaf: bool, wide: usize) -> bool {
        let row = node + if is_leaf { self.classes.node_count() } else { 0 };
        cell::<1>(self.summaries, row * self.summary_len + wide / 8) >> (wide % 8) & 1 != 0
    }
}
