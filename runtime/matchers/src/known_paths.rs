//! Remembers long paths of a DFA, so that a later path can stop as soon as it falls into one of them.
//!
//! A lexer, an iterator and a look-ahead each start a DFA again and again, and each path may read far. With
//! the rules `a` and `a*b`, every token of `aaa…` is one letter, and finding that out takes the whole text.
//! But two paths that are in the same state at the same position end alike. So the earlier paths are moved
//! along beside the present one, after Reps:
//!
//! ```text
//! position      1       2       3       4   ..   end
//! first path    token   in a*   in a*   in a*    no longer token: remembered
//! second path           token   in a*            where the first is too, so it stops
//! ```
//!
//! There is room for [`KNOWN_PATHS`]. The compiler finds whether more can be under way at once, and how far
//! a path must read to be worth remembering, which is called the patience.

use kleene_format::dfa::{DEAD, KNOWN_PATHS};

/// A DFA, and the text that it runs over.
pub(crate) trait Steps {
    /// The column and the length of the symbol at `at`, unless no path can read what is there.
    fn symbol(&self, at: usize) -> Option<(usize, usize)>;

    fn step(&self, state: usize, column: usize) -> usize;

    /// Whether a path in `state` has come to its end.
    #[inline(always)]
    fn is_over(&self, state: usize) -> bool {
        state == DEAD
    }
}

/// Paths whose ends are known, and the states that they are in at one position.
///
/// Each has an answer. For an oracle that may be yes. A lexer and an iterator remember only failures.
#[derive(Clone, Copy)]
pub(crate) struct KnownPaths<const ROOM: usize = KNOWN_PATHS> {
    pub(crate) at: usize,
    /// Every one of them is over by this position.
    pub(crate) until: usize,
    count: u16,
    /// A bit for each path whose answer is yes.
    answers: u16,
    states: [u32; ROOM],
}

impl Default for KnownPaths {
    #[inline(always)]
    fn default() -> Self {
        Self::NONE
    }
}

impl<const ROOM: usize> KnownPaths<ROOM> {
    pub(crate) const NONE: Self = Self { at: 0, until: 0, count: 0, answers: 0, states: [0; _] };

    /// Takes on the paths of one with other room. There must be room here for them all.
    #[inline(always)]
    pub(crate) fn copy_from<const OTHER: usize>(&mut self, other: &KnownPaths<OTHER>) {
        (self.at, self.until, self.count, self.answers) =
            (other.at, other.until, other.count, other.answers);
        for place in 0..const { if ROOM < OTHER { ROOM } else { OTHER } } {
            self.states[place] = other.states[place];
        }
    }

    /// One path, which is in `state` at `at`, and has its answer by `until`.
    #[inline(always)]
    pub(crate) fn only(state: usize, [at, until]: [usize; 2], is_yes: bool) -> Self {
        Self { at, until, count: 1, answers: is_yes.into(), states: [state as u32; _] }
    }

    /// The answer of a path that is in `state` at `at`, if it has fallen into one of these.
    #[inline(always)]
    pub(crate) fn answer(&self, state: usize, at: usize) -> Option<bool> {
        if self.at != at {
            return None;
        }
        let mut states = self.states.iter().take(self.count.into());
        Some(self.answers >> states.position(|&known| known as usize == state)? & 1 != 0)
    }

    /// Moves the paths on to `to`, or just past it if that is inside a character.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&mut self, dfa: &impl Steps, to: usize) {
        if to >= self.until {
            (self.at, self.count) = (to, 0);
        }
        while self.at < to {
            let Some((column, len)) = dfa.symbol(self.at) else { return };
            for state in self.states.iter_mut().take(self.count.into()) {
                *state = dfa.step(*state as usize, column) as u32;
            }
            self.at += len;
        }
    }

    /// Adds the [`only`](Self::only) path of `new`, as it is at `at`. It takes the place of one that is over,
    /// or has fallen into another. Returns whether there was such a place, or a free one.
    #[inline(always)]
    pub(crate) fn add(&mut self, dfa: &impl Steps, new: &mut Self, mut at: usize) -> bool {
        for paths in [&mut *self, new] {
            paths.advance(dfa, at);
            at = paths.at;
        }
        let is_needed = |&(place, &state): &(usize, &u32)| {
            !dfa.is_over(state as usize)
                && self.states.iter().take(place).all(|&earlier| earlier != state)
        };
        let place =
            self.states.iter().take(self.count.into()).enumerate().take_while(is_needed).count();
        let Some(state) = self.states.get_mut(place) else { return false };
        if new.count > 0 && new.at == self.at {
            (*state, self.answers) =
                (new.states[0], self.answers & !(1 << place) | new.answers << place);
            (self.count, self.until) =
                (self.count.max(place as u16 + 1), self.until.max(new.until));
        }
        true
    }
}
