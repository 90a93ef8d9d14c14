//! Walks a minimal DFA in its compact form, which every target has and every `const fn` uses.

use crate::utf8;
use kleene_format::cells::tail;
use kleene_format::dfa::{DEAD, Encoding};

pub type Table = kleene_format::dfa::Dfa<'static>;

/// Reads the symbol at `at`. Returns the new state and the symbol's length.
#[inline(always)]
pub const fn read(table: &Table, state: usize, bytes: &[u8], at: usize) -> (usize, usize) {
    let rest = tail(bytes, at);
    let (column, len) = match *rest {
        [byte, ..] if byte < 0x80 || !matches!(table.encoding, Encoding::Chars) => {
            (table.classes.of_byte(byte), 1)
        }
        _ if utf8::starts_wide(rest) => table.classes.of_wide(rest),
        _ => return (DEAD, 1),
    };
    (table.step(state, column), len)
}

#[inline(always)]
pub const fn matches(table: &Table, bytes: &[u8]) -> bool {
    let (mut state, mut at) = (table.start, 0);
    while at < bytes.len() && state != DEAD {
        let (next, len) = read(table, state, bytes, at);
        (state, at) = (next, at + len);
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
