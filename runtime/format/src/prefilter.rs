//! What a search looks for before it runs an engine.
//!
//! Every match holds a *window*: a few bytes, each from a small set, such as `Holmes` in
//! `\w+\s+Holmes`. What comes before the window in a match is its *prefix*.

use crate::cells::bound;
use crate::grams::Grams;
use crate::mask::{MAX_WINDOW, Mask};

/// The most bytes of a window that vectors test.
pub const MAX_PROBES: usize = 8;

/// Eight sets of bytes, called buckets: the buckets that allow each low nibble, and then those that
/// allow each high nibble. A byte is in a bucket that allows both.
pub type NibbleSet = [u8; 32];

/// Whether `byte` is in some bucket.
#[inline(always)]
pub const fn is_in_set(set: &NibbleSet, byte: u8) -> bool {
    set[byte as usize % 16] & set[16 + byte as usize / 16] != 0
}

headers! {
    /// A window, and what may come before it.
    struct Prefilter<'a> {
        /// How to find the next window.
        finder: Finder<'a>,
        /// If the pattern is nothing but a few strings that masks can test, no engine is needed. These
        /// are each a packed [`Literal`], in order of priority, or nothing if the window is the match.
        literals: Option<&'a [u8]>,
        /// It pays only while it skips this many bytes for each window that it finds.
        break_even: usize,
        /// Each a packed [`PrefixRun`], nearest the window first.
        prefix: &'a [u8],
        /// The fewest bytes in a prefix.
        min_prefix: usize,
        /// If a prefix can be long, and begins with a rare byte, the buckets of those.
        first: Option<&'a NibbleSet>,
        /// If every match ends the haystack, the whole pattern as such runs, or else nothing. A long
        /// haystack is then searched only from where those rewind to.
        ending: &'a [u8],
    }

    /// Tests of a few of a window's bytes.
    struct Probes<'a> {
        /// The bytes in the shortest window.
        len: usize,
        /// The bytes that are tested.
        count: usize,
        /// Where those are in the window, a byte each from the lowest.
        offsets: u64,
        /// A table for each.
        tables: &'a [u8],
        /// Each a [`Mask`]. If there are any, the whole window must fit one.
        masks: &'a [u8],
        /// These stand in for the masks where there would be too many to try in turn.
        grams: Option<Grams<'a>>,
    }
}

choices! {
    /// How a window is found.
    enum Finder<'a> {
        /// A probe's table is the bits that count, and their values.
        RareBytes(probes: Probes<'a>),
        /// A probe's table is a [`NibbleSet`], and some one bucket must pass all the probes.
        Teddy(probes: Probes<'a>),
        /// Too many windows for that are found by their hashes.
        Grams(grams: Grams<'a>),
    }
}

impl Probes<'_> {
    /// The numbers of rare bytes for which the runtime has a loop.
    pub const RARE_BYTE_COUNTS: &'static [usize] = &[1, 2, 3];
    /// The numbers of Teddy's probes for which the runtime has a loop.
    pub const TEDDY_COUNTS: &'static [usize] = &[1, 2, 3, 4, MAX_PROBES];

    /// With no vectors, each of Teddy's masks takes as many instructions as a literal. With more than
    /// this a DFA is as quick.
    pub const MAX_MASKS_IN_WORDS: usize = 8;

    /// Where in the window each probe is.
    #[inline(always)]
    pub const fn offsets(&self) -> [u8; MAX_PROBES] {
        self.offsets.to_le_bytes()
    }

    /// Whether Teddy's masks can stand in for its tables.
    #[inline(always)]
    pub const fn can_use_words(&self) -> bool {
        matches!(self.masks.len() / size_of::<Mask>(), 1..=Self::MAX_MASKS_IN_WORDS)
    }

    #[inline]
    const fn check(&self, table: usize) {
        assert!(self.len <= MAX_WINDOW);
        assert!(
            self.tables.len() == self.count * table
                || (self.tables.is_empty() && self.can_use_words())
        );
        assert!(self.masks.len().is_multiple_of(size_of::<Mask>()));
        if let Some(grams) = &self.grams {
            grams.check();
            assert!(grams.stride == 1 && self.masks.is_empty());
        }
    }
}

impl Prefilter<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        assert!(self.prefix.len().is_multiple_of(PrefixRun::SIZE));
        assert!(self.ending.len().is_multiple_of(PrefixRun::SIZE));
        match &self.finder {
            Finder::RareBytes(probes) => {
                probes.check(2);
                assert!(probes.grams.is_none());
            }
            Finder::Teddy(probes) => probes.check(size_of::<NibbleSet>()),
            Finder::Grams(grams) => grams.check(),
        }
        if let Some(mut literals) = self.literals {
            assert!(matches!(self.finder, Finder::RareBytes(_) | Finder::Teddy(_)));
            while let Some((_, rest)) = Literal::unpack(literals) {
                literals = rest;
            }
            assert!(literals.is_empty());
        }
    }
}

/// A string that the whole pattern matches.
pub struct Literal<'a> {
    /// The bytes in it.
    pub len: u8,
    /// One for each sixteen of them.
    pub masks: &'a [Mask],
}

impl<'a> Literal<'a> {
    /// As it is stored.
    #[inline]
    pub fn pack(&self, write: &mut dyn FnMut(&[u8])) {
        write(&[self.len]);
        write(self.masks.as_flattened());
    }

    /// The first as it was, and the rest.
    #[inline(always)]
    pub const fn unpack(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let &[len, ref rest @ ..] = bytes else { return None };
        let size = (len as usize).div_ceil(MAX_WINDOW) * size_of::<Mask>();
        let Some((masks, rest)) = rest.split_at_checked(size) else { return None };
        Some((Self { len, masks: masks.as_chunks().0 }, rest))
    }
}

/// A stretch of a prefix.
pub struct PrefixRun<'a> {
    /// The bit set of the bytes that it can hold.
    pub bytes: &'a [u8],
    /// The most symbols in it, or `usize::MAX`.
    pub most: usize,
    /// Whether the set holds every byte.
    pub is_any: bool,
}

impl<'a> PrefixRun<'a> {
    /// The bytes in a packed run.
    pub const SIZE: usize = 37;

    /// As it is stored.
    #[inline]
    pub fn pack(&self) -> [u8; PrefixRun::SIZE] {
        let mut packed = [0; PrefixRun::SIZE];
        packed[..32].copy_from_slice(self.bytes);
        packed[32] = self.is_any.into();
        packed[33..].copy_from_slice(&u32::try_from(self.most).unwrap_or(u32::MAX).to_le_bytes());
        packed
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(packed: &'a [u8; PrefixRun::SIZE]) -> Self {
        let [ref bytes @ .., is_any, a, b, c, d] = *packed;
        Self { bytes, most: bound(u32::from_le_bytes([a, b, c, d])), is_any: is_any != 0 }
    }
}
