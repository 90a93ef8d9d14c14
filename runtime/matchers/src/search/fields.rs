//! Groups of a pattern that is a sequence of runs, such as `([^;]*);([0-9]+)`.
//!
//! Vectors give each class a bit for each byte of a block, and a run then ends at the first bit that
//! is off. No step waits for a table, and no branch depends on the length of a field.

use super::request::{Span, Symbols};
use super::tagged_dfa::TaggedDfa;
use crate::vector::{self, BLOCK, Task, Vector};
use kleene_format::cells::{malformed, tail};
use kleene_format::search::Search;
use kleene_format::sequence::{self as format, Field, MAX_CLASSES, NO_CLASS, Step};
use kleene_format::symbols::Reading;

/// The bytes that are read at once. The last bit is always off, so every run ends.
const WIDTH: usize = BLOCK - 1;

#[derive(Clone, Copy)]
pub(super) struct Fields {
    walk: fn(&mut FieldReader, &[u8]) -> Outcome,
    values: &'static [u8; 256],
    classes: u8,
    is_over_bytes: bool,
    fields: &'static [[u8; Field::SIZE]],
    pub(super) otherwise: TaggedDfa,
}

enum Outcome {
    End(usize),
    Failure,
    NotTaken,
}

impl Fields {
    #[inline]
    pub(super) const fn new(
        search: &Search<'static>,
        symbols: &'static Symbols,
        fields: format::Fields<'static>,
    ) -> Self {
        assert!(fields.fields.len().is_multiple_of(Field::SIZE) && fields.classes <= NO_CLASS);
        Self {
            walk: |walk, text| vector::run(walk, text),
            values: fields.values,
            classes: fields.classes,
            is_over_bytes: matches!(symbols.reading, Reading::Bytes),
            fields: fields.fields.as_chunks().0,
            otherwise: TaggedDfa::new(search, symbols, fields.otherwise),
        }
    }

    /// As for a tagged DFA.
    #[inline(always)]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        let [start, limit] = span;
        match (self.walk)(&mut FieldReader { engine: self, start, slots }, haystack.get(..limit)?) {
            Outcome::End(end) => (end == limit || !self.otherwise.ends_at_end()).then_some(end),
            Outcome::Failure => None,
            Outcome::NotTaken => self.otherwise.tag(haystack, span, slots),
        }
    }

    /// Returns whether the block needs no decoding.
    #[inline(always)]
    fn read<V: Vector>(&self, cpu: V, text: &[u8], members: &mut [u64; MAX_CLASSES + 1]) -> bool {
        let (mut values, mut all) = ([cpu.splat(0); BLOCK / 16], cpu.splat(0));
        for (nth, values) in values.iter_mut().enumerate().take(BLOCK / V::LANES) {
            let bytes = cpu.load(tail(text, nth * V::LANES));
            all = cpu.or(all, bytes);
            *values = cpu.translate_mostly_ascii(self.values, bytes);
        }
        let in_text = (1 << text.len().min(WIDTH)) - 1;
        for (class, members) in (0..self.classes).zip(members) {
            *members = 0;
            for (nth, &values) in values.iter().enumerate().take(BLOCK / V::LANES) {
                *members |= cpu.bits(values, class) << (nth * V::LANES) & in_text;
            }
        }
        cpu.is_ascii(all) || self.is_over_bytes
    }
}

struct FieldReader<'a> {
    engine: &'a Fields,
    start: usize,
    slots: &'a mut [usize],
}

impl Task<'_> for &mut FieldReader<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, text: &[u8]) -> Outcome {
        let (engine, slots, mut members) = (self.engine, &mut *self.slots, [0; MAX_CLASSES + 1]);
        let (mut base, mut at) = (self.start, self.start);
        if !engine.read(cpu, tail(text, base), &mut members) {
            return Outcome::NotTaken;
        }
        for field in engine.fields {
            let (Field { run, slots: [first, second], separator }, start) =
                (Field::unpack(field), at);
            let from = |members: &[u64; MAX_CLASSES + 1], class: u8, offset: usize| {
                members[usize::from(class) % (MAX_CLASSES + 1)] >> (offset % BLOCK)
            };
            loop {
                at += from(&members, run.class, at - base).trailing_ones() as usize;
                if run.optional != Step::MANY {
                    at = at.min(start + usize::from(run.required) + usize::from(run.optional));
                }
                if at - base < WIDTH {
                    break;
                }
                base = at;
                if !engine.read(cpu, tail(text, base), &mut members) {
                    return Outcome::NotTaken;
                }
            }
            for (slot, position) in [(first, start), (second, at)] {
                let Some(slot) = slots.get_mut(usize::from(slot)) else {
                    return malformed(Outcome::Failure);
                };
                *slot = position;
            }
            if at - start < run.required.into() {
                return Outcome::Failure;
            } else if from(&members, separator, at - base) & 1 != 0 {
                at += 1;
            } else if separator != NO_CLASS {
                return Outcome::Failure;
            }
        }
        Outcome::End(at)
    }

    #[inline(always)]
    fn run_portably(self, _: &[u8]) -> Outcome {
        Outcome::NotTaken
    }
}
