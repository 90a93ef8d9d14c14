//! A small target's loop for a tagged DFA. One copy serves any number of registers.

use super::compact_dfa::{ahead, behind, start_state};
use super::request::{Span, Symbols};
use crate::reader::Reader;
use kleene_format::cells::malformed;
use kleene_format::tagged_dfa::{Cell, TaggedDfa};

pub(super) struct Registers<'a> {
    pub(super) slots: &'a mut [usize],
    pub(super) spare: &'a mut [usize],
}

impl Registers<'_> {
    #[inline(always)]
    fn get(&mut self, number: u8) -> Option<&mut usize> {
        let spare = self.spare.get_mut(usize::from(u8::MAX - number));
        self.slots.get_mut(usize::from(number)).or(spare).or_else(|| malformed(None))
    }
}

/// Where a match from the start of the span ends, if that is where the span or the DFA's life does.
#[inline]
pub(super) fn tag<R: Reader>(
    (symbols, dfa): (&Symbols, &TaggedDfa),
    haystack: &[u8],
    [mut at, limit]: Span,
    registers: &mut Registers,
) -> Option<usize> {
    let (span, ascii, cells) = (haystack.get(..limit)?, symbols.ascii()?, dfa.cells.as_chunks().0);
    let mut state = start_state::<2>(dfa.starts, behind::<R>(symbols, haystack, at).0);
    loop {
        let (index, len) = loop {
            let Some(&byte @ ..0x80) = span.get(at) else {
                let (column, len) = ahead::<R>(symbols, haystack, at);
                break (state + column, len);
            };
            let index = state + usize::from(ascii[usize::from(byte)]);
            match cells.get(index).filter(|cell| Cell::is_bare(cell)) {
                Some(cell) => (state, at) = (Cell::unpack(cell).next.into(), at + 1),
                None => break (index, 1),
            }
        };
        match take(dfa, index, registers, at, at >= limit)? {
            0 => return Some(at),
            next => (state, at) = (next, at + len),
        }
    }
}

/// Does what a cell or its record says. Returns the next state, or 0 where a match has ended.
#[cold]
#[inline(never)]
fn take(
    dfa: &TaggedDfa,
    index: usize,
    registers: &mut Registers,
    at: usize,
    is_last: bool,
) -> Option<usize> {
    // A cell of zeros writes the position to `HERE`, and leaves the rest to the record.
    let packed = dfa.cells.as_chunks().0.get(index).filter(|_| !is_last);
    let Cell { next, slots: [first, second], .. } =
        Cell::unpack(&packed.copied().unwrap_or_default());
    *registers.slots.get_mut(usize::from(first))? = at;
    *registers.slots.get_mut(usize::from(second))? = at;
    if next != 0 {
        return Some(next.into());
    }
    let record = dfa.record(index).or_else(|| malformed(None))?;
    let next = if is_last { 0 } else { record.next };
    for &[to, from] in if next == 0 { record.finishing? } else { record.copies } {
        *registers.get(to)? = *registers.get(from)?;
    }
    Some(next.into())
}
