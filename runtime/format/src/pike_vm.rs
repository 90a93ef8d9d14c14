//! An NFA as a program for Pike's virtual machine, and the memory that running it takes.

use crate::looks::Looks;
use crate::symbols::Symbols;
use crate::target::IS_LARGE;

headers! {
    /// The program and its bounds.
    struct PikeVm<'a> {
        /// An [`Instruction`] for each of the `listed` states, and then two for each block of [`Copies`].
        states: &'a [u8],
        /// Whether each of the two numbers in an instruction takes two bytes, and not four.
        is_narrow: bool,
        /// The states that are in no such block. On a small target that is all.
        listed: u32,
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
        let (states, size) = (self.state_bound(), Instruction::size(self.is_narrow));
        assert!((self.states.len() - self.listed as usize * size).is_multiple_of(2 * size));
        assert!(IS_LARGE || states == self.listed as usize);
        assert!(self.start < states && self.joins <= states && self.most_threads <= states);
        assert!(self.sets.len().is_multiple_of(symbols.columns().div_ceil(8)));
        assert!(self.slots_per_pass > 0);
    }

    /// Every state's number is less than this.
    #[inline(always)]
    pub const fn state_bound(&self) -> usize {
        let listed = self.listed as usize;
        let rest = if IS_LARGE {
            self.states.len() / Instruction::size(self.is_narrow) - listed
        } else {
            0
        };
        listed + rest / 2 * Copies::BLOCK
    }

    /// How many states it has.
    #[inline]
    pub fn state_count(&self) -> usize {
        let listed = self.listed as usize;
        let blocks = (listed + 1..).step_by(2).map_while(|place| self.instructions().stored(place));
        listed + blocks.map(|odd| odd.next / 2).sum::<usize>()
    }

    /// Its instructions, as a value that a loop can keep in registers.
    #[inline(always)]
    pub const fn instructions(&self) -> Instructions<'_> {
        Instructions {
            stored: self.states,
            is_narrow: self.is_narrow,
            listed: self.listed as usize,
        }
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

/// The instructions of a [`PikeVm`].
#[derive(Clone, Copy)]
pub struct Instructions<'a> {
    stored: &'a [u8],
    is_narrow: bool,
    listed: usize,
}

impl Instructions<'_> {
    /// What a state does.
    #[inline(always)]
    pub fn get(self, state: usize) -> Option<Instruction> {
        match state.checked_sub(self.listed) {
            Some(nth) if IS_LARGE => {
                let place = self.listed + nth / Copies::BLOCK * 2 + nth % 2;
                Some(Copies::instruction(self.stored(place)?, nth % Copies::BLOCK, state))
            }
            _ => self.stored(state),
        }
    }

    #[inline(always)]
    fn stored(self, place: usize) -> Option<Instruction> {
        let numbers = if self.is_narrow {
            let both = u32::from_le_bytes(*self.stored.as_chunks().0.get(place)?);
            [both & 0xFFFF, both >> 16]
        } else {
            let both = u64::from_le_bytes(*self.stored.as_chunks().0.get(place)?);
            [both as u32, (both >> 32) as u32]
        };
        Some(Instruction::unpack(numbers))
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
    /// The bytes that one is stored in.
    #[inline(always)]
    pub const fn size(is_narrow: bool) -> usize {
        if is_narrow { 4 } else { 8 }
    }

    /// The two numbers that it is stored as.
    #[inline]
    pub const fn pack(self) -> [u32; 2] {
        [(self.argument as u32) << 3 | self.operation as u32, self.next as u32]
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack([code, next]: [u32; 2]) -> Self {
        let operation = match code & 7 {
            0 => Operation::Step,
            1 => Operation::Fork,
            2 => Operation::Look,
            3 => Operation::Save,
            4 => Operation::Accept,
            _ => Operation::Fail,
        };
        Self { operation, argument: (code >> 3) as usize, next: next as usize }
    }
}

/// The states of a counted repeat of one class, which differ only in their numbers, in blocks that each stand for many.
///
/// A state leads to the one before it, and the first of a block leads out. In `x{0,9}` steps alternate with forks, which all
/// have one exit. In `x{9}` there are only steps.
pub struct Copies;

impl Copies {
    /// The most states in a block.
    pub const BLOCK: usize = 64;

    /// What is stored for the even states of a block and for the odd ones. It has `len`, of which this step is the first. Any forks
    /// have this exit, and prefer it if they are lazy.
    #[inline]
    pub const fn pack(
        first: Instruction,
        fork: Option<(usize, bool)>,
        len: usize,
    ) -> [Instruction; 2] {
        let odd = match fork {
            Some((argument, is_lazy)) => Instruction {
                operation: Operation::Fork,
                argument,
                next: 2 * len + is_lazy as usize,
            },
            None => Instruction { next: 2 * len, ..first },
        };
        [first, odd]
    }

    /// What a state does that is the `nth` of its block, from what is stored for it.
    #[inline(always)]
    const fn instruction(
        stored @ Instruction { operation, argument, next }: Instruction,
        nth: usize,
        state: usize,
    ) -> Instruction {
        match operation {
            Operation::Fork if next % 2 == 0 => {
                Instruction { operation, argument: state - 1, next: argument }
            }
            _ if nth == 0 => stored,
            _ => Instruction { next: state - 1, ..stored },
        }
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
