//! Walks a minimal DFA in its compact form, which every target has and every `const fn` uses.

use crate::utf8;
use kleene_format::cells::tail;
use kleene_format::dfa::{DEAD, Encoding};

pub(crate) type Table = kleene_format::dfa::Dfa<'static>;

/// The column and the length of the symbol that `bytes` begins with, if it is a whole, valid one.
#[inline(always)]
pub(super) const fn symbol(table: &Table, decodes: bool, bytes: &[u8]) -> Option<(usize, usize)> {
    match *bytes {
        [byte, ..] if byte < 0x80 || !decodes => Some((table.classes.of_byte(byte), 1)),
        _ if utf8::starts_wide(bytes) => Some(table.classes.of_wide(bytes)),
        _ => None,
    }
}

/// Reads the symbol at `at`. Returns the new state and the symbol's length.
#[inline(always)]
const fn read(table: &Table, state: usize, bytes: &[u8], at: usize) -> (usize, usize) {
    match symbol(table, matches!(table.encoding, Encoding::Chars), tail(bytes, at)) {
        Some((column, len)) => (table.step(state, column), len),
        None => (DEAD, 1),
    }
}

#[inline(always)]
pub(super) const fn matches(table: &Table, bytes: &[u8]) -> bool {
    let (mut state, mut at) = (table.start, 0);
    while at < bytes.len() && state != DEAD {
        let (next, len) = read(table, state, bytes, at);
        (state, at) = (next, at + len);
    }
    table.accepts(state)
}

/// The length of the longest accepted prefix, and the state that accepts it.
#[inline(always)]
pub(crate) const fn longest_prefix(table: &Table, bytes: &[u8]) -> Option<(usize, usize)> {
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
