//! A search that tries each start in turn, for a pattern whose DFA would be too large.

use crate::backtracker::Backtracker;
use crate::looks::KINDS;
use crate::packed_dfa::PackedDfa;
use crate::pike_vm::PikeVm;
use crate::symbols::Symbols;

headers! {
    /// An engine for one start, and those that keep the whole search linear.
    struct Attempts<'a> {
        /// Finds the match at one start.
        anchored: Anchored<'a>,
        /// The bit set of the columns that can come just after a match's start. If the pattern has
        /// assertions, there is one for each of the [`KINDS`] that can come before it.
        first: &'a [u8],
        /// The most bytes in a match, or `u32::MAX`.
        max_len: u32,
        /// Takes over where attempts take too long.
        fallback: PikeVm<'a>,
    }

    /// A backtracker for the groups of a known match.
    struct GroupBacktracker<'a> {
        /// The program.
        program: Backtracker<'a>,
        /// Takes over where that takes too long.
        fallback: PikeVm<'a>,
    }
}

choices! {
    /// Finds the match at one start.
    enum Anchored<'a> {
        /// A DFA, which is far smaller than one that follows every start at once.
        Dfa(dfa: PackedDfa<'a>),
        /// A backtracker.
        Backtracker(program: Backtracker<'a>),
    }
}

impl Attempts<'_> {
    /// Panics unless the arrays have the lengths that `symbols` implies.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        let sets = if self.fallback.looks.kinds.is_empty() { 1 } else { KINDS };
        assert!(self.first.len() == sets * symbols.columns().div_ceil(8));
        match &self.anchored {
            Anchored::Dfa(dfa) => dfa.check(),
            Anchored::Backtracker(program) => program.check(symbols),
        }
    }
}
