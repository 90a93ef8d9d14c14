//! Makes an attempt at each position where the symbols on both sides allow a match to start.

use super::effort::{Effort, Tally};
use super::request::{Request, Scan, Symbols};
use super::verifier::{Verdict, Verifier, try_each};
use crate::reader::Reader;
use core::marker::PhantomData;
use kleene_format::cells::bit;
use kleene_format::program::First;

/// What decides which starts are tried.
pub(super) struct Starts<'a> {
    pub(super) symbols: &'a Symbols,
    pub(super) first: &'a First<'static>,
    pub(super) is_anchored: bool,
}

impl Starts<'_> {
    #[inline(always)]
    pub(super) fn try_each<R: Reader>(
        self,
        haystack: &[u8],
        (request, effort): (&Request, &mut Effort),
        attempt: impl FnMut(usize, &Effort) -> (Verdict, Tally),
        fall_back: impl FnMut(&Request, &mut Effort) -> Scan,
    ) -> Scan {
        let reader = PhantomData::<R>;
        let verifier =
            &mut EachStart { starts: self, haystack, attempt, fall_back, next: 0, reader };
        try_each(verifier, request, effort)
    }
}

struct EachStart<'a, R, A, F> {
    starts: Starts<'a>,
    haystack: &'a [u8],
    attempt: A,
    fall_back: F,
    /// The position after the symbol at the present start.
    next: usize,
    reader: PhantomData<R>,
}

impl<R: Reader, A, F> Verifier for EachStart<'_, R, A, F>
where
    A: FnMut(usize, &Effort) -> (Verdict, Tally),
    F: FnMut(&Request, &mut Effort) -> Scan,
{
    #[inline(always)]
    fn last_start(&self) -> usize {
        if self.starts.is_anchored { 0 } else { self.haystack.len() }
    }

    #[inline(always)]
    fn next_start(&mut self, mut at: usize, stop: usize) -> usize {
        let (Starts { symbols, first, .. }, haystack) = (&self.starts, self.haystack);
        while at <= stop {
            let (column, len) = R::ahead(symbols, haystack, at);
            if bit(first.ahead, column)
                && (first.behind.is_empty()
                    || bit(first.behind, R::behind(symbols, haystack, at).0))
            {
                self.next = at + len;
                break;
            }
            at += len;
        }
        at
    }

    #[inline(always)]
    fn attempt(&mut self, request: &Request, effort: &Effort) -> (Verdict, Tally) {
        match (self.attempt)(request.at, effort) {
            (Verdict::Failure(resume), tally) => (Verdict::Failure(resume.max(self.next)), tally),
            other => other,
        }
    }

    #[inline(always)]
    fn fall_back(&mut self, request: &Request, effort: &mut Effort) -> Scan {
        (self.fall_back)(request, effort)
    }
}
