//! The two ways to test one byte of a window, at a whole vector of positions.

use crate::vector::Vector;

/// A test of one byte of the window. Its table is two vectors.
pub(super) trait Probe {
    /// Bytes in a table.
    const SIZE: usize;
    /// Whether it may stand for so many windows that grams tell them apart. The call to those makes a
    /// loop keep its tables on the stack.
    const MAY_HAVE_GRAMS: bool;

    fn table<V: Vector>(cpu: V, bytes: &[u8]) -> Option<[V::Bytes; 2]>;
    fn test<V: Vector>(cpu: V, table: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes;
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes;
    /// A bit for each lane that passed. Bits past the last lane are arbitrary.
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64;
    /// The same test on the eight bytes of a word, if it can be done so. Zero bytes pass.
    fn test_word(table: &[u8], word: u64) -> Option<u64>;
}

/// One byte, but for some bits that are ignored, such as that of a letter's case. Zero passes.
pub(super) struct Equal;

impl Probe for Equal {
    const SIZE: usize = 2;
    const MAY_HAVE_GRAMS: bool = false;

    #[inline(always)]
    fn table<V: Vector>(cpu: V, bytes: &[u8]) -> Option<[V::Bytes; 2]> {
        let &[mask, value] = bytes.first_chunk()?;
        Some([cpu.splat(mask), cpu.splat(value)])
    }

    #[inline(always)]
    fn test<V: Vector>(cpu: V, [mask, value]: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes {
        cpu.xor(cpu.and(bytes, mask), value)
    }

    #[inline(always)]
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes {
        cpu.or(left, right)
    }

    #[inline(always)]
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64 {
        cpu.zeros(results)
    }

    #[inline(always)]
    fn test_word(table: &[u8], word: u64) -> Option<u64> {
        let [mask, value] = table.first_chunk()?.map(|byte| u64::from_le_bytes([byte; 8]));
        Some(word & mask ^ value)
    }
}

/// The window's alternatives are dealt into eight buckets. Each half of a byte looks up the buckets
/// that allow it, and a position passes if some bucket allows all of its probed bytes.
pub(super) struct InBuckets;

impl Probe for InBuckets {
    const SIZE: usize = 32;
    const MAY_HAVE_GRAMS: bool = true;

    #[inline(always)]
    fn table<V: Vector>(cpu: V, bytes: &[u8]) -> Option<[V::Bytes; 2]> {
        Some(cpu.nibble_table(bytes.first_chunk()?))
    }

    #[inline(always)]
    fn test<V: Vector>(cpu: V, table: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes {
        cpu.buckets(table, bytes)
    }

    #[inline(always)]
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes {
        cpu.and(left, right)
    }

    #[inline(always)]
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64 {
        !cpu.zeros(results)
    }

    #[inline(always)]
    fn test_word(_: &[u8], _: u64) -> Option<u64> {
        None
    }
}
