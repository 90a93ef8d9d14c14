//! What a search looks for before it runs an engine.
//!
//! Every match holds a *window*: a few bytes, each from a small set, such as `Holmes` in
//! `\w+\s+Holmes`. What comes before the window in a match is its *prefix*.

use crate::cells::bound;

/// The most bytes in a window.
pub const MAX_WINDOW: usize = 16;
/// The most bytes of a window that vectors test.
pub const MAX_PROBES: usize = 8;

/// Eight sets of bytes, called buckets: the buckets that allow each low nibble, and then those that
/// allow each high nibble. A byte is in a bucket that allows both.
pub type NibbleSet = [u8; 32];

/// For each byte of a window, the bits that count. Then the values that those must have.
pub type Mask = [u8; 2 * MAX_WINDOW];

headers! {
    /// A window, and what may come before it.
    struct Prefilter<'a> {
        /// How to find the next window.
        finder: Finder<'a>,
        /// Whether the window is the whole pattern, and its masks allow nothing else.
        is_exact: bool,
        /// Each a packed [`PrefixRun`], nearest the window first.
        prefix: &'a [u8],
    }

    /// Tests of a few of a window's bytes.
    struct Probes<'a> {
        /// The bytes in the window.
        len: usize,
        /// The bytes that are tested.
        count: usize,
        /// Where those are in the window.
        offsets: &'a [u8; MAX_PROBES],
        /// A table for each.
        tables: &'a [u8],
        /// Each a [`Mask`]. If there are any, the whole window must fit one.
        masks: &'a [u8],
    }
}

choices! {
    /// How a window is found.
    enum Finder<'a> {
        /// A probe's table is the bits that count, and their values.
        RareBytes(probes: Probes<'a>),
        /// A probe's table is a [`NibbleSet`], and some one bucket must pass all the probes.
        Teddy(probes: Probes<'a>),
        /// The pattern ends with `$`, so its window is the end of the haystack.
        End,
    }
}

impl Probes<'_> {
    /// The numbers of rare bytes for which the runtime has a loop.
    pub const RARE_BYTE_COUNTS: &'static [usize] = &[1, 2, 3];
    /// The same for Teddy.
    pub const TEDDY_COUNTS: &'static [usize] = &[1, 2, 3, 4, MAX_PROBES];

    #[inline]
    const fn check(&self, table: usize) {
        assert!(self.len <= MAX_WINDOW && self.tables.len() == self.count * table);
        assert!(self.masks.len().is_multiple_of(size_of::<Mask>()));
    }
}

impl Prefilter<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        assert!(self.prefix.len().is_multiple_of(PrefixRun::SIZE));
        match &self.finder {
            Finder::RareBytes(probes) => probes.check(2),
            Finder::Teddy(probes) => probes.check(size_of::<NibbleSet>()),
            Finder::End => assert!(!self.is_exact),
        }
    }
}

/// A stretch of a prefix.
pub struct PrefixRun<'a> {
    /// The bit set of the bytes that it can hold.
    pub bytes: &'a [u8],
    /// The most symbols in it, or `usize::MAX`.
    pub most: usize,
}

impl<'a> PrefixRun<'a> {
    /// The bytes in a packed run.
    pub const SIZE: usize = 36;

    /// As it is stored.
    #[inline]
    pub fn pack(&self) -> [u8; PrefixRun::SIZE] {
        let mut packed = [0; PrefixRun::SIZE];
        packed[..32].copy_from_slice(self.bytes);
        packed[32..].copy_from_slice(&u32::try_from(self.most).unwrap_or(u32::MAX).to_le_bytes());
        packed
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(packed: &'a [u8; PrefixRun::SIZE]) -> Self {
        let [ref bytes @ .., a, b, c, d] = *packed;
        Self { bytes, most: bound(u32::from_le_bytes([a, b, c, d])) }
    }
}
