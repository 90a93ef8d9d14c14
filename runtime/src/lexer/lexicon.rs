//! A lexer's tables, and the search for the longest token.

use crate::dfa::machine::Machine;
use crate::tables::{Section, tail};

/// The tables of a `lexer!`.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    machine: Machine,
}

impl Lexicon {
    /// Reads a lexer's two sections.
    #[must_use]
    pub const fn read(machine: Section, _kernel: Section) -> Self {
        Self { machine: Machine::read(machine) }
    }

    /// The end and the rule of the longest token at `at`.
    #[inline(always)]
    pub fn longest(&self, bytes: &[u8], at: usize) -> Option<(usize, usize)> {
        let (len, state) = self.machine.longest_prefix(tail(bytes, at))?;
        Some((at + len, self.machine.step(state, self.machine.columns.wrapping_sub(1))))
    }
}
