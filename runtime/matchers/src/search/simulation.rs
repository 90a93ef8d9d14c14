//! One run of the Pike VM, in the scratch that it has been lent.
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

use super::request::{Request, Scan, Symbols, UNSET};
use crate::reader::Reader;
use kleene_format::cells::{bit, tail};
use kleene_format::pike_vm::{Instruction, Operation, PikeVm};

/// What the slots of a thread hold.
#[derive(Clone, Copy)]
pub(super) enum Tracked {
    /// The position at which it began.
    Start,
    /// The groups' slots from this one on. Threads begin at the first position only, and end by
    /// `limit`.
    Slots { first: usize, limit: usize },
}

/// Methods give `None` if the scratch is too small, which the compiler's bounds rule out.
pub(super) struct Simulation<'a> {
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
pub(super) struct Position {
    pub(super) at: usize,
    /// The column of the next symbol.
    pub(super) column: usize,
    pub(super) kinds: [usize; 2],
}

/// How a thread is followed. It is a constant of the loop, so that no other way is linked.
pub(super) type Manner = u8;
pub(super) const READING: Manner = 0;
/// The next symbol has not come yet.
pub(super) const PEEKING: Manner = 1;
/// A match must end just at the limit, as a token does.
pub(super) const EXACTLY: Manner = 2;
/// Likewise, by an NFA with look-around, which reads on past its match.
pub(super) const EXACTLY_AROUND: Manner = 3;

/// What a thread comes to at one position.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// Its survivors, if it has any, have been kept.
    GoesOn,
    /// That ends all threads of lower priority.
    Accepts,
    /// It depends on a symbol that has not come.
    Waits,
}

impl<'a> Simulation<'a> {
    #[inline]
    pub(super) fn new(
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
    pub(super) fn run<R: Reader, const MANNER: Manner>(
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
            Tracked::Slots { .. } if MANNER == EXACTLY_AROUND => (haystack.len(), false),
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
                if self.follow::<MANNER>(*state, slots, position)? == Fate::Accepts {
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
            (len, behind, at) = (self.take_survivors(&mut threads), column, at + width);
        }
    }

    /// The least end of the matches that begin at `start`, for an NFA that reads on past a match to settle
    /// its look-ahead. The two slots of a thread are its match's start and end.
    ///
    /// The first thread to accept need not have the least end: in `a(?!bc)|ab` on `abd`, the second branch
    /// is done while the first still looks ahead. So priority goes by the end, with the least first.
    pub(super) fn least_end<R: Reader>(
        &mut self,
        symbols: &Symbols,
        haystack: &[u8],
        start: usize,
        threads: &mut [usize],
    ) -> Option<usize> {
        let threads = threads.as_chunks_mut().0;
        *threads.first_mut()? = [self.nfa.start, UNSET, UNSET];
        let (mut at, mut count, mut least) = (start, 1, UNSET);
        let mut behind = R::behind(symbols, haystack, at).0;
        while count > 0 && at <= haystack.len() {
            let (column, width) = R::ahead(symbols, haystack, at);
            let kinds = self.nfa.looks.kinds_between(behind, column);
            for [state, span @ ..] in threads.get_mut(..count)? {
                if self.follow::<READING>(*state, span, Position { at, column, kinds })?
                    == Fate::Accepts
                {
                    least = span[1];
                    break;
                }
            }
            // The threads that had an end already were followed first, so those are still in order.
            let survivors = self.survivors.get(..self.survivors_len)?.as_chunks().0;
            let ended = survivors.iter().filter(|&&[_, _, end]| end < least);
            let open = survivors
                .iter()
                .filter(|&&[_, from, end]| from == start && end == UNSET && least == UNSET);
            count = 0;
            for thread in ended.chain(open) {
                (*threads.get_mut(count)?, count) = (*thread, count + 1);
            }
            (self.survivors_len, behind, at) = (0, column, at + width);
        }
        (least != UNSET).then_some(least)
    }

    /// Makes the survivors the threads of the next position, and returns their length in words.
    #[inline(always)]
    pub(super) fn take_survivors(&mut self, threads: &mut &'a mut [usize]) -> usize {
        core::mem::swap(threads, &mut self.survivors);
        core::mem::take(&mut self.survivors_len)
    }

    /// Follows one thread's ε-moves, and keeps the steps that read the next symbol.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn follow<const MANNER: Manner>(
        &mut self,
        mut state: usize,
        slots: &mut [usize],
        position: Position,
    ) -> Option<Fate> {
        let (nfa, mut depth) = (self.nfa, 0);
        let (instructions, state_bound) = (nfa.instructions(), nfa.state_bound());
        let (first_slot, limit) = match self.tracked {
            Tracked::Start => (nfa.slots, 0),
            Tracked::Slots { first, limit } => (first, limit),
        };
        loop {
            let is_new = self
                .stamps
                .get_mut(state)
                .is_none_or(|stamp| core::mem::replace(stamp, position.at + 1) <= position.at);
            let Instruction { operation, argument, next } = instructions.get(state)?;
            match operation {
                _ if !is_new => {}
                Operation::Step if MANNER == PEEKING => return Some(Fate::Waits),
                Operation::Look
                    if MANNER == PEEKING
                        && nfa.looks.holds_anyway(argument, position.kinds[0]).is_none() =>
                {
                    return Some(Fate::Waits);
                }
                // With look-around, the slot after that of a match's start is for its end.
                Operation::Save
                    if MANNER == EXACTLY_AROUND
                        && argument == nfa.slots + 1
                        && position.at != limit => {}
                Operation::Accept if MANNER == EXACTLY && position.at < limit => {}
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
                        *self.pending.get_mut(depth + 1)? = state_bound + nth;
                        depth += 2;
                    }
                    state = next;
                    continue;
                }
                Operation::Accept => return Some(Fate::Accepts),
                Operation::Step | Operation::Look | Operation::Fail => {}
            }
            // An entry past the last state names a slot, and has the slot's old value beneath it.
            loop {
                let Some(top) = depth.checked_sub(1) else { return Some(Fate::GoesOn) };
                (state, depth) = (*self.pending.get(top)?, top);
                let Some(nth) = state.checked_sub(state_bound) else { break };
                depth = depth.checked_sub(1)?;
                *slots.get_mut(nth)? = *self.pending.get(depth)?;
            }
        }
    }
}
