//! The groups of one match.

use super::{GroupNames, Match};
use crate::haystack::{Haystack, Shown, convert_part};
use core::iter::FusedIterator;
use core::mem::take;
use core::ops::{Index, Range};
use core::{fmt, slice};
use kleene_format::cells::malformed;
use kleene_matchers::search::{CompactProgram, GroupFinder, Span, UNSET};

/// The groups of one match, by number and by name. Group 0 is the whole match.
///
/// Indexing gives a group's text, and like indexing a slice it panics if there is none.
/// [`get`](Self::get) and [`name`](Self::name) never panic.
///
/// ```
/// let version = kleene::regex!(r"v(?<major>\d+)(\.\d+)?").captures("v12").unwrap();
/// assert_eq!((&version[0], &version["major"]), ("v12", "12"));
/// assert_eq!(version.get(2), None);
/// ```
pub struct Captures<'h, const N: usize = 16, H: ?Sized = str> {
    haystack: &'h H,
    groups: &'static GroupNames,
    spans: [Span; N],
}

impl<'h, const N: usize, H: ?Sized + Haystack> Captures<'h, N, H> {
    /// The groups of the first match from `at`. `find` gives its span, unless one pass can both find
    /// and tag it, as it always can if `is_sure`. If `finder` guesses starts, it may first give a guess.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first(
        haystack: &'h H,
        at: usize,
        (finder, is_sure): (&GroupFinder, bool),
        groups: &'static GroupNames,
        mut find: impl FnMut() -> Option<Span>,
    ) -> Option<Self> {
        let (bytes, mut is_attempt) = (haystack.bytes(), is_sure || finder.can_attempt(at));
        let mut may_retry = !is_sure && (is_attempt || finder.guesses_start());
        loop {
            let span = if take(&mut is_attempt) { [at, bytes.len()] } else { find()? };
            // Only its end tells whether a group took part, and this needs no `memset`.
            let mut spans = [[0, UNSET]; N];
            if let Some(span) = finder.tag(bytes, span, spans.as_flattened_mut().get_mut(1..)?) {
                *spans.first_mut()? = span;
                return Some(Self { haystack, groups, spans });
            } else if !take(&mut may_retry) {
                return None;
            }
        }
    }

    /// What `find` makes of slots that are all unset. It gives the span.
    #[inline(always)]
    pub(super) fn by(
        haystack: &'h H,
        groups: &'static GroupNames,
        find: impl FnOnce(&mut [usize]) -> Option<Span>,
    ) -> Option<Self> {
        let mut spans = [[UNSET; 2]; N];
        *spans.first_mut()? = find(spans.as_flattened_mut().get_mut(1..)?)?;
        Some(Self { haystack, groups, spans })
    }

    /// The groups of a text that is known to match as a whole, for an arm of `switch!`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __of_whole(finder: &GroupFinder, haystack: &'h H) -> Self {
        let bytes = haystack.bytes();
        Self::unnamed(haystack, |slots| finder.tag(bytes, [0, bytes.len()], slots).map(drop))
    }

    /// Those of a token whose rule sees the text around it.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __in_text(finder: &GroupFinder, text: &'h H, token: Range<usize>) -> Self {
        Self::unnamed(text, |slots| {
            finder.tag_exactly(text.bytes(), [token.start, token.end], slots)
        })
    }

    /// Those of a token, by one program for all the rules. Each that has groups has an address in that, and a position.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __by_program(
        program: &CompactProgram,
        token: &'h H,
        (entries, rule): (&[[u16; 2]], usize),
    ) -> Self {
        Self::unnamed(token, |slots| match entries.get(rule) {
            None | Some([0, _]) => Some(()),
            Some(entry) => {
                program.tag_from(token.bytes(), entry.map(usize::from), slots.get_mut(1..)?)
            }
        })
    }

    #[inline(always)]
    pub(super) fn of(haystack: &'h H, groups: &'static GroupNames, spans: [Span; N]) -> Self {
        Self { haystack, groups, spans }
    }

    #[inline(always)]
    fn unnamed(haystack: &'h H, tag: impl FnOnce(&mut [usize]) -> Option<()>) -> Self {
        let mut spans = [[0, UNSET]; N];
        tag(spans.as_flattened_mut().get_mut(1..).unwrap_or_default()).or_else(|| malformed(None));
        Self { haystack, groups: &GroupNames { names: &[], static_len: None }, spans }
    }

    /// A group's text, for a field of `captures!` that may be absent.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __optional(&self, number: usize) -> Option<&'h H> {
        let span = self.span(number);
        (span[1] != UNSET).then(|| self.text(span))
    }

    /// A group's text, for a field of `captures!` that always takes part.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __certain(&self, number: usize) -> &'h H {
        self.text(self.span(number))
    }

    /// A group's span, whose end is unset if it took no part.
    #[inline(always)]
    pub(crate) fn span(&self, number: usize) -> Span {
        self.spans.get(number).copied().unwrap_or([0, UNSET])
    }

    #[inline(always)]
    pub(crate) fn haystack(&self) -> &'h H {
        self.haystack
    }

    #[inline(always)]
    fn text(&self, [start, end]: Span) -> &'h H {
        convert_part(self.haystack, start, end, |text| text)
    }

    /// The group with this number, if there is one and it took part.
    ///
    /// ```
    /// let found = kleene::regex!("(a)|(b)").captures("b").unwrap();
    /// assert_eq!(found.get(1), None);
    /// assert_eq!(found.get(2).unwrap().range(), 0..1);
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, number: usize) -> Option<Match<'h, H>> {
        let span = *self.spans.get(number)?;
        (span[1] != UNSET).then(|| Match::new(self.haystack, span))
    }

    /// The whole match.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("(a)b").captures("cab").unwrap().get_match().as_str(), "ab");
    /// ```
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, self.spans.first().copied().unwrap_or_default())
    }

    /// The group with this name, if there is one and it took part.
    ///
    /// ```
    /// let found = kleene::regex!(r"(?<unit>k?g)").captures("5 kg").unwrap();
    /// assert_eq!(found.name("unit").unwrap().as_str(), "kg");
    /// ```
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        let numbered = self.groups.names.iter().enumerate();
        numbered.filter(|group| *group.1 == Some(name)).find_map(|(number, _)| self.get(number))
    }

    /// The whole match, and the texts of the other groups that took part.
    ///
    /// # Panics
    ///
    /// If it is not certain that exactly `COUNT` such groups take part in every match.
    /// [`captures!`](crate::captures!) checks as much at compile time.
    ///
    /// ```
    /// let time = kleene::regex!(r"(\d+):(\d+)").captures("9:45").unwrap();
    /// let (whole, [hour, minute]) = time.extract();
    /// assert_eq!((whole, hour, minute), ("9:45", "9", "45"));
    /// ```
    #[must_use]
    #[track_caller]
    pub fn extract<const COUNT: usize>(&self) -> (&'h H, [&'h H; COUNT]) {
        match self.groups.static_len {
            Some(len) => assert!(
                len == COUNT + 1,
                "asked for {COUNT} groups, but the pattern has {}",
                len - 1
            ),
            None => panic!("the number of groups that take part varies from match to match"),
        }
        let mut texts = self.iter().flatten().map(|group| group.text());
        let mut next = || texts.next().unwrap_or(self.haystack.part(0, 0));
        (next(), core::array::from_fn(|_| next()))
    }

    /// Every group in order, whether it took part or not.
    ///
    /// ```
    /// let found = kleene::regex!("(a)|(b)").captures("b").unwrap();
    /// assert!(found.iter().map(|group| group.is_some()).eq([true, false, true]));
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h, N, H> {
        SubCaptureMatches { captures: self, numbers: 0..self.len().min(N) }
    }

    /// The number of groups in the pattern, group 0 included.
    ///
    /// ```
    /// assert_eq!(kleene::regex!("(a)|(b)").captures("b").unwrap().len(), 3);
    /// ```
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "group 0 is always there")]
    pub fn len(&self) -> usize {
        self.groups.names.len()
    }
}

impl<const N: usize, H: ?Sized + Haystack> Index<usize> for Captures<'_, N, H> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, number: usize) -> &H {
        let Some(group) = self.get(number) else {
            panic!("no group {number} took part in the match")
        };
        group.text()
    }
}

impl<const N: usize, H: ?Sized + Haystack> Index<&str> for Captures<'_, N, H> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &H {
        let Some(group) = self.name(name) else {
            panic!("no group named {name:?} took part in the match")
        };
        group.text()
    }
}

impl<const N: usize, H: ?Sized> Clone for Captures<'_, N, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<const N: usize, H: ?Sized + Haystack> fmt::Debug for Captures<'_, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        for (number, (name, group)) in self.groups.names.iter().zip(self.iter()).enumerate() {
            match name {
                Some(name) => map.key(&format_args!("{number}/{name:?}")),
                None => map.key(&number),
            };
            match group {
                Some(group) => {
                    map.value(&format_args!("{:?}/{:?}", group.range(), Shown(group.text())))
                }
                None => map.value(&format_args!("None")),
            };
        }
        map.finish()
    }
}

/// The groups of one match, in order. Made by [`Captures::iter`].
///
/// ```
/// let found = kleene::regex!("(a)(b)").captures("ab").unwrap();
/// assert!(found.iter().flatten().map(|group| group.as_str()).eq(["ab", "a", "b"]));
/// ```
#[must_use]
pub struct SubCaptureMatches<'c, 'h, const N: usize = 16, H: ?Sized = str> {
    captures: &'c Captures<'h, N, H>,
    numbers: Range<usize>,
}

impl<'h, const N: usize, H: ?Sized + Haystack> Iterator for SubCaptureMatches<'_, 'h, N, H> {
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.numbers.next().map(|number| self.captures.get(number))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<const N: usize, H: ?Sized + Haystack> ExactSizeIterator for SubCaptureMatches<'_, '_, N, H> {}

impl<const N: usize, H: ?Sized + Haystack> FusedIterator for SubCaptureMatches<'_, '_, N, H> {}

impl<const N: usize, H: ?Sized> Clone for SubCaptureMatches<'_, '_, N, H> {
    fn clone(&self) -> Self {
        Self { captures: self.captures, numbers: self.numbers.clone() }
    }
}

impl<const N: usize, H: ?Sized + Haystack> fmt::Debug for SubCaptureMatches<'_, '_, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The names of a pattern's groups, in order. Made by
/// [`Regex::capture_names`](crate::Regex::capture_names).
///
/// ```
/// assert!(kleene::regex!("(?<x>a)(b)(?<y>c)").capture_names().flatten().eq(["x", "y"]));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct CaptureNames<'r>(pub(super) slice::Iter<'r, Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}

impl FusedIterator for CaptureNames<'_> {}
