//! Gives the bit-parallel NFA its turn, where attempts keep failing.
//!
//! That NFA reads each byte once however many starts overlap, but tells only where the first match ends. So it
//! is worth running only once attempts have wasted more steps than it would have taken.

use super::bit_parallel::BitParallel;
use super::request::{Request, Scan, Skip, Span, Symbols};
use crate::utf8;

/// Waste is forgotten at one step for so many filtered bytes, so that attempts get another chance.
const FORGETTING: usize = 16;
/// The most wasted steps that are remembered.
const MAX_WASTE: isize = 1024;
/// The most that is remembered of what attempts have saved, as a multiple of the patience.
const MAX_SAVING: isize = 256;
/// What beginning an attempt costs, in steps.
const SET_UP: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct StartFilter {
    pub(super) nfa: BitParallel,
    pub(super) symbols: &'static Symbols,
    /// The steps that attempts may waste before the NFA is run.
    pub(super) patience: isize,
    /// The most bytes in a match.
    pub(super) max_len: usize,
}

/// What the searches of one iterator pass on to each other.
#[derive(Clone, Copy, Default)]
pub(super) struct FilterState {
    /// The steps that failed attempts took, less what the NFA would have.
    waste: isize,
    /// The NFA has read this far, and found that a match may start before here.
    filtered_to: usize,
}

/// No match of at most `max_len` bytes that ends at `end` or later, and starts at `from` or later, starts
/// before this.
#[inline(always)]
pub(super) fn earliest_start(haystack: &[u8], [from, end]: Span, max_len: usize) -> usize {
    from.max(utf8::floor(haystack, end.saturating_sub(max_len)))
}

impl StartFilter {
    /// Skips nothing while attempts are doing well, or in text that it has read already.
    #[inline(always)]
    pub(super) fn skip(&self, haystack: &[u8], request: &Request, state: &mut FilterState) -> Skip {
        let mut at = request.at;
        if state.waste >= self.patience && at >= state.filtered_to {
            let reached = match self.nfa.scan(self.symbols, haystack, request) {
                Scan::Match(found) if request.earliest && self.nfa.is_exact => {
                    return Skip::Decided(Some(found));
                }
                Scan::Match(found @ [_, end]) => {
                    (at, state.filtered_to) = (earliest_start(haystack, found, self.max_len), end);
                    end
                }
                Scan::Idle(idle) => {
                    at = idle;
                    idle
                }
                Scan::Nothing => return Skip::Decided(None),
            };
            state.waste =
                state.waste.saturating_sub_unsigned(1 + (reached - request.at) / FORGETTING).max(0);
        }
        Skip::To(at, state.filtered_to)
    }

    /// Notes an attempt that failed after so many `steps`, and spared the NFA so many `bytes`. The NFA too
    /// would have had to be set up for the first.
    #[inline(always)]
    pub(super) fn charge(
        &self,
        state: &mut FilterState,
        steps: usize,
        bytes: usize,
        is_first: bool,
    ) {
        let wasted = state.waste.saturating_add_unsigned(steps + if is_first { 0 } else { SET_UP });
        let waste = wasted.saturating_sub_unsigned(bytes.saturating_mul(self.nfa.steps_a_byte));
        state.waste = waste.min(MAX_WASTE).max(-MAX_SAVING * self.patience);
    }
}

impl FilterState {
    /// Has the NFA run next, unless it has already read past `start`. Returns whether it will.
    #[inline(always)]
    pub(super) fn take_over(&mut self, start: usize) -> bool {
        let is_new = start >= self.filtered_to;
        if is_new {
            self.waste = MAX_WASTE;
        }
        is_new
    }
}
