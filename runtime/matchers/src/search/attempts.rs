//! Tries each start in turn, for a pattern whose DFA would be too large.
//!
//! One attempt follows one start, so it needs no states for the ways in which several overlap: those
//! are what make a DFA explode. The first to succeed is the leftmost-first match, start and all.
//!
//! | When | The search goes on by |
//! | --- | --- |
//! | at first | attempts at each position whose symbol can begin a match |
//! | failed attempts have cost more than the bit-parallel NFA would | that, and attempts just where it finds a match |
//! | attempts have cost more than their progress allows | the Pike VM, until it is past all that they read |
//!
//! So it is linear, and seldom far from the speed of the best of the three.

use super::backtracker::{Frames, Paths};
use super::bit_parallel::BitParallel;
use super::packed_dfa;
use super::pike_vm::SpanVm;
use super::request::{Attempt, Effort, Request, Scan, Span, Symbols, Tally};
use super::scratch::Scratch;
use crate::reader::{Reader, by_reader};
use crate::utf8;
use kleene_format::attempts::{self as format, Anchored};
use kleene_format::backtracker::Backtracker;
use kleene_format::cells::{bit, bound, malformed};
use kleene_format::packed_dfa::PackedDfa;

/// Waste is forgotten at one step for so many filtered bytes, so that attempts get another chance.
const FORGETTING: usize = 16;
/// The most waste that is remembered.
const MAX_WASTE: isize = 1024;
/// The most that is remembered of what attempts have saved, as a multiple of the patience.
const MAX_SAVING: isize = 256;
/// What beginning an attempt costs, in steps.
const SET_UP: usize = 12;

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
    filter: Option<BitParallel>,
    patience: isize,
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
            filter: match attempts.filter {
                Some(nfa) => Some(BitParallel::new(symbols, nfa)),
                None => None,
            },
            patience: attempts.patience as isize,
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
    pub(super) fn start(&self, haystack: &[u8], found @ [_, end]: Span) -> usize {
        match self.scan(
            haystack,
            &Request { earliest: true, ..Request::from(self.starts.earliest(haystack, found)) },
            &mut Effort::default(),
        ) {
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
    starts.try_each::<R>(haystack, request, effort, |at, _| {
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
    let paths = Paths { program, symbols: starts.fallback.symbols(), haystack, span: haystack };
    let mut frames = Frames::default();
    starts.try_each::<R>(haystack, request, effort, |at, effort| {
        paths.attempt::<R>(at, &mut frames, &mut [], effort)
    })
}

impl Starts {
    /// No match that ends at `end` or later, and starts at `from` or later, starts before this.
    #[inline(always)]
    fn earliest(&self, haystack: &[u8], [from, end]: Span) -> usize {
        from.max(utf8::floor(haystack, end.saturating_sub(self.max_len)))
    }

    /// Moves on to where a match could start, or past `stop`. Returns the length of the symbol there.
    #[inline(always)]
    fn next_start<R: Reader>(&self, haystack: &[u8], at: &mut usize, stop: usize) -> usize {
        let (symbols, looks) = (self.fallback.symbols(), self.fallback.looks());
        let set_bits = symbols.columns().next_multiple_of(8);
        let mut behind =
            if looks.kinds.is_empty() { 0 } else { R::behind(symbols, haystack, *at).0 };
        while *at <= stop {
            let (column, len) = R::ahead(symbols, haystack, *at);
            if bit(self.first, looks.kinds_between(behind, column)[0] * set_bits + column) {
                return len;
            }
            (*at, behind) = (*at + len, column);
        }
        0
    }

    #[inline(always)]
    fn try_each<R: Reader>(
        &self,
        haystack: &[u8],
        request: &Request,
        effort: &mut Effort,
        mut attempt: impl FnMut(usize, &Effort) -> (Attempt, Tally),
    ) -> Scan {
        let (symbols, mut at) = (self.fallback.symbols(), request.at);
        let request = &Request { earliest: request.earliest && !self.needs_start, ..*request };
        let last = if self.is_anchored { 0 } else { haystack.len() };
        let forget = |effort: &mut Effort, filtered: usize| {
            effort.waste = effort.waste.saturating_sub_unsigned(1 + filtered / FORGETTING).max(0);
        };
        while at <= last {
            if at > request.pass {
                return Scan::Idle(at);
            }
            if let Some(filter) = &self.filter
                && effort.waste >= self.patience
                && at >= effort.filtered_to
            {
                match filter.scan(symbols, haystack, &Request { at, ..*request }) {
                    Scan::Match(found) if request.earliest && filter.is_exact => {
                        return Scan::Match(found);
                    }
                    Scan::Match(found @ [_, end]) => {
                        forget(effort, end - at);
                        (at, effort.filtered_to) = (self.earliest(haystack, found), end);
                    }
                    Scan::Idle(idle) => {
                        forget(effort, idle - at);
                        return Scan::Idle(idle);
                    }
                    Scan::Nothing => return Scan::Nothing,
                }
            }
            let (from, stop) = (at, last.min(request.pass.max(effort.filtered_to)));
            let len = self.next_start::<R>(haystack, &mut at, stop);
            if at > stop {
                continue;
            }

            effort.spend(0, at);
            let known = effort.furthest;
            let (outcome, Tally { steps, reached }) = match effort.is_overdrawn() {
                true => (Attempt::GaveUp, Tally { steps: 0, reached: at }),
                false => attempt(at, effort),
            };
            effort.spend(steps, reached);
            match outcome {
                Attempt::Match(end) => return Scan::Match([at, end]),
                Attempt::Failure(resume) => at = resume.max(at + len),
                Attempt::GaveUp if self.filter.is_some() && at >= effort.filtered_to => {
                    effort.waste = MAX_WASTE
                }
                Attempt::GaveUp => {
                    let pass = effort.furthest.max(at);
                    match self.fallback.scan(haystack, &Request { at, pass, ..*request }) {
                        Scan::Idle(idle) => at = idle,
                        other => return other,
                    }
                }
            }
            if let Some(filter) = &self.filter {
                // The filter too would have had to be set up once, and to read what was new.
                let set_up = if from == request.at { 0 } else { SET_UP };
                let wasted = effort.waste.saturating_add_unsigned(steps + set_up);
                let spared = (at - from).max(effort.furthest - known);
                let waste =
                    wasted.saturating_sub_unsigned(spared.saturating_mul(filter.steps_a_byte));
                effort.waste = waste.min(MAX_WASTE).max(-MAX_SAVING * self.patience);
            }
        }
        Scan::Nothing
    }
}
