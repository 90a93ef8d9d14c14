//! What the structs of `record!`, and the variants of a lexer, fill their fields with.

use crate::haystack::{Haystack, convert_part};
use crate::regex::{Captures, Regex};
use core::fmt;
use core::ops::Range;
use kleene_matchers::search::{Span, UNSET};

/// Why a text is not a [`record!`](crate::record!).
///
/// ```
/// use kleene::ParseError;
///
/// kleene::record! { #[derive(Debug)] struct Port { number: u16 } = ":(?<number>[0-9]+)"; }
/// assert_eq!(Port::parse("80").unwrap_err(), ParseError::NoMatch);
/// let too_large = Port::parse(":70000").unwrap_err();
/// assert_eq!(too_large, ParseError::Field { name: "number", span: 1..6 });
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParseError {
    /// It does not match the pattern.
    NoMatch,
    /// It does, but a group's text is not a value of its field's type.
    Field {
        /// The field's name.
        name: &'static str,
        /// Where the group is in the text, in bytes.
        span: Range<usize>,
    },
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoMatch => f.write_str("the text does not match the pattern"),
            Self::Field { name, span } => {
                write!(f, "the field `{name}` does not parse, at {span:?}")
            }
        }
    }
}

impl core::error::Error for ParseError {}

/// A record's pattern, which has a group for each field and no others.
pub struct RecordPattern<const N: usize, H: ?Sized> {
    /// For the whole text.
    pub whole: Regex<N, H>,
    /// For a search.
    pub anywhere: Regex<N, H>,
    /// For each field, the numbers of the groups with its name.
    pub groups: &'static [&'static [usize]],
}

/// The value of a field whose group may have taken no part.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional<'h, const N: usize, H: ?Sized + Haystack, T>(
    captures: &Captures<'h, N, H>,
    (groups, field): (&[&[usize]], usize),
    name: &'static str,
    parse: impl FnOnce(&'h H) -> Option<T>,
) -> Result<Option<T>, ParseError> {
    match span(captures, groups, field) {
        [_, UNSET] => Ok(None),
        _ => certain(captures, (groups, field), name, parse).map(Some),
    }
}

/// The value of a field whose group takes part in every match.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn certain<'h, const N: usize, H: ?Sized + Haystack, T>(
    captures: &Captures<'h, N, H>,
    (groups, field): (&[&[usize]], usize),
    name: &'static str,
    parse: impl FnOnce(&'h H) -> Option<T>,
) -> Result<T, ParseError> {
    let [start, end] = span(captures, groups, field);
    convert_part(captures.haystack(), start, end, parse)
        .ok_or(ParseError::Field { name, span: start..end })
}

/// The value of a token's field, whose groups have these numbers. One of them takes part in every match.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn value<'h, const N: usize, H: ?Sized + Haystack, T>(
    captures: &Captures<'h, N, H>,
    numbers: &[usize],
    parse: impl FnOnce(&'h H) -> Option<T>,
) -> Option<T> {
    let [start, end] = span(captures, &[numbers], 0);
    convert_part(captures.haystack(), start, end, parse)
}

/// Likewise, where it may be that none does.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional_value<'h, const N: usize, H: ?Sized + Haystack, T>(
    captures: &Captures<'h, N, H>,
    numbers: &[usize],
    parse: impl FnOnce(&'h H) -> Option<T>,
) -> Option<Option<T>> {
    match span(captures, &[numbers], 0) {
        [_, UNSET] => Some(None),
        _ => value(captures, numbers, parse).map(Some),
    }
}

/// That of whichever of the field's groups took part.
#[inline(always)]
fn span<const N: usize, H: ?Sized + Haystack>(
    captures: &Captures<N, H>,
    groups: &[&[usize]],
    field: usize,
) -> Span {
    let Some([others @ .., last]) = groups.get(field) else { return captures.span(N) };
    let mut others = others.iter().map(|&number| captures.span(number));
    others.find(|span| span[1] != UNSET).unwrap_or(captures.span(*last))
}
