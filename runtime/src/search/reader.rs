//! Turns a haystack into classes, forwards and backwards. The compiler picks one of four ways.

use crate::tables::{Classes, Section, cell, tail, utf8};

#[derive(Clone, Copy, Debug)]
pub(super) enum Reading {
    Bytes,
    Text,
    Lossy,
    Annotated,
}

/// The classes that all of one pattern's engines share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbols {
    pub(super) reading: Reading,
    classes: Classes,
    /// The column for the start or the end of the haystack.
    pub(super) edge: usize,
    /// Two-byte classes for non-ASCII bytes, by what a word boundary sees around them.
    by_neighbours: &'static [u8],
    /// Class 1 is `\w`. Only a Unicode word boundary in a haystack of bytes needs it.
    words: Classes,
}

/// What a Unicode word boundary sees on one side. The tables are indexed in this order.
#[derive(Clone, Copy)]
enum Neighbour {
    Invalid,
    Word,
    Other,
}

impl Symbols {
    #[inline]
    pub(super) const fn read(mut section: Section) -> Self {
        Self {
            reading: match section.number() {
                0 => Reading::Bytes,
                1 => Reading::Text,
                2 => Reading::Lossy,
                _ => Reading::Annotated,
            },
            classes: Classes::read(&mut section),
            edge: section.number(),
            by_neighbours: section.bytes(),
            words: Classes::read(&mut section),
        }
    }

    /// The character that `bytes` begins with.
    fn neighbour(&self, bytes: &[u8]) -> Neighbour {
        let class = match *bytes {
            [byte @ ..0x80, ..] => self.words.of_byte(byte),
            _ if utf8::starts_wide(bytes) => self.words.of_wide(bytes).0,
            _ => return Neighbour::Invalid,
        };
        if class == 1 { Neighbour::Word } else { Neighbour::Other }
    }

    /// What a boundary sees behind it just after the byte at `at`. Like `regex`, it looks past
    /// stray continuation bytes.
    fn neighbour_through(&self, haystack: &[u8], at: usize) -> Neighbour {
        self.neighbour(haystack.get(utf8::floor(haystack, at)..=at).unwrap_or_default())
    }
}

pub(super) trait Reader {
    /// The class and the length of the symbol that starts with a non-ASCII byte at `at`.
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize);

    /// Where the symbol starts whose last byte, at `last`, is not ASCII.
    fn wide_start(haystack: &[u8], last: usize) -> usize;

    /// The class and the length of the symbol at `at`, whose first byte is `byte`.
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
    #[inline(always)]
    fn ahead(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        haystack
            .get(at)
            .map_or((symbols.edge, 1), |&byte| Self::symbol(symbols, haystack, at, byte))
    }

    /// The symbol before `at`, or the edge.
    #[inline(always)]
    fn behind(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        let last = at.wrapping_sub(1);
        match haystack.get(last) {
            None => (symbols.edge, 1),
            Some(&byte @ ..0x80) => (symbols.classes.of_byte(byte), 1),
            Some(_) => Self::wide(symbols, haystack, Self::wide_start(haystack, last)),
        }
    }
}

/// Keeps the path for ASCII free of jumps.
#[cold]
#[inline(always)]
fn unlikely() {}

/// Each byte is a symbol.
pub(super) struct Bytes;

impl Reader for Bytes {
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
pub(super) struct Text;

impl Reader for Text {
    #[inline(always)]
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        symbols.classes.of_wide(tail(haystack, at))
    }

    #[inline(always)]
    fn wide_start(haystack: &[u8], last: usize) -> usize {
        utf8::floor(haystack, last)
    }
}

/// Each character is a symbol, and so is each byte that is part of none.
pub(super) struct Lossy;

impl Reader for Lossy {
    #[inline]
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        if utf8::starts_wide(tail(haystack, at)) {
            return Text::wide(symbols, haystack, at);
        }
        (cell::<2>(symbols.by_neighbours, symbols.neighbour_through(haystack, at) as usize), 1)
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

/// Each byte is a symbol, whose class also tells what a Unicode word boundary sees around it.
pub(super) struct Annotated;

impl Reader for Annotated {
    fn wide(symbols: &Symbols, haystack: &[u8], at: usize) -> (usize, usize) {
        let (ahead, behind) =
            (symbols.neighbour(tail(haystack, at)), symbols.neighbour_through(haystack, at));
        let variant = 3 * ahead as usize + behind as usize;
        (cell::<2>(symbols.by_neighbours, 0x80 * variant + cell::<1>(haystack, at) % 0x80), 1)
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
            $($crate::search::reader::Reading::$reader => {
                type $name = $crate::search::reader::$reader;
                $body
            })*
        }
    };
}
pub(super) use by_reader;
