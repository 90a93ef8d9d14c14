//! One pass of a set over its haystack: a DFA that tells which patterns end at each place.
//!
//! A state near the start has a full row, whose cell for the edge holds its reports. Any other has a
//! record of just the moves in which it differs from its *link*, a state with one start fewer:
//!
//! ```text
//! reports, link, count, column, next, column, next, ..
//! ```
//!
//! A state is the index of its first cell. They are ordered so that one comparison tells when the inner
//! loop must stop, and the reports come after them:
//!
//! ```text
//! dead | idle | ordinary | with reports | with a record | reports
//! ```

use crate::cells::cell;
use crate::prefilter::Prefilter;
use crate::symbols::Symbols;
use crate::transitions::Transitions;

headers! {
    /// The tables of a pass.
    struct Pass<'a> {
        /// The columns.
        symbols: Symbols<'a>,
        /// What skips the text in which no match can start.
        prefilter: Option<Prefilter<'a>>,
        /// The rows, and then the records and the reports.
        table: Transitions<'a>,
        /// Before this, no match is under way.
        first_ordinary: usize,
        /// From this on, a state has reports or a record.
        first_eventful: usize,
        /// From this on, it has a record.
        first_record: usize,
        /// As in [`Looks`](crate::looks::Looks).
        kinds: &'a [u8],
        /// How many patterns it looks for.
        patterns: usize,
        /// The fewest bytes in a match of any.
        min_len: u32,
    }
}

impl Pass<'_> {
    /// The cells of a record before its moves.
    pub const RECORD_HEAD: usize = 3;

    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        self.symbols.check();
        let firsts = [self.first_ordinary, self.first_eventful, self.first_record];
        self.table.check(&self.symbols, self.symbols.columns(), &firsts);
        assert!(self.kinds.is_empty() || self.kinds.len() == self.symbols.columns());
    }

    /// The index of a state's first report, or 0.
    #[inline(always)]
    pub const fn reports<const WIDTH: usize>(&self, state: usize) -> usize {
        cell::<WIDTH>(
            self.table.cells,
            state + if state < self.first_record { self.symbols.edge } else { 0 },
        )
    }

    /// The state after a symbol. Each link that it follows undoes an earlier step, so that a byte takes
    /// two at most on average.
    #[inline(always)]
    pub const fn next<const WIDTH: usize>(&self, mut state: usize, column: usize) -> usize {
        while state >= self.first_record {
            let (mut low, mut high) = (0, cell::<WIDTH>(self.table.cells, state + 2));
            while low < high {
                let middle = (low + high) / 2;
                let index = state + Self::RECORD_HEAD + 2 * middle;
                match cell::<WIDTH>(self.table.cells, index) {
                    listed if listed == column => {
                        return cell::<WIDTH>(self.table.cells, index + 1);
                    }
                    listed if listed < column => low = middle + 1,
                    _ => high = middle,
                }
            }
            state = cell::<WIDTH>(self.table.cells, state + 1);
        }
        self.table.next::<WIDTH>(state, column)
    }
}

/// That a pattern, or its key, ends here.
pub struct Report {
    /// Its place in the set.
    pub pattern: usize,
    /// For a key, the place of the pattern's engine among the set's members.
    pub member: Option<usize>,
    /// The bit set of the kinds of symbol before which it does.
    pub kinds: usize,
    /// The index of the next report, or 0.
    pub next: usize,
}

impl Report {
    /// The cells in one.
    pub const SIZE: usize = 4;

    /// Its cells.
    #[inline]
    pub fn pack(&self) -> [u32; Self::SIZE] {
        [self.pattern, self.member.map_or(0, |member| member + 1), self.kinds, self.next]
            .map(|field| field as u32)
    }

    /// The one at `index`.
    #[inline(always)]
    pub const fn unpack<const WIDTH: usize>(cells: &[u8], index: usize) -> Self {
        Self {
            pattern: cell::<WIDTH>(cells, index),
            member: cell::<WIDTH>(cells, index + 1).checked_sub(1),
            kinds: cell::<WIDTH>(cells, index + 2),
            next: cell::<WIDTH>(cells, index + 3),
        }
    }
}
