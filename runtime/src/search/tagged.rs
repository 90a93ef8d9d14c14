//! Groups by a tagged DFA, whose transitions write positions to registers.
//!
//! A cell holds the next state and two registers that take the current position. Register 0 is a
//! sink, so the inner loop writes both and never asks whether it must. A transition that does more
//! than that, or dies, has next state 0, and a record that says the rest.

use super::reader::Reader;
use super::{Engine, Span, Tagger, UNSET, dfa};
use crate::tables::{Section, cell, tail};

#[derive(Clone, Copy, Debug)]
pub(super) struct TaggedDfa {
    cells: &'static [[u8; 4]],
    /// For each cell, the two-byte offset of its record.
    offsets: &'static [u8],
    records: &'static [u8],
    starts: &'static [u8],
    registers: usize,
    /// Whether a match can start only at the start of the haystack.
    pub(super) is_anchored: bool,
}

impl TaggedDfa {
    pub(super) const fn read(mut section: Section) -> Self {
        Self {
            cells: section.rows(),
            offsets: section.bytes(),
            records: section.bytes(),
            starts: section.bytes(),
            registers: section.number(),
            is_anchored: section.flag(),
        }
    }

    /// A cell's next state, its copies as pairs of registers, and the register of each slot if a
    /// match ends before it.
    #[inline(always)]
    fn record(&self, index: usize) -> Option<(usize, &[[u8; 2]], &[u8])> {
        let (&[low, high, copies, slots], rest) =
            tail(self.records, cell::<2>(self.offsets, index)).split_first_chunk()?;
        let (copies, rest) = rest.split_at_checked(2 * usize::from(copies))?;
        Some((
            u16::from_le_bytes([low, high]).into(),
            copies.as_chunks().0,
            rest.get(..usize::from(slots))?,
        ))
    }
}

/// The instance with the fewest registers that will do.
pub(super) const fn choose<R: Reader>(
    dfa: &TaggedDfa,
) -> fn(&Tagger, &[u8], Span, &mut [usize]) -> Option<usize> {
    match dfa.registers {
        ..=16 => tag::<R, 16>,
        17..=32 => tag::<R, 32>,
        33..=64 => tag::<R, 64>,
        _ => tag::<R, 256>,
    }
}

/// Runs from `at` until `limit` or death. If a match ends right there, writes its slots.
fn tag<R: Reader, const REGISTERS: usize>(
    tagger: &Tagger,
    haystack: &[u8],
    [mut at, limit]: Span,
    slots: &mut [usize],
) -> Option<usize> {
    let (Some(Engine::Dfa(dfa)), symbols) = (&tagger.engine, &tagger.symbols) else { return None };
    let register = |number: u8| usize::from(number) % REGISTERS;
    let mut registers = [UNSET; REGISTERS];
    let mut state = dfa::start::<2>(dfa.starts, || R::behind(symbols, haystack, at));
    let span = haystack.get(..limit)?;
    loop {
        while let Some(&byte) = span.get(at) {
            let (class, len) = R::symbol(symbols, haystack, at, byte);
            let [low, high, first, second] = *dfa.cells.get(state + class)?;
            let next = usize::from(u16::from_le_bytes([low, high]));
            if next == 0 {
                break;
            }
            (registers[register(first)], registers[register(second)]) = (at, at);
            (state, at) = (next, at + len);
        }
        let (class, len) = R::ahead(symbols, haystack, at);
        let (next, copies, sources) = dfa.record(state + class)?;
        registers[0] = at;
        if next == 0 || at >= limit {
            slots
                .iter_mut()
                .zip(sources)
                .for_each(|(slot, &source)| *slot = registers[register(source)]);
            return (!sources.is_empty()).then_some(at);
        }
        copies.iter().for_each(|&[to, from]| registers[register(to)] = registers[register(from)]);
        (state, at) = (next, at + len);
    }
}
