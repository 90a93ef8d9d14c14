//! Walks a minimal DFA in its compact form, which every target has and every `const fn` uses.

use crate::hint::unlikely;
use crate::target::IS_LARGE;
use crate::utf8;
use kleene_format::by_width;
use kleene_format::cells::{checked_cell, malformed, tail};
use kleene_format::dfa::{DEAD, Encoding};
use kleene_format::layout::Layout;

pub type Table = kleene_format::dfa::Dfa<'static>;

/// The state in a cell. No index is out of range, and giving such a one back takes the fewest
/// instructions.
#[inline(always)]
pub(crate) fn step<const WIDTH: usize>(cells: &[u8], index: usize) -> usize {
    checked_cell::<WIDTH>(cells, index).unwrap_or_else(|| malformed(index))
}

/// Reads the symbol at `at`. Returns the new state and the symbol's length.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn read(table: &Table, state: usize, bytes: &[u8], at: usize) -> (usize, usize) {
    let rest = tail(bytes, at);
    let (column, len) = match *rest {
        [byte, ..] if byte < 0x80 || !matches!(table.encoding, Encoding::Chars) => {
            (table.classes.of_byte(byte), 1)
        }
        _ => {
            if !IS_LARGE {
                unlikely();
            }
            if !utf8::starts_wide(rest) {
                return (DEAD, 1);
            }
            table.classes.of_wide(rest)
        }
    };
    (table.step(state, column), len)
}

#[inline(always)]
pub const fn matches_const(table: &Table, bytes: &[u8]) -> bool {
    table.accepts(last_state(table, bytes))
}

/// For a table with rules, the first that the whole input is a word of.
#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rule(table: &Table, bytes: &[u8]) -> Option<usize> {
    let state = last_state(table, bytes);
    table.accepts(state).then(|| table.rule(state))
}

#[inline(always)]
const fn last_state(table: &Table, bytes: &[u8]) -> usize {
    let (mut state, mut at) = (table.start, 0);
    while at < bytes.len() && state != DEAD {
        let (next, len) = read(table, state, bytes, at);
        (state, at) = (next, at + len);
    }
    state
}

/// [`matches_const`] in fewer instructions. It looks for the dead state ever more rarely, which at most doubles
/// the way to it.
#[inline(always)]
pub fn matches(table: &Table, bytes: &[u8]) -> bool {
    if matches!(table.encoding, Encoding::Chars) || table.layout != Layout::Dense {
        return matches_const(table, bytes);
    }
    let (mut state, mut rest, mut stride) = (table.start, bytes, 1);
    while !rest.is_empty() && state != DEAD {
        let block;
        (block, rest) = rest.split_at(rest.len().min(stride));
        for &byte in block {
            let index = state + table.classes.of_byte(byte);
            state = by_width!(table.width, WIDTH => step::<WIDTH>(table.cells, index));
        }
        stride = 2 * block.len();
    }
    table.accepts(state)
}

/// The length of the longest accepted prefix, and the state that accepts it.
#[inline(always)]
pub const fn longest_prefix(table: &Table, bytes: &[u8]) -> Option<(usize, usize)> {
    let (mut state, mut at, mut longest) = (table.start, 0, None);
    while state != DEAD {
        if table.accepts(state) {
            longest = Some((at, state));
        }
        if at >= bytes.len() {
            break;
        }
        let (next, len) = read(table, state, bytes, at);
        (state, at) = (next, at + len);
    }
    longest
}
