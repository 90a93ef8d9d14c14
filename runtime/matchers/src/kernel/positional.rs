//! For fixed shapes such as a date: each position has its own few ranges of ASCII.
//!
//! There is no state and no branch. Eight positions are checked at once in a `u64`: adding
//! `0x80 - lowest` sets a byte's top bit if it is at least `lowest`, and adding `0x7F - highest`
//! sets it if it is more than `highest`. The last word overlaps the one before it.

use kleene_format::cells::malformed;
use kleene_format::kernel as format;

const TOP_BITS: u64 = u64::from_le_bytes([0x80; 8]);

type Matches = fn(&format::Positional, &[u8]) -> bool;

#[derive(Clone, Copy)]
pub(super) struct Positional(Matches, format::Positional<'static>);

impl Positional {
    #[inline]
    pub(super) const fn new(table: format::Positional<'static>) -> Self {
        const fn with_ranges<const WORDS: usize>(ranges: usize) -> Matches {
            [matches::<WORDS, 1>, matches::<WORDS, 2>, matches::<WORDS, 3>, matches::<WORDS, 4>]
                [ranges - 1]
        }
        let matches = match table.len.div_ceil(8) {
            1 => with_ranges::<1>(table.ranges),
            2 => with_ranges::<2>(table.ranges),
            3 => with_ranges::<3>(table.ranges),
            4 => with_ranges::<4>(table.ranges),
            5 => with_ranges::<5>(table.ranges),
            6 => with_ranges::<6>(table.ranges),
            7 => with_ranges::<7>(table.ranges),
            _ => with_ranges::<8>(table.ranges),
        };
        Self(matches, table)
    }

    #[inline(always)]
    pub(super) fn matches(&self, bytes: &[u8]) -> bool {
        (self.0)(&self.1, bytes)
    }
}

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
fn matches<const WORDS: usize, const RANGES: usize>(
    table: &format::Positional,
    bytes: &[u8],
) -> bool {
    let (Some(words), true) = (words::<WORDS>(bytes), bytes.len() == table.len) else {
        return false;
    };
    let pairs = table.addends.as_chunks::<8>().0.as_chunks::<2>().0;
    let Some(table) = pairs.as_chunks::<RANGES>().0.first_chunk::<WORDS>() else {
        return malformed(false);
    };
    let mut all_fit = TOP_BITS;
    for (word, ranges) in words.into_iter().zip(table) {
        let plus = |addend: [u8; 8]| word.wrapping_add(u64::from_le_bytes(addend));
        // Only a byte that is not ASCII can carry into the next, and it fails by itself.
        all_fit &=
            !word & ranges.iter().fold(0, |fits, &[low, high]| fits | plus(low) & !plus(high));
    }
    all_fit == TOP_BITS
}

/// A single word is the first four bytes and the last four.
#[inline(always)]
fn words<const WORDS: usize>(bytes: &[u8]) -> Option<[u64; WORDS]> {
    let mut words = [match WORDS {
        1 => {
            u64::from(u32::from_le_bytes(*bytes.first_chunk()?))
                | u64::from(u32::from_le_bytes(*bytes.last_chunk()?)) << 32
        }
        _ => u64::from_le_bytes(*bytes.last_chunk()?),
    }; WORDS];
    for (word, chunk) in words.iter_mut().zip(bytes.as_chunks().0.get(..WORDS - 1)?) {
        *word = u64::from_le_bytes(*chunk);
    }
    Some(words)
}
