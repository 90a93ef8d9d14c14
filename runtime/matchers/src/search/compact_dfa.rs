//! A small target's loops for the end and the start of a match. They skip nothing, and a CPU with no
//! pipeline to speak of pays less for a branch than for the moves that would avoid it.

use super::request::{Request, Span, Symbols, UNSET};
use crate::compact;
use crate::reader::Reader;
use core::hint::select_unpredictable;
use kleene_format::cells::{Width, cell, checked_cell, malformed};
use kleene_format::dfa::DEAD;
use kleene_format::search_dfa::SearchDfa;
use kleene_format::transitions::Transitions;

/// One copy serves all the loops, for what they seldom read: the edges, and what is not ASCII.
#[cold]
#[inline(never)]
pub(super) fn ahead<R: Reader>(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
    R::ahead(symbols, haystack, at)
}

#[inline(always)]
pub(super) fn behind<R: Reader>(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
    #[cold]
    #[inline(never)]
    fn decoding<R: Reader>(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        R::behind(symbols, haystack, at)
    }
    match R::LOOKS_UP_BYTES {
        true => ahead::<R>(symbols, haystack, at.wrapping_sub(1)),
        false => decoding::<R>(symbols, haystack, at),
    }
}

/// The state after a symbol of the column `context`. `starts` may have one for all.
#[inline(always)]
pub(super) fn start_state<const WIDTH: usize>(starts: &[u8], context: usize) -> usize {
    checked_cell::<WIDTH>(starts, context).unwrap_or_else(|| cell::<WIDTH>(starts, 0))
}

/// In place of the width of a DFA's cells: its rows are not dense.
pub(super) const PACKED: usize = 0;

/// Evaluates an expression with a DFA's width, or [`PACKED`], as the constant `$name`.
macro_rules! by_rows {
    ($dfa:expr, $name:ident => $body:expr) => {
        match $dfa.table.layout {
            kleene_format::layout::Layout::Dense => by_width!($dfa.table.width, $name => $body),
            _ => {
                const $name: usize = compact_dfa::PACKED;
                $body
            }
        }
    };
}
pub(super) use by_rows;

#[inline(always)]
fn first_state<const WIDTH: usize>(SearchDfa { table, .. }: &SearchDfa, context: usize) -> usize {
    match (WIDTH, table.width) {
        (1, _) | (PACKED, Width::One) => start_state::<1>(table.starts, context),
        (2 | PACKED, _) => start_state::<2>(table.starts, context),
        _ => start_state::<4>(table.starts, context),
    }
}

#[inline(always)]
fn step<const WIDTH: usize>(dfa: (&Symbols, &SearchDfa), state: usize, column: usize) -> usize {
    #[inline(never)]
    fn packed(symbols: &Symbols, table: &Transitions, state: usize, column: usize) -> usize {
        table.layout.cell((table.cells, table.width, symbols.columns()), state, column)
    }
    match WIDTH {
        PACKED => packed(dfa.0, &dfa.1.table, state, column),
        1 => compact::step::<1>(dfa.1.table.cells, state + column),
        2 => compact::step::<2>(dfa.1.table.cells, state + column),
        _ => compact::step::<4>(dfa.1.table.cells, state + column),
    }
}

/// A position at or before the start of a match, and its end. The ordinary states of `dfa` come last.
#[inline(always)]
pub(super) fn end<R: Reader, const WIDTH: usize>(
    (symbols, dfa): (&Symbols, &SearchDfa),
    haystack: &[u8],
    request: &Request,
) -> Option<Span> {
    let (mut at, ascii) = (request.at, symbols.ascii().or_else(|| malformed(None))?);
    let mut state = first_state::<WIDTH>(dfa, behind::<R>(symbols, haystack, at).0);
    let mut span = [at, UNSET];
    while at <= haystack.len() {
        let len = loop {
            let Some(&byte @ ..0x80) = haystack.get(at) else {
                let (column, len) = ahead::<R>(symbols, haystack, at);
                (state, at) = (step::<WIDTH>((symbols, dfa), state, column), at + len);
                break len;
            };
            (state, at) = (
                step::<WIDTH>((symbols, dfa), state, usize::from(ascii[usize::from(byte)])),
                at + 1,
            );
            if state < dfa.first_ordinary {
                break 1;
            }
        };
        if state >= dfa.first_idle {
            span[0] = if state < dfa.first_ordinary { at } else { span[0] };
        } else if state == DEAD {
            break;
        } else {
            span[1] = at - len;
            if request.earliest {
                break;
            }
        }
    }
    (span[1] != UNSET).then_some(span)
}

/// The least position in a span at which a match starts that ends at its end.
#[inline(always)]
pub(super) fn start<R: Reader, const WIDTH: usize>(
    (symbols, dfa): (&Symbols, &SearchDfa),
    haystack: &[u8],
    [earliest, end]: Span,
) -> Option<usize> {
    let (span, ascii) = (haystack.get(earliest..end)?, symbols.ascii()?);
    let mut state = first_state::<WIDTH>(dfa, ahead::<R>(symbols, haystack, end).0);
    // Each is the place in the span of the byte before a position, so it wraps at the start.
    let (mut last, mut found) = (span.len().wrapping_sub(1), usize::MAX);
    let position = |last: usize| last.wrapping_add(1).wrapping_add(earliest);
    while state != DEAD {
        let column = match span.get(last) {
            Some(&byte @ ..0x80) => usize::from(ascii[usize::from(byte)]),
            _ => {
                let (column, len) = behind::<R>(symbols, haystack, position(last));
                state = step::<WIDTH>((symbols, dfa), state, column);
                found = select_unpredictable(state >= dfa.first_matched, last, found);
                if len > last.wrapping_add(1) {
                    break;
                }
                last = last.wrapping_sub(len);
                continue;
            }
        };
        state = step::<WIDTH>((symbols, dfa), state, column);
        found = select_unpredictable(state >= dfa.first_matched, last, found);
        last = last.wrapping_sub(1);
    }
    Some(position(found))
}
