//! The loops of a search's DFAs, where nothing is optimised.
//!
//! There each method of a slice is a call, and so is each choice without a branch. These loops make none for ASCII, or for a
//! character of a `str`.

use super::request::{Request, Scan, Symbols, UNSET};
use crate::reader::Reader;
use kleene_format::cells::malformed;
use kleene_format::classes::{Classes, FAN_OUT, MERGE_BITS};
use kleene_format::dfa::DEAD;
use kleene_format::search_dfa::SearchDfa;
use kleene_format::symbols::Reading;

/// Raises `furthest` to where it stopped reading, unless it is idle there.
pub(super) fn scan<R: Reader, const WIDTH: usize>(
    (symbols, dfa): (&Symbols, &SearchDfa),
    haystack: &[u8],
    &Request { mut at, pass, earliest }: &Request,
    furthest: &mut usize,
) -> Scan {
    let SearchDfa { first_accelerated_matched, first_idle, first_ordinary, first_matched, .. } =
        *dfa;
    let (map, cells, len) = (symbols.classes.map.whole(), dfa.table.cells, haystack.len());
    let has_trie = has_trie(symbols);
    let mut state = dfa.table.start::<WIDTH>(|| R::behind(symbols, haystack, at).0);
    let (mut idle, mut end) = (at, UNSET);
    while at <= len {
        let (before, mut column) = (at, symbols.edge);
        at += 1;
        if before < len {
            let byte = haystack[before];
            if byte < 0x80 || R::LOOKS_UP_BYTES {
                column = map[byte as usize] as usize;
            } else if has_trie {
                (column, at) = by_trie(&symbols.classes, haystack, before);
            } else {
                let (wide, bytes) = R::wide(symbols, haystack, before);
                (column, at) = (wide, before + bytes);
            }
        }
        state = step::<WIDTH>(cells, state + column);
        if state >= first_idle && state < first_ordinary {
            idle = at;
            if at > pass && at <= len {
                return Scan::Idle(at);
            }
        } else if state == DEAD {
            break;
        } else if state >= first_matched
            || (state >= first_accelerated_matched && state < first_idle)
        {
            end = before;
            if earliest {
                break;
            }
        }
    }
    *furthest = at.min(len).max(*furthest);
    if end == UNSET { Scan::Nothing } else { Scan::Match([idle, end]) }
}

/// The least position in a span, or if `is_any` the greatest, at which a match starts that ends at its end. If there is none,
/// `UNSET`.
pub(super) fn start<R: Reader, const WIDTH: usize>(
    (symbols, dfa): (&Symbols, &SearchDfa),
    haystack: &[u8],
    (earliest, mut at): (usize, usize),
    is_any: bool,
) -> usize {
    let (map, has_trie, mut found) = (symbols.classes.map.whole(), has_trie(symbols), UNSET);
    let mut state = dfa.table.start::<WIDTH>(|| R::ahead(symbols, haystack, at).0);
    while state != DEAD && at <= haystack.len() {
        let (column, len) = if at == 0 {
            (symbols.edge, 1)
        } else if haystack[at - 1] < 0x80 || R::LOOKS_UP_BYTES {
            (map[haystack[at - 1] as usize] as usize, 1)
        } else if has_trie {
            let mut first = at - 1;
            while first > 0 && haystack[first] < 0xC0 {
                first -= 1;
            }
            (by_trie(&symbols.classes, haystack, first).0, at - first)
        } else {
            R::behind(symbols, haystack, at)
        };
        state = step::<WIDTH>(dfa.table.cells, state + column);
        if state >= dfa.first_matched {
            found = at;
        }
        if at < earliest + len || (is_any && found != UNSET) {
            break;
        }
        at -= len;
    }
    found
}

#[inline(always)]
fn step<const WIDTH: usize>(cells: &[u8], index: usize) -> usize {
    let place = index * WIDTH;
    if place >= cells.len() {
        return malformed(DEAD);
    }
    let mut state = cells[place] as u32;
    if WIDTH > 1 {
        state |= (cells[place + 1] as u32) << 8;
    }
    if WIDTH > 2 {
        state |= (cells[place + 2] as u32) << 16 | (cells[place + 3] as u32) << 24;
    }
    state as usize
}

/// Whether [`by_trie`] can read every character that is not ASCII.
#[inline(always)]
fn has_trie(symbols: &Symbols) -> bool {
    matches!(symbols.reading, Reading::Text) && !symbols.classes.nodes.is_empty()
}

/// The column of the character at `at`, and where that ends. It must agree with [`Classes::of_wide`], whose calls and copies of
/// arguments would take longer than the look-up, where nothing is optimised.
#[inline(always)]
fn by_trie(classes: &Classes, text: &[u8], mut at: usize) -> (usize, usize) {
    let (Classes { nodes, leaves, log_bits, merges, first_wide, .. }, lead, mut node) =
        (classes, text[at], 0);
    let last = at
        + if lead < 0xE0 {
            1
        } else if lead < 0xF0 {
            2
        } else {
            3
        };
    if last >= text.len() {
        return (*first_wide, at + 1);
    }
    while at < last {
        let place = 2 * (node * FAN_OUT + (text[at] & 0x3F) as usize);
        (node, at) = (nodes[place] as usize | (nodes[place + 1] as usize) << 8, at + 1);
    }
    let bit = (node * FAN_OUT + (text[last] & 0x3F) as usize) << *log_bits;
    let word = leaves[bit / 16 * 2] as usize | (leaves[bit / 16 * 2 + 1] as usize) << 8;
    let entry = word >> (bit % 16) & ((1 << (1 << *log_bits)) - 1);
    let merge = if *merges == 0 {
        0
    } else {
        ((*merges as usize) << MERGE_BITS >> (entry * MERGE_BITS)) % (1 << MERGE_BITS)
    };
    (*first_wide + entry - merge, last + 1)
}
