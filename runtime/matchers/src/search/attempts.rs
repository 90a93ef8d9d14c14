//! The [verifiers](super::verifier) of a pattern whose DFA would be too large: an anchored DFA, or a
//! backtracker.

use super::backtracker::{Frames, Paths};
use super::effort::{Effort, Tally};
use super::packed_dfa;
use super::pike_vm::SpanVm;
use super::request::{Request, Scan, Span, Symbols};
use super::scratch::Scratch;
use super::verifier::{Verdict, Verifier, try_each};
use crate::reader::{Reader, by_reader};
use crate::utf8;
use core::marker::PhantomData;
use kleene_format::attempts::{self as format, Anchored};
use kleene_format::backtracker::Backtracker;
use kleene_format::cells::{bit, bound, malformed};
use kleene_format::packed_dfa::PackedDfa;

type Scanner<A> = fn(&A, &Starts, &[u8], &Request, &mut Effort) -> Scan;

#[derive(Clone, Copy)]
pub(super) struct Attempts {
    engine: Engine,
    starts: Starts,
}

#[derive(Clone, Copy)]
enum Engine {
    Dfa(Scanner<PackedDfa<'static>>, PackedDfa<'static>),
    Backtracker(Scanner<Backtracker<'static>>, Backtracker<'static>),
}

/// What decides which starts are tried.
#[derive(Clone, Copy)]
struct Starts {
    first: &'static [u8],
    max_len: usize,
    is_anchored: bool,
    /// Whether the start must be the leftmost even where any end will do.
    needs_start: bool,
    fallback: SpanVm,
}

impl Attempts {
    #[inline]
    pub(super) const fn new(
        symbols: &'static Symbols,
        attempts: format::Attempts<'static>,
        scratch: Scratch,
    ) -> Self {
        attempts.check(symbols);
        let engine = by_reader!(symbols, R => match attempts.anchored {
            Anchored::Dfa(dfa) => Engine::Dfa(by_dfa::<R>, dfa),
            Anchored::Backtracker(program) => Engine::Backtracker(by_backtracker::<R>, program),
        });
        let starts = Starts {
            first: attempts.first,
            max_len: bound(attempts.max_len),
            is_anchored: attempts.fallback.is_anchored,
            needs_start: false,
            fallback: SpanVm::new(symbols, attempts.fallback, scratch),
        };
        Self { engine, starts }
    }

    /// Has every scan find the leftmost start, as [`start`](Self::start) needs.
    #[inline]
    pub(super) const fn for_starts(self) -> Self {
        Self { starts: Starts { needs_start: true, ..self.starts }, ..self }
    }

    /// Unless any match will do, the start that it gives is exact.
    #[inline(always)]
    pub(super) fn scan(&self, haystack: &[u8], request: &Request, effort: &mut Effort) -> Scan {
        match &self.engine {
            _ if self.starts.is_anchored && request.at > 0 => Scan::Nothing,
            Engine::Dfa(scan, dfa) => scan(dfa, &self.starts, haystack, request, effort),
            Engine::Backtracker(scan, program) => {
                scan(program, &self.starts, haystack, request, effort)
            }
        }
    }

    /// The NFA alone.
    #[inline(always)]
    pub(super) fn fallback(&self) -> &SpanVm {
        &self.starts.fallback
    }

    /// The start of the match that another engine found.
    #[inline]
    pub(super) fn start(&self, haystack: &[u8], [from, end]: Span) -> usize {
        let at = from.max(utf8::floor(haystack, end.saturating_sub(self.starts.max_len)));
        let request = &Request { earliest: true, ..Request::from(at) };
        match self.scan(haystack, request, &mut Effort::default()) {
            Scan::Match([start, _]) => start,
            Scan::Idle(_) | Scan::Nothing => malformed(end),
        }
    }
}

fn by_dfa<R: Reader>(
    dfa: &PackedDfa,
    starts: &Starts,
    haystack: &[u8],
    request: &Request,
    effort: &mut Effort,
) -> Scan {
    let (symbols, looks) = (starts.fallback.symbols(), starts.fallback.looks());
    starts.scan::<R>(haystack, request, effort, |at, _| {
        packed_dfa::attempt::<R>(dfa, symbols, looks, haystack, at, request.earliest)
    })
}

fn by_backtracker<R: Reader>(
    program: &Backtracker,
    starts: &Starts,
    haystack: &[u8],
    request: &Request,
    effort: &mut Effort,
) -> Scan {
    let symbols = starts.fallback.symbols();
    let paths = Paths { program, entry: program.start, symbols, haystack, span: haystack };
    let mut frames = Frames::default();
    starts.scan::<R>(haystack, request, effort, |at, effort| {
        paths.attempt::<R>(at, &mut frames, &mut [], effort)
    })
}

impl Starts {
    #[inline(always)]
    fn scan<R: Reader>(
        &self,
        haystack: &[u8],
        request: &Request,
        effort: &mut Effort,
        attempt: impl FnMut(usize, &Effort) -> (Verdict, Tally),
    ) -> Scan {
        let verifier =
            &mut EachStart { starts: self, haystack, attempt, next: 0, reader: PhantomData::<R> };
        try_each(verifier, request, effort)
    }
}

/// Makes an attempt at each symbol that can begin a match.
struct EachStart<'a, R, F> {
    starts: &'a Starts,
    haystack: &'a [u8],
    attempt: F,
    /// The position after the symbol at the present start.
    next: usize,
    reader: PhantomData<R>,
}

impl<R: Reader, F: FnMut(usize, &Effort) -> (Verdict, Tally)> Verifier for EachStart<'_, R, F> {
    #[inline(always)]
    fn last_start(&self) -> usize {
        if self.starts.is_anchored { 0 } else { self.haystack.len() }
    }

    #[inline(always)]
    fn next_start(&mut self, mut at: usize, stop: usize) -> usize {
        let (Starts { first, fallback, .. }, haystack) = (self.starts, self.haystack);
        let (symbols, looks) = (fallback.symbols(), fallback.looks());
        let set_bits = symbols.columns().next_multiple_of(8);
        let mut behind =
            if looks.kinds.is_empty() { 0 } else { R::behind(symbols, haystack, at).0 };
        while at <= stop {
            let (column, len) = R::ahead(symbols, haystack, at);
            if bit(first, looks.kinds_between(behind, column)[0] * set_bits + column) {
                self.next = at + len;
                break;
            }
            (at, behind) = (at + len, column);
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
    fn fall_back(&mut self, request: &Request) -> Scan {
        let earliest = request.earliest && !self.starts.needs_start;
        self.starts.fallback.scan(self.haystack, &Request { earliest, ..*request })
    }
}
