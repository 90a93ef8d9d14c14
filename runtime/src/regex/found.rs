//! One match.

use crate::haystack::{Haystack, Shown};
use core::fmt;
use core::ops::Range;
use kleene_matchers::search::Span;

/// Where a match, or one of its groups, lies in the haystack. Offsets are in bytes.
///
/// ```
/// let word = kleene::regex!(r"\p{Greek}+").find("a λόγος").unwrap();
/// assert_eq!((word.as_str(), word.range()), ("λόγος", 2..12));
/// ```
pub struct Match<'h, H: ?Sized = str> {
    pub(super) haystack: &'h H,
    pub(super) span: Span,
}

impl<'h, H: ?Sized + Haystack> Match<'h, H> {
    #[inline(always)]
    pub(super) fn new(haystack: &'h H, span: Span) -> Self {
        Self { haystack, span }
    }

    #[inline]
    pub(crate) fn text(&self) -> &'h H {
        self.haystack.part(self.start(), self.end())
    }

    /// The offset of the first byte.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("b+").find("abbc").unwrap().start(), 1);
    /// ```
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.span[0]
    }

    /// The offset just past the last byte.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("b+").find("abbc").unwrap().end(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.span[1]
    }

    /// `start..end`.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("b+").find("abbc").unwrap().range(), 1..3);
    /// ```
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The length in bytes.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("é").find("café").unwrap().len(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.range().len()
    }

    /// Whether the length is 0.
    ///
    /// ```
    /// assert!(kleene::regex!("b*").find("abbc").unwrap().is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.start() == self.end()
    }
}

impl<'h> Match<'h, str> {
    /// The text that matched.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("b+").find("abbc").unwrap().as_str(), "bb");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}

impl<'h> Match<'h, [u8]> {
    /// The bytes that matched.
    ///
    /// ```
    /// assert_eq!(kleene::bytes::regex!(br"\xFF+").find(b"a\xFFc").unwrap().as_bytes(), b"\xFF");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}

impl<H: ?Sized> Clone for Match<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Match<'_, H> {}

impl<H: ?Sized + Haystack> PartialEq for Match<'_, H> {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.haystack == other.haystack
    }
}

impl<H: ?Sized + Haystack> Eq for Match<'_, H> {}

impl<H: ?Sized + Haystack> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start())
            .field("end", &self.end())
            .field(H::NAME, &Shown(self.text()))
            .finish()
    }
}

impl<'h> From<Match<'h, str>> for &'h str {
    fn from(found: Match<'h, str>) -> Self {
        found.text()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    fn from(found: Match<'h, [u8]>) -> Self {
        found.text()
    }
}

impl<H: ?Sized + Haystack> From<Match<'_, H>> for Range<usize> {
    fn from(found: Match<'_, H>) -> Self {
        found.range()
    }
}
