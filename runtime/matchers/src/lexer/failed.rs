//! Keeps lexing linear where the DFA reads far past each token, to rule out a longer one.
//!
//! With the rules `a` and `a*b`, each token of a run of `a` is one letter, and finding that out takes
//! the whole run. But a state that has reached no token from some position never will. So a lexer
//! remembers such *failed* runs, moves them along beside its own, and stops when it falls into one,
//! after Reps. The compiler warns if more could be under way at once than there is room for.

use super::lexicon::Lexicon;
use kleene_format::dfa::DEAD;
use kleene_format::lexer::FAILED_RUNS;

#[derive(Clone, Copy)]
pub(super) struct Failed {
    /// No token ends after `at` in a run that has one of `states` there. The dead one stands for none.
    at: usize,
    states: [usize; FAILED_RUNS],
    count: usize,
    /// All of them are dead by here.
    pub(super) until: usize,
}

impl Failed {
    pub(super) const NONE: Self = Self { at: 0, states: [DEAD; FAILED_RUNS], count: 0, until: 0 };

    /// One run, which is in `state` at `at` and fails at `until`.
    #[inline(always)]
    pub(super) fn only(state: usize, at: usize, until: usize) -> Self {
        Self { at, states: [state; _], count: 1, until }
    }

    /// Whether a run that is in `state` at `at` is one of these.
    #[inline(always)]
    pub(super) fn holds(&self, state: usize, at: usize) -> bool {
        self.at == at && self.states.iter().take(self.count).any(|&failed| failed == state)
    }

    /// Reads on to `to`, or just past it if that is inside a character.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance(&mut self, lexicon: &Lexicon, bytes: &[u8], to: usize) {
        while self.at < to {
            let symbol = lexicon.symbol(bytes, self.at);
            let Some((column, len)) = symbol.filter(|_| self.count > 0 && to < self.until) else {
                (self.at, self.count) = (to, 0);
                return;
            };
            self.states
                .iter_mut()
                .take(self.count)
                .for_each(|failed| *failed = lexicon.step(*failed, column));
            self.at += len;
        }
    }

    /// Adds the only run of `other`. It takes the place of one that has died, or has fallen into another.
    #[inline(always)]
    pub(super) fn add(&mut self, lexicon: &Lexicon, bytes: &[u8], other: &Self) {
        self.advance(lexicon, bytes, other.at);
        let is_needed = |&(place, &failed): &(usize, &usize)| {
            failed != DEAD && self.states.iter().take(place).all(|&earlier| earlier != failed)
        };
        let place = self.states.iter().take(self.count).enumerate().take_while(is_needed).count();
        if let Some(slot) = self.states.get_mut(place).filter(|_| self.at == other.at) {
            (*slot, self.count) = (other.states[0], self.count.max(place + 1));
        }
        self.until = self.until.max(other.until);
    }
}
