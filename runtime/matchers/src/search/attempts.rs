//! The [verifiers](super::verifier) of a pattern whose DFA would be too large: an anchored DFA, or a program.

use super::each_start::Starts;
use super::effort::Effort;
use super::packed_dfa;
use super::parts::Parts;
use super::pike_vm::SpanVm;
use super::program::Program;
use super::request::{Request, Scan, Span};
use crate::reader::{Reader, by_reader};
use crate::tuning::STEPS_A_THREAD;
use crate::utf8;
use kleene_format::attempts::{self as format, AnchoredDfa};
use kleene_format::cells::{bound, malformed};
use kleene_format::search::{EndEngine, StartEngine};

type Scanner<V> = fn(&Attempts, &V, &[u8], &Request, &mut Effort) -> Scan;

/// A verifier, and what it falls back on.
pub struct Attempts {
    engine: Engine,
    max_len: usize,
    is_anchored: bool,
    /// Whether the start must be the leftmost even where any end will do.
    needs_start: bool,
    /// Behind a DFA, it is tried before the fallback.
    program: Option<&'static Program>,
    fallback: SpanVm,
    /// The steps that a byte pays for, because the fallback would take that long.
    bonus: usize,
}

enum Engine {
    Dfa(Scanner<AnchoredDfa<'static>>, AnchoredDfa<'static>),
    Program(Scanner<Program>, &'static Program),
}

impl Attempts {
    /// Takes a search's engine for the end.
    #[must_use]
    #[inline]
    pub const fn new(parts: Parts) -> Self {
        let EndEngine::Attempts(tables) = parts.search.end else {
            panic!("the end has another engine")
        };
        Self::of(tables, parts)
    }

    /// Takes its engine for the start. Every scan then finds the leftmost one.
    #[must_use]
    #[inline]
    pub const fn for_starts(parts: Parts) -> Self {
        let StartEngine::Attempts(tables) = parts.search.start else {
            panic!("the start has another engine")
        };
        Self { needs_start: true, ..Self::of(tables, parts) }
    }

    #[inline]
    const fn of(
        attempts: format::Attempts<'static>,
        Parts { symbols, scratch, program, .. }: Parts,
    ) -> Self {
        let engine = by_reader!(symbols, R => match (attempts.dfa, program) {
            (Some(dfa), _) => {
                dfa.check(symbols);
                Engine::Dfa(if program.is_some() { Self::by_dfa::<R, true> } else { Self::by_dfa::<R, false> }, dfa)
            }
            (None, Some(program)) => Engine::Program(Self::by_program::<R>, program),
            (None, None) => panic!("these tables need a program"),
        });
        Self {
            engine,
            max_len: bound(attempts.max_len),
            is_anchored: attempts.fallback.is_anchored,
            needs_start: false,
            program,
            fallback: SpanVm::of(symbols, attempts.fallback, scratch),
            bonus: STEPS_A_THREAD * attempts.fallback.most_threads,
        }
    }

    /// Unless any match will do, the start that it gives is exact.
    #[inline(always)]
    pub(super) fn scan(&self, haystack: &[u8], request: &Request, effort: &mut Effort) -> Scan {
        match &self.engine {
            _ if self.is_anchored && request.at > 0 => Scan::Nothing,
            Engine::Dfa(scan, dfa) => scan(self, dfa, haystack, request, effort),
            Engine::Program(scan, program) => scan(self, program, haystack, request, effort),
        }
    }

    /// The NFA alone.
    #[inline(always)]
    pub(super) fn fallback(&self) -> &SpanVm {
        &self.fallback
    }

    /// The start of the match that another engine found.
    #[inline]
    pub(super) fn start(&self, haystack: &[u8], [from, end]: Span) -> usize {
        let at = from.max(utf8::floor(haystack, end.saturating_sub(self.max_len)));
        let request = &Request { earliest: true, ..Request::from(at) };
        match self.scan(haystack, request, &mut Effort::default()) {
            Scan::Match([start, _]) => start,
            Scan::Idle(_) | Scan::Nothing => malformed(end),
        }
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn by_dfa<R: Reader, const HAS_PROGRAM: bool>(
        &self,
        AnchoredDfa { table, first }: &AnchoredDfa<'static>,
        haystack: &[u8],
        request: &Request,
        effort: &mut Effort,
    ) -> Scan {
        let (symbols, looks) = (self.fallback.symbols(), self.fallback.looks());
        Starts { symbols, first, is_anchored: self.is_anchored }.try_each::<R>(
            haystack,
            (request, effort),
            |at, _| packed_dfa::attempt::<R>(table, symbols, looks, haystack, at, request.earliest),
            |request, effort| match self.program.filter(|_| HAS_PROGRAM) {
                Some(program) => {
                    let fall_back = &mut |request: &Request| self.fall_back(haystack, request);
                    program.scan_carefully::<R>(
                        haystack,
                        (request, effort),
                        (fall_back, self.bonus),
                    )
                }
                None => self.fall_back(haystack, request),
            },
        )
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn by_program<R: Reader>(
        &self,
        program: &Program,
        haystack: &[u8],
        request: &Request,
        effort: &mut Effort,
    ) -> Scan {
        let fall_back = &mut |request: &Request| self.fall_back(haystack, request);
        program.scan::<R>(haystack, (request, effort), (fall_back, self.bonus))
    }

    #[inline(always)]
    fn fall_back(&self, haystack: &[u8], request: &Request) -> Scan {
        let earliest = request.earliest && !self.needs_start;
        self.fallback.scan(haystack, &Request { earliest, ..*request })
    }
}
