//! The steps of a DFA with look-around that need no decision.

use super::request::{Request, Symbols};
use crate::reader::Reader;
use crate::skip::before_exit;
use crate::target::IS_LARGE;
use core::hint::select_unpredictable;
use kleene_format::around::AroundDfa;
use kleene_format::cells::cell;

/// A state that is the same after so many bytes is looked for among those that vectors skip through.
const STRETCH: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub(super) state: usize,
    pub(super) at: usize,
    pub(super) start: usize,
    /// Where the next attempt starts, if this one fails.
    pub(super) uncovered: usize,
    /// The end of the best match so far.
    pub(super) end: usize,
}

impl Cursor {
    /// Reads a symbol of `len` bytes, which leads to the state `next`.
    #[inline(always)]
    pub(super) fn take(&mut self, dfa: &AroundDfa, next: usize, len: usize) {
        self.end = select_unpredictable(next >= dfa.first_matched, self.at, self.end);
        (self.state, self.at) = (next, self.at + len);
        self.uncovered = select_unpredictable(next < dfa.first_ordinary, self.at, self.uncovered);
        self.start = select_unpredictable(next < dfa.first_covering, self.at, self.start);
    }

    /// Reads up to the end of the text, or to a symbol that ends the attempt or asks a question, and
    /// gives its cell and its length. Or else it stops with its start past the request's `pass`.
    #[inline(never)]
    pub(super) fn advance<R: Reader, const WIDTH: usize>(
        &mut self,
        (symbols, dfa): (&Symbols, &AroundDfa),
        haystack: &[u8],
        &Request { pass, earliest, .. }: &Request,
    ) -> (usize, usize) {
        let uneventful = if earliest { dfa.first_matched } else { dfa.first_question } - 1;
        let (mut attempt, skips) = (*self, IS_LARGE && !dfa.exits.is_empty());
        let stop = 'text: loop {
            let stretch =
                haystack.get(..attempt.at + STRETCH).filter(|_| skips).unwrap_or(haystack);
            let before = attempt.state;
            while let Some(&byte) = stretch.get(attempt.at) {
                let (column, len) = R::symbol(symbols, haystack, attempt.at, byte);
                let next = cell::<WIDTH>(dfa.cells.bytes, attempt.state + column);
                if next.wrapping_sub(1) >= uneventful || attempt.start > pass {
                    break 'text (next, len);
                }
                attempt.take(dfa, next, len);
            }
            if !skips || attempt.at >= haystack.len() {
                break (cell::<WIDTH>(dfa.cells.bytes, attempt.state + symbols.edge), 1);
            } else if let Some(exits) =
                (attempt.state == before).then(|| dfa.exits(before)).flatten()
            {
                attempt.at = before_exit::<R>(symbols, exits, haystack, attempt.at);
            }
        };
        *self = attempt;
        stop
    }
}
