//! A pattern, or the beginning of one, as a sequence of repeated classes.

use crate::decoder::Decoder;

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
    /// Stands for any count that is more than a block holds.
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
