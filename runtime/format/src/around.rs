//! What stands for look-around: a DFA over the text before a match, and one over the text after it.

use crate::cells::{Width, cell, tail};
use crate::pike_vm::PikeVm;
use crate::prefilter::NibbleSet;
use crate::symbols::Symbols;
use crate::transitions::Transitions;

headers! {
    /// An array of numbers.
    struct Numbers<'a> {
        /// Each is little-endian.
        bytes: &'a [u8],
        /// The size of one.
        width: Width,
    }

    /// A DFA whose state at a position, its *context*, is all that a match needs of the text before.
    struct Contexts<'a> {
        /// A row for each context. No match starts in context 0, or after it.
        next: Numbers<'a>,
        /// For each column that leads to the same context from everywhere, one more than that, or else 0.
        resets: Numbers<'a>,
        /// The context at the start of the text.
        first: usize,
        /// A context depends on this many symbols at most. `u32::MAX` if there is no bound.
        reach: u32,
    }

    /// A DFA that reads on from a position until it can tell whether the text there meets a condition.
    struct Oracle<'a> {
        /// A row for each state. State 0 is a no. The edge leads to an answer.
        next: Numbers<'a>,
        /// The state that is a yes.
        yes: usize,
        /// A path of more bytes than this has been in a loop. `u32::MAX` if none can.
        patience: u32,
    }

    /// A DFA that follows one start. Its rows are dead, idle, covering, ordinary and matched, in that
    /// order, and a state is the index of its row's first cell.
    struct AroundDfa<'a> {
        /// The rows, and then three cells for each question: the oracle's state, and what a yes and a
        /// no lead to. Those are states, or other questions. Each context starts in an idle state.
        table: Transitions<'a>,
        /// In such a state, if the attempt fails then no match starts before here either.
        first_covering: usize,
        /// The first of the states that mean nothing more.
        first_ordinary: usize,
        /// In such a state, a match ended one symbol ago.
        first_matched: usize,
        /// Where the questions begin.
        first_question: usize,
        /// The states that most bytes leave unchanged. Only a large target has any.
        loops: Numbers<'a>,
        /// For each of those, a [`NibbleSet`] of the other bytes.
        exits: &'a [u8],
    }

    /// An NFA that reads past a match until it is sure of it. The two slots after those of the groups
    /// are for the match's own ends.
    struct AroundVm<'a> {
        /// What tells where to start.
        contexts: Contexts<'a>,
        /// The program.
        nfa: PikeVm<'a>,
        /// Its first state for each context.
        starts: Numbers<'a>,
    }

    /// What finds the groups of such a pattern. For one inside a look-around, it first finds only where that held.
    struct AroundGroups<'a> {
        /// After its starts for the pattern, it has those for the body of each such look-around.
        vm: AroundVm<'a>,
        /// The fields of an [`InnerGroup`] for each body that must then be matched, in order.
        inner: Numbers<'a>,
    }

    /// What finds the span of a pattern with look-around. It has a fallback, unless it has a DFA that needs none.
    struct Around<'a> {
        /// For the DFA to start by.
        contexts: Contexts<'a>,
        /// For the DFA to ask.
        oracle: Oracle<'a>,
        /// What tries each start in turn, unless the search's program does.
        dfa: Option<AroundDfa<'a>>,
        /// What takes over a search in which either reads too much again.
        fallback: Option<AroundVm<'a>>,
        /// What the prefilter looks for may begin this many bytes before the match.
        lead: usize,
    }
}

/// A group, and a look-around that it is in.
#[derive(Clone, Copy)]
pub struct InnerGroup {
    /// The slot of its start.
    pub slot: usize,
    /// How many starts come before those of the body.
    pub starts: usize,
    /// The bytes before the look-around at which its body begins.
    pub bytes: usize,
    /// Or else the characters.
    pub characters: usize,
}

impl InnerGroup {
    /// As it is stored.
    #[inline]
    pub const fn pack(self) -> [usize; 4] {
        [self.slot, self.starts, self.bytes, self.characters]
    }

    /// The `nth` in an array, if it has so many.
    #[inline]
    pub fn unpack(all: &Numbers, nth: usize) -> Option<Self> {
        (4 * nth < all.len()).then(|| {
            let [slot, starts, bytes, characters] =
                core::array::from_fn(|field| all.get(4 * nth + field));
            Self { slot, starts, bytes, characters }
        })
    }
}

impl Numbers<'_> {
    /// All but the first so many.
    #[must_use]
    #[inline(always)]
    pub const fn skip(self, count: usize) -> Self {
        Self { bytes: tail(self.bytes, count * self.width.bytes()), ..self }
    }

    /// How many there are.
    #[inline(always)]
    #[allow(clippy::len_without_is_empty, reason = "nothing asks that")]
    pub const fn len(&self) -> usize {
        self.bytes.len() / self.width.bytes()
    }

    /// One of them.
    #[inline(always)]
    pub const fn get(&self, index: usize) -> usize {
        crate::by_width!(self.width, WIDTH => cell::<WIDTH>(self.bytes, index))
    }
}

impl Contexts<'_> {
    /// Panics unless there is a row for each of so many `contexts`, as long as `symbols` imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols, contexts: usize) {
        assert!(self.next.len() == contexts * symbols.columns() && self.first < contexts);
        assert!(self.resets.len() == symbols.columns());
    }
}

impl Oracle<'_> {
    /// Panics unless its rows are as long as `symbols` imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        assert!(self.next.len().is_multiple_of(symbols.columns()));
    }
}

impl AroundDfa<'_> {
    /// The bytes that may change a state, if they are few.
    #[inline]
    pub fn exits(&self, state: usize) -> Option<&NibbleSet> {
        let mut all = self.exits.as_chunks().0.iter().enumerate();
        all.find(|&(place, _)| self.loops.get(place) == state).map(|found| found.1)
    }
}

impl Around<'_> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        self.oracle.check(symbols);
        match &self.dfa {
            Some(dfa) => {
                let firsts =
                    [dfa.first_covering, dfa.first_ordinary, dfa.first_matched, dfa.first_question];
                let contexts = dfa.table.starts.len() / dfa.table.width.bytes();
                self.contexts.check(symbols, contexts);
                dfa.table.check(symbols, contexts, &firsts);
                assert!((dfa.table.cell_count() - dfa.first_question).is_multiple_of(3));
                assert!(dfa.exits.len() == dfa.loops.len() * size_of::<NibbleSet>());
            }
            None => assert!(self.fallback.is_some()),
        }
    }
}
