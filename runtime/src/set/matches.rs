//! Which patterns of a set matched.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// The patterns that matched, by their places in the set. Made by
/// [`RegexSet::matches`](crate::RegexSet::matches).
///
/// ```
/// let found = kleene::regex_set!["a", "b", "c"].matches("cc");
/// assert!(found.matched(2) && !found.matched(0));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SetMatches<const WORDS: usize = 16> {
    pub(super) words: [u64; WORDS],
    pub(super) len: usize,
}

impl<const WORDS: usize> SetMatches<WORDS> {
    /// Whether any pattern matched.
    ///
    /// ```
    /// assert!(kleene::regex_set!["a", "b"].matches("b").matched_any());
    /// ```
    #[inline]
    #[must_use]
    pub fn matched_any(&self) -> bool {
        self.words.iter().any(|&word| word != 0)
    }

    /// Whether every pattern did.
    ///
    /// ```
    /// assert!(!kleene::regex_set!["a", "b"].matches("b").matched_all());
    /// ```
    #[inline]
    #[must_use]
    pub fn matched_all(&self) -> bool {
        self.words.iter().map(|word| word.count_ones() as usize).sum::<usize>() == self.len
    }

    /// Whether the set has a pattern at this place, and it matched.
    ///
    /// ```
    /// let found = kleene::regex_set!["a", "b"].matches("b");
    /// assert_eq!([0, 1, 2].map(|index| found.matched(index)), [false, true, false]);
    /// ```
    #[inline]
    #[must_use]
    pub fn matched(&self, index: usize) -> bool {
        self.words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }

    /// The number of patterns in the set, whether they matched or not.
    ///
    /// ```
    /// assert_eq!(kleene::regex_set!["a", "b"].matches("").len(), 2);
    /// ```
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "it would seem to tell whether nothing matched")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The places of the patterns that matched, ascending.
    ///
    /// ```
    /// assert!(kleene::regex_set!["a", "b", "c"].matches("ca").iter().eq([0, 2]));
    /// ```
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { words: &self.words, places: 0..self.len }
    }
}

impl<const WORDS: usize> fmt::Debug for SetMatches<WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SetMatches")?;
        f.debug_set().entries(self).finish()
    }
}

impl<'a, const WORDS: usize> IntoIterator for &'a SetMatches<WORDS> {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<const WORDS: usize> IntoIterator for SetMatches<WORDS> {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter<WORDS>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        SetMatchesIntoIter { words: self.words, places: 0..self.len }
    }
}

/// The places of the patterns that matched. Made by [`SetMatches::iter`].
///
/// ```
/// assert_eq!(kleene::regex_set!["a", "b", "c"].matches("ab").iter().next_back(), Some(1));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIter<'a> {
    words: &'a [u64],
    places: Range<usize>,
}

/// The places of the patterns that matched, from a [`SetMatches`] that it owns.
///
/// ```
/// let found: Vec<usize> = kleene::regex_set!["a", "b", "c"].matches("cb").into_iter().collect();
/// assert_eq!(found, [1, 2]);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SetMatchesIntoIter<const WORDS: usize = 16> {
    words: [u64; WORDS],
    places: Range<usize>,
}

#[inline]
fn take_first(words: &[u64], places: &mut Range<usize>) -> Option<usize> {
    loop {
        let place = places.next()?;
        match words.get(place / 64)? >> (place % 64) {
            0 => places.start = (place | 63) + 1,
            bits if bits & 1 == 0 => places.start = place + bits.trailing_zeros() as usize,
            _ => return Some(place),
        }
    }
}

#[inline]
fn take_last(words: &[u64], places: &mut Range<usize>) -> Option<usize> {
    places.rfind(|place| words.get(place / 64).is_some_and(|word| word >> (place % 64) & 1 != 0))
}

macro_rules! iterators {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*> Iterator for $type {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                take_first(&self.words[..], &mut self.places)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.places.len()))
            }
        }

        impl<$($generics)*> DoubleEndedIterator for $type {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                take_last(&self.words[..], &mut self.places)
            }
        }

        impl<$($generics)*> FusedIterator for $type {}
    )*};
}

iterators! {
    [] SetMatchesIter<'_>;
    [const WORDS: usize] SetMatchesIntoIter<WORDS>;
}
