//! Simulates the NFA, for patterns whose DFA would be too large.
//!
//! All threads advance together in order of priority, so a search takes time linear in the
//! haystack. Its memory is one array on the stack, whose size the compiler worked out. When there
//! are many groups, each pass follows only some of the slots: the same thread wins every time.

use super::reader::{Reader, Symbols};
use super::{Engine, Forward, Request, Scan, Seeker, Span, Tagger, UNSET};
use crate::tables::{Section, bit, cell, tail};

/// Lends a zeroed array of the given number of words. It is a function so that only the call that
/// needs the stack pays for it, and `Regex` needs no parameter for its size.
pub type Scratch = fn(usize, &mut dyn FnMut(&mut [usize]));

/// The [`Scratch`] that macros emit.
#[inline(never)]
pub fn with_scratch<const WORDS: usize>(_: usize, task: &mut dyn FnMut(&mut [usize])) {
    task(&mut [0; WORDS]);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pike {
    states: &'static [[u8; 8]],
    /// A set of classes for each step.
    sets: &'static [u8],
    /// For each assertion and kind behind, the kinds ahead for which it holds.
    looks: &'static [u8],
    /// Each column's kind ahead, and in the high half its kind behind.
    kinds: &'static [u8],
    start: usize,
    /// Only states with several ways in can be met twice. They come first.
    joins: usize,
    most_threads: usize,
    most_pending: usize,
    slot_count: usize,
    slots_per_pass: usize,
    is_anchored: bool,
    scratch: Scratch,
}

/// The operations, in the low three bits of a state.
const STEP: u32 = 0;
const FORK: u32 = 1;
const LOOK: u32 = 2;
const SAVE: u32 = 3;
const ACCEPT: u32 = 4;

/// What threads carry.
#[derive(Clone, Copy)]
enum Cargo {
    /// The position at which each began.
    Start,
    /// The slots from this one on. Threads begin at the first position only, and end at `limit`.
    Slots { first: usize, limit: usize },
}

pub(super) fn scan<R: Reader>(forward: &Forward, haystack: &[u8], request: Request) -> Scan {
    let Engine::Nfa(pike) = &forward.engine else { return Scan::Nothing };
    pike.find::<R>(&forward.symbols, haystack, request)
}

pub(super) fn seek<R: Reader>(seeker: &Seeker, haystack: &[u8], [at, end]: Span) -> usize {
    let Engine::Nfa(pike) = &seeker.engine else { return end };
    match pike.find::<R>(
        &seeker.symbols,
        haystack,
        Request { at, pass: usize::MAX, earliest: false },
    ) {
        Scan::Match([start, _]) => start,
        _ => end,
    }
}

pub(super) fn tag<R: Reader>(
    tagger: &Tagger,
    haystack: &[u8],
    [at, limit]: Span,
    slots: &mut [usize],
) -> Option<usize> {
    let Some(Engine::Nfa(pike)) = &tagger.engine else { return None };
    let (request, per_pass) =
        (Request { at, pass: usize::MAX, earliest: false }, pike.slots_per_pass.max(1));
    let (mut first, mut slots) = (0, slots.get_mut(..pike.slot_count)?);
    while !slots.is_empty() {
        let (some, rest) = slots.split_at_mut_checked(per_pass.min(slots.len()))?;
        pike.simulate::<R>(&tagger.symbols, haystack, request, Cargo::Slots { first, limit }, some);
        (first, slots) = (first + per_pass, rest);
    }
    Some(limit)
}

impl Pike {
    #[inline]
    pub(super) const fn read(mut section: Section, scratch: Scratch) -> Self {
        Self {
            states: section.rows(),
            sets: section.bytes(),
            looks: section.bytes(),
            kinds: section.bytes(),
            start: section.number(),
            joins: section.number(),
            most_threads: section.number(),
            most_pending: section.number(),
            slot_count: section.number(),
            slots_per_pass: section.number(),
            is_anchored: section.flag(),
            scratch,
        }
    }

    fn find<R: Reader>(&self, symbols: &Symbols, haystack: &[u8], request: Request) -> Scan {
        let mut start = [0];
        match self.simulate::<R>(symbols, haystack, request, Cargo::Start, &mut start) {
            Scan::Match([_, end]) => Scan::Match([start[0], end]),
            other => other,
        }
    }

    /// Runs the NFA, and writes what the winning thread carries to `won`.
    fn simulate<R: Reader>(
        &self,
        symbols: &Symbols,
        haystack: &[u8],
        request: Request,
        cargo: Cargo,
        won: &mut [usize],
    ) -> Scan {
        // A thread is its state and its cargo. A list has room for one more, which is starting.
        let list = (self.most_threads + 1) * (1 + won.len());
        let mut outcome = None;
        (self.scratch)(self.joins + self.most_pending + 2 * list, &mut |scratch| {
            outcome = Simulation::new(self, scratch, list, cargo).and_then(
                |(mut simulation, threads)| {
                    simulation.run::<R>(symbols, haystack, request, threads, won)
                },
            );
        });
        outcome.unwrap_or(Scan::Nothing)
    }
}

/// Methods give `None` if the scratch is too small, which the compiler's bounds rule out.
struct Simulation<'a> {
    pike: &'a Pike,
    cargo: Cargo,
    /// For each join, one more than the position at which it was last met.
    stamps: &'a mut [usize],
    /// Branches still to follow, and slots to restore before following them.
    pending: &'a mut [usize],
    survivors: &'a mut [usize],
    survivors_len: usize,
}

/// A position, and the symbols around it.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    class: usize,
    kind_behind: usize,
    kind_ahead: usize,
}

impl<'a> Simulation<'a> {
    fn new(
        pike: &'a Pike,
        scratch: &'a mut [usize],
        list: usize,
        cargo: Cargo,
    ) -> Option<(Self, &'a mut [usize])> {
        let (stamps, scratch) = scratch.split_at_mut_checked(pike.joins)?;
        let (pending, scratch) = scratch.split_at_mut_checked(pike.most_pending)?;
        let (survivors, threads) = scratch.split_at_mut_checked(list)?;
        Some((Self { pike, cargo, stamps, pending, survivors, survivors_len: 0 }, threads))
    }

    #[inline(always)]
    fn run<R: Reader>(
        &mut self,
        symbols: &Symbols,
        haystack: &[u8],
        request: Request,
        mut threads: &'a mut [usize],
        won: &mut [usize],
    ) -> Option<Scan> {
        let (pike, size) = (self.pike, 1 + won.len());
        let (limit, restarts) = match self.cargo {
            Cargo::Start => (haystack.len(), !pike.is_anchored),
            Cargo::Slots { limit, .. } => (limit, false),
        };
        let (mut at, mut len, mut end) = (request.at, 0, None);
        let mut behind = R::behind(symbols, haystack, at).0;
        loop {
            if at == request.at || (restarts && end.is_none()) {
                if len == 0 && at > request.pass {
                    return Some(Scan::Idle(at));
                }
                let (state, cargo) = threads.get_mut(len..len + size)?.split_first_mut()?;
                *state = pike.start;
                cargo.fill(if matches!(self.cargo, Cargo::Start) { at } else { UNSET });
                len += size;
            }
            let (class, width) = R::ahead(symbols, haystack, at);
            let place = Place {
                at,
                class,
                kind_behind: cell::<1>(pike.kinds, behind) >> 4,
                kind_ahead: cell::<1>(pike.kinds, class) & 7,
            };
            let mut waiting = threads.get_mut(..len)?;
            while let Some((thread, rest)) = waiting.split_at_mut_checked(size) {
                let (state, cargo) = thread.split_first_mut()?;
                if self.follow(*state, cargo, place)? {
                    won.iter_mut().zip(cargo).for_each(|(to, from)| *to = *from);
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
            (len, self.survivors_len, behind, at) = (self.survivors_len, 0, class, at + width);
        }
    }

    /// Follows one thread's ε-moves, and keeps the steps that read the next symbol. Returns whether
    /// it accepts, which ends all threads of lower priority.
    #[inline(always)]
    fn follow(&mut self, mut state: usize, cargo: &mut [usize], place: Place) -> Option<bool> {
        let (pike, mut depth) = (self.pike, 0);
        let first_slot = match self.cargo {
            Cargo::Start => pike.slot_count,
            Cargo::Slots { first, .. } => first,
        };
        loop {
            let is_new = self
                .stamps
                .get_mut(state)
                .is_none_or(|stamp| core::mem::replace(stamp, place.at + 1) <= place.at);
            let code = u64::from_le_bytes(*pike.states.get(state)?);
            let (argument, next) = ((code as u32 >> 3) as usize, (code >> 32) as usize);
            match code as u32 & 7 {
                _ if !is_new => {}
                STEP if bit(tail(pike.sets, argument), place.class) => {
                    let end = self.survivors_len + 1 + cargo.len();
                    let (state, copy) =
                        self.survivors.get_mut(self.survivors_len..end)?.split_first_mut()?;
                    (*state, self.survivors_len) = (next, end);
                    match (copy, &*cargo) {
                        ([to], [from]) => *to = *from,
                        (copy, cargo) => {
                            copy.iter_mut().zip(cargo).for_each(|(to, from)| *to = *from)
                        }
                    }
                }
                FORK => {
                    *self.pending.get_mut(depth)? = next;
                    (state, depth) = (argument, depth + 1);
                    continue;
                }
                LOOK if bit(tail(pike.looks, argument + place.kind_behind), place.kind_ahead) => {
                    state = next;
                    continue;
                }
                SAVE => {
                    let nth = argument.wrapping_sub(first_slot);
                    if let Some(slot) = cargo.get_mut(nth) {
                        *self.pending.get_mut(depth)? = core::mem::replace(slot, place.at);
                        *self.pending.get_mut(depth + 1)? = pike.states.len() + nth;
                        depth += 2;
                    }
                    state = next;
                    continue;
                }
                ACCEPT => return Some(true),
                _ => {}
            }
            // An entry past the last state names a slot, and has the slot's old value beneath it.
            loop {
                let Some(top) = depth.checked_sub(1) else { return Some(false) };
                (state, depth) = (*self.pending.get(top)?, top);
                let Some(nth) = state.checked_sub(pike.states.len()) else { break };
                depth = depth.checked_sub(1)?;
                *cargo.get_mut(nth)? = *self.pending.get(depth)?;
            }
        }
    }
}
