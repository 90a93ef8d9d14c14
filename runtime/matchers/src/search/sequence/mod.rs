//! Searches 64 bytes at a time for a sequence of repeated classes, such as `\b\w+\b`, after Parabix.
//!
//! If the sequence is the whole pattern, it finds all the matches within a block at once, and an
//! iterator then takes each for a few instructions. If it is only the beginning, it tells the engine
//! where a match could start. The engine also takes a match that is too long for a block, and text
//! that is not UTF-8.

mod block;

use super::request::{Skip, Span};
use crate::skip::NoVectors;
use crate::target::IS_UNOPTIMISED;
use crate::tuning::{FAR_ENOUGH, TRUSTED};
use crate::utf8;
use crate::vector::{self, BLOCK, Task, Vector};
use block::{Block, Classify, Outcome, from};
use kleene_format::cells::tail;
use kleene_format::search::EndEngine;
use kleene_format::sequence::{self as format, NO_CLASS};

type Scanner = fn(&[u8], &mut Search) -> Skip;

/// The tables, and the loop that reads them.
pub struct Sequence(Scanner, format::Sequence<'static>);

/// The matches of one block that an iterator has yet to give, with a bit for each end of each.
#[derive(Clone, Copy, Default)]
pub(super) struct Batch {
    base: usize,
    starts: u64,
    ends: u64,
    /// No other match starts before this.
    pub(super) resume: usize,
}

impl Batch {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.starts == 0
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Span> {
        if self.starts == 0 {
            return None;
        }
        let span = [
            self.base + self.starts.trailing_zeros() as usize,
            self.base + self.ends.trailing_zeros() as usize,
        ];
        self.starts &= self.starts - 1;
        self.ends &= self.ends.wrapping_sub(1);
        Some(span)
    }
}

impl Sequence {
    /// That of a search, if it has one.
    #[must_use]
    #[inline]
    pub const fn of(search: &kleene_format::search::Search<'static>) -> Option<Self> {
        let Some(sequence) = search.sequence else { return None };
        sequence.check();
        // Unoptimised vectors are slower than a DFA, though quicker than attempts.
        if IS_UNOPTIMISED && matches!(search.end, EndEngine::Dfa(_)) {
            return None;
        }
        Some(Self(scan, sequence))
    }

    #[inline(always)]
    pub(super) fn is_whole_pattern(&self) -> bool {
        !self.1.steps.is_empty()
    }

    /// Searches from `at` until it has passed `pass`. The other matches in the block of the first
    /// go to `batch`.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        haystack: &[u8],
        [at, pass]: Span,
        batch: Option<&mut Batch>,
    ) -> Skip {
        (self.0)(haystack, &mut Search { sequence: &self.1, at, pass, batch })
    }
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
fn scan(haystack: &[u8], search: &mut Search) -> Skip {
    vector::run(search, haystack)
}

struct Search<'a> {
    sequence: &'a format::Sequence<'a>,
    at: usize,
    pass: usize,
    batch: Option<&'a mut Batch>,
}

impl Task<'_> for &mut Search<'_> {
    type Output = Skip;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, haystack: &[u8]) -> Skip {
        self.by_blocks(cpu, haystack)
    }

    #[inline(never)]
    fn run_portably(self, haystack: &[u8]) -> Skip {
        self.by_blocks(NoVectors, haystack)
    }
}

impl Search<'_> {
    #[inline(always)]
    fn by_blocks(&mut self, cpu: impl Classify, haystack: &[u8]) -> Skip {
        let Search { sequence, mut at, pass, ref mut batch } = *self;
        let mut block = Block::EMPTY;
        // A block begins with the symbol before `at`, if that can rule a match out.
        let looks_behind = sequence.not_after != NO_CLASS;
        let mut base = if looks_behind { symbol_before(sequence, haystack, at) } else { at };
        while at <= pass {
            let text = tail(haystack, base);
            if block.read(cpu, sequence, text).is_none() {
                return Skip::To(at, at + BLOCK);
            }
            let mut candidates = block.candidates(sequence) & from(at - base);
            if text.len() < BLOCK && candidates == 0 {
                return Skip::Decided(None);
            }
            let first = candidates.leading_zeros() as usize;
            if first >= TRUSTED && text.len() >= BLOCK {
                // A stride that does not wait for the candidates lets the CPU begin the next block.
                at = symbol_start(sequence, haystack, base + TRUSTED);
                base = if looks_behind { symbol_before(sequence, haystack, at) } else { at };
                continue;
            } else if sequence.steps.is_empty() {
                return Skip::To(base + first, base + first);
            }
            let mut found = Batch { base, ..Batch::default() };
            let mut stop = text.len().min(block.floor(BLOCK - 1));
            while candidates != 0 {
                let start = candidates.leading_zeros() as usize;
                match block.walk(sequence, start) {
                    Outcome::Match(end) if batch.is_none() => {
                        return Skip::Decided(Some([base + start, base + end]));
                    }
                    Outcome::Match(end) => {
                        found.starts |= 1 << (start % BLOCK);
                        found.ends |= 1 << (end % BLOCK);
                        candidates &= from(end);
                    }
                    Outcome::Failure(futile) => candidates &= from(futile) >> 1,
                    Outcome::PastBlock => (stop, candidates) = (start, 0),
                }
            }
            if let Some(span) = found.pop() {
                if let Some(batch) = batch {
                    **batch = Batch { resume: base + stop, ..found };
                }
                return Skip::Decided(Some(span));
            } else if stop < FAR_ENOUGH && stop < text.len() {
                return Skip::To(base + stop, base + stop);
            }
            if stop == text.len() {
                return Skip::Decided(None);
            }
            (at, base) =
                (base + stop, base + if looks_behind { block.floor(stop - 1) } else { stop });
        }
        Skip::To(at, pass)
    }
}

#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
fn symbol_before(sequence: &format::Sequence, haystack: &[u8], at: usize) -> usize {
    symbol_start(sequence, haystack, at.saturating_sub(1))
}

/// The start of the symbol that holds the byte at `at`.
#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
fn symbol_start(sequence: &format::Sequence, haystack: &[u8], at: usize) -> usize {
    if sequence.decoder.characters.is_some() { utf8::floor(haystack, at) } else { at }
}
