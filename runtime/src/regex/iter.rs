//! Iterators over matches, and over the text between them.

use super::{Captures, GroupNames, Match};
use crate::haystack::{Haystack, Shown};
use core::fmt;
use core::iter::FusedIterator;
use kleene_matchers::search::{
    EndFinder, GroupFinder, Guess, OverrunGuard, SearchState, Span, StartFinder, UNSET,
};

/// The matches in a haystack. Made by [`Regex::find_iter`](crate::Regex::find_iter).
///
/// An empty match never touches the match before it.
///
/// ```
/// let spans = kleene::regex!("b|").find_iter("abc").map(|found| found.range());
/// assert!(spans.eq([0..0, 1..2, 3..3]));
/// ```
#[must_use]
pub struct Matches<'r, 'h, H: ?Sized = str> {
    ends: &'r EndFinder,
    guard: Option<&'r OverrunGuard>,
    starts: &'r StartFinder,
    haystack: &'h H,
    /// Where the next search begins. Past the end, the iterator is done.
    at: usize,
    last_end: usize,
    state: SearchState,
}

impl<'r, 'h, H: ?Sized> Matches<'r, 'h, H> {
    #[inline(always)]
    pub(super) fn new(
        ends: &'r EndFinder,
        guard: Option<&'r OverrunGuard>,
        starts: &'r StartFinder,
        haystack: &'h H,
    ) -> Self {
        Self {
            ends,
            guard,
            starts,
            haystack,
            at: 0,
            last_end: UNSET,
            state: SearchState::default(),
        }
    }
}

impl<H: ?Sized + Haystack> Matches<'_, '_, H> {
    /// The next match, whose groups it writes to `slots`. A program tries to find both at once.
    #[inline]
    fn tag_next(&mut self, groups: &GroupFinder, slots: &mut [usize]) -> Option<Span> {
        let (bytes, at) = (self.haystack.bytes(), self.at);
        let guess = match self.last_end {
            UNSET => groups.guess(self.ends, bytes, at, slots),
            _ => (groups.guess_next((self.ends, &mut self.state), bytes, at, slots))
                .map_or(Guess::From(at), Guess::Match),
        };
        match guess {
            Guess::Match(span @ [_, end]) => {
                (self.at, self.last_end) = (end, end);
                Some(span)
            }
            Guess::From(at) => {
                self.at = at;
                groups.tag(bytes, self.next()?.span, slots)
            }
            Guess::Nothing => {
                self.at = UNSET;
                None
            }
        }
    }
}

impl<'h, H: ?Sized + Haystack> Iterator for Matches<'_, 'h, H> {
    type Item = Match<'h, H>;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(span @ [_, end]) = self.state.pop() {
            (self.at, self.last_end) = (end, end);
            return Some(Match::new(self.haystack, span));
        }
        let bytes = self.haystack.bytes();
        loop {
            let at = self.haystack.boundary_from(core::mem::replace(&mut self.at, UNSET))?;
            let found = self.ends.find_next(self.guard, bytes, at, &mut self.state)?;
            let [_, end] = found.span;
            if end != self.last_end {
                (self.at, self.last_end) = (end, end);
                return Some(Match::new(self.haystack, self.starts.refine(bytes, found)));
            }
            self.at = end + 1;
        }
    }
}

/// The groups of each match in a haystack. Made by
/// [`Regex::captures_iter`](crate::Regex::captures_iter).
///
/// ```
/// let mut pairs = kleene::regex!(r"(\w)=(\d)").captures_iter("a=1 b=2");
/// assert_eq!(&pairs.nth(1).unwrap()[2], "2");
/// ```
#[must_use]
pub struct CaptureMatches<'r, 'h, const N: usize = 16, H: ?Sized = str> {
    pub(super) matches: Matches<'r, 'h, H>,
    pub(super) groups: &'r GroupFinder,
    pub(super) names: &'static GroupNames,
}

impl<'h, const N: usize, H: ?Sized + Haystack> Iterator for CaptureMatches<'_, 'h, N, H> {
    type Item = Captures<'h, N, H>;

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let Matches { haystack, at, .. } = self.matches;
        if at == UNSET {
            return None;
        } else if self.groups.has_program() {
            if self.matches.last_end == UNSET {
                let start = self.groups.first_start(self.matches.ends, haystack.bytes(), at);
                self.matches.at = start.unwrap_or(UNSET);
                start?;
            }
            return Captures::by(haystack, self.names, |slots| {
                self.matches.tag_next(self.groups, slots)
            });
        } else if self.groups.can_attempt(at) {
            // No other match can start at the start.
            self.matches.at = UNSET;
        }
        let find = || {
            self.matches.at = at;
            Some(self.matches.next()?.span)
        };
        Captures::first(haystack, at, (self.groups, false), self.names, find)
    }

    #[inline]
    fn count(self) -> usize {
        self.matches.count()
    }
}

/// The parts of a haystack between matches. Made by [`Regex::split`](crate::Regex::split).
///
/// ```
/// assert!(kleene::regex!("/").split("/a/").eq(["", "a", ""]));
/// ```
#[must_use]
pub struct Split<'r, 'h, H: ?Sized = str> {
    pub(super) matches: Matches<'r, 'h, H>,
    /// Where the next part begins, if there is one.
    pub(super) from: Option<usize>,
}

impl<'h, H: ?Sized + Haystack> Split<'_, 'h, H> {
    fn rest(&mut self) -> Option<&'h H> {
        let haystack = self.matches.haystack;
        Some(haystack.part(self.from.take()?, haystack.bytes().len()))
    }
}

impl<'h, H: ?Sized + Haystack> Iterator for Split<'_, 'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.matches.next() {
            Some(found) => {
                Some(found.haystack.part(self.from.replace(found.end())?, found.start()))
            }
            None => self.rest(),
        }
    }
}

/// A limited number of parts of a haystack. Made by [`Regex::splitn`](crate::Regex::splitn).
///
/// ```
/// assert!(kleene::regex!("=").splitn("a=b=c", 2).eq(["a", "b=c"]));
/// ```
#[must_use]
pub struct SplitN<'r, 'h, H: ?Sized = str> {
    pub(super) split: Split<'r, 'h, H>,
    pub(super) limit: usize,
}

impl<'h, H: ?Sized + Haystack> Iterator for SplitN<'_, 'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.split.rest() } else { self.split.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

/// `derive` would ask the same of `H`, which is unsized.
macro_rules! common_traits {
    ($($name:ident $(<$groups:ident>)?: |$this:ident| $matches:expr, $clone:expr;)*) => {$(
        impl<$(const $groups: usize,)? H: ?Sized + Haystack> FusedIterator for $name<'_, '_, $($groups,)? H> {}

        impl<$(const $groups: usize,)? H: ?Sized> Clone for $name<'_, '_, $($groups,)? H> {
            fn clone(&self) -> Self {
                let $this = self;
                $clone
            }
        }

        impl<$(const $groups: usize,)? H: ?Sized + Haystack> fmt::Debug for $name<'_, '_, $($groups,)? H> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $this = self;
                let Matches { haystack, at, .. } = $matches;
                let rest = haystack.part(haystack.boundary_from(at).unwrap_or(at), haystack.bytes().len());
                f.debug_struct(stringify!($name)).field("unsearched", &Shown(rest)).finish_non_exhaustive()
            }
        }
    )*};
}

common_traits! {
    Matches: |it| *it, Self { ..*it };
    CaptureMatches<N>: |it| it.matches, Self { matches: it.matches.clone(), ..*it };
    Split: |it| it.matches, Self { matches: it.matches.clone(), ..*it };
    SplitN: |it| it.split.matches, Self { split: it.split.clone(), ..*it };
}
