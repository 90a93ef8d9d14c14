//! For a target with no vector code of its own.

use super::Task;
use kleene_format::vectors::Vectors;

pub const VECTORS: Vectors = Vectors::None;

#[inline(always)]
pub(crate) fn run<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
    task.run_portably(text)
}

/// Returns the width of the vectors in use, which here is always none.
#[cfg(feature = "std")]
pub fn limit_vectors(_: u8) -> u8 {
    0
}

pub(crate) const RANGE_BITS: usize = 1;

/// [`RANGE_BITS`] bits for each byte that is in one of the ranges, which each have a first and a last byte.
#[inline(always)]
pub(crate) fn in_ranges(block: &[u8; 16], ranges: &[[u8; 2]]) -> u64 {
    let is_inside = |byte: &u8| ranges.iter().any(|[first, last]| (first..=last).contains(&byte));
    block.iter().rfold(0, |bits, byte| bits << 1 | u64::from(is_inside(byte)))
}
