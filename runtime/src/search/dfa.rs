//! Search by DFA: forwards for a match's end, and backwards for its start.
//!
//! A state says that a match ended one symbol ago, since `\b` and `$` must see that symbol first.
//! States are ordered by role, so one comparison tells when the inner loop must stop:
//!
//! ```text
//! dead | looping | looping and matched | idle | ordinary | matched
//! ```

use super::reader::{Reader, Symbols};
use super::{Engine, Forward, Request, Scan, Seeker, Span, UNSET, prefilter};
use crate::tables::{ROOMY, Section, cell};
use core::hint::select_unpredictable;

const DEAD: usize = 0;
/// When the position to pass is this near, stopping at each idle state is cheaper than a second
/// loop.
const NEAR: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct SearchDfa {
    cells: &'static [u8],
    /// By the column before the start, or a single one if that makes no difference.
    starts: &'static [u8],
    pub(super) width: usize,
    first_looping_matched: usize,
    first_idle: usize,
    first_ordinary: usize,
    first_matched: usize,
}

impl SearchDfa {
    #[inline]
    pub(super) const fn read(mut section: Section) -> Self {
        Self {
            cells: section.bytes(),
            starts: section.bytes(),
            width: section.number(),
            first_looping_matched: section.number(),
            first_idle: section.number(),
            first_ordinary: section.number(),
            first_matched: section.number(),
        }
    }

    #[inline(always)]
    fn has_matched(&self, state: usize) -> bool {
        state >= self.first_matched
            || (self.first_looping_matched..self.first_idle).contains(&state)
    }
}

/// The start state, by the column that `context` finds if there is a choice.
#[inline(always)]
pub(super) fn start<const WIDTH: usize>(
    starts: &[u8],
    context: impl FnOnce() -> (usize, usize),
) -> usize {
    cell::<WIDTH>(starts, if starts.len() > WIDTH { context().0 } else { 0 })
}

pub(super) fn scan<R: Reader, const WIDTH: usize>(
    forward: &Forward,
    haystack: &[u8],
    request: Request,
) -> Scan {
    let (Engine::Dfa(dfa), symbols) = (&forward.engine, &forward.symbols) else {
        return Scan::Nothing;
    };
    let Request { mut at, pass, earliest } = request;
    let mut state = start::<WIDTH>(dfa.starts, || R::behind(symbols, haystack, at));
    let (mut idle, mut end) = (at, UNSET);
    loop {
        let (stretch, lowest) = match pass.saturating_sub(at) {
            ..=NEAR => (haystack, dfa.first_ordinary),
            _ => (haystack.get(..pass).unwrap_or(haystack), dfa.first_idle),
        };
        let uneventful = if earliest { dfa.first_matched } else { usize::MAX }.wrapping_sub(lowest);
        let mut before = at;
        while let Some(&byte) = stretch.get(at) {
            let (class, len) = R::symbol(symbols, haystack, at, byte);
            (state, before, at) = (cell::<WIDTH>(dfa.cells, state + class), at, at + len);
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
            end = if dfa.has_matched(cell::<WIDTH>(dfa.cells, state + symbols.edge)) {
                at
            } else {
                end
            };
            break;
        }
        if ROOMY && state < dfa.first_idle {
            at = skip_loop::<R>(symbols, forward.exits, state, haystack, at);
        }
    }
    if end == UNSET { Scan::Nothing } else { Scan::Match([idle, end]) }
}

/// Skips all but the last of the symbols on which a looping state stays where it is.
#[inline(never)]
fn skip_loop<R: Reader>(
    symbols: &Symbols,
    exits: &[[u8; 32]],
    state: usize,
    haystack: &[u8],
    at: usize,
) -> usize {
    let Some(exits) = exits.get((state / symbols.edge.saturating_add(1)).wrapping_sub(1)) else {
        return at;
    };
    match prefilter::find_in_set(exits, haystack, at) {
        exit if exit > at => at.max(exit.saturating_sub(R::behind(symbols, haystack, exit).1)),
        _ => at,
    }
}

/// The least position from `earliest` on at which a match that ends at `end` starts.
pub(super) fn seek<R: Reader, const WIDTH: usize>(
    seeker: &Seeker,
    haystack: &[u8],
    [earliest, end]: Span,
) -> usize {
    let (Engine::Dfa(dfa), symbols) = (&seeker.engine, &seeker.symbols) else { return end };
    let mut state = start::<WIDTH>(dfa.starts, || R::ahead(symbols, haystack, end));
    let (mut at, mut found) = (end, end);
    while state != DEAD {
        let (class, len) = R::behind(symbols, haystack, at);
        state = cell::<WIDTH>(dfa.cells, state + class);
        found = select_unpredictable(state >= dfa.first_matched, at, found);
        if at < earliest + len {
            break;
        }
        at -= len;
    }
    found
}
