//! A set of many windows, by a hash of a few bytes of each: a *gram*.

use crate::cells::cell;
use crate::mask::Mask;

/// The strides for which the runtime has a loop.
pub const STRIDES: [usize; 6] = [1, 2, 3, 4, 6, 8];

headers! {
    /// A Bloom filter, and perhaps the windows that each gram begins.
    struct Grams<'a> {
        /// The bytes in a gram, at most 8.
        len: usize,
        /// The fewest of them that are in a window. One that is too short has a gram for whatever
        /// may follow it.
        shortest: usize,
        /// The bits of each byte that count, which leaves out that of a letter's case.
        byte_mask: u8,
        /// Every window has a gram at each of this many offsets, so one position in so many is tested.
        stride: usize,
        /// 64-bit words, as many as a power of two. Each gram has two bits, at its [`Grams::place`].
        filter: &'a [u8],
        /// Two-byte places in `masks`: where those of each [`Grams::bucket`] begin, and where the
        /// last end. Empty if the filter has the last word.
        buckets: &'a [u8],
        /// Each a [`Mask`].
        masks: &'a [u8],
    }
}

impl<'a> Grams<'a> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        assert!(1 <= self.shortest && self.shortest <= self.len && self.len <= 8);
        assert!(self.stride >= 1 && self.filter.len().is_power_of_two() && self.filter.len() >= 8);
        if !self.buckets.is_empty() {
            let count = self.buckets.len() / 2 - 1;
            assert!(self.stride == 1 && count.is_power_of_two());
            assert!(self.masks.len() == size_of::<Mask>() * cell::<2>(self.buckets, count));
        }
    }

    /// The bits of eight bytes that make a gram.
    #[inline(always)]
    pub const fn word_mask(&self) -> u64 {
        u64::from_le_bytes([self.byte_mask; 8])
            .wrapping_shr(64_u32.wrapping_sub(8 * self.len as u32))
    }

    /// A gram's word in a filter of `words` 64-bit words, and its two bits in that.
    #[inline(always)]
    pub const fn place(gram: u64, words: usize) -> (usize, [u32; 2]) {
        // Only the top of a product depends on the last bytes of a long gram.
        let hash = gram.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (
            (hash >> 48) as usize & words.wrapping_sub(1),
            [(hash >> 42) as u32 % 64, (hash >> 58) as u32],
        )
    }

    /// A gram's bucket among `count`, a power of two.
    #[inline(always)]
    pub const fn bucket(gram: u64, count: usize) -> usize {
        (gram.wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 48) as usize & count.wrapping_sub(1)
    }

    /// Whether the filter has both of a gram's bits.
    #[inline(always)]
    pub const fn may_hold(&self, gram: u64) -> bool {
        let words = self.filter.as_chunks().0;
        let (word, [first, second]) = Self::place(gram, words.len());
        word < words.len() && {
            let word = u64::from_le_bytes(words[word]);
            word >> first & word >> second & 1 != 0
        }
    }

    /// The masks of the windows that begin with a gram, among others. `None` if there are no masks.
    #[inline(always)]
    pub fn masks(&self, gram: u64) -> Option<&'a [Mask]> {
        let bucket = Self::bucket(gram, (self.buckets.len() / 2).checked_sub(1)?);
        self.masks
            .as_chunks()
            .0
            .get(cell::<2>(self.buckets, bucket)..cell::<2>(self.buckets, bucket + 1))
    }
}
