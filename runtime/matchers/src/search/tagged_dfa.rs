//! Groups by a tagged DFA, whose transitions write positions to registers.
//!
//! A cell holds the next state and up to two slots that take the current position. A transition
//! that does more than that, or dies, has next state 0, and a record that says the rest.

use super::compact_dfa::{ahead, behind, start_state};
use super::parts::Parts;
use super::request::{Span, Symbols, UNSET};
use crate::reader::{Reader, by_reader};
use kleene_format::cells::malformed;
use kleene_format::search::GroupEngine;
use kleene_format::tagged_dfa::{self as format, Cell, MAX_SLOTS};

/// Most patterns need no more spare registers than this, and then clear no more.
const FEW_SPARES: usize = 8;
/// What a one-pass pattern is given, which a small target clears with no `memset`.
const FEWEST_SPARES: usize = 2;

/// The ends of the span are apart, so that they are passed in registers.
type Tag = fn(&TaggedDfa, &[u8], usize, &mut [usize], usize) -> Option<usize>;

/// The table, and the loop that reads it.
pub struct TaggedDfa {
    tag: Tag,
    symbols: &'static Symbols,
    dfa: format::TaggedDfa<'static>,
}

impl TaggedDfa {
    /// Takes a search's engine for the groups.
    #[must_use]
    #[inline]
    pub const fn new(Parts { search, symbols, .. }: Parts) -> Self {
        let GroupEngine::TaggedDfa(dfa) = search.groups else {
            panic!("the groups have another engine")
        };
        dfa.check(symbols);
        let tag = by_reader!(symbols, R => match dfa.spare_registers {
            ..=FEWEST_SPARES => tag::<R, FEWEST_SPARES> as Tag,
            spares if spares <= FEW_SPARES => tag::<R, FEW_SPARES>,
            _ => tag::<R, MAX_SLOTS>,
        });
        Self { tag, symbols, dfa }
    }

    /// Runs from the start of `span` until its end, or death. If a match ends right there, `slots`
    /// after the first are its groups.
    #[inline(always)]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        // The numbers past those of the slots are the spare registers'.
        let len = slots.len().min(1 + MAX_SLOTS);
        (self.tag)(self, haystack, span[1], slots.get_mut(..len)?, span[0])
    }

    #[inline(always)]
    pub(super) fn is_anchored(&self) -> bool {
        self.dfa.is_anchored
    }
}

/// One copy of the loop serves any number of registers.
#[cfg_attr(debug_assertions, inline(never))]
fn tag<R: Reader, const SPARE: usize>(
    TaggedDfa { symbols, dfa, .. }: &TaggedDfa,
    haystack: &[u8],
    limit: usize,
    slots: &mut [usize],
    at: usize,
) -> Option<usize> {
    let registers = &mut Registers { slots, spare: &mut [UNSET; SPARE] };
    walk::<R>((symbols, dfa), haystack, [at, limit], registers)
}

struct Registers<'a> {
    slots: &'a mut [usize],
    spare: &'a mut [usize],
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
fn walk<R: Reader>(
    (symbols, dfa): (&Symbols, &format::TaggedDfa),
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
    dfa: &format::TaggedDfa,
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
