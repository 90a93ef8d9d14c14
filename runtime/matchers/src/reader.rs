//! Turns a haystack into columns, forwards and backwards. The compiler picks one of four ways.

use crate::hint::unlikely;
use crate::utf8;
use kleene_format::cells::{cell, tail};
use kleene_format::symbols::{Neighbour, Symbols};

/// What a Unicode word boundary makes of the character that `bytes` begins with.
fn neighbour(symbols: &Symbols, bytes: &[u8]) -> Neighbour {
    let column = match (&symbols.words, bytes) {
        // The pattern has no such boundary, so all three have one column.
        (None, _) => return Neighbour::Other,
        (Some(words), &[byte @ ..0x80, ..]) => words.of_byte(byte),
        (Some(words), _) if utf8::starts_wide(bytes) => words.of_wide(bytes).0,
        (Some(_), _) => return Neighbour::Invalid,
    };
    if column == Symbols::WORD_COLUMN { Neighbour::Word } else { Neighbour::Other }
}

/// What a boundary sees behind it just after the byte at `at`. Like `regex`, it looks past stray
/// continuation bytes.
fn neighbour_through(symbols: &Symbols, haystack: &[u8], at: usize) -> Neighbour {
    neighbour(symbols, haystack.get(utf8::floor(haystack, at)..=at).unwrap_or_default())
}

pub(crate) trait Reader {
    /// Whether the map has the column of every byte.
    const LOOKS_UP_BYTES: bool = false;

    /// The column and the length of the symbol that starts with a non-ASCII byte at `at`.
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize);

    /// Where the symbol starts whose last byte, at `last`, is not ASCII.
    fn wide_start(haystack: &[u8], last: usize) -> usize;

    /// How many symbols begin in these bytes, if that can be told without reading each.
    #[inline(always)]
    fn count(bytes: &[u8]) -> Option<usize> {
        Some(bytes.len())
    }

    /// The column and the length of the symbol at `at`, whose first byte is `byte`.
    #[inline(always)]
    fn symbol(symbols: &Symbols, haystack: &[u8], at: usize, byte: u8) -> (usize, usize) {
        if byte < 0x80 {
            (symbols.classes.of_byte(byte), 1)
        } else {
            unlikely();
            Self::wide(symbols, haystack, at)
        }
    }

    /// The symbol after `at`, or the edge.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ahead(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        match haystack.get(at) {
            Some(&byte) => Self::symbol(symbols, haystack, at, byte),
            None => (symbols.edge, 1),
        }
    }

    /// The symbol before `at`, or the edge.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn behind(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        let last = at.wrapping_sub(1);
        match haystack.get(last) {
            None => (symbols.edge, 1),
            Some(&byte @ ..0x80) => (symbols.classes.of_byte(byte), 1),
            Some(_) => Self::wide(symbols, haystack, Self::wide_start(haystack, last)),
        }
    }
}

/// Each byte is a symbol.
pub(crate) struct Bytes;

impl Reader for Bytes {
    const LOOKS_UP_BYTES: bool = true;

    #[inline(always)]
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        Self::symbol(symbols, haystack, at, cell::<1>(haystack, at) as u8)
    }

    #[inline(always)]
    fn wide_start(_: &[u8], last: usize) -> usize {
        last
    }

    #[inline(always)]
    fn symbol(symbols: &Symbols, _: &[u8], _: usize, byte: u8) -> (usize, usize) {
        (symbols.classes.of_byte(byte), 1)
    }
}

/// Each character is a symbol, and the haystack is valid UTF-8.
pub(crate) struct Text;

impl Reader for Text {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        symbols.classes.of_wide(tail(haystack, at))
    }

    #[inline(always)]
    fn wide_start(haystack: &[u8], last: usize) -> usize {
        utf8::floor(haystack, last)
    }

    #[inline]
    fn count(bytes: &[u8]) -> Option<usize> {
        let (words, rest) = bytes.as_chunks();
        let in_rest = rest.iter().filter(|&&byte| !utf8::is_continuation(byte)).count();
        Some(words.iter().fold(in_rest, |count, &word| count + utf8::count_starts(word)))
    }
}

/// Each character is a symbol, and so is each byte that is part of none.
pub(crate) struct Lossy;

impl Reader for Lossy {
    #[inline]
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        if utf8::starts_wide(tail(haystack, at)) {
            return Text::wide(symbols, haystack, at);
        }
        (symbols.of_stray(neighbour_through(symbols, haystack, at)), 1)
    }

    #[inline]
    fn wide_start(haystack: &[u8], last: usize) -> usize {
        let start = utf8::floor(haystack, last);
        match haystack.get(start..=last) {
            Some(bytes @ [lead, ..])
                if utf8::starts_wide(bytes) && utf8::length(*lead) == bytes.len() =>
            {
                start
            }
            _ => last,
        }
    }

    #[inline]
    fn count(bytes: &[u8]) -> Option<usize> {
        bytes.is_ascii().then_some(bytes.len())
    }

    #[inline]
    fn behind(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        // A character that runs past `at` is not one from this side.
        let haystack = haystack.get(..at).unwrap_or_default();
        match *haystack {
            [] => (symbols.edge, 1),
            [.., byte @ ..0x80] => (symbols.classes.of_byte(byte), 1),
            _ => Self::wide(symbols, haystack, Self::wide_start(haystack, haystack.len() - 1)),
        }
    }
}

/// Each byte is a symbol, whose column also tells what a Unicode word boundary sees around it.
pub(crate) struct Annotated;

impl Reader for Annotated {
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        let (ahead, behind) =
            (neighbour(symbols, tail(haystack, at)), neighbour_through(symbols, haystack, at));
        (symbols.of_annotated(cell::<1>(haystack, at) as u8, ahead, behind), 1)
    }

    #[inline(always)]
    fn wide_start(_: &[u8], last: usize) -> usize {
        last
    }
}

/// Evaluates an expression with the reader for `$symbols` as the type `$name`.
macro_rules! by_reader {
    ($symbols:expr, $name:ident => $body:expr) => {
        by_reader!($symbols, $name => $body, for Bytes Text Lossy Annotated)
    };
    ($symbols:expr, $name:ident => $body:expr, for $($reader:ident)*) => {
        match $symbols.reading {
            $(kleene_format::symbols::Reading::$reader => {
                type $name = $crate::reader::$reader;
                $body
            })*
        }
    };
}
pub(crate) use by_reader;
