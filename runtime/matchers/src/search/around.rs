//! Finds the span and the groups of a pattern with look-around.
//!
//! Its [verifier](super::verifier) is a DFA, or a program where that would be too large. The DFA begins by the
//! *context* of its start, which is all that look-behind needs to know of the text before. Candidates come from
//! a looser pattern, so for `(?<=\$)\d+(?!%)` on `5 or $12`:
//!
//! ```text
//! candidates   `\$\d+` can be at 5, so a match starts at 5 or 6
//! context      at 5 it is "not after a `$`", from which the DFA reads the `$` and is idle again
//! verifier     it reads `12`, and the edge of the text, which is no `%`: the match is 6..8
//! ```

use super::around_dfa::{self, Decoding};
use super::effort::{Effort, Tally};
use super::parts::Parts;
use super::pike_vm::AroundVm;
use super::program::Program;
use super::request::{Request, Scan, Skip, Span, Symbols};
use super::scratch::Scratch;
use super::skipper::{Skipper, SkipperState};
use super::verifier::{Verdict, Verifier, try_each};
use crate::around::{Answers, LastContext};
use crate::reader::{Reader, by_reader};
use crate::target::{IS_LARGE, OnLarge};
use crate::tuning::STEPS_A_THREAD;
use crate::utf8;
use core::marker::PhantomData;
use kleene_format::around::{Around, InnerGroup, Numbers};
use kleene_format::by_width;
use kleene_format::cells::Width;
use kleene_format::pike_vm::PikeVm;
use kleene_format::search::{EndEngine, GroupEngine};
use kleene_format::symbols::Reading;

/// Which verifier a pattern has. It is a constant of the loop, so that no other is linked, and a DFA that is
/// linear by itself pays nothing for the counting.
type Kind = u8;
const LINEAR_DFA: Kind = 0;
const COUNTED_DFA: Kind = 1;
/// A counted DFA, with a program before its Pike VM.
const GUARDED_DFA: Kind = 2;
const PROGRAM: Kind = 3;

type Find = fn(&AroundFinder, &[u8], usize, bool, &mut Option<AroundState>) -> Option<Span>;

/// The engines of one such pattern.
pub struct AroundFinder {
    find: Find,
    symbols: &'static Symbols,
    tables: Around<'static>,
    skipper: Option<OnLarge<Skipper>>,
    decoding: Option<OnLarge<Decoding>>,
    program: Option<OnLarge<&'static Program>>,
    fallback: Option<AroundVm>,
    bonus: usize,
    is_anchored: bool,
}

/// What the searches of one iterator pass on to each other.
#[derive(Clone, Copy, Default)]
pub(super) struct AroundState {
    /// With the position up to which it has nothing new to say. A window may be far past the match.
    skipper: Option<OnLarge<(SkipperState, usize)>>,
    context: LastContext,
    answers: Answers,
}

impl AroundFinder {
    /// Takes the tables of a search whose engine for the end is `Around`.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, scratch, program }: Parts, skipper: Skipper) -> Self {
        let EndEngine::Around(tables) = search.end else {
            panic!("the pattern has no look-around")
        };
        symbols.check();
        tables.check(symbols);
        let width = if let Some(dfa) = tables.dfa { dfa.table.width } else { Width::One };
        let (fallback, bonus) = match tables.fallback {
            Some(vm) => {
                (Some(AroundVm::new(symbols, vm, scratch)), STEPS_A_THREAD * vm.nfa.most_threads)
            }
            None => (None, 0),
        };
        let find = by_reader!(symbols, R => match tables.fallback {
            _ if search.program_jobs.verifies => Self::search::<R, 1, PROGRAM> as Find,
            _ if search.program_jobs.guards => by_width!(width, W => Self::search::<R, W, GUARDED_DFA> as Find),
            Some(_) => by_width!(width, W => Self::search::<R, W, COUNTED_DFA> as Find),
            None => by_width!(width, W => Self::search::<R, W, LINEAR_DFA> as Find),
        });
        Self {
            find,
            symbols,
            tables,
            skipper: OnLarge::if_any(skipper.if_any()),
            decoding: match search.decoder {
                Some(decoder) => Some(OnLarge::new(Decoding::new(decoder, width))),
                None => None,
            },
            program: OnLarge::if_any(program),
            fallback,
            bonus,
            is_anchored: search.is_anchored,
        }
    }

    #[inline]
    pub(super) const fn program(&self) -> Option<&'static Program> {
        match &self.program {
            Some(program) => Some(*program.get()),
            None => None,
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

    /// As [`Skipper::skip_partial`].
    #[inline]
    pub(super) fn skip_partial(&self, text: &[u8], at: usize) -> Option<(usize, usize)> {
        let lead = self.tables.lead;
        let (start, pass) =
            self.skipper.as_ref()?.get().skip_partial(text, at.saturating_sub(lead))?;
        Some((start.max(at), pass.saturating_add(lead)))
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

    #[cfg_attr(debug_assertions, inline(never))]
    fn search<R: Reader, const WIDTH: usize, const KIND: Kind>(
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
        // A program's careful try is far quicker than the Pike VM, and so is not worth putting off.
        let effort = &mut Effort::with_bonus(if KIND == COUNTED_DFA { self.bonus } else { 0 });
        let state = state.get_or_insert_default();
        loop {
            let mut pass = usize::MAX;
            if let Some(skipper) = &self.skipper {
                let is_first = state.skipper.is_none();
                let (kept, known) =
                    state.skipper.get_or_insert_with(|| OnLarge::new(Default::default())).get_mut();
                if is_first || at > *known {
                    let lead = self.tables.lead;
                    let Skip::To(start, window) =
                        skipper.get().skip(haystack, at.saturating_sub(lead), false, kept)
                    else {
                        return None;
                    };
                    (at, *known) = (at.max(start), window.saturating_add(lead));
                }
                pass = *known;
            }
            let verifier = &mut AroundVerifier::<R, WIDTH, KIND> {
                finder: self,
                haystack,
                state,
                reader: PhantomData,
            };
            let request = &Request { at, pass, earliest };
            let scan = match self.program().filter(|_| KIND == PROGRAM) {
                Some(program) => {
                    let fall_back = &mut |request: &Request| verifier.by_pike_vm(request);
                    program.scan::<R>(haystack, (request, effort), (fall_back, self.bonus))
                }
                None => try_each(verifier, request, effort),
            };
            match scan {
                Scan::Match(span) => return Some(span),
                Scan::Idle(next) if IS_LARGE => at = next,
                Scan::Idle(_) | Scan::Nothing => return None,
            }
        }
    }
}

/// `WIDTH` is that of the DFA's cells.
struct AroundVerifier<'a, R, const WIDTH: usize, const KIND: Kind> {
    finder: &'a AroundFinder,
    haystack: &'a [u8],
    state: &'a mut AroundState,
    reader: PhantomData<R>,
}

impl<R: Reader, const WIDTH: usize, const KIND: Kind> Verifier
    for AroundVerifier<'_, R, WIDTH, KIND>
{
    #[inline(always)]
    fn last_start(&self) -> usize {
        if self.finder.is_anchored { 0 } else { self.haystack.len() }
    }

    #[inline(always)]
    fn attempt(&mut self, request: &Request, effort: &Effort) -> (Verdict, Tally) {
        let (AroundFinder { symbols, tables, .. }, haystack, at) =
            (self.finder, self.haystack, request.at);
        let Some(dfa) = tables.dfa.as_ref().filter(|_| KIND != PROGRAM) else {
            return (Verdict::GaveUp(at), Tally { steps: 0, reached: at });
        };
        let context = self.state.context.at::<R>((symbols, &tables.contexts), haystack, at);
        let effort = (!self.is_linear()).then_some(effort);
        around_dfa::attempt::<R, WIDTH>(
            (symbols, dfa, &tables.oracle),
            self.finder.decoding.as_ref().map(OnLarge::get),
            haystack,
            (request, context),
            &mut self.state.answers,
            effort,
        )
    }

    #[inline(always)]
    fn is_linear(&self) -> bool {
        KIND == LINEAR_DFA
    }

    #[inline(always)]
    fn fall_back(&mut self, request: &Request, effort: &mut Effort) -> Scan {
        let (finder, haystack) = (self.finder, self.haystack);
        match finder.program().filter(|_| KIND == GUARDED_DFA) {
            Some(program) => program.scan_carefully::<R>(
                haystack,
                (request, effort),
                (&mut |request| self.by_pike_vm(request), finder.bonus),
            ),
            None => self.by_pike_vm(request),
        }
    }
}

impl<R, const WIDTH: usize, const KIND: Kind> AroundVerifier<'_, R, WIDTH, KIND> {
    /// This VM is never idle, so it keeps the rest of the search.
    #[inline(always)]
    fn by_pike_vm(&mut self, &Request { at, earliest, .. }: &Request) -> Scan {
        let vm = self.finder.fallback.as_ref();
        let found = vm.and_then(|vm| vm.find(self.haystack, at, earliest, &mut self.state.context));
        found.map_or(Scan::Nothing, Scan::Match)
    }
}

/// The Pike VM that finds the groups of such a pattern.
#[derive(Clone, Copy)]
pub struct AroundGroups {
    vm: AroundVm,
    inner: Numbers<'static>,
}

impl AroundGroups {
    /// Takes the tables of a search whose engine for the groups is `Around`.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, scratch, .. }: Parts) -> Self {
        let GroupEngine::Around(tables) = search.groups else {
            panic!("the groups have another engine")
        };
        Self::of(tables, symbols, scratch)
    }

    #[inline]
    pub(super) const fn of(
        tables: kleene_format::around::AroundGroups<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
    ) -> Self {
        assert!(tables.inner.len() == 0 || tables.vm.nfa.slots_per_pass >= 2);
        Self { vm: AroundVm::new(symbols, tables.vm, scratch), inner: tables.inner }
    }

    /// Whether any group is inside a look-around.
    #[inline(always)]
    pub(super) fn has_inner(&self) -> bool {
        self.inner.len() > 0
    }

    /// For a haystack whose start has another context than that of a whole text.
    #[inline(always)]
    pub(super) fn beginning_in(&self, context: usize) -> Self {
        Self { vm: self.vm.beginning_in(context), ..*self }
    }

    /// Writes the groups of a known match, and gives its end.
    #[inline]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        let end = self.vm.tag(haystack, span, slots)?;
        self.inner().try_for_each(|group| self.vm.tag_inner(haystack, group, slots))?;
        Some(end)
    }

    /// Likewise, unless a body that has a group is not decided. That is asked of its NFA, and where it begins.
    #[inline]
    pub(super) fn tag_if(
        &self,
        haystack: &[u8],
        span: Span,
        slots: &mut [usize],
        is_decided: &mut dyn FnMut(PikeVm<'static>, usize) -> bool,
    ) -> Option<()> {
        self.vm.tag(haystack, span, slots)?;
        self.inner().try_for_each(|group| {
            self.vm.body_is(haystack, (group, slots), is_decided).then_some(())?;
            self.vm.tag_inner(haystack, group, slots)
        })
    }

    /// Likewise, for a span that need not be the match which the pattern prefers.
    #[inline]
    pub(super) fn tag_exactly(
        &self,
        haystack: &[u8],
        span: Span,
        slots: &mut [usize],
    ) -> Option<()> {
        self.vm.tag_exactly(haystack, span, slots)?;
        self.inner().try_for_each(|group| self.vm.tag_inner(haystack, group, slots))
    }

    #[inline(always)]
    fn inner(&self) -> impl Iterator<Item = InnerGroup> {
        (0..).map_while(|nth| InnerGroup::unpack(&self.inner, nth))
    }
}
