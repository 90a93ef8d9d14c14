//! The two ways to test one byte of a window, at a whole vector of positions.

use super::found::Found;
use super::words;
use crate::vector::Vector;
use kleene_format::prefilter::Probes;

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
    /// A bit for each lane that passed.
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64;
    /// A bit for each lane that passed, of two vectors in a row. It is quickest where few do.
    fn passed_rarely<V: Vector>(cpu: V, results: [V::Bytes; 2]) -> u128;
    /// The search for a CPU without vectors.
    fn find_by_words<const PROBES: usize>(window: &Probes, text: &[u8]) -> Found;
}

/// One byte, but for some bits that are ignored, such as that of a letter's case. Zero passes.
pub(super) struct Equal;

impl Probe for Equal {
    const SIZE: usize = 2;
    const MAY_HAVE_GRAMS: bool = false;

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn table<V: Vector>(cpu: V, bytes: &[u8]) -> Option<[V::Bytes; 2]> {
        let &[mask, value] = bytes.first_chunk()?;
        Some([cpu.splat(mask), cpu.splat(value)])
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn test<V: Vector>(cpu: V, [mask, value]: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes {
        cpu.xor(cpu.and(bytes, mask), value)
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes {
        cpu.or(left, right)
    }

    #[inline(always)]
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64 {
        cpu.zeros(results)
    }

    #[inline(always)]
    fn passed_rarely<V: Vector>(cpu: V, results: [V::Bytes; 2]) -> u128 {
        cpu.rare_zeros(results)
    }

    #[inline(always)]
    fn find_by_words<const PROBES: usize>(window: &Probes, text: &[u8]) -> Found {
        words::by_probes::<PROBES>(window, text)
    }
}

/// The window's alternatives are dealt into eight buckets. Each half of a byte looks up the buckets
/// that allow it, and a position passes if some bucket allows all of its probed bytes.
pub(super) struct InBuckets;

impl Probe for InBuckets {
    const SIZE: usize = 32;
    const MAY_HAVE_GRAMS: bool = true;

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn table<V: Vector>(cpu: V, bytes: &[u8]) -> Option<[V::Bytes; 2]> {
        Some(cpu.nibble_table(bytes.first_chunk()?))
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn test<V: Vector>(cpu: V, table: [V::Bytes; 2], bytes: V::Bytes) -> V::Bytes {
        cpu.buckets(table, bytes)
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn both<V: Vector>(cpu: V, left: V::Bytes, right: V::Bytes) -> V::Bytes {
        cpu.and(left, right)
    }

    #[inline(always)]
    fn passed<V: Vector>(cpu: V, results: V::Bytes) -> u64 {
        cpu.nonzeros(results)
    }

    #[inline(always)]
    fn passed_rarely<V: Vector>(cpu: V, results: [V::Bytes; 2]) -> u128 {
        cpu.rare_nonzeros(results)
    }

    #[inline(always)]
    fn find_by_words<const PROBES: usize>(window: &Probes, text: &[u8]) -> Found {
        words::by_masks(window, text)
    }
}
