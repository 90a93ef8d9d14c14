//! A search's DFA, which reads forwards for a match's end or backwards for its start.
//!
//! A state says that a match ended one symbol ago, since `\b` and `$` must see that symbol first.
//! States are ordered by role, so one comparison tells when an inner loop must stop:
//!
//! ```text
//! dead | accelerated | accelerated and matched | idle | ordinary | matched
//! ```

use crate::layout::Layout;
use crate::prefilter::NibbleSet;
use crate::symbols::Symbols;
use crate::transitions::Transitions;

headers! {
    /// The table, and the first state of each role.
    struct SearchDfa<'a> {
        /// The rows.
        table: Transitions<'a>,
        /// An accelerated state is one that most bytes leave unchanged.
        first_accelerated_matched: usize,
        /// In an idle state no match is under way.
        first_idle: usize,
        /// A match is under way.
        first_ordinary: usize,
        /// A match ended before the last symbol.
        first_matched: usize,
        /// For each accelerated state, a [`NibbleSet`] of the bytes that may change it. A small
        /// target has none, and its forward DFA counts all its matched states as accelerated.
        exits: &'a [u8],
    }
}

impl SearchDfa<'_> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        let firsts = [
            self.first_accelerated_matched,
            self.first_idle,
            self.first_ordinary,
            self.first_matched,
        ];
        let columns = symbols.columns();
        self.table.check(symbols, columns, &firsts);
        if matches!(self.table.layout, Layout::Dense) {
            assert!(self.table.cells.len().is_multiple_of(columns * self.table.width.bytes()));
            let exits = size_of::<NibbleSet>() * (self.first_idle / columns - 1);
            assert!(self.exits.is_empty() || self.exits.len() == exits);
        }
    }

    /// Whether a match ended just before the symbol that led to `state`.
    #[inline(always)]
    pub fn has_matched(&self, state: usize) -> bool {
        state >= self.first_matched
            || (self.first_accelerated_matched..self.first_idle).contains(&state)
    }

    /// The bytes that may change an accelerated state.
    #[inline(always)]
    pub fn exits(&self, state: usize, symbols: &Symbols) -> Option<&NibbleSet> {
        self.exits.as_chunks().0.get((state / symbols.columns()).wrapping_sub(1))
    }
}
