//! Picks the symbol that stands for a class in a message or an example.

use super::{Domain, Symbol, SymbolSet};
use crate::lookalike::is_unmistakable;
use crate::sort::pair;

/// How hard a symbol is to read. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Lowercase,
    Digit,
    Uppercase,
    Punctuation,
    Space,
    NonAscii,
    /// Needs an escape, but a familiar one.
    LineOrTab,
    Obscure,
}

impl Rank {
    pub fn is_readable(self) -> bool {
        self <= Self::Space
    }
}

/// The ASCII symbols other than the obscure ones, most readable first.
const TIERS: [(Rank, [u8; 2]); 10] = [
    (Rank::Lowercase, *b"az"),
    (Rank::Digit, *b"09"),
    (Rank::Uppercase, *b"AZ"),
    (Rank::Punctuation, *b"#/"),
    (Rank::Punctuation, *b"]~"),
    (Rank::Punctuation, *b"!~"),
    (Rank::Space, *b"  "),
    (Rank::LineOrTab, *b"\n\n"),
    (Rank::LineOrTab, *b"\t\t"),
    (Rank::LineOrTab, *b"\r\r"),
];

/// A key that puts what `pick` gives in order, most readable first.
pub fn order((rank, symbol): (Rank, Symbol)) -> u64 {
    pair(rank as u32, symbol)
}

/// The most readable member of a class, which is never empty.
pub fn pick(class: &SymbolSet, domain: Domain) -> (Rank, Symbol) {
    let ascii = TIERS.iter().find_map(|&(rank, [first, last])| {
        class
            .first_from(first.into())
            .filter(|&symbol| symbol <= last.into())
            .map(|symbol| (rank, symbol))
    });
    if let Some(best) = ascii.filter(|best| best.0.is_readable() || domain.is_bytes()) {
        return best;
    }
    // A few from each range are enough to step over a run of controls or marks.
    let candidates =
        class.ranges().iter().flat_map(|&[first, last]| (first.max(0xA1)..=last).take(8));
    let printable =
        candidates.filter_map(char::from_u32).find(|c| !domain.is_bytes() && is_unmistakable(*c));
    (printable.map(|c| (Rank::NonAscii, c.into())).or(ascii))
        .unwrap_or((Rank::Obscure, class.first().unwrap_or(0)))
}
