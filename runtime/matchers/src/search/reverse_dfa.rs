//! Finds where a match starts, by a DFA that reads backwards from its end.

use super::compact_dfa::{self, by_rows};
use super::parts::Parts;
use super::plain_dfa;
use super::request::{Span, Symbols, UNSET};
use super::steps::{step, through_ordinary};
use crate::reader::{Reader, by_reader};
use crate::target::{IS_LARGE, IS_UNOPTIMISED};
use crate::tuning::LONG_MATCH;
use core::hint::select_unpredictable;
use kleene_format::by_width;
use kleene_format::cells::malformed;
use kleene_format::dfa::DEAD;
use kleene_format::search::{EndEngine, StartEngine};
use kleene_format::search_dfa::SearchDfa;

type Start = fn(&ReverseDfa, &[u8], (usize, usize), bool) -> usize;

/// The table, and the loop that reads it.
pub struct ReverseDfa {
    start: Start,
    symbols: &'static Symbols,
    dfa: SearchDfa<'static>,
}

impl ReverseDfa {
    /// Takes a search's engine for the end or for the start. It has only one such DFA.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, .. }: Parts) -> Self {
        let ((EndEngine::FromEnd(dfa), _) | (_, StartEngine::ReverseDfa(dfa))) =
            (search.end, search.start)
        else {
            panic!("the search has no reverse DFA")
        };
        dfa.check(symbols);
        let start = by_reader!(symbols, R => match !IS_LARGE || search.is_compact {
            true => by_rows!(dfa, W => Self::run_compactly::<R, W> as Start),
            false if IS_UNOPTIMISED => by_width!(dfa.table.width, W => Self::run_plainly::<R, W> as Start),
            false => by_width!(dfa.table.width, W => Self::run::<R, W> as Start),
        });
        Self { start, symbols, dfa }
    }

    /// The least position in a span, or if `is_any` the greatest, at which a match starts that ends
    /// at its end. If there is none, `UNSET`.
    #[inline(always)]
    pub(super) fn start(&self, haystack: &[u8], span: Span, is_any: bool) -> usize {
        // A tuple is passed in registers, and an array is not.
        (self.start)(self, haystack, span.into(), is_any)
    }

    /// The match of a pattern that can end only at the end.
    #[inline(always)]
    pub(super) fn at_end(&self, haystack: &[u8], at: usize, is_any: bool) -> Option<Span> {
        let start = self.start(haystack, [at, haystack.len()], is_any);
        (start != UNSET).then_some([start, haystack.len()])
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn run_compactly<R: Reader, const WIDTH: usize>(
        &self,
        haystack: &[u8],
        span: (usize, usize),
        _: bool,
    ) -> usize {
        compact_dfa::start::<R, WIDTH>((self.symbols, &self.dfa), haystack, span.into())
            .unwrap_or_else(|| malformed(UNSET))
    }

    fn run_plainly<R: Reader, const WIDTH: usize>(
        &self,
        haystack: &[u8],
        span: (usize, usize),
        is_any: bool,
    ) -> usize {
        plain_dfa::start::<R, WIDTH>((self.symbols, &self.dfa), haystack, span, is_any)
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn run<R: Reader, const WIDTH: usize>(
        &self,
        haystack: &[u8],
        (earliest, end): (usize, usize),
        is_any: bool,
    ) -> usize {
        let Self { symbols, dfa, .. } = self;
        let mut state = dfa.table.start::<WIDTH>(|| R::ahead(symbols, haystack, end).0);
        let (mut at, mut found) = (end, UNSET);
        // Most matches have one start, near the least position, and nothing happens on the way to it.
        if end >= earliest + LONG_MATCH && (dfa.first_idle..dfa.first_matched).contains(&state) {
            let (column, len) = R::behind(symbols, haystack, at);
            let next = step::<WIDTH>(dfa, state, column);
            let (blocks, read);
            blocks =
                haystack.get(earliest..at - len).unwrap_or_default().as_rchunks().1.iter().rev();
            if (dfa.first_ordinary..dfa.first_matched).contains(&next) {
                (state, read) =
                    through_ordinary::<WIDTH, true>(dfa, &symbols.classes, next, blocks);
                at -= len + read;
            }
        }
        while state != DEAD {
            let (column, len) = R::behind(symbols, haystack, at);
            state = step::<WIDTH>(dfa, state, column);
            found = select_unpredictable(state >= dfa.first_matched, at, found);
            if at < earliest + len || (is_any && found != UNSET) {
                break;
            }
            at -= len;
        }
        found
    }
}
