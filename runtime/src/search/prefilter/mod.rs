//! Skips the text in which no match can start.
//!
//! Vectors find the next window: `Holmes`, for `\w+\s+Holmes`. From there the search *rewinds* over
//! all that could be its prefix, here spaces and then word bytes. The engine runs from that point
//! until it is idle again past the window.
//!
//! So no earlier start is missed, and no byte is rewound over twice.

mod probes;

pub(super) use probes::find_in_set;

use super::request::Span;
use crate::utf8;
use kleene_format::cells::{bit, tail};
use kleene_format::prefilter::{self as format, Finder, PrefixRun};
use probes::{Found, Prober};

/// What handing a window to the engine costs, in bytes that the engine could have read instead.
const COST: isize = 8;
/// How far behind or ahead a prefilter's account can be.
const CREDIT: isize = 256;
/// The bytes for which a prefilter that does not pay is switched off.
const PAUSE: usize = 1 << 13;

#[derive(Clone, Copy)]
pub(super) struct Prefilter {
    /// `None` if the window is the end of the haystack.
    prober: Option<Prober>,
    is_exact: bool,
    prefix: &'static [[u8; PrefixRun::SIZE]],
}

/// What a prefilter leaves the engine to do.
pub(super) enum Skip {
    /// Start at the first position, and do not come back before passing the second.
    To(usize, usize),
    /// Nothing: this is the match, or there is none.
    Decided(Option<Span>),
}

/// Keeps account of whether a prefilter pays, across the searches of one iterator.
#[derive(Clone, Copy, Default)]
pub(super) struct PrefilterState {
    credit: isize,
    paused_until: usize,
}

impl Prefilter {
    #[inline]
    pub(super) const fn new(prefilter: format::Prefilter<'static>) -> Self {
        prefilter.check();
        let prober = match prefilter.finder {
            Finder::RareBytes(probes) => Some(Prober::rare_bytes(probes)),
            Finder::Teddy(probes) => Some(Prober::teddy(probes)),
            Finder::End => None,
        };
        Self { prober, is_exact: prefilter.is_exact, prefix: prefilter.prefix.as_chunks().0 }
    }

    #[inline(always)]
    pub(super) fn skip(&self, haystack: &[u8], at: usize, state: &mut PrefilterState) -> Skip {
        if at < state.paused_until {
            return Skip::To(at, state.paused_until);
        }
        let (window, gave_up) = match &self.prober {
            None => (haystack.len(), false),
            Some(prober) => match prober.find(tail(haystack, at)) {
                Found::Window(found) if self.is_exact => {
                    return Skip::Decided(Some([at + found, at + found + prober.window_len()]));
                }
                Found::Window(found) => (at + found, false),
                Found::GaveUp(reached) => (at + reached, true),
                Found::Nothing => return Skip::Decided(None),
            },
        };
        let start = self.rewind(haystack, at, window);
        state.credit = CREDIT.min(state.credit.saturating_add_unsigned(start - at) - COST);
        if gave_up || state.credit < -CREDIT {
            *state = PrefilterState { credit: 0, paused_until: window.saturating_add(PAUSE) };
        }
        Skip::To(start, window)
    }

    /// No match that holds this window, or a later one, starts before the result.
    #[inline]
    fn rewind(&self, haystack: &[u8], at: usize, window: usize) -> usize {
        let mut before = haystack.get(at..window).unwrap_or_default();
        for run in self.prefix {
            let PrefixRun { bytes, most: mut left } = PrefixRun::unpack(run);
            while let [ref earlier @ .., byte] = *before
                && left > 0
                && bit(bytes, byte.into())
            {
                (before, left) = (earlier, left - usize::from(!utf8::is_continuation(byte)));
            }
        }
        at.max(utf8::floor(haystack, at + before.len()))
    }
}
