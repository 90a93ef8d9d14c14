//! Skips the text in which no match can start.
//!
//! Vectors find the next window: `Holmes`, for `\w+\s+Holmes`. From there the search *rewinds* over
//! all that could be its prefix, here spaces and then word bytes. The engine runs from that point
//! until it is idle again past the window.
//!
//! So no earlier start is missed, and the engine reads no byte twice. A window with too little before
//! it to be a prefix is passed over, and so is one whose prefix lacks its first byte.

mod found;
mod grams;
mod plain;
mod probe;
mod probes;
mod words;

use super::account::Account;
use super::request::{Skip, Span};
use crate::skip::find_in_set;
use crate::tuning::{LONG_HAYSTACK, PAUSE, SHORT_TEXT};
use crate::utf8;
use crate::vector::{BLOCK, padded_number};
use core::mem::replace;
use found::Found;
use grams::GramFinder;
use kleene_format::cells::{bit, tail};
use kleene_format::mask::{self, MAX_WINDOW};
use kleene_format::prefilter::{self as format, Finder, Literal, NibbleSet, PrefixRun};
use kleene_format::search::Search;
use probes::Prober;

type Runs = &'static [[u8; PrefixRun::SIZE]];

/// The tables, and the loop that finds a window.
#[derive(Clone, Copy)]
pub struct Prefilter {
    finder: WindowFinder,
    literals: Option<&'static [u8]>,
    break_even: isize,
    prefix: Runs,
    min_prefix: usize,
    first: Option<&'static NibbleSet>,
    ending: Runs,
}

#[derive(Clone, Copy)]
enum WindowFinder {
    Probes(Prober),
    Grams(GramFinder),
}

/// What a check with no set-up finds, before the full search begins.
#[derive(Clone, Copy)]
pub(super) enum QuickCheck {
    /// This is the match, or there is none.
    Decided(Option<Span>),
    Window(usize),
    Unsure,
}

impl QuickCheck {
    #[inline(always)]
    pub(super) fn window(self) -> Option<usize> {
        if let Self::Window(window) = self { Some(window) } else { None }
    }
}

/// What a prefilter remembers between the searches of one iterator.
#[derive(Clone, Copy, Default)]
pub(super) struct PrefilterState {
    pub(super) account: Account,
    has_rewound: bool,
    /// The next window, if a quick check has found it.
    pub(super) next_window: Option<usize>,
}

impl Prefilter {
    /// That of a search, if it has one.
    #[must_use]
    #[inline]
    pub const fn of(search: &Search<'static>) -> Option<Self> {
        match search.prefilter {
            Some(tables) => Some(Self::new(tables)),
            None => None,
        }
    }

    #[inline]
    pub(super) const fn new(prefilter: format::Prefilter<'static>) -> Self {
        prefilter.check();
        let finder = match prefilter.finder {
            Finder::RareBytes(probes) => WindowFinder::Probes(Prober::rare_bytes(probes)),
            Finder::Teddy(probes) => WindowFinder::Probes(Prober::teddy(probes)),
            Finder::Grams(grams) => WindowFinder::Grams(GramFinder::new(grams)),
        };
        Self {
            finder,
            literals: prefilter.literals,
            break_even: prefilter.break_even as isize,
            prefix: prefilter.prefix.as_chunks().0,
            min_prefix: prefilter.min_prefix,
            first: prefilter.first,
            ending: prefilter.ending.as_chunks().0,
        }
    }

    /// Finds the first window, if the text is short or the pattern is literals. That settles most such
    /// searches, and spares them their setting up.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_check(&self, haystack: &[u8], at: usize) -> QuickCheck {
        let WindowFinder::Probes(finder) = &self.finder else { return QuickCheck::Unsure };
        let text = tail(haystack, at + self.min_prefix);
        let found = match text.len() {
            ..=SHORT_TEXT => finder.quick_check(text),
            _ if self.literals.is_some() => finder.find(text),
            _ => return QuickCheck::Unsure,
        };
        match found {
            Found::Window(found) => match self.literal_at(haystack, at + found) {
                Some(span) => QuickCheck::Decided(Some(span)),
                None => QuickCheck::Window(at + self.min_prefix + found),
            },
            Found::GaveUp(_) => QuickCheck::Unsure,
            Found::Nothing => QuickCheck::Decided(None),
        }
    }

    /// The match at `start`, if the pattern is literals and the window after `start` is known to fit.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_at(&self, haystack: &[u8], start: usize) -> Option<Span> {
        let (mut literals, text) = (self.literals?, tail(haystack, start));
        if let ([], WindowFinder::Probes(finder)) = (literals, &self.finder) {
            return Some([start, start + finder.window_len()]);
        }
        loop {
            let (Literal { len, masks }, rest) = Literal::unpack(literals)?;
            let fits = |(nth, mask)| mask::fits(mask, padded_number(tail(text, nth * MAX_WINDOW)));
            if text.len() >= len.into() && masks.iter().enumerate().all(fits) {
                return Some([start, start + usize::from(len)]);
            }
            literals = rest;
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip(&self, haystack: &[u8], mut at: usize, state: &mut PrefilterState) -> Skip {
        if at < state.account.paused_until {
            return Skip::To(at, state.account.paused_until);
        }
        if !self.ending.is_empty()
            && haystack.len() - at > LONG_HAYSTACK
            && !replace(&mut state.has_rewound, true)
        {
            at = rewind(self.ending, haystack, at, haystack.len());
        }
        let (mut from, mut paid_until) = (at + self.min_prefix, at);
        loop {
            let found = match &self.finder {
                WindowFinder::Probes(finder) => match state.next_window.take() {
                    Some(window) if window >= from => Found::Window(window - from),
                    _ => finder.find(tail(haystack, from)),
                },
                WindowFinder::Grams(finder) => finder.find(tail(haystack, from)),
            };
            let (window, gave_up) = match found {
                Found::Window(found) => (from + found, false),
                Found::GaveUp(reached) => (haystack.len().min(from + reached), true),
                Found::Nothing => return Skip::Decided(None),
            };
            if !gave_up && let Some(span) = self.literal_at(haystack, window - self.min_prefix) {
                return Skip::Decided(Some(span));
            }
            let mut start = rewind(self.prefix, haystack, at, window);
            if let Some(first) = self.first {
                // A whole vector is quicker to load than a part of one.
                let text = haystack.get(..window + BLOCK).unwrap_or(haystack);
                let found = window.min(find_in_set(first, text, start));
                start = start.max(utf8::floor(haystack, found));
                at = start;
            }
            if gave_up
                || state.account.charge(start as isize - paid_until as isize, self.break_even)
            {
                state.account.pause(window, PAUSE);
            } else if window - start < self.min_prefix {
                (from, paid_until) = (window + 1, window);
                continue;
            }
            // A later start than this needs a later window.
            return Skip::To(start, start.max(window.saturating_sub(self.min_prefix)));
        }
    }

    /// As [`skip`](Self::skip), for a text that may go on, and so may have a window that is cut short or still to come.
    #[inline(never)]
    pub(super) fn skip_partial(&self, text: &[u8], at: usize) -> (usize, usize) {
        let (state, last) = (
            &mut PrefilterState { has_rewound: true, ..Default::default() },
            text.len().saturating_sub(MAX_WINDOW).max(at),
        );
        let (start, pass) = match self.skip(text, at, state) {
            Skip::To(start, pass) => (start, pass),
            Skip::Decided(found) => found.map_or((last, last), |[start, _]| (start, start)),
        };
        match pass.saturating_add(self.min_prefix) < last {
            true => (start, pass),
            false => (start.min(rewind(self.prefix, text, at, last)), text.len()),
        }
    }
}

/// No match that holds this window, or a later one, starts before the result.
#[inline]
fn rewind(prefix: Runs, haystack: &[u8], at: usize, window: usize) -> usize {
    let mut before = haystack.get(at..window).unwrap_or_default();
    for run in prefix {
        let PrefixRun { bytes, most: mut left, is_any } = PrefixRun::unpack(run);
        if is_any && before.len() <= left {
            return at;
        } else if is_any
            && let Some((_, last)) = before.split_last_chunk::<32>()
            && left <= last.len()
            && last.iter().fold(0, |all, byte| all | byte) < 0x80
        {
            before = before.get(..before.len() - left).unwrap_or_default();
            continue;
        }
        while is_any
            && let Some((earlier, word)) = before.split_last_chunk::<8>()
            && left >= 8
        {
            (before, left) = (earlier, left - utf8::count_starts(*word));
        }
        while let [ref earlier @ .., byte] = *before
            && left > 0
            && bit(bytes, byte.into())
        {
            (before, left) = (earlier, left - usize::from(!utf8::is_continuation(byte)));
        }
    }
    at.max(utf8::floor(haystack, at + before.len()))
}
