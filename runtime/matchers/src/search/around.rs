//! Finds the span of a pattern with look-around.
//!
//! A DFA tries each start in turn, and passes over those that a failed attempt has covered. Where the
//! compiler cannot show that to be linear, its steps are counted, and a Pike VM takes over a search
//! that has read too much again.

use super::around_steps::Cursor;
use super::pike_vm::AroundVm;
use super::prefilter::{Prefilter, PrefilterState, Skip};
use super::request::{HeldSymbols, Request, Scan, Span, Symbols, UNSET, hold};
use super::scratch::Scratch;
use crate::around::{Answer, Answers, LastContext};
use crate::reader::{Reader, by_reader};
use crate::target::{IS_LARGE, OnLarge};
use crate::utf8;
use kleene_format::around::{Around, AroundDfa};
use kleene_format::by_width;
use kleene_format::cells::{Width, cell};
use kleene_format::dfa::DEAD;
use kleene_format::search::{EndEngine, Search};
use kleene_format::symbols::Reading;

/// The steps that a search may take beyond what its progress has paid for.
const OVERDRAFT: usize = 4096;
/// What each byte of progress pays for, and for each of the VM's threads besides.
const STEPS_A_BYTE: [usize; 2] = [12, 2];

type Find = fn(&AroundFinder, &[u8], usize, bool, &mut Option<AroundState>) -> Option<Span>;

/// The engines of one such pattern. They are apart from the [`EndFinder`](super::EndFinder), so that
/// no other pattern pays for their size.
pub struct AroundFinder {
    find: Find,
    symbols: HeldSymbols,
    tables: Around<'static>,
    prefilter: Option<OnLarge<Prefilter>>,
    fallback: Option<AroundVm>,
    steps_a_byte: usize,
    is_anchored: bool,
}

/// What the searches of one iterator pass on to each other.
#[derive(Clone, Copy, Default)]
pub(super) struct AroundState {
    prefilter: PrefilterState,
    /// The prefilter has nothing new to say up to here.
    pass: Option<usize>,
    context: LastContext,
    answers: Answers,
}

/// What one search has cost.
struct Expense {
    origin: usize,
    furthest: usize,
    steps: usize,
}

impl AroundFinder {
    /// Takes the tables of a search whose engine for the end is `Around`.
    #[must_use]
    #[inline]
    pub const fn new(
        search: &Search<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
    ) -> Self {
        let EndEngine::Around(tables) = search.end else {
            panic!("the pattern has no look-around")
        };
        symbols.check();
        tables.check(symbols);
        let width = if let Some(dfa) = tables.dfa { dfa.cells.width } else { Width::One };
        let (fallback, steps_a_byte) = match tables.fallback {
            Some(vm) => (
                Some(AroundVm::new(symbols, vm, scratch)),
                STEPS_A_BYTE[0] + STEPS_A_BYTE[1] * vm.nfa.most_threads,
            ),
            None => (None, 0),
        };
        Self {
            find: by_reader!(symbols, R => by_width!(width, W => Self::search::<R, W> as Find)),
            symbols: hold(symbols),
            tables,
            prefilter: match search.prefilter {
                Some(tables) => Some(OnLarge::new(Prefilter::new(tables))),
                None => None,
            },
            fallback,
            steps_a_byte,
            is_anchored: search.is_anchored,
        }
    }

    /// The leftmost-first match from `at`, for an iterator.
    #[inline(always)]
    pub(super) fn find_next(
        &self,
        haystack: &[u8],
        at: usize,
        state: &mut Option<AroundState>,
    ) -> Option<Span> {
        if IS_LARGE {
            return (self.find)(self, haystack, at, false, state);
        }
        // With a copy the iterator does not escape, so the optimiser drops all this for other patterns.
        let mut copy = *state;
        let found = (self.find)(self, haystack, at, false, &mut copy);
        *state = copy;
        found
    }

    /// The least end of the matches that begin at the leftmost start from `at`.
    #[inline]
    pub(super) fn shortest(&self, haystack: &[u8], at: usize) -> Option<usize> {
        match &self.fallback {
            // The DFA tries the starts in order, and meets the ends of each in order.
            None => self.find_afresh(haystack, at, true).map(|[_, end]| end),
            Some(vm) => vm.least_end(haystack, self.find_afresh(haystack, at, false)?[0]),
        }
    }

    /// The leftmost-first match from `at`. If `earliest`, any match.
    #[inline(never)]
    pub(super) fn find_afresh(&self, haystack: &[u8], at: usize, earliest: bool) -> Option<Span> {
        (self.find)(self, haystack, at, earliest, &mut None)
    }

    fn search<R: Reader, const WIDTH: usize>(
        &self,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        state: &mut Option<AroundState>,
    ) -> Option<Span> {
        if self.is_anchored && at > 0 {
            return None;
        }
        // No match of such a pattern starts inside a character, and its context is not defined there.
        while matches!(self.symbols.reading, Reading::Lossy)
            && haystack.get(at).is_some_and(|&byte| utf8::is_continuation(byte))
        {
            at += 1;
        }
        let state = state.get_or_insert_default();
        let mut expense = Expense { origin: at, furthest: at, steps: 0 };
        loop {
            if let Some(prefilter) = &self.prefilter
                && state.pass.is_none_or(|pass| at > pass)
            {
                let (lead, account) = (self.tables.lead, &mut state.prefilter);
                let from = at.saturating_sub(lead);
                let Skip::To(start, pass) = prefilter.get().skip(haystack, from, account) else {
                    return None;
                };
                (at, state.pass) = (at.max(start), Some(pass.saturating_add(lead)));
            }
            let Some(dfa) = self.tables.dfa.as_ref().filter(|_| !self.is_overdrawn(&expense))
            else {
                return self.fallback.as_ref()?.find(haystack, at, earliest, &mut state.context);
            };
            let request = Request { at, pass: state.pass.unwrap_or(usize::MAX), earliest };
            match self.scan::<R, WIDTH>(dfa, haystack, &request, state, &mut expense) {
                Scan::Match(span) => return Some(span),
                Scan::Idle(next) => at = next,
                Scan::Nothing => return None,
            }
        }
    }

    #[inline(always)]
    fn is_overdrawn(&self, Expense { origin, furthest, steps }: &Expense) -> bool {
        self.fallback.is_some()
            && steps.saturating_sub(OVERDRAFT)
                > (furthest - origin).saturating_mul(self.steps_a_byte)
    }

    /// Reads until an attempt fails that has not covered the later starts, or it is idle past `pass`.
    #[inline(always)]
    fn scan<R: Reader, const WIDTH: usize>(
        &self,
        dfa: &AroundDfa,
        haystack: &[u8],
        request: &Request,
        kept: &mut AroundState,
        expense: &mut Expense,
    ) -> Scan {
        let (Self { symbols, tables, .. }, at) = (self, request.at);
        let context = kept.context.at::<R>((symbols, &tables.contexts), haystack, at);
        let state = dfa.starts.get(context);
        let mut attempt = Cursor { state, at, start: at, uncovered: at, end: UNSET };
        loop {
            let (mut next, len) = attempt.advance::<R, WIDTH>((symbols, dfa), haystack, request);
            let Cursor { state, at, start, uncovered, end } = attempt;
            if start > request.pass {
                return Scan::Idle(at);
            }
            while next >= dfa.first_question {
                let (asked, from) = (cell::<WIDTH>(dfa.cells.bytes, next), at + len);
                let (answer, reached) = kept.answers.ask::<R>(
                    (symbols, &tables.oracle),
                    (haystack, false),
                    asked,
                    from,
                );
                expense.steps = expense.steps.saturating_add(reached - from);
                expense.furthest = expense.furthest.max(reached);
                if self.is_overdrawn(expense) {
                    return Scan::Idle(start);
                }
                next =
                    cell::<WIDTH>(dfa.cells.bytes, next + 1 + usize::from(answer != Answer::Yes));
            }
            let has_matched = next >= dfa.first_matched;
            if next == DEAD || at >= haystack.len() || (request.earliest && has_matched) {
                expense.steps = expense.steps.saturating_add(at - request.at);
                expense.furthest = expense.furthest.max(at);
                return match if has_matched { at } else { end } {
                    UNSET if state < dfa.first_covering || self.is_anchored => Scan::Nothing,
                    UNSET => Scan::Idle(uncovered),
                    end => Scan::Match([start, end]),
                };
            }
            attempt.take(dfa, next, len);
        }
    }
}
