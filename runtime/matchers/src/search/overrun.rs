//! Keeps iteration linear where a DFA reads far past each match, to rule out a better one.
//!
//! With `.*[^A-Z]|[A-Z]` on a run of `A`, each search finds one letter, and then reads to the end of
//! the haystack in vain. But a state that has found no match from some position never will. So the
//! iterator remembers such *failed* states, moves them along beside the search's own, and stops when
//! that falls into one, after Reps:
//!
//! ```text
//! position         1        2        3        4  ..  end
//! first search     in A     matched  in .*    in .*  ..  no match: `matched` has failed at 2
//! second search             in A     matched  in .*  which the failed state is in too, so it stops
//! ```

use super::request::{Scan, Symbols, UNSET};
use crate::reader::{Reader, by_reader};
use kleene_format::by_width;
use kleene_format::cells::cell;
use kleene_format::dfa::DEAD;
use kleene_format::search::{EndEngine, FAILED_STATES, Search};
use kleene_format::search_dfa::{SearchDfa, start_state};

/// States from which no match ends after `at`. The dead one stands for none.
#[derive(Clone, Copy, Default)]
pub(super) struct Failed {
    at: usize,
    states: [usize; FAILED_STATES],
}

/// The forward DFA, in the form that only an iterator links.
#[derive(Clone, Copy)]
pub struct OverrunGuard {
    scan: fn(&Self, &[u8], usize, &mut usize, &mut Failed) -> Scan,
    symbols: Symbols,
    dfa: SearchDfa<'static>,
}

impl OverrunGuard {
    /// `None` if the pattern needs none.
    #[must_use]
    #[inline]
    pub const fn new(search: &Search<'static>) -> Option<Self> {
        let (true, EndEngine::Dfa(dfa)) = (search.can_overrun, search.end) else { return None };
        let symbols = search.symbols;
        Some(
            by_reader!(symbols, R => by_width!(dfa.width, W => Self { scan: Self::run::<R, W>, symbols, dfa })),
        )
    }

    /// Searches from `at` until it is idle past `furthest`, and raises that to where it stopped.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        haystack: &[u8],
        at: usize,
        furthest: &mut usize,
        failed: &mut Failed,
    ) -> Scan {
        (self.scan)(self, haystack, at, furthest, failed)
    }

    fn run<R: Reader, const WIDTH: usize>(
        &self,
        haystack: &[u8],
        mut at: usize,
        furthest: &mut usize,
        failed: &mut Failed,
    ) -> Scan {
        let Self { symbols, dfa, .. } = self;
        if failed.at < at {
            *failed = Failed::default();
        }
        let mut state = start_state::<WIDTH>(dfa.starts, || R::behind(symbols, haystack, at).0);
        let (from, mut others) = (failed.at, failed.states);
        let count = others.iter().rposition(|&other| other != DEAD).map_or(0, |last| last + 1);
        // The state that saw the last match, if it saw it where the others are known.
        let (mut idle, mut end, mut matched) = (at, UNSET, None);
        while state != DEAD && at <= haystack.len() {
            let (column, len) = R::ahead(symbols, haystack, at);
            let step = |state: usize| cell::<WIDTH>(dfa.cells, state + column);
            if at >= from {
                others.iter_mut().take(count).for_each(|other| *other = step(*other));
            }
            let before = at;
            (state, at) = (step(state), at + len);
            if dfa.has_matched(state) {
                end = before;
                if at >= from {
                    (*failed, matched) = (Failed { at, states: others }, Some(state));
                }
            } else if (dfa.first_idle..dfa.first_ordinary).contains(&state) {
                if at > *furthest {
                    return Scan::Idle(at);
                }
                idle = at;
            }
            if at >= from && others.iter().take(count).any(|&other| other == state) {
                // A state that is among the others already need not be added.
                matched = matched.filter(|_| at > failed.at);
                break;
            }
        }
        *furthest = at.min(haystack.len()).max(*furthest);
        if let Some(matched) = matched {
            failed.add(matched, &others);
        }
        if end == UNSET { Scan::Nothing } else { Scan::Match([idle, end]) }
    }
}

impl Failed {
    /// `later` is what became of the states. If there is no room, one makes way that died, or that
    /// fell into another.
    #[inline]
    fn add(&mut self, state: usize, later: &[usize; FAILED_STATES]) {
        let is_spare = |states: &[usize; FAILED_STATES], place: usize| {
            states.get(place).is_some_and(|failed| {
                *failed == DEAD || states.iter().take(place).any(|other| other == failed)
            })
        };
        let spare = |states| (0..FAILED_STATES).find(|&place| is_spare(states, place));
        if let Some(slot) = spare(&self.states)
            .or_else(|| spare(later))
            .and_then(|place| self.states.get_mut(place))
        {
            *slot = state;
        }
    }
}
