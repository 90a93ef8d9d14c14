//! Chooses, as a search goes, between the two ways of sparing the engine.
//!
//! A prefilter reads fastest, but hands each window to the engine. A sequence reads more slowly, and
//! costs little for each match. So the sequence takes over for a while where windows are close
//! together, and either is switched off for a while where the engine alone would be quicker.

use super::account::Account;
use super::prefilter::{Prefilter, PrefilterState, QuickCheck};
use super::request::Skip;
use super::sequence::{Batch, Sequence};
use crate::tuning::{
    BYTES_A_START, BYTES_A_STEP, BYTES_A_WINDOW, BYTES_A_WINDOW_WITH_ENGINE, PAUSE, SHORT_HAYSTACK,
    TURN,
};

/// A search's prefilter and its sequence, if it has them.
#[derive(Clone, Copy)]
pub struct Skipper {
    prefilter: Option<&'static Prefilter>,
    sequence: Option<&'static Sequence>,
}

/// What the searches of one iterator pass on to each other.
#[derive(Clone, Copy, Default)]
pub(super) struct SkipperState {
    pub(super) prefilter: PrefilterState,
    /// Whether the prefilter has done better than the sequence would have.
    windows: Account,
    sequence: Account,
    pub(super) batch: Batch,
}

impl Skipper {
    /// That of a search which has neither.
    pub const NONE: Self = Self { prefilter: None, sequence: None };

    #[must_use]
    #[inline]
    pub const fn new(
        prefilter: &'static Option<Prefilter>,
        sequence: &'static Option<Sequence>,
    ) -> Self {
        Self { prefilter: prefilter.as_ref(), sequence: sequence.as_ref() }
    }

    /// `None` if it has neither.
    #[inline]
    pub(super) const fn if_any(self) -> Option<Self> {
        if self.prefilter.is_some() || self.sequence.is_some() { Some(self) } else { None }
    }

    #[inline(always)]
    pub(super) fn quick_check(&self, haystack: &[u8], at: usize) -> QuickCheck {
        self.prefilter
            .as_ref()
            .map_or(QuickCheck::Unsure, |prefilter| prefilter.quick_check(haystack, at))
    }

    /// The first position from `at` at which a match may start. `window` is what a quick check found.
    #[inline]
    pub(super) fn first_start(
        &self,
        haystack: &[u8],
        at: usize,
        window: Option<usize>,
    ) -> Option<usize> {
        let mut state = SkipperState::default();
        state.prefilter.next_window = window;
        match self.skip_once(haystack, at, &mut state) {
            Skip::To(start, _) => Some(start),
            Skip::Decided(found) => found.map(|[start, _]| start),
        }
    }

    /// For a text that may go on: the first position from `at` at which a match may start, and the one that an engine
    /// must pass from there. `None` if there is no prefilter.
    #[inline]
    pub(super) fn skip_partial(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        Some(self.prefilter.as_ref()?.skip_partial(text, at))
    }

    /// As [`skip`](Self::skip), for a search for one match. All such searches share one copy of this.
    #[inline(never)]
    pub(super) fn skip_once(&self, haystack: &[u8], at: usize, state: &mut SkipperState) -> Skip {
        self.skip(haystack, at, false, state)
    }

    /// Only for an iterator does it find more than the first match.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip(
        &self,
        haystack: &[u8],
        mut at: usize,
        is_iterating: bool,
        state: &mut SkipperState,
    ) -> Skip {
        if let Some(sequence) = &self.sequence
            && at >= state.sequence.paused_until
        {
            let is_short = haystack.len() <= SHORT_HAYSTACK && sequence.is_whole_pattern();
            let pass = match self.prefilter.is_none() || is_short {
                true => usize::MAX,
                false => state.windows.paused_until.max(state.prefilter.account.paused_until),
            };
            if at < pass {
                match sequence.scan(haystack, [at, pass], is_iterating.then_some(&mut state.batch))
                {
                    Skip::Decided(found) => return Skip::Decided(found),
                    Skip::To(idle, pass) if idle > pass => at = idle,
                    Skip::To(start, pass) => {
                        if state.sequence.charge((start - at) as isize, BYTES_A_START) {
                            state.sequence.pause(start, PAUSE);
                        }
                        return Skip::To(start, pass);
                    }
                }
            }
        }
        let Some(prefilter) = &self.prefilter else {
            return Skip::To(at, state.sequence.paused_until);
        };
        let skip = prefilter.skip(haystack, at, &mut state.prefilter);
        if let (Some(sequence), &Skip::To(start, pass)) = (&self.sequence, &skip) {
            let (rewound, break_even) = match sequence.is_whole_pattern() {
                true => (pass - start, BYTES_A_WINDOW),
                false => (0, BYTES_A_WINDOW_WITH_ENGINE),
            };
            let gain = (start - at) as isize - BYTES_A_STEP * rewound.min(PAUSE / 64) as isize;
            if state.windows.charge(gain, break_even) {
                state.windows.pause(at, TURN);
            }
        }
        skip
    }
}
