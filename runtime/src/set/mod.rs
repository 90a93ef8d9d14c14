//! Many patterns, searched for at once.

mod matches;

pub use matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

use crate::haystack::Haystack;
use crate::misuse::UseTheRegexSetMacro;
use core::fmt;
use core::marker::PhantomData;
use kleene_matchers::search::SetFinder;

/// Patterns that are searched for together, with the methods and the answers of `regex::RegexSet`. Made
/// by [`regex_set!`](crate::regex_set!).
///
/// It tells which of them match, and not where. It needs no start-up and no heap.
///
/// ```
/// const KINDS: kleene::RegexSet = kleene::regex_set![r"\d+", "(?i)error", "^#"];
///
/// assert!(KINDS.matches("Error 404").iter().eq([0, 1]));
/// assert!(!KINDS.is_match("fine"));
/// ```
///
/// Plain `RegexSet` holds up to 1,024 patterns. A larger set has the type `RegexSet<WORDS>`, with a word for
/// each 64, and the compiler's message shows the number. `H` is `str`, or `[u8]` in
/// [`bytes::RegexSet`](crate::bytes::RegexSet).
pub struct RegexSet<const WORDS: usize = 16, H: ?Sized = str> {
    finder: &'static SetFinder,
    len: usize,
    // Apart from the rest, so that a `const` links the text only if it is asked for.
    patterns: &'static [&'static str],
    table_bytes: usize,
    haystack: PhantomData<fn(&H)>,
}

impl<const WORDS: usize, H: ?Sized + Haystack> RegexSet<WORDS, H> {
    #[doc(hidden)]
    #[must_use]
    pub const fn __new(
        finder: &'static SetFinder,
        patterns: &'static [&'static str],
        table_bytes: usize,
    ) -> Self {
        Self { finder, len: patterns.len(), patterns, table_bytes, haystack: PhantomData }
    }

    #[doc(hidden)]
    pub fn new(_patterns: impl UseTheRegexSetMacro) -> Result<Self, fmt::Error> {
        Err(fmt::Error)
    }

    /// Whether any of the patterns has a match in the haystack.
    ///
    /// ```
    /// assert!(kleene::regex_set!["cat", "dog"].is_match("hotdog"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether any has one that starts at `start` or later. Anchors and word boundaries still see what
    /// comes before it. Past the end of the haystack there is no match.
    ///
    /// ```
    /// assert!(!kleene::regex_set![r"\bcat", "^t"].is_match_at("tomcat", 3));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        let Some(at) = haystack.boundary_from(start) else { return false };
        self.finder.find(haystack.bytes(), at, &mut [0; WORDS], None)
    }

    /// The patterns that have a match in the haystack.
    ///
    /// ```
    /// assert!(kleene::regex_set!["a", "b", "c"].matches("cab").matched_all());
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn matches(&self, haystack: &H) -> SetMatches<WORDS> {
        self.matches_at(haystack, 0)
    }

    /// [`matches`](Self::matches), from `start` on, as in [`is_match_at`](Self::is_match_at).
    ///
    /// ```
    /// assert!(kleene::regex_set!["a", "b"].matches_at("ab", 1).iter().eq([1]));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn matches_at(&self, haystack: &H, start: usize) -> SetMatches<WORDS> {
        let mut matches = SetMatches { words: [0; WORDS], len: self.len };
        if let Some(at) = haystack.boundary_from(start) {
            self.finder.find(haystack.bytes(), at, &mut [0; WORDS], Some(&mut matches.words));
        }
        matches
    }

    /// The number of patterns.
    ///
    /// ```
    /// assert_eq!(kleene::regex_set!["a", "a"].len(), 2);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    ///
    /// ```
    /// assert!(kleene::regex_set![].is_empty());
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The patterns, each as [`Regex::as_str`](crate::Regex::as_str) gives it.
    ///
    /// ```
    /// assert_eq!(kleene::regex_set!["a+", literal("b.")].patterns(), ["a+", r"b\."]);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.patterns
    }

    /// The size of this set's tables on this target. A fixed descriptor for each engine is not counted.
    ///
    /// ```
    /// assert!(kleene::regex_set!["GET", "PUT"].table_bytes() < 1024);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.table_bytes
    }
}

/// Only the plain type has it, so that a call needs no annotation.
impl<H: ?Sized + Haystack> RegexSet<16, H> {
    /// The set of no patterns, which matches nothing.
    ///
    /// ```
    /// assert!(!kleene::RegexSet::empty().is_match(""));
    /// ```
    #[must_use]
    pub const fn empty() -> Self {
        Self::__new(&SetFinder { passes: &[], members: &[], alone: &[] }, &[], 0)
    }
}

impl<H: ?Sized + Haystack> Default for RegexSet<16, H> {
    fn default() -> Self {
        Self::empty()
    }
}

impl<const WORDS: usize, H: ?Sized> Clone for RegexSet<WORDS, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<const WORDS: usize, H: ?Sized> Copy for RegexSet<WORDS, H> {}

impl<const WORDS: usize, H: ?Sized> fmt::Debug for RegexSet<WORDS, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RegexSet").field(&self.patterns).finish()
    }
}
