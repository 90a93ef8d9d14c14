//! What a symbol is: a character, a byte, or a byte that knows its neighbours.
//!
//! Automata see one symbol on each side of a position. In a haystack of bytes a Unicode `\b` looks
//! further, at whole characters, so two domains write what it would see into the symbols.

use super::{Symbol, SymbolSet};
use crate::expr::Text;
use kleene_format::symbols::Neighbour;

/// The first of the three symbols of [`Domain::LossyChars`] that are not characters.
pub const STRAY: Symbol = 0x11_0000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// Unicode scalar values.
    Chars,
    /// The 256 bytes.
    Bytes,
    /// Characters, and for a byte that is part of none, `STRAY` plus the [`Neighbour`] that a word
    /// boundary just after it sees behind.
    LossyChars,
    /// Bytes, each non-ASCII one in nine variants: see `Domain::annotate`.
    AnnotatedBytes,
}

impl Domain {
    pub fn universe(self) -> SymbolSet {
        match self {
            Self::Chars => SymbolSet::from_ranges(vec![[0, 0xD7FF], [0xE000, STRAY - 1]]),
            Self::LossyChars => SymbolSet::from_ranges(vec![[0, 0xD7FF], [0xE000, STRAY + 2]]),
            Self::Bytes => SymbolSet::range(0, 0xFF),
            Self::AnnotatedBytes => SymbolSet::range(0, 0x80 * 10 - 1),
        }
    }

    pub fn is_bytes(self) -> bool {
        matches!(self, Self::Bytes | Self::AnnotatedBytes)
    }

    /// The variant of non-ASCII `bytes` where a boundary just before the byte sees `ahead`, and one
    /// just after it sees `behind`.
    pub(crate) fn annotate(bytes: &SymbolSet, ahead: Neighbour, behind: Neighbour) -> SymbolSet {
        let shift = 0x80 * Neighbour::variant(ahead, behind) as Symbol;
        let high = bytes.intersection(&SymbolSet::range(0x80, 0xFF));
        SymbolSet::from_ranges(
            high.ranges().iter().map(|range| range.map(|byte| byte + shift)).collect(),
        )
    }

    /// `bytes` with every annotation.
    pub(crate) fn annotate_freely(bytes: &SymbolSet) -> SymbolSet {
        let variants = Neighbour::ALL
            .map(|ahead| Neighbour::ALL.map(|behind| Self::annotate(bytes, ahead, behind)));
        SymbolSet::union_of(variants.as_flattened()).union(bytes)
    }

    /// The byte that a plain or annotated byte symbol stands for.
    pub fn byte(symbol: Symbol) -> u8 {
        if symbol < 0x80 { symbol as u8 } else { symbol as u8 | 0x80 }
    }

    /// The fewest and the most bytes that a member of `set` takes.
    pub fn byte_lengths(self, set: &SymbolSet) -> [usize; 2] {
        let ends = [set.first(), set.ranges().last().map(|range| range[1])];
        ends.map(|symbol| {
            symbol.and_then(char::from_u32).filter(|_| !self.is_bytes()).map_or(1, char::len_utf8)
        })
    }

    pub fn spell(self, word: &[Symbol]) -> Text {
        if self.is_bytes() {
            Text::Bytes(word.iter().map(|&symbol| Self::byte(symbol)).collect())
        } else {
            Text::Str(word.iter().filter_map(|&symbol| char::from_u32(symbol)).collect())
        }
    }

    /// The symbols of `text`.
    pub fn read(self, text: &[u8]) -> Vec<Symbol> {
        if self.is_bytes() {
            text.iter().map(|&byte| byte.into()).collect()
        } else {
            String::from_utf8_lossy(text).chars().map(Symbol::from).collect()
        }
    }
}
