//! Simulates the NFA, for patterns whose DFA would be too large.
//!
//! All threads advance together in order of priority, so a search takes time linear in the
//! haystack. Its memory is one array on the stack, whose size the compiler worked out. When there
//! are many groups, each pass follows only some of the slots: the same thread wins every time.

use super::parts::Parts;
use super::request::{Request, Scan, Span, Symbols, UNSET};
use super::scratch::Scratch;
use super::simulation::{EXACTLY, EXACTLY_AROUND, Manner, READING, Simulation, Tracked};
use crate::around::LastContext;
use crate::reader::{Reader, by_reader};
use crate::utf8;
use kleene_format::around::{self, Contexts, InnerGroup, Numbers};
use kleene_format::cells::malformed;
use kleene_format::looks::Looks;
use kleene_format::pike_vm::PikeVm;
use kleene_format::search::{EndEngine, GroupEngine, StartEngine};

/// Finds spans.
pub struct SpanVm(fn(&Vm, &[u8], &Request) -> Scan, Vm);

impl SpanVm {
    /// Takes a search's engine for the end.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, scratch, .. }: Parts) -> Self {
        let EndEngine::PikeVm(nfa) = search.end else { panic!("the end has another engine") };
        Self::of(symbols, nfa, scratch)
    }

    #[inline]
    pub(super) const fn of(
        symbols: &'static Symbols,
        nfa: PikeVm<'static>,
        scratch: Scratch,
    ) -> Self {
        assert!(scratch.words == nfa.scratch_words(1));
        by_reader!(symbols, R => Self(Vm::scan::<R>, Vm::new(symbols, nfa, scratch)))
    }

    #[inline(always)]
    pub(super) fn symbols(&self) -> &Symbols {
        self.1.symbols
    }

    #[inline(always)]
    pub(super) fn looks(&self) -> &Looks<'static> {
        &self.1.nfa.looks
    }

    /// The start that it gives is exact.
    #[inline(always)]
    pub(super) fn scan(&self, haystack: &[u8], request: &Request) -> Scan {
        (self.0)(&self.1, haystack, request)
    }
}

/// Finds the start of a match that another engine found.
pub struct StartVm(fn(&Vm, &[u8], Span) -> usize, Vm);

impl StartVm {
    /// Takes a search's engine for the start.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, scratch, .. }: Parts) -> Self {
        let StartEngine::PikeVm(nfa) = search.start else { panic!("the start has another engine") };
        by_reader!(symbols, R => Self(Vm::start::<R>, SpanVm::of(symbols, nfa, scratch).1))
    }

    #[inline(always)]
    pub(super) fn start(&self, haystack: &[u8], found: Span) -> usize {
        (self.0)(&self.1, haystack, found)
    }
}

type Tag = fn(&Vm, &[u8], Span, &mut [usize]) -> Option<usize>;

/// Finds groups.
#[derive(Clone, Copy)]
pub struct GroupVm(Tag, Vm);

impl GroupVm {
    /// Takes a search's engine for the groups.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, scratch, .. }: Parts) -> Self {
        let GroupEngine::PikeVm(nfa) = search.groups else {
            panic!("the groups have another engine")
        };
        assert!(scratch.words == nfa.scratch_words(nfa.slots_per_pass));
        by_reader!(symbols, R => Self(Vm::tag::<R, READING>, Vm::new(symbols, nfa, scratch)))
    }

    /// For a span that need not be the match which the pattern prefers.
    #[inline]
    pub(super) const fn exactly(self) -> Self {
        by_reader!(self.1.symbols, R => Self(Vm::tag::<R, EXACTLY>, self.1))
    }

    #[inline(always)]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        (self.0)(&self.1, haystack, span, slots)
    }
}

/// Writes the slots from this one on, for the winning path from a position.
type Follow = fn(&AroundVm, &[u8], &Request, &mut LastContext, usize, &mut [usize]) -> bool;

/// Finds the span or the groups of a pattern with look-around.
#[derive(Clone, Copy)]
pub(super) struct AroundVm {
    follow: Follow,
    vm: Vm,
    contexts: Contexts<'static>,
    starts: Numbers<'static>,
}

impl AroundVm {
    #[inline]
    pub(super) const fn new(
        symbols: &'static Symbols,
        around::AroundVm { contexts, nfa, starts }: around::AroundVm<'static>,
        scratch: Scratch,
    ) -> Self {
        let count = contexts.next.len() / symbols.columns();
        contexts.check(symbols, count);
        assert!(starts.len().is_multiple_of(count));
        let follow = by_reader!(symbols, R => Self::follow::<R> as Follow);
        Self { follow, vm: Vm::new(symbols, nfa, scratch), contexts, starts }
    }

    /// The context at `at`, found afresh.
    #[inline(always)]
    fn context<R: Reader>(&self, haystack: &[u8], at: usize) -> usize {
        { LastContext::NONE }.at::<R>((self.vm.symbols, &self.contexts), haystack, at)
    }

    /// The leftmost-first match from `at`. If `earliest`, any match.
    #[inline(always)]
    pub(super) fn find(
        &self,
        haystack: &[u8],
        at: usize,
        earliest: bool,
        last: &mut LastContext,
    ) -> Option<Span> {
        let (request, mut span) = (&Request { earliest, ..Request::from(at) }, [UNSET; 2]);
        (self.follow)(self, haystack, request, last, self.vm.nfa.slots, &mut span).then_some(span)
    }

    /// The least end of the matches that begin at `start`. It is called by no pointer, so a program that
    /// never asks for that does not link it.
    #[inline]
    pub(super) fn least_end(&self, haystack: &[u8], start: usize) -> Option<usize> {
        let Vm { symbols, mut nfa, scratch } = self.vm;
        let (tracked, mut end) = (Tracked::Slots { first: nfa.slots, limit: haystack.len() }, None);
        (scratch.lend)(scratch.words, &mut |words| {
            end = by_reader!(symbols, R => {
                nfa.start = self.starts.get(self.context::<R>(haystack, start));
                Simulation::new(&nfa, words, 2, tracked).and_then(|(mut simulation, threads)| {
                    simulation.least_end::<R>(symbols, haystack, start, threads)
                })
            });
        });
        end.or_else(|| malformed(None))
    }

    #[inline]
    pub(super) fn tag(
        &self,
        haystack: &[u8],
        [at, end]: Span,
        slots: &mut [usize],
    ) -> Option<usize> {
        let mut last = LastContext::NONE;
        self.vm.in_passes(slots, &mut |first, some| {
            (self.follow)(self, haystack, &Request::from(at), &mut last, first, some);
        })?;
        Some(end)
    }

    /// As [`tag`](Self::tag), for a span that need not be the match which the pattern prefers.
    #[inline]
    pub(super) fn tag_exactly(
        &self,
        haystack: &[u8],
        [at, limit]: Span,
        slots: &mut [usize],
    ) -> Option<usize> {
        let vm = Vm { nfa: self.nfa_at(haystack, at), ..self.vm };
        by_reader!(vm.symbols, R => vm.tag::<R, EXACTLY_AROUND>(haystack, [at, limit], slots))
    }

    /// The NFA, with the start that it has at a position.
    #[inline]
    fn nfa_at(&self, haystack: &[u8], at: usize) -> PikeVm<'static> {
        let context = by_reader!(self.vm.symbols, R => self.context::<R>(haystack, at));
        PikeVm { start: self.starts.get(context), ..self.vm.nfa }
    }

    /// For a haystack whose start has another context than that of a whole text.
    #[inline(always)]
    pub(super) fn beginning_in(self, first: usize) -> Self {
        Self { contexts: Contexts { first, ..self.contexts }, ..self }
    }

    /// Whether `is_decided` holds for the body of a group's look-around, and the position at which that begins.
    #[inline]
    pub(super) fn body_is(
        &self,
        haystack: &[u8],
        (group, slots): (InnerGroup, &[usize]),
        is_decided: &mut dyn FnMut(PikeVm<'static>, usize) -> bool,
    ) -> bool {
        let Some(&[mark, 0..UNSET]) = slots.get(group.slot..group.slot + 2) else { return true };
        let (body, at) = self.body(haystack, group, mark);
        is_decided(body.nfa_at(haystack, at), at)
    }

    #[inline(always)]
    fn body(&self, haystack: &[u8], group: InnerGroup, mark: usize) -> (Self, usize) {
        let back = |at: usize, _| utf8::floor(haystack, at.wrapping_sub(1));
        let at = (0..group.characters).fold(mark.wrapping_sub(group.bytes), back);
        (Self { starts: self.starts.skip(group.starts), ..*self }, at)
    }

    /// Gives a group that is marked where a look-around held the span that the look-around's body gives it.
    #[inline]
    pub(super) fn tag_inner(
        &self,
        haystack: &[u8],
        group: InnerGroup,
        slots: &mut [usize],
    ) -> Option<()> {
        let span = slots.get_mut(group.slot..)?.first_chunk_mut::<2>()?;
        if span[1] == UNSET {
            return Some(());
        }
        let (body, at) = self.body(haystack, group, span[0]);
        (self.follow)(
            &body,
            haystack,
            &Request::from(at),
            &mut { LastContext::NONE },
            group.slot,
            span,
        )
        .then_some(())
        .or_else(|| malformed(None))
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn follow<R: Reader>(
        &self,
        haystack: &[u8],
        request: &Request,
        last: &mut LastContext,
        first: usize,
        won: &mut [usize],
    ) -> bool {
        let mut vm = self.vm;
        let context = last.at::<R>((vm.symbols, &self.contexts), haystack, request.at);
        vm.nfa.start = self.starts.get(context);
        let tracked = Tracked::Slots { first, limit: haystack.len() };
        matches!(vm.simulate::<R, READING>(haystack, request, tracked, won), Scan::Match(_))
    }
}

#[derive(Clone, Copy)]
struct Vm {
    symbols: &'static Symbols,
    nfa: PikeVm<'static>,
    scratch: Scratch,
}

impl Vm {
    #[inline]
    const fn new(symbols: &'static Symbols, nfa: PikeVm<'static>, scratch: Scratch) -> Self {
        nfa.check(symbols);
        Self { symbols, nfa, scratch }
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn scan<R: Reader>(&self, haystack: &[u8], request: &Request) -> Scan {
        let mut start = [0];
        match self.simulate::<R, READING>(haystack, request, Tracked::Start, &mut start) {
            Scan::Match([_, end]) => Scan::Match([start[0], end]),
            other => other,
        }
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn start<R: Reader>(&self, haystack: &[u8], [earliest, end]: Span) -> usize {
        match self.scan::<R>(haystack, &Request::from(earliest)) {
            Scan::Match([start, _]) => start,
            Scan::Idle(_) | Scan::Nothing => malformed(end),
        }
    }

    #[cfg_attr(debug_assertions, inline(never))]
    fn tag<R: Reader, const MANNER: Manner>(
        &self,
        haystack: &[u8],
        [at, limit]: Span,
        slots: &mut [usize],
    ) -> Option<usize> {
        self.in_passes(slots, &mut |first, some| {
            self.simulate::<R, MANNER>(
                haystack,
                &Request::from(at),
                Tracked::Slots { first, limit },
                some,
            );
        })?;
        Some(limit)
    }

    /// Gives `pass` the groups' slots, as many at a time as there is room for, and the number of the first.
    #[inline(always)]
    fn in_passes(
        &self,
        slots: &mut [usize],
        pass: &mut impl FnMut(usize, &mut [usize]),
    ) -> Option<()> {
        let (mut first, mut slots) = (0, slots.get_mut(..self.nfa.slots)?);
        while !slots.is_empty() {
            let (some, rest) =
                slots.split_at_mut_checked(self.nfa.slots_per_pass.min(slots.len()))?;
            pass(first, some);
            (first, slots) = (first + some.len(), rest);
        }
        Some(())
    }

    /// Runs the NFA, and writes the winning thread's slots to `won`.
    fn simulate<R: Reader, const MANNER: Manner>(
        &self,
        haystack: &[u8],
        request: &Request,
        tracked: Tracked,
        won: &mut [usize],
    ) -> Scan {
        let mut outcome = None;
        (self.scratch.lend)(self.scratch.words, &mut |scratch| {
            outcome = Simulation::new(&self.nfa, scratch, won.len(), tracked).and_then(
                |(mut simulation, threads)| {
                    simulation.run::<R, MANNER>(self.symbols, haystack, request, threads, won)
                },
            );
        });
        outcome.unwrap_or_else(|| malformed(Scan::Nothing))
    }
}
