//! The interface of the `regex` crate, over the engines of `search`.

mod captures;
mod found;
mod iter;
#[cfg(feature = "alloc")]
pub(crate) mod replace;
mod stream;

pub use captures::{CaptureNames, Captures, SubCaptureMatches};
pub use found::Match;
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use stream::{Piece, SearchStream};

use crate::haystack::Haystack;
use crate::misuse::UseTheRegexMacro;
use core::fmt;
use core::marker::PhantomData;
use kleene_matchers::search::{
    EndFinder, GroupFinder, Guess, OverrunGuard, StartFinder, StreamFinder,
};

/// What a `Regex` tells of its pattern.
#[derive(Debug)]
pub struct Pattern {
    /// As it was written.
    pub text: &'static str,
    /// Its groups.
    pub groups: &'static GroupNames,
    /// The size of its tables on this target.
    pub table_bytes: usize,
}

/// A pattern's groups.
#[derive(Debug)]
pub struct GroupNames {
    /// One entry for each, group 0 included.
    pub names: &'static [Option<&'static str>],
    /// How many take part in a match, if that is always the same.
    pub static_len: Option<usize>,
}

/// A pattern to search for, with the methods and the answers of `regex::Regex`. Made by
/// [`regex!`](crate::regex!).
///
/// It needs no start-up and no heap, and each search takes time linear in the haystack.
///
/// ```
/// const PAIR: kleene::Regex = kleene::regex!(r"(?<key>\w+)=(?<value>\S*)");
///
/// let pair = PAIR.captures("set mode=fast").unwrap();
/// assert_eq!((&pair["key"], &pair["value"]), ("mode", "fast"));
/// ```
///
/// Plain `Regex` holds any pattern of up to 16 groups, group 0 included. One with more has the type
/// `Regex<N>`, and the compiler's message shows the `N`. `H` is `str`, or `[u8]` in
/// [`bytes::Regex`](crate::bytes::Regex).
pub struct Regex<const N: usize = 16, H: ?Sized = str> {
    // Separate pointers, and methods that are always inlined, let a `const` link only what it
    // calls.
    tester: Option<&'static EndFinder>,
    ends: &'static EndFinder,
    guard: Option<&'static OverrunGuard>,
    starts: &'static StartFinder,
    groups: &'static GroupFinder,
    stream: Option<&'static StreamFinder>,
    pattern: &'static Pattern,
    haystack: PhantomData<fn(&H)>,
}

impl<const N: usize, H: ?Sized + Haystack> Regex<N, H> {
    #[doc(hidden)]
    #[must_use]
    pub const fn __new(
        ends: &'static EndFinder,
        starts: &'static StartFinder,
        groups: &'static GroupFinder,
        pattern: &'static Pattern,
    ) -> Self {
        let (tester, guard) = (None, None);
        Self { tester, ends, guard, starts, groups, stream: None, pattern, haystack: PhantomData }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __guarded_by(self, guard: &'static Option<OverrunGuard>) -> Self {
        Self { guard: guard.as_ref(), ..self }
    }

    /// Gives `is_match` an engine of its own.
    #[doc(hidden)]
    #[must_use]
    pub const fn __tested_by(self, tester: &'static EndFinder) -> Self {
        Self { tester: Some(tester), ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __streamed_by(self, stream: &'static StreamFinder) -> Self {
        Self { stream: Some(stream), ..self }
    }

    #[doc(hidden)]
    pub fn new(_pattern: impl UseTheRegexMacro) -> Result<Self, fmt::Error> {
        Err(fmt::Error)
    }

    /// This matcher, with room for `M` groups, so that patterns of any size can share an array.
    ///
    /// ```
    /// use kleene::{Regex, regex};
    ///
    /// const MANY: Regex<18> = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)");
    /// const ALL: [Regex<32>; 2] = [MANY.widen(), regex!("(z)").widen()];
    /// assert_eq!(&ALL[1].captures("xyz").unwrap()[1], "z");
    /// ```
    ///
    /// An `M` below `N` fails the build.
    ///
    /// ```compile_fail
    /// const FEW: kleene::Regex<4> = kleene::regex!("(a)(b)(c)(d)").widen();
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn widen<const M: usize>(&self) -> Regex<M, H> {
        const {
            assert!(
                M >= N,
                "`widen` cannot make a `Regex<N>` smaller: give it an `M` of `N` or more"
            )
        };
        let Self { tester, ends, guard, starts, groups, stream, pattern, haystack } = *self;
        Regex { tester, ends, guard, starts, groups, stream, pattern, haystack }
    }

    /// Whether there is a match anywhere in the haystack.
    ///
    /// ```
    /// assert!(kleene::regex!(r"\bcat\b").is_match("a cat sat"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether a match starts at `start` or later. Anchors and word boundaries still see what comes
    /// before it. Past the end of the haystack there is no match.
    ///
    /// ```
    /// assert!(!kleene::regex!(r"\bcat").is_match_at("tomcat", 3));
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        let Some(at) = haystack.boundary_from(start) else { return false };
        self.tester.unwrap_or(self.ends).find(haystack.bytes(), at, true).is_some()
    }

    /// The first position at which a match ends. That may be before the end of the one that
    /// [`find`](Self::find) gives. With look-around, only matches from the leftmost start count.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("a+").shortest_match("baaa"), Some(2));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn shortest_match(&self, haystack: &H) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// [`shortest_match`](Self::shortest_match), from `start` on, as in [`is_match_at`](Self::is_match_at).
    ///
    /// ```
    /// assert_eq!(kleene::regex!(r"\ba+").shortest_match_at("aa aa", 1), Some(4));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn shortest_match_at(&self, haystack: &H, start: usize) -> Option<usize> {
        self.ends.shortest(haystack.bytes(), haystack.boundary_from(start)?)
    }

    /// The leftmost match. Of those that start there, it is the one that the pattern prefers.
    ///
    /// ```
    /// let number = kleene::regex!("[0-9]+").find("route 66").unwrap();
    /// assert_eq!((number.as_str(), number.range()), ("66", 6..8));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h H) -> Option<Match<'h, H>> {
        self.find_at(haystack, 0)
    }

    /// [`find`](Self::find), from `start` on, as in [`is_match_at`](Self::is_match_at).
    ///
    /// ```
    /// assert_eq!(kleene::regex!("[0-9]+").find_at("1 and 22", 1).unwrap().as_str(), "22");
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Match<'h, H>> {
        let found = self.ends.find(haystack.bytes(), haystack.boundary_from(start)?, false)?;
        Some(Match::new(haystack, self.starts.refine(haystack.bytes(), found)))
    }

    /// All the matches that do not overlap, from the left.
    ///
    /// ```
    /// let words: Vec<&str> =
    ///     kleene::regex!(r"\w+").find_iter("to be").map(|word| word.as_str()).collect();
    /// assert_eq!(words, ["to", "be"]);
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_iter<'h>(&self, haystack: &'h H) -> Matches<'static, 'h, H> {
        Matches::new(self.ends, self.guard, self.starts, haystack)
    }

    /// The leftmost match and its groups.
    ///
    /// ```
    /// let time = kleene::regex!(r"(\d\d):(\d\d)").captures("at 09:45").unwrap();
    /// assert_eq!((&time[1], &time[2]), ("09", "45"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn captures<'h>(&self, haystack: &'h H) -> Option<Captures<'h, N, H>> {
        self.captures_at(haystack, 0)
    }

    /// [`captures`](Self::captures), from `start` on, as in [`is_match_at`](Self::is_match_at).
    ///
    /// ```
    /// assert_eq!(&kleene::regex!(r"#(\d)").captures_at("#1 #2", 1).unwrap()[1], "2");
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn captures_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Captures<'h, N, H>> {
        let (bytes, start, mut guessed) = (haystack.bytes(), haystack.boundary_from(start)?, None);
        if self.groups.has_program() {
            let at = self.groups.first_start(self.ends, bytes, start)?;
            return Captures::by(
                haystack,
                self.pattern.groups,
                #[inline(always)]
                |slots| match self.groups.guess(self.ends, bytes, at, slots) {
                    Guess::Match(span) => Some(span),
                    Guess::From(at) => {
                        self.groups.search((self.ends, self.starts), bytes, at, slots)
                    }
                    Guess::Nothing => None,
                },
            );
        }
        let find = || {
            let ending = match guessed.filter(|_| self.groups.guesses_start()) {
                Some(ending) => ending,
                None => self.ends.find(bytes, start, false)?,
            };
            if self.groups.guesses_start() && guessed.replace(ending).is_none() {
                return Some(ending.span);
            }
            Some(self.starts.refine(bytes, ending))
        };
        let finder = (self.groups, self.groups.searches());
        Captures::first(haystack, start, finder, self.pattern.groups, find)
    }

    /// The groups of all the matches that do not overlap, from the left.
    ///
    /// ```
    /// let pairs = kleene::regex!(r"(\w)=").captures_iter("a=1 b=2");
    /// let keys: Vec<&str> = pairs.map(|pair| pair.extract::<1>().1[0]).collect();
    /// assert_eq!(keys, ["a", "b"]);
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn captures_iter<'h>(&self, haystack: &'h H) -> CaptureMatches<'static, 'h, N, H> {
        CaptureMatches {
            matches: self.find_iter(haystack),
            groups: self.groups,
            names: self.pattern.groups,
        }
    }

    /// The parts of the haystack between the matches.
    ///
    /// ```
    /// assert!(kleene::regex!(", *").split("a, b,c").eq(["a", "b", "c"]));
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn split<'h>(&self, haystack: &'h H) -> Split<'static, 'h, H> {
        Split { matches: self.find_iter(haystack), from: Some(0) }
    }

    /// At most `limit` parts of the haystack, of which the last is all that is left.
    ///
    /// ```
    /// assert!(kleene::regex!(", *").splitn("a, b,c", 2).eq(["a", "b,c"]));
    /// ```
    #[inline(always)]
    pub fn splitn<'h>(&self, haystack: &'h H, limit: usize) -> SplitN<'static, 'h, H> {
        SplitN { split: self.split(haystack), limit }
    }

    /// The pattern. For an expression, it is the one pattern that the expression spells out.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("a+").as_str(), "a+");
    /// assert_eq!(kleene::regex!("a" | "b").as_str(), "(?:a)|(?:b)");
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.pattern.text
    }

    /// The number of groups, group 0 included.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("(a)|(b)").captures_len(), 3);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn captures_len(&self) -> usize {
        self.pattern.groups.names.len()
    }

    /// The number of groups that take part in a match, group 0 included, if it is always the same.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(kleene::regex!("(a)?").static_captures_len(), None);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn static_captures_len(&self) -> Option<usize> {
        self.pattern.groups.static_len
    }

    /// The size of this matcher's tables on this target. A program links only the parts that it
    /// calls, and a fixed descriptor is not counted.
    ///
    /// ```
    /// assert!(kleene::regex!("[0-9]+%").table_bytes() < 1024);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.pattern.table_bytes
    }

    /// Each group's name, if it has one.
    ///
    /// ```
    /// assert!(kleene::regex!("(a)(?<b>b)").capture_names().eq([None, None, Some("b")]));
    /// ```
    #[inline(always)]
    pub fn capture_names(&self) -> CaptureNames<'static> {
        CaptureNames(self.pattern.groups.names.iter())
    }
}

impl<const N: usize, H: ?Sized> Clone for Regex<N, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<const N: usize, H: ?Sized> Copy for Regex<N, H> {}

impl<const N: usize, H: ?Sized> fmt::Debug for Regex<N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.pattern.text).finish()
    }
}

/// Writes the pattern.
impl<const N: usize, H: ?Sized> fmt::Display for Regex<N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.pattern.text)
    }
}
