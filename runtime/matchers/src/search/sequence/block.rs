//! One block of text as a bit set for each class, and a sequence's steps over those.
//!
//! The first byte is the highest bit, so a shift or a carry moves backwards through the text. The
//! filter takes its steps from the last to the first, and ends with every place where a match could
//! start. For `[a-z]{2,} [0-9]`:
//!
//! ```text
//! text                     a 1 abc 2 de
//! before [0-9]             001000001000
//! before a space           010000010000    a shift, and the bits of the class
//! before [a-z]*            110011110000    the carry of an addition
//! before [a-z]{2}          000011000000    two shifts
//! ```
//!
//! What follows the block is unknown, so a shift brings in a 1.

use crate::decoder::{Continuations, decode, decode_by_words, plane};
use crate::skip::NoVectors;
use crate::vector::{BLOCK, Buffer, Vector};
use kleene_format::decoder::Decoder;
use kleene_format::sequence::{MAX_CLASSES, Sequence, Step};

/// Reverses each eight lanes. Swapping the bytes of their bits does the rest.
const BACKWARDS: [u8; 16] = [7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8];

/// Vectors, or words, which find the classes of a block.
pub(super) trait Classify: Copy {
    fn decode(
        self,
        decoder: &Decoder,
        text: &[u8],
        values: &mut [u8; BLOCK],
    ) -> Option<Continuations>;
    /// A class's bits among the values that `decode` gave, the first highest.
    fn members(self, values: &[u8; BLOCK], class: u8) -> u64;
}

impl<V: Vector> Classify for V {
    #[inline(always)]
    fn decode(
        self,
        decoder: &Decoder,
        text: &[u8],
        values: &mut [u8; BLOCK],
    ) -> Option<Continuations> {
        let continuations = decode(self, decoder, text, 0, values)?;
        for part in values.chunks_exact_mut(V::LANES) {
            self.store(self.lookup(self.load(part), self.table(&BACKWARDS)), part);
        }
        Some(continuations)
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn members(self, values: &[u8; BLOCK], class: u8) -> u64 {
        let mut all = 0;
        for (nth, part) in values.chunks_exact(V::LANES).enumerate() {
            all |= self.bits(self.load(part), class) << (nth * V::LANES);
        }
        all.swap_bytes()
    }
}

impl Classify for NoVectors {
    #[inline(always)]
    fn decode(
        self,
        decoder: &Decoder,
        text: &[u8],
        values: &mut [u8; BLOCK],
    ) -> Option<Continuations> {
        decode_by_words(decoder, text, values)
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn members(self, values: &[u8; BLOCK], class: u8) -> u64 {
        plane(values, class).reverse_bits()
    }
}

pub(super) struct Block {
    /// A character's bit is that of its first byte.
    members: [u64; MAX_CLASSES + 1],
    continuations: u64,
    /// The bytes whose classes are certain. A character that runs past the block may be invalid.
    known: usize,
}

/// What the steps make of one start.
pub(super) enum Outcome {
    Match(usize),
    /// No match starts here, nor at any other position up to this one.
    Failure(usize),
    PastBlock,
}

/// The bits from position `at` on. It is within the block.
#[inline(always)]
pub(super) const fn from(at: usize) -> u64 {
    u64::MAX >> (at % BLOCK)
}

impl Block {
    pub(super) const EMPTY: Self = Self { members: [0; _], continuations: 0, known: 0 };

    /// `None` if the text is not UTF-8, and should be.
    #[inline(always)]
    pub(super) fn read(
        &mut self,
        cpu: impl Classify,
        sequence: &Sequence,
        text: &[u8],
    ) -> Option<()> {
        let mut values = Buffer([0; BLOCK]);
        let continuations = cpu.decode(&sequence.decoder, text, &mut values.0)?;
        let in_text = if text.len() < BLOCK { !from(text.len()) } else { u64::MAX };
        for (class, members) in (0..sequence.classes).zip(&mut self.members) {
            *members = cpu.members(&values.0, class) & in_text;
        }
        self.continuations = match continuations.in_block {
            0 => 0,
            some => some.reverse_bits(),
        };
        self.known = if continuations.owed == 0 { BLOCK } else { BLOCK - 3 };
        Some(())
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn members(&self, class: u8) -> u64 {
        self.members[usize::from(class) % (MAX_CLASSES + 1)]
    }

    /// The start of the symbol that holds the byte at `at`, which is within the block.
    #[inline(always)]
    pub(super) fn floor(&self, at: usize) -> usize {
        at - (self.continuations >> (BLOCK - 1 - at)).trailing_ones() as usize
    }

    /// Every position where a match starts, and some near the end where one only might.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(super) fn candidates(&self, sequence: &Sequence) -> u64 {
        let inside = self.continuations;
        let mut reached = !inside & !(self.members(sequence.not_after_filter) & !0b111);
        // A carry takes a bit from the last byte of a character to its first.
        let back = |reached: u64| (reached << 1).wrapping_add(inside + 1);
        for &step in sequence.filter.as_chunks().0 {
            let Step { class, required, optional } = Step::unpack(step);
            let members = self.members(class);
            if optional == Step::MANY {
                let passable = members | inside;
                let entered = (reached << 1 | 1) & passable;
                reached |= (entered.wrapping_add(passable) ^ passable | entered) & members;
            } else {
                (0..optional).for_each(|_| reached |= back(reached) & members);
            }
            (0..required).for_each(|_| reached = back(reached) & members);
        }
        let mut after = self.members(sequence.not_after) >> 1;
        if inside != 0 {
            (0..3).for_each(|_| after |= (after & inside) >> 1);
        }
        reached & !after
    }

    /// Takes the sequence's steps from `at`, each as far as it can go.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    pub(super) fn walk(&self, sequence: &Sequence, start: usize) -> Outcome {
        let (inside, mut at, mut futile) = (self.continuations, start, start);
        for (nth, &step) in sequence.steps.as_chunks().0.iter().enumerate() {
            let Step { class, required, optional } = Step::unpack(step);
            let most = usize::from(required) + usize::from(optional);
            let len = (!((self.members(class) | inside) << (at % BLOCK))).leading_zeros() as usize;
            let (mut count, mut end) = (len, at + len.min(most));
            if inside != 0 && (required > 1 || optional != Step::MANY) {
                let mut starts = !inside << (at % BLOCK);
                count = starts.unbounded_shr((BLOCK - len) as u32).count_ones() as usize;
                end = at + len;
                if count > most {
                    (0..most).for_each(|_| starts &= from(starts.leading_zeros() as usize) >> 1);
                    end = at + starts.leading_zeros() as usize;
                }
            }
            if end >= self.known {
                return Outcome::PastBlock;
            } else if nth == 0 && optional == Step::MANY {
                // A later start within the run would end it in the same place.
                futile = end.saturating_sub(1).max(start);
            }
            if count < required.into() {
                return Outcome::Failure(futile);
            }
            at = end;
        }
        match self.members(sequence.not_before) << (at % BLOCK) >> (BLOCK - 1) {
            0 => Outcome::Match(at),
            _ => Outcome::Failure(futile),
        }
    }
}
