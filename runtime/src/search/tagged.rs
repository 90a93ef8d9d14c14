//! Groups by a tagged DFA, whose transitions write positions to registers.
//!
//! A cell holds the next state and up to two slots that take the current position. A transition
//! that does more than that, or dies, has next state 0, and a record that says the rest.

use super::reader::{Reader, Symbols};
use super::{Engine, Span, Tag, Tagger, UNSET, dfa};
use crate::tables::{Section, cell, tail};

#[derive(Clone, Copy, Debug)]
pub(super) struct TaggedDfa {
    cells: &'static [[u8; 4]],
    /// For each cell, the two-byte offset of its record.
    offsets: &'static [u8],
    records: &'static [u8],
    starts: &'static [u8],
    spare_registers: usize,
    /// Whether a match can start only at the start of the haystack.
    pub(super) is_anchored: bool,
}

impl TaggedDfa {
    #[inline]
    pub(super) const fn read(mut section: Section) -> Self {
        Self {
            cells: section.rows(),
            offsets: section.bytes(),
            records: section.bytes(),
            starts: section.bytes(),
            spare_registers: section.number(),
            is_anchored: section.flag(),
        }
    }

    #[inline(always)]
    fn record(&self, index: usize) -> Option<Record> {
        let (&[low, high, copies, finishing], rest) =
            tail(self.records, cell::<2>(self.offsets, index)).split_first_chunk()?;
        let (copies, rest) = rest.as_chunks().0.split_at_checked(copies.into())?;
        let finishing = finishing.checked_sub(1).and_then(|count| rest.get(..count.into()));
        Some(Record { next: u16::from_le_bytes([low, high]).into(), copies, finishing })
    }
}

/// A copy is the register to write and the one to read.
struct Record {
    next: usize,
    copies: &'static [[u8; 2]],
    /// If a match ends before this transition, the copies that put its slots in place.
    finishing: Option<&'static [[u8; 2]]>,
}

/// Register 0 holds the position. Those from 1 up are the result's own slots, so a one-pass pattern
/// copies nothing. Those from 255 down hold what other threads would have in the slots.
struct Registers<'a, const SPARE: usize> {
    slots: &'a mut [usize],
    spare: [usize; SPARE],
}

impl<const SPARE: usize> Registers<'_, SPARE> {
    #[inline(always)]
    fn get(&mut self, number: u8) -> &mut usize {
        let index = usize::from(number.wrapping_sub(1));
        self.slots.get_mut(index).unwrap_or(&mut self.spare[index % SPARE])
    }

    #[inline(always)]
    fn copy(&mut self, copies: &[[u8; 2]]) {
        copies.iter().for_each(|&[to, from]| *self.get(to) = *self.get(from));
    }
}

/// The instance with the fewest spare registers that will do.
pub(super) const fn choose<R: Reader>(dfa: &TaggedDfa) -> Tag {
    if dfa.spare_registers <= 8 { tag::<R, 8> } else { tag::<R, 128> }
}

/// Runs from `at` until `limit` or death. If a match ends right there, `slots` are its groups.
fn tag<R: Reader, const SPARE: usize>(
    tagger: &Tagger,
    haystack: &[u8],
    [mut at, limit]: Span,
    slots: &mut [usize],
) -> Option<usize> {
    let (Some(Engine::Dfa(dfa)), symbols) = (&tagger.engine, &tagger.symbols) else { return None };
    let mut registers = Registers { slots, spare: [UNSET; SPARE] };
    let mut state = dfa::start::<2>(dfa.starts, || R::behind(symbols, haystack, at));
    let span = haystack.get(..limit)?;
    loop {
        [state, at] =
            run::<R, true>(dfa.cells, symbols, [haystack, span], [state, at], registers.slots);
        if span.get(at).is_some_and(|byte| !byte.is_ascii()) {
            [state, at] =
                run::<R, false>(dfa.cells, symbols, [haystack, span], [state, at], registers.slots);
        }
        let (class, len) = R::ahead(symbols, haystack, at);
        let Record { next, copies, finishing } = dfa.record(state + class)?;
        *registers.get(0) = at;
        if next == 0 || at >= limit {
            registers.copy(finishing?);
            return Some(at);
        }
        registers.copy(copies);
        (state, at) = (next, at + len);
    }
}

/// Takes the transitions that need no record, within `span`. A symbol's class may depend on the
/// `haystack` past it. The loop is tighter if it may stop at non-ASCII.
#[inline(never)]
fn run<R: Reader, const ONLY_ASCII: bool>(
    cells: &[[u8; 4]],
    symbols: &Symbols,
    [haystack, span]: [&[u8]; 2],
    [mut state, mut at]: [usize; 2],
    slots: &mut [usize],
) -> [usize; 2] {
    while let Some(&byte) = span.get(at).filter(|byte| !ONLY_ASCII || byte.is_ascii()) {
        let (class, len) = R::symbol(symbols, haystack, at, byte);
        let Some(&[low, high, first, second]) = cells.get(state + class) else { break };
        let next = usize::from(u16::from_le_bytes([low, high]));
        if first != 0 {
            let mut record =
                |register: u8| slots.get_mut(usize::from(register) - 1).map(|slot| *slot = at);
            record(first);
            if second != 0 {
                record(second);
            }
        } else if next == state {
            // In a plain loop the next look-up need not wait for this one.
            at += len;
            continue;
        } else if next == 0 {
            break;
        }
        (state, at) = (next, at + len);
    }
    [state, at]
}
