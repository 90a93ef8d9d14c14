//! A lexer's tables, and the search for the longest token.

use crate::dfa::machine::{DEAD, Machine};
use crate::tables::{ROOMY, Section, cell, tail};

/// In a speed table, a byte that begins a character which only the compact table can read.
const DECODE: usize = 0xFF;

/// The tables of a `lexer!`.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    machine: Machine,
    /// The speed table, if there is one. States past its rows accept, and have nowhere to go.
    rows: &'static [[u8; 256]],
    rules: &'static [u8],
    start: usize,
    first_accepting: usize,
}

impl Lexicon {
    /// Reads a lexer's two sections.
    #[must_use]
    #[inline]
    pub const fn read(machine: Section, speed: Section) -> Self {
        let (machine, mut speed) =
            (Machine::read(machine), if ROOMY { speed } else { Section::ABSENT });
        Self {
            machine,
            rows: speed.rows(),
            rules: speed.bytes(),
            start: speed.number(),
            first_accepting: speed.number(),
        }
    }

    /// The end and the rule of the longest token at `start`.
    #[inline(always)]
    pub fn longest(&self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        let (true, Some(first_row)) = (ROOMY, self.rows.get(self.start)) else {
            return self.longest_compact(bytes, start);
        };
        let (mut state, mut at) =
            (usize::from(first_row[usize::from(*bytes.get(start)?)]), start + 1);
        if state == DEAD {
            return None;
        }
        'token: while let Some(row) = self.rows.get(state) {
            // While the state stays the same no load waits for another, so a run goes quickly.
            let next = loop {
                let Some(&byte) = bytes.get(at) else { break 'token };
                match usize::from(row[usize::from(byte)]) {
                    next if next == state => at += 1,
                    DEAD => break 'token,
                    next => break next,
                }
            };
            (state, at) = (next, at + 1);
        }
        if state < self.first_accepting || state == DECODE {
            return self.start_over(bytes, start);
        }
        Some((at, cell::<1>(self.rules, state)))
    }

    /// Having to back up or to decode is rare, so the fast loop keeps no record for it.
    #[cold]
    #[inline]
    fn start_over(&self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        self.longest_compact(bytes, start)
    }

    #[inline(always)]
    fn longest_compact(&self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        let (len, state) = self.machine.longest_prefix(tail(bytes, start))?;
        Some((start + len, self.machine.step(state, self.machine.columns.wrapping_sub(1))))
    }
}
