//! A search that tries each start in turn, for a pattern whose DFA would be too large.

use crate::packed_dfa::PackedDfa;
use crate::pike_vm::PikeVm;
use crate::program::First;
use crate::symbols::Symbols;

headers! {
    /// An engine for one start, and those that keep the whole search linear.
    struct Attempts<'a> {
        /// Finds the match at one start. Without it, the search's program does.
        dfa: Option<AnchoredDfa<'a>>,
        /// The most bytes in a match, or `u32::MAX`.
        max_len: u32,
        /// Takes over where attempts take too long.
        fallback: PikeVm<'a>,
    }

    /// A DFA that follows one start, and so is far smaller than one that follows them all at once.
    struct AnchoredDfa<'a> {
        /// Its rows.
        table: PackedDfa<'a>,
        /// Which starts are worth trying.
        first: First<'a>,
    }
}

impl AnchoredDfa<'_> {
    /// Panics unless the arrays have the lengths that `symbols` implies.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        self.table.check();
        self.first.check(symbols);
    }
}
