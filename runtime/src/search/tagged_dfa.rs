//! Groups by a tagged DFA, whose transitions write positions to registers.
//!
//! A cell holds the next state and up to two slots that take the current position. A transition
//! that does more than that, or dies, has next state 0, and a record that says the rest.

use super::reader::{Reader, Symbols, by_reader};
use super::request::{Span, UNSET};
use kleene_format::cells::malformed;
use kleene_format::search_dfa::start_state;
use kleene_format::tagged_dfa::{self as format, Cell, HERE, MAX_SLOTS, Record};

/// Most patterns need no more spare registers than this, and then clear no more.
const FEW_SPARES: usize = 8;

type Tag = fn(&TaggedDfa, &[u8], Span, &mut [usize]) -> Option<usize>;

#[derive(Clone, Copy)]
pub(super) struct TaggedDfa {
    tag: Tag,
    symbols: Symbols,
    dfa: format::TaggedDfa<'static>,
}

impl TaggedDfa {
    #[inline]
    pub(super) const fn new(symbols: &Symbols, dfa: format::TaggedDfa<'static>) -> Self {
        dfa.check(symbols);
        let tag = by_reader!(symbols, R => match dfa.spare_registers {
            ..=FEW_SPARES => tag::<R, FEW_SPARES> as Tag,
            _ => tag::<R, MAX_SLOTS>,
        });
        Self { tag, symbols: *symbols, dfa }
    }

    /// Runs from the start of `span` until its end, or death. If a match ends right there, `slots`
    /// are its groups.
    #[inline(always)]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        (self.tag)(self, haystack, span, slots)
    }

    #[inline(always)]
    pub(super) fn is_anchored(&self) -> bool {
        self.dfa.is_anchored
    }

    #[inline(always)]
    pub(super) fn ends_at_end(&self) -> bool {
        self.dfa.ends_at_end
    }
}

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

fn tag<R: Reader, const SPARE: usize>(
    TaggedDfa { symbols, dfa, .. }: &TaggedDfa,
    haystack: &[u8],
    [mut at, limit]: Span,
    slots: &mut [usize],
) -> Option<usize> {
    let cells = dfa.cells.as_chunks().0;
    let mut registers = Registers { slots, spare: [UNSET; SPARE] };
    let mut state = start_state::<2>(dfa.starts, || R::behind(symbols, haystack, at).0);
    let span = haystack.get(..limit)?;
    loop {
        [state, at] =
            run::<R, true>(cells, symbols, [haystack, span], [state, at], registers.slots);
        if span.get(at).is_some_and(|byte| !byte.is_ascii()) {
            [state, at] =
                run::<R, false>(cells, symbols, [haystack, span], [state, at], registers.slots);
        }
        let (column, len) = R::ahead(symbols, haystack, at);
        let Record { next, copies, finishing } =
            dfa.record(state + column).or_else(|| malformed(None))?;
        *registers.get(HERE) = at;
        if next == 0 || at >= limit {
            registers.copy(finishing?);
            return Some(at);
        }
        registers.copy(copies);
        (state, at) = (next.into(), at + len);
    }
}

/// Takes the transitions that need no record, within `span`. A symbol's column may depend on the
/// `haystack` past it. The loop is tighter if it may stop at non-ASCII.
#[inline(never)]
fn run<R: Reader, const ONLY_ASCII: bool>(
    cells: &[[u8; Cell::SIZE]],
    symbols: &Symbols,
    [haystack, span]: [&[u8]; 2],
    [mut state, mut at]: [usize; 2],
    slots: &mut [usize],
) -> [usize; 2] {
    while let Some(&byte) = span.get(at).filter(|byte| !ONLY_ASCII || byte.is_ascii()) {
        let (column, len) = R::symbol(symbols, haystack, at, byte);
        let Some(&cell) = cells.get(state + column) else { return malformed([state, at]) };
        let Cell { next, slots: [first, second] } = Cell::unpack(cell);
        let next = usize::from(next);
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
