//! For fixed shapes such as a date: each position has its own few ranges of bytes.
//!
//! There is no state and no branch, so the checks compile to a few vector instructions. The last
//! chunk overlaps the one before it instead of reading past the end.

use super::Kernel;

/// The instance for words of `len` bytes and a table of `size`.
pub(super) const fn choose(len: usize, size: usize) -> fn(&Kernel, &[u8]) -> bool {
    const fn with_ranges<const CHUNK: usize>(
        len: usize,
        size: usize,
    ) -> fn(&Kernel, &[u8]) -> bool {
        match size.checked_div(2 * len) {
            Some(1) => matches::<CHUNK, 1>,
            Some(2) => matches::<CHUNK, 2>,
            Some(3) => matches::<CHUNK, 3>,
            _ => matches::<CHUNK, 4>,
        }
    }
    match len {
        16.. => with_ranges::<16>(len, size),
        8.. => with_ranges::<8>(len, size),
        4.. => with_ranges::<4>(len, size),
        _ => with_ranges::<1>(len, size),
    }
}

#[inline]
fn matches<const CHUNK: usize, const RANGES: usize>(kernel: &Kernel, bytes: &[u8]) -> bool {
    let len = kernel.max_len;
    if bytes.len() != len || len < CHUNK {
        return false;
    }
    let chunk = |bytes: &[u8], at: usize| {
        *bytes.get(at..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; CHUNK])
    };
    let mut misses = [0; CHUNK];
    for at in (0..len.div_ceil(CHUNK)).map(|nth| (nth * CHUNK).min(len - CHUNK)) {
        let input = chunk(bytes, at);
        // How far each byte lies outside the nearest of its ranges.
        let mut outside = [u8::MAX; CHUNK];
        for range in 0..RANGES {
            let (lowest, spans) = (
                chunk(kernel.rows, 2 * range * len + at),
                chunk(kernel.rows, (2 * range + 1) * len + at),
            );
            for lane in 0..CHUNK {
                outside[lane] = outside[lane]
                    .min(input[lane].wrapping_sub(lowest[lane]).saturating_sub(spans[lane]));
            }
        }
        for lane in 0..CHUNK {
            misses[lane] |= outside[lane];
        }
    }
    misses == [0; CHUNK]
}
