//! Keeps iteration linear where a DFA reads far past each match, to rule out a better one.
//!
//! With `.*[^A-Z]|[A-Z]` on `AAA…`, each search finds one letter, and then reads to the end of the haystack
//! in vain. So an iterator that finds itself reading text again changes to this loop, which
//! [remembers](crate::known_paths) the paths that have failed.

use super::parts::Parts;
use super::request::{Scan, Symbols, UNSET};
use crate::known_paths::{KnownPaths, Steps};
use crate::reader::{Reader, by_reader};
use core::marker::PhantomData;
use kleene_format::by_width;
use kleene_format::dfa::DEAD;
use kleene_format::search::EndEngine;
use kleene_format::search_dfa::SearchDfa;

/// The forward DFA, in the form that only an iterator links.
#[derive(Clone, Copy)]
pub struct OverrunGuard {
    scan: fn(&Self, &[u8], usize, &mut usize, &mut KnownPaths) -> Scan,
    symbols: &'static Symbols,
    dfa: SearchDfa<'static>,
    patience: usize,
}

impl OverrunGuard {
    /// `None` if the pattern needs none.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, .. }: Parts) -> Option<Self> {
        let (Some(patience), EndEngine::Dfa(dfa)) = (search.overrun_patience, search.end) else {
            return None;
        };
        Some(
            by_reader!(symbols, R => by_width!(dfa.table.width, W => Self { scan: Self::run::<R, W>, symbols, dfa, patience })),
        )
    }

    /// Searches from `at` until it is idle past `furthest`, and raises that to where it stopped.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        haystack: &[u8],
        at: usize,
        furthest: &mut usize,
        failed: &mut KnownPaths,
    ) -> Scan {
        (self.scan)(self, haystack, at, furthest, failed)
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn run<R: Reader, const WIDTH: usize>(
        &self,
        haystack: &[u8],
        mut at: usize,
        furthest: &mut usize,
        failed: &mut KnownPaths,
    ) -> Scan {
        let Self { symbols, dfa, patience, .. } = self;
        let steps = &GuardSteps::<R, WIDTH> { guard: self, haystack, reader: PhantomData };
        failed.advance(steps, at);
        let mut state = dfa.table.start::<WIDTH>(|| R::behind(symbols, haystack, at).0);
        // `matched` is the state that saw the last match, and the position after the symbol that showed it.
        let (mut others, mut idle, mut end, mut matched) = (*failed, at, UNSET, None);
        while state != DEAD && at <= haystack.len() {
            let ((column, len), before) = (R::ahead(symbols, haystack, at), at);
            (state, at) = (steps.step(state, column), at + len);
            if dfa.has_matched(state) {
                (end, matched) = (before, Some((state, at)));
            } else if (dfa.first_idle..dfa.first_ordinary).contains(&state) {
                if at > *furthest {
                    return Scan::Idle(at);
                }
                idle = at;
            } else {
                others.advance(steps, at);
                if others.answer(state, at).is_some() {
                    break;
                }
            }
        }
        *furthest = at.min(haystack.len()).max(*furthest);
        if let Some((state, from)) = matched.filter(|&(_, from)| at - from > *patience) {
            // A path is remembered from where it has looped. Few can differ there.
            failed.add(steps, &mut KnownPaths::only(state, [from, at], false), from + patience);
        }
        if end == UNSET { Scan::Nothing } else { Scan::Match([idle, end]) }
    }
}

struct GuardSteps<'a, R, const WIDTH: usize> {
    guard: &'a OverrunGuard,
    haystack: &'a [u8],
    reader: PhantomData<R>,
}

impl<R: Reader, const WIDTH: usize> Steps for GuardSteps<'_, R, WIDTH> {
    #[inline(always)]
    fn symbol(&self, at: usize) -> Option<(usize, usize)> {
        Some(R::ahead(self.guard.symbols, self.haystack, at))
    }

    #[inline(always)]
    fn step(&self, state: usize, column: usize) -> usize {
        self.guard.dfa.table.next::<WIDTH>(state, column)
    }
}
