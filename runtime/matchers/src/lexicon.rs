//! A lexer's tables, and the search for the longest token.

use crate::compact::{self, Table};
use crate::target::OnLarge;
use kleene_format::cells::{cell, tail};
use kleene_format::dfa::DEAD;
use kleene_format::lexer::{ByteRows, DECODE};

/// The tables of a `lexer!`.
#[derive(Clone, Copy)]
pub struct Lexicon {
    table: Table,
    speed: Option<OnLarge<ByteRows<'static>>>,
}

impl Lexicon {
    /// A compact table, and a speed table if there is one.
    #[must_use]
    #[inline]
    pub const fn new(table: Table, speed: Option<ByteRows<'static>>) -> Self {
        table.check();
        let Some(speed) = speed else { return Self { table, speed: None } };
        speed.check();
        Self { table, speed: Some(OnLarge::new(speed)) }
    }

    /// The end and the rule of the longest token at `start`.
    #[inline(always)]
    pub fn longest(&self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        let Some(speed) = self.speed.as_ref().map(OnLarge::get) else {
            return self.longest_compact(bytes, start);
        };
        let rows = speed.rows.as_chunks::<256>().0;
        let first_row = rows.get(speed.start)?;
        let (mut state, mut at) =
            (usize::from(first_row[usize::from(*bytes.get(start)?)]), start + 1);
        if state == DEAD {
            return None;
        }
        'token: while let Some(row) = rows.get(state) {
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
        if state < speed.first_accepting || state == DECODE.into() {
            return self.start_over(bytes, start);
        }
        Some((at, cell::<1>(speed.rules, state)))
    }

    /// Having to back up or to decode is rare, so the fast loop keeps no record for it.
    #[cold]
    #[inline]
    fn start_over(&self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        self.longest_compact(bytes, start)
    }

    #[inline(always)]
    fn longest_compact(&self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        let (len, state) = compact::longest_prefix(&self.table, tail(bytes, start))?;
        Some((start + len, self.table.rule(state)))
    }
}
