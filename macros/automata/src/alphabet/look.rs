//! Anchors and word boundaries, as conditions on the kinds of the two symbols around a position.
//!
//! `\b` holds between a `Word` and an `Other`. Only the kinds that a pattern's assertions can tell
//! apart are used, so a pattern without any pays nothing.

use super::{Domain, Neighbour, STRAY, Symbol, SymbolSet, word_characters};
use regex_syntax::hir::{Look, LookSet};

/// What an assertion sees on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Other,
    /// The start or the end of the text.
    Edge,
    LineFeed,
    CarriageReturn,
    /// An ASCII word character.
    Word,
    /// Any other word character.
    WideWord,
    /// Bytes that are not UTF-8.
    Invalid,
}

impl Kind {
    pub const ALL: [Self; 7] = [
        Self::Other,
        Self::Edge,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::Word,
        Self::WideWord,
        Self::Invalid,
    ];
}

pub fn holds(look: Look, behind: Kind, ahead: Kind) -> bool {
    use Kind::{CarriageReturn, Edge, Invalid, LineFeed, WideWord, Word};
    let ascii = (behind == Word, ahead == Word);
    let unicode = (matches!(behind, Word | WideWord), matches!(ahead, Word | WideWord));
    let inside_crlf = behind == CarriageReturn && ahead == LineFeed;
    match look {
        Look::Start => behind == Edge,
        Look::End => ahead == Edge,
        Look::StartLF => matches!(behind, Edge | LineFeed),
        Look::EndLF => matches!(ahead, Edge | LineFeed),
        Look::StartCRLF => matches!(behind, Edge | LineFeed | CarriageReturn) && !inside_crlf,
        Look::EndCRLF => matches!(ahead, Edge | LineFeed | CarriageReturn) && !inside_crlf,
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        // These three would hold inside every character if invalid bytes counted as non-words.
        Look::WordUnicodeNegate => unicode.0 == unicode.1 && behind != Invalid && ahead != Invalid,
        Look::WordStartHalfUnicode => !unicode.0 && behind != Invalid,
        Look::WordEndHalfUnicode => !unicode.1 && ahead != Invalid,
    }
}

/// Symbols that look alike to assertions.
pub struct KindSet {
    pub symbols: SymbolSet,
    /// Their kind from the position before them.
    pub ahead: Kind,
    /// Their kind from the position after them.
    pub behind: Kind,
}

/// Splits the domain as finely as `looks` needs.
pub fn kinds(looks: LookSet, domain: Domain) -> Vec<KindSet> {
    let mut parts = Vec::new();
    let mut add = |symbols, ahead, behind| parts.push(KindSet { symbols, ahead, behind });
    if looks.contains_anchor_line() {
        add(SymbolSet::single(b'\n'.into()), Kind::LineFeed, Kind::LineFeed);
    }
    if looks.contains_anchor_crlf() {
        add(SymbolSet::single(b'\r'.into()), Kind::CarriageReturn, Kind::CarriageReturn);
    }
    if looks.contains_word() {
        let ranges = [*b"09", *b"AZ", *b"__", *b"az"].map(|range| range.map(Symbol::from));
        add(SymbolSet::from_ranges(ranges.to_vec()), Kind::Word, Kind::Word);
    }
    if looks.contains_word_unicode() {
        let kind = |neighbour| [Kind::Invalid, Kind::WideWord, Kind::Other][neighbour as usize];
        if !domain.is_bytes() {
            add(
                word_characters().difference(&SymbolSet::range(0, 0x7F)),
                Kind::WideWord,
                Kind::WideWord,
            );
        }
        for behind in Neighbour::ALL {
            if domain == Domain::LossyChars {
                add(SymbolSet::single(STRAY + behind as Symbol), Kind::Invalid, kind(behind));
            }
            for ahead in Neighbour::ALL.into_iter().filter(|_| domain == Domain::AnnotatedBytes) {
                add(
                    Domain::annotate(&Domain::Bytes.universe(), ahead, behind),
                    kind(ahead),
                    kind(behind),
                );
            }
        }
    }
    let rest =
        domain.universe().difference(&SymbolSet::union_of(parts.iter().map(|part| &part.symbols)));
    parts.push(KindSet { symbols: rest, ahead: Kind::Other, behind: Kind::Other });
    parts
}
