//! Search by DFA: forwards for a match's end, and backwards for its start.
//!
//! The forward loop notes two positions without a branch: where it was last idle, and where a match
//! last ended. It leaves only for a state that needs more: the dead one, or an accelerated one. For
//! `ab+` in `xabbc`:
//!
//! ```text
//! read    x       a          b          b          c          (the end)
//! state   idle    ordinary   ordinary   matched    matched    dead
//! noted   idle=1                        end=3      end=4
//! ```
//!
//! A match is seen one symbol late, so `end` is the position before the symbol just read.

use super::prefilter;
use super::reader::{Reader, Symbols, by_reader};
use super::request::{Request, Scan, Span, UNSET};
use crate::target::IS_LARGE;
use core::hint::select_unpredictable;
use kleene_format::by_width;
use kleene_format::cells::cell;
use kleene_format::dfa::DEAD;
use kleene_format::search_dfa::{SearchDfa, start_state};

/// When the position to pass is this near, stopping at each idle state is cheaper than a second
/// loop.
const NEAR: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct ForwardDfa {
    scan: fn(&Self, &[u8], Request) -> Scan,
    symbols: Symbols,
    dfa: SearchDfa<'static>,
}

impl ForwardDfa {
    #[inline]
    pub(super) const fn new(symbols: &Symbols, dfa: SearchDfa<'static>) -> Self {
        dfa.check(symbols);
        by_reader!(symbols, R => by_width!(dfa.width, W => Self { scan: Self::run::<R, W>, symbols: *symbols, dfa }))
    }

    #[inline(always)]
    pub(super) fn scan(&self, haystack: &[u8], request: Request) -> Scan {
        (self.scan)(self, haystack, request)
    }

    fn run<R: Reader, const WIDTH: usize>(&self, haystack: &[u8], request: Request) -> Scan {
        let (Self { symbols, dfa, .. }, Request { mut at, pass, earliest }) = (self, request);
        let mut state = start_state::<WIDTH>(dfa.starts, || R::behind(symbols, haystack, at).0);
        let (mut idle, mut end) = (at, UNSET);
        loop {
            // Idle states are uneventful too, until the position to pass is near.
            let (stretch, lowest) = match pass.saturating_sub(at) {
                ..=NEAR => (haystack, dfa.first_ordinary),
                _ => (haystack.get(..pass).unwrap_or(haystack), dfa.first_idle),
            };
            let uneventful =
                if earliest { dfa.first_matched } else { usize::MAX }.wrapping_sub(lowest);
            let mut before = at;
            while let Some(&byte) = stretch.get(at) {
                let (column, len) = R::symbol(symbols, haystack, at, byte);
                (state, before, at) = (cell::<WIDTH>(dfa.cells, state + column), at, at + len);
                if state.wrapping_sub(lowest) >= uneventful {
                    break;
                }
                end = select_unpredictable(state >= dfa.first_matched, before, end);
                idle = select_unpredictable(state < dfa.first_ordinary, at, idle);
            }

            if state == DEAD {
                break;
            } else if dfa.has_matched(state) {
                end = before;
                if earliest {
                    break;
                }
            } else if (dfa.first_idle..dfa.first_ordinary).contains(&state) {
                idle = at;
                if at > pass {
                    return Scan::Idle(at);
                }
            }
            if at >= haystack.len() {
                if dfa.has_matched(cell::<WIDTH>(dfa.cells, state + symbols.edge)) {
                    end = at;
                }
                break;
            }
            if IS_LARGE && state < dfa.first_idle {
                at = self.accelerate::<R>(state, haystack, at);
            }
        }
        if end == UNSET { Scan::Nothing } else { Scan::Match([idle, end]) }
    }

    /// Skips all but the last of the symbols on which an accelerated state stays where it is.
    #[inline(never)]
    fn accelerate<R: Reader>(&self, state: usize, haystack: &[u8], at: usize) -> usize {
        let exits = self.dfa.exits(state, &self.symbols);
        match exits.map_or(at, |exits| prefilter::find_in_set(exits, haystack, at)) {
            exit if exit > at => {
                at.max(exit.saturating_sub(R::behind(&self.symbols, haystack, exit).1))
            }
            _ => at,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct ReverseDfa {
    start: fn(&Self, &[u8], Span) -> usize,
    symbols: Symbols,
    dfa: SearchDfa<'static>,
}

impl ReverseDfa {
    #[inline]
    pub(super) const fn new(symbols: &Symbols, dfa: SearchDfa<'static>) -> Self {
        dfa.check(symbols);
        by_reader!(symbols, R => by_width!(dfa.width, W => Self { start: Self::run::<R, W>, symbols: *symbols, dfa }))
    }

    /// The least position from `earliest` on at which a match that ends at `end` starts.
    #[inline(always)]
    pub(super) fn start(&self, haystack: &[u8], found: Span) -> usize {
        (self.start)(self, haystack, found)
    }

    fn run<R: Reader, const WIDTH: usize>(&self, haystack: &[u8], [earliest, end]: Span) -> usize {
        let Self { symbols, dfa, .. } = self;
        let mut state = start_state::<WIDTH>(dfa.starts, || R::ahead(symbols, haystack, end).0);
        let (mut at, mut found) = (end, end);
        while state != DEAD {
            let (column, len) = R::behind(symbols, haystack, at);
            state = cell::<WIDTH>(dfa.cells, state + column);
            found = select_unpredictable(state >= dfa.first_matched, at, found);
            if at < earliest + len {
                break;
            }
            at -= len;
        }
        found
    }
}
