//! An NFA as a program for Pike's virtual machine, and the memory that running it takes.

use crate::looks::Looks;
use crate::symbols::Symbols;

headers! {
    /// The program and its bounds.
    struct PikeVm<'a> {
        /// Each a packed [`Instruction`].
        states: &'a [u8],
        /// Bit sets of columns, for the steps.
        sets: &'a [u8],
        /// For the assertions.
        looks: Looks<'a>,
        /// The first state.
        start: usize,
        /// Only states with several ways in can be met twice. They come first.
        joins: usize,
        /// The most threads that survive one symbol.
        most_threads: usize,
        /// The most words that following one thread's ε-moves puts aside.
        most_pending: usize,
        /// Two for each group after group 0.
        slots: usize,
        /// How many of them one pass finds.
        slots_per_pass: usize,
        /// Whether a match can start only at the start of the haystack.
        is_anchored: bool,
    }
}

impl PikeVm<'_> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        self.looks.check(symbols);
        let states = self.states.len() / Instruction::SIZE;
        assert!(self.states.len() == states * Instruction::SIZE);
        assert!(self.start < states && self.joins <= states && self.most_threads <= states);
        assert!(self.sets.len().is_multiple_of(symbols.columns().div_ceil(8)));
        assert!(self.slots_per_pass > 0);
    }

    /// The words in a list of threads, each its state and `slots` positions. There is room for one
    /// more, which is starting.
    #[inline(always)]
    pub const fn list_words(&self, slots: usize) -> usize {
        (self.most_threads + 1) * (1 + slots)
    }

    /// The words for a mark on each join, for what is put aside, and for two lists.
    #[inline(always)]
    pub const fn scratch_words(&self, slots: usize) -> usize {
        self.joins + self.most_pending + 2 * self.list_words(slots)
    }
}

/// What a state of the NFA does, and with what argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Reads a symbol of the set at this offset in `sets`.
    Step,
    /// Prefers an ε-move to this state.
    Fork,
    /// Makes an ε-move where the assertion at this offset in `truths` holds.
    Look,
    /// Makes an ε-move that writes the position to this slot.
    Save,
    /// Ends a match.
    Accept,
    /// Goes nowhere.
    Fail,
}

/// One state of the NFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// What it does.
    pub operation: Operation,
    /// Less than 2²⁹.
    pub argument: usize,
    /// Where it then goes.
    pub next: usize,
}

impl Instruction {
    /// The bytes in a packed instruction.
    pub const SIZE: usize = 8;

    /// As it is stored.
    #[inline]
    pub const fn pack(self) -> [u8; Self::SIZE] {
        ((self.next as u64) << 32 | (self.argument as u64) << 3 | self.operation as u64)
            .to_le_bytes()
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(bytes: [u8; Self::SIZE]) -> Self {
        let code = u64::from_le_bytes(bytes);
        let operation = match code as u8 & 7 {
            0 => Operation::Step,
            1 => Operation::Fork,
            2 => Operation::Look,
            3 => Operation::Save,
            4 => Operation::Accept,
            _ => Operation::Fail,
        };
        Self { operation, argument: (code as u32 >> 3) as usize, next: (code >> 32) as usize }
    }
}

#[cfg(test)]
mod tests {
    use super::Instruction;
    use super::Operation::*;

    #[test]
    fn an_instruction_unpacks_as_it_was() {
        for operation in [Step, Fork, Look, Save, Accept, Fail] {
            let instruction = Instruction { operation, argument: (1 << 29) - 1, next: 999_999 };
            assert_eq!(Instruction::unpack(instruction.pack()), instruction);
        }
    }
}
