//! Simulates the NFA, for patterns whose DFA would be too large.
//!
//! All threads advance together in order of priority, so a search takes time linear in the
//! haystack. Its memory is one array on the stack, whose size the compiler worked out. When there
//! are many groups, each pass follows only some of the slots: the same thread wins every time.
//!
//! A thread's ε-moves are followed depth first, with what is still to do put aside on a stack. For
//! `(a)|b` before a `b`, at position 7:
//!
//! ```text
//! at          does                     put aside
//! fork        takes its first branch   step b
//! save 0      slot 0 = 7               step b, restore slot 0
//! step a      cannot read the symbol   step b, restore slot 0
//! (restore)   slot 0 is unset again    step b
//! step b      the thread survives
//! ```

use super::request::{HeldSymbols, Request, Scan, Span, Symbols, UNSET, hold};
use super::scratch::Scratch;
use crate::around::LastContext;
use crate::reader::{Reader, by_reader};
use kleene_format::around::{self, Contexts, Numbers};
use kleene_format::cells::{bit, malformed, tail};
use kleene_format::looks::Looks;
use kleene_format::pike_vm::{Instruction, Operation, PikeVm};
use kleene_format::search::{GroupEngine, Search};

/// Finds spans.
#[derive(Clone, Copy)]
pub(super) struct SpanVm(fn(&Vm, &[u8], &Request) -> Scan, Vm);

impl SpanVm {
    #[inline]
    pub(super) const fn new(
        symbols: &'static Symbols,
        nfa: PikeVm<'static>,
        scratch: Scratch,
    ) -> Self {
        assert!(scratch.words == nfa.scratch_words(1));
        by_reader!(symbols, R => Self(Vm::scan::<R>, Vm::new(symbols, nfa, scratch)))
    }

    #[inline(always)]
    pub(super) fn symbols(&self) -> &Symbols {
        &self.1.symbols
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
#[derive(Clone, Copy)]
pub(super) struct StartVm(fn(&Vm, &[u8], Span) -> usize, Vm);

impl StartVm {
    #[inline]
    pub(super) const fn new(
        symbols: &'static Symbols,
        nfa: PikeVm<'static>,
        scratch: Scratch,
    ) -> Self {
        by_reader!(symbols, R => Self(Vm::start::<R>, SpanVm::new(symbols, nfa, scratch).1))
    }

    #[inline(always)]
    pub(super) fn start(&self, haystack: &[u8], found: Span) -> usize {
        (self.0)(&self.1, haystack, found)
    }
}

type Tag = fn(&Vm, &[u8], Span, &mut [usize]) -> Option<usize>;

/// Finds groups.
#[derive(Clone, Copy)]
pub(super) struct GroupVm(Tag, Vm);

impl GroupVm {
    #[inline]
    pub(super) const fn new(
        symbols: &'static Symbols,
        nfa: PikeVm<'static>,
        scratch: Scratch,
    ) -> Self {
        assert!(scratch.words == nfa.scratch_words(nfa.slots_per_pass));
        by_reader!(symbols, R => Self(Vm::tag::<R>, Vm::new(symbols, nfa, scratch)))
    }

    #[inline(always)]
    pub(super) fn symbols(&self) -> &Symbols {
        &self.1.symbols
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
pub struct AroundVm {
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
        contexts.check(symbols, &starts);
        let follow = by_reader!(symbols, R => Self::follow::<R> as Follow);
        Self { follow, vm: Vm::new(symbols, nfa, scratch), contexts, starts }
    }

    /// Takes the tables of a search whose engine for the groups is `Around`.
    #[must_use]
    #[inline]
    pub const fn for_groups(
        search: &Search<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
    ) -> Self {
        let GroupEngine::Around(own) = search.groups else {
            panic!("the groups have another engine")
        };
        Self::new(symbols, own, scratch)
    }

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

    fn follow<R: Reader>(
        &self,
        haystack: &[u8],
        request: &Request,
        last: &mut LastContext,
        first: usize,
        won: &mut [usize],
    ) -> bool {
        let mut vm = self.vm;
        let context = last.at::<R>((&vm.symbols, &self.contexts), haystack, request.at);
        vm.nfa.start = self.starts.get(context);
        let tracked = Tracked::Slots { first, limit: haystack.len() };
        matches!(vm.simulate::<R>(haystack, request, tracked, won), Scan::Match(_))
    }
}

#[derive(Clone, Copy)]
struct Vm {
    symbols: HeldSymbols,
    nfa: PikeVm<'static>,
    scratch: Scratch,
}

/// What the slots of a thread hold.
#[derive(Clone, Copy)]
enum Tracked {
    /// The position at which it began.
    Start,
    /// The groups' slots from this one on. Threads begin at the first position only, and end at
    /// `limit`.
    Slots { first: usize, limit: usize },
}

impl Vm {
    #[inline]
    const fn new(symbols: &'static Symbols, nfa: PikeVm<'static>, scratch: Scratch) -> Self {
        nfa.check(symbols);
        Self { symbols: hold(symbols), nfa, scratch }
    }

    fn scan<R: Reader>(&self, haystack: &[u8], request: &Request) -> Scan {
        let mut start = [0];
        match self.simulate::<R>(haystack, request, Tracked::Start, &mut start) {
            Scan::Match([_, end]) => Scan::Match([start[0], end]),
            other => other,
        }
    }

    fn start<R: Reader>(&self, haystack: &[u8], [earliest, end]: Span) -> usize {
        match self.scan::<R>(haystack, &Request::from(earliest)) {
            Scan::Match([start, _]) => start,
            Scan::Idle(_) | Scan::Nothing => malformed(end),
        }
    }

    fn tag<R: Reader>(
        &self,
        haystack: &[u8],
        [at, limit]: Span,
        slots: &mut [usize],
    ) -> Option<usize> {
        self.in_passes(slots, &mut |first, some| {
            self.simulate::<R>(haystack, &Request::from(at), Tracked::Slots { first, limit }, some);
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
    fn simulate<R: Reader>(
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
                    simulation.run::<R>(&self.symbols, haystack, request, threads, won)
                },
            );
        });
        outcome.unwrap_or_else(|| malformed(Scan::Nothing))
    }
}

/// Methods give `None` if the scratch is too small, which the compiler's bounds rule out.
struct Simulation<'a> {
    nfa: &'a PikeVm<'a>,
    tracked: Tracked,
    /// For each join, one more than the position at which it was last met.
    stamps: &'a mut [usize],
    /// Branches still to follow, and slots to restore before following them.
    pending: &'a mut [usize],
    /// Each thread's state, and then its slots.
    survivors: &'a mut [usize],
    survivors_len: usize,
}

#[derive(Clone, Copy)]
struct Position {
    at: usize,
    /// That of the next symbol.
    column: usize,
    kinds: [usize; 2],
}

impl<'a> Simulation<'a> {
    #[inline]
    fn new(
        nfa: &'a PikeVm,
        scratch: &'a mut [usize],
        slots: usize,
        tracked: Tracked,
    ) -> Option<(Self, &'a mut [usize])> {
        let (stamps, scratch) = scratch.split_at_mut_checked(nfa.joins)?;
        let (pending, scratch) = scratch.split_at_mut_checked(nfa.most_pending)?;
        let (survivors, threads) = scratch.split_at_mut_checked(nfa.list_words(slots))?;
        Some((Self { nfa, tracked, stamps, pending, survivors, survivors_len: 0 }, threads))
    }

    #[inline(always)]
    fn run<R: Reader>(
        &mut self,
        symbols: &Symbols,
        haystack: &[u8],
        request: &Request,
        mut threads: &'a mut [usize],
        won: &mut [usize],
    ) -> Option<Scan> {
        let (nfa, size) = (self.nfa, 1 + won.len());
        let (limit, restarts) = match self.tracked {
            Tracked::Start => (haystack.len(), !nfa.is_anchored),
            Tracked::Slots { limit, .. } => (limit, false),
        };
        let (mut at, mut len, mut end) = (request.at, 0, None);
        let mut behind = R::behind(symbols, haystack, at).0;
        loop {
            if at == request.at || (restarts && end.is_none()) {
                if len == 0 && at > request.pass {
                    return Some(Scan::Idle(at));
                }
                let (state, slots) = threads.get_mut(len..len + size)?.split_first_mut()?;
                *state = nfa.start;
                slots.fill(if matches!(self.tracked, Tracked::Start) { at } else { UNSET });
                len += size;
            }
            let (column, width) = R::ahead(symbols, haystack, at);
            let position = Position { at, column, kinds: nfa.looks.kinds_between(behind, column) };
            let mut waiting = threads.get_mut(..len)?;
            while let Some((thread, rest)) = waiting.split_at_mut_checked(size) {
                let (state, slots) = thread.split_first_mut()?;
                if self.follow(*state, slots, position)? {
                    won.iter_mut().zip(slots).for_each(|(to, from)| *to = *from);
                    end = Some(at);
                    break;
                }
                waiting = rest;
            }
            let is_over = self.survivors_len == 0 && (end.is_some() || !restarts);
            if is_over || at >= limit || (request.earliest && end.is_some()) {
                return Some(end.map_or(Scan::Nothing, |end| Scan::Match([request.at, end])));
            }
            core::mem::swap(&mut threads, &mut self.survivors);
            (len, self.survivors_len, behind, at) = (self.survivors_len, 0, column, at + width);
        }
    }

    /// Follows one thread's ε-moves, and keeps the steps that read the next symbol. Returns whether
    /// it accepts, which ends all threads of lower priority.
    #[inline(always)]
    fn follow(
        &mut self,
        mut state: usize,
        slots: &mut [usize],
        position: Position,
    ) -> Option<bool> {
        let (nfa, states, mut depth) = (self.nfa, self.nfa.states.as_chunks().0, 0);
        let first_slot = match self.tracked {
            Tracked::Start => nfa.slots,
            Tracked::Slots { first, .. } => first,
        };
        loop {
            let is_new = self
                .stamps
                .get_mut(state)
                .is_none_or(|stamp| core::mem::replace(stamp, position.at + 1) <= position.at);
            let Instruction { operation, argument, next } =
                Instruction::unpack(*states.get(state)?);
            match operation {
                _ if !is_new => {}
                Operation::Step if bit(tail(nfa.sets, argument), position.column) => {
                    let end = self.survivors_len + 1 + slots.len();
                    let (state, copy) =
                        self.survivors.get_mut(self.survivors_len..end)?.split_first_mut()?;
                    (*state, self.survivors_len) = (next, end);
                    match (copy, &*slots) {
                        ([to], [from]) => *to = *from,
                        (copy, slots) => {
                            copy.iter_mut().zip(slots).for_each(|(to, from)| *to = *from)
                        }
                    }
                }
                Operation::Fork => {
                    *self.pending.get_mut(depth)? = next;
                    (state, depth) = (argument, depth + 1);
                    continue;
                }
                Operation::Look if nfa.looks.holds(argument, position.kinds) => {
                    state = next;
                    continue;
                }
                Operation::Save => {
                    let nth = argument.wrapping_sub(first_slot);
                    if let Some(slot) = slots.get_mut(nth) {
                        *self.pending.get_mut(depth)? = core::mem::replace(slot, position.at);
                        *self.pending.get_mut(depth + 1)? = states.len() + nth;
                        depth += 2;
                    }
                    state = next;
                    continue;
                }
                Operation::Accept => return Some(true),
                Operation::Step | Operation::Look | Operation::Fail => {}
            }
            // An entry past the last state names a slot, and has the slot's old value beneath it.
            loop {
                let Some(top) = depth.checked_sub(1) else { return Some(false) };
                (state, depth) = (*self.pending.get(top)?, top);
                let Some(nth) = state.checked_sub(states.len()) else { break };
                depth = depth.checked_sub(1)?;
                *slots.get_mut(nth)? = *self.pending.get(depth)?;
            }
        }
    }
}
