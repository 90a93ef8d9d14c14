//! A pattern, or the beginning of one, as a sequence of repeated classes.

use crate::decoder::Decoder;
use crate::tagged_dfa::TaggedDfa;

/// Bit `n` of a symbol's value says whether it is in class `n`.
pub const MAX_CLASSES: usize = 7;
/// Stands for a class that has no members.
pub const NO_CLASS: u8 = MAX_CLASSES as u8;

headers! {
    /// What finds matches, or where they may start, in a block of text at once.
    struct Sequence<'a> {
        /// Gives each symbol its classes.
        decoder: Decoder<'a>,
        /// How many there are.
        classes: u8,
        /// No match starts just after a member of this class.
        not_after: u8,
        /// No match ends just before a member of this one.
        not_before: u8,
        /// Packed [`Step`]s that every match begins with, the last first.
        filter: &'a [u8],
        /// The class that does not come just after those.
        not_after_filter: u8,
        /// Packed [`Step`]s that are the whole pattern, and never need to give a symbol back. If there
        /// are none, an engine must find the match.
        steps: &'a [u8],
    }

    /// What finds the groups of a match, where they begin and end between the runs of a sequence.
    struct Fields<'a> {
        /// Each byte's classes. If symbols are characters, only those of ASCII count.
        values: &'a [u8; 256],
        /// How many there are.
        classes: u8,
        /// Each a packed [`Field`].
        fields: &'a [u8],
        /// For other characters, and CPUs without vectors.
        otherwise: TaggedDfa<'a>,
    }
}

impl Sequence<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        self.decoder.check();
        assert!(self.classes <= NO_CLASS && !self.filter.is_empty());
        assert!(self.filter.len().is_multiple_of(Step::SIZE));
        assert!(self.steps.len().is_multiple_of(Step::SIZE));
    }
}

/// A run of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// Its number.
    pub class: u8,
    /// The symbols that it must have.
    pub required: u8,
    /// The symbols that it may have beyond those.
    pub optional: u8,
}

impl Step {
    /// The bytes in a packed step.
    pub const SIZE: usize = 3;
    /// Stands for any count that is more than a block holds. In a [`Field`], it stands for no bound.
    pub const MANY: u8 = u8::MAX;

    /// As it is stored.
    #[inline]
    pub const fn pack(self) -> [u8; Self::SIZE] {
        [self.class, self.required, self.optional]
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack([class, required, optional]: [u8; Self::SIZE]) -> Self {
        Self { class, required, optional }
    }
}

/// A run, the slots at its two ends, and perhaps one more symbol.
#[derive(Clone, Copy)]
pub struct Field {
    /// It never needs to give a symbol back.
    pub run: Step,
    /// Numbered as the registers of a tagged DFA are.
    pub slots: [u8; 2],
    /// The class of the symbol that follows, or [`NO_CLASS`] if the next field does.
    pub separator: u8,
}

impl Field {
    /// The bytes in a packed field.
    pub const SIZE: usize = 6;
    /// The run of a field that reads nothing, and only writes slots.
    pub const NO_RUN: Step = Step { class: NO_CLASS, required: 0, optional: 0 };

    /// As it is stored.
    #[inline]
    pub const fn pack(self) -> [u8; Self::SIZE] {
        let ([class, required, optional], [start, end]) = (self.run.pack(), self.slots);
        [class, required, optional, start, end, self.separator]
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(packed: &[u8; Self::SIZE]) -> Self {
        let run = Step { class: packed[0], required: packed[1], optional: packed[2] };
        Self { run, slots: [packed[3], packed[4]], separator: packed[5] }
    }
}
