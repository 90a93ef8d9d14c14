//! Sets of bytes as types, so that each test and each scan is compiled for its own set.

use crate::vector::{HAS_RANGES, RANGE_BITS, in_ranges};
use kleene_format::cells::tail;

const BLOCK: usize = 16;
/// With more ranges than this, a table is quicker than vectors.
const MOST_RANGES: usize = 4;
/// A run of a set with fewer members than this, such as digits or spaces, is likely to be too short for vectors.
const BROAD: u32 = 20;

pub(super) trait ByteSet {
    /// A bit for each ASCII byte.
    const ASCII: u128;
    /// Whether all the other bytes are members, or none.
    const HAS_HIGH: bool;

    const TABLE: &[bool; 256] = &table(Self::ASCII, Self::HAS_HIGH);
    const RANGES: Ranges = Ranges::of(Self::TABLE);
    const HAS_VECTORS: bool = HAS_RANGES && Self::RANGES.len <= MOST_RANGES;
    const IS_BROAD: bool = Self::HAS_VECTORS && Self::ASCII.count_ones() >= BROAD;

    #[inline(always)]
    fn has(byte: u8) -> bool {
        if const { Self::RANGES.len == 0 } {
            const { !Self::RANGES.are_members }
        } else if const { Self::RANGES.len == 1 } {
            let [first, last] = const { Self::RANGES.all[0] };
            (byte.wrapping_sub(first) <= last - first) == const { Self::RANGES.are_members }
        } else {
            Self::TABLE[usize::from(byte)]
        }
    }

    /// [`RANGE_BITS`] bits for each byte that is not a member.
    #[inline]
    fn others(block: &[u8; BLOCK]) -> u64 {
        let Ranges { all, len, are_members } = &Self::RANGES;
        let inside = in_ranges(block, all.get(..*len).unwrap_or_default());
        if *are_members { inside ^ (u64::MAX >> (64 - BLOCK * RANGE_BITS)) } else { inside }
    }

    /// The end of the members from `at` on, or of the first `most` of them.
    #[inline(always)]
    fn skip(text: &[u8], at: usize, most: usize) -> usize {
        if const { Self::IS_BROAD } && most > 3 {
            if let Some(block) = tail(text, at).first_chunk()
                && let passed = Self::others(block).trailing_zeros() as usize / RANGE_BITS
                && (passed < BLOCK || most <= BLOCK)
            {
                return at + passed.min(most);
            }
            return Self::skip_far(text.get(..at.saturating_add(most)).unwrap_or(text), at);
        }
        let mut end = at;
        while (most == usize::MAX || end - at < most)
            && text.get(end).is_some_and(|&byte| Self::has(byte))
        {
            end += 1;
        }
        end
    }

    #[inline(never)]
    fn skip_far(text: &[u8], mut at: usize) -> usize {
        let Some(last) = text.last_chunk::<BLOCK>() else {
            return at + tail(text, at).iter().take_while(|&&byte| Self::has(byte)).count();
        };
        let last_start = text.len() - BLOCK;
        while at < last_start
            && let Some(block) = tail(text, at).first_chunk()
        {
            match Self::others(block) {
                0 => at += BLOCK,
                others => return at + others.trailing_zeros() as usize / RANGE_BITS,
            }
        }
        let passed = (at.saturating_sub(last_start) * RANGE_BITS) as u32;
        let others = Self::others(last).checked_shr(passed).unwrap_or(0);
        if others == 0 { text.len() } else { at + others.trailing_zeros() as usize / RANGE_BITS }
    }

    /// The last byte from `least` up to `end` that is not a member.
    #[inline(never)]
    fn skip_back(text: &[u8], least: usize, mut end: usize) -> Option<usize> {
        while const { Self::HAS_VECTORS }
            && end > least
            && let Some(block) = text.get(..end)?.last_chunk()
        {
            end -= BLOCK;
            if let Some(bit) = Self::others(block).checked_ilog2() {
                return Some(end + bit as usize / RANGE_BITS).filter(|&at| at >= least);
            }
        }
        Some(least + text.get(least..end)?.iter().rposition(|&byte| !Self::has(byte))?)
    }
}

const fn table(ascii: u128, has_high: bool) -> [bool; 256] {
    let (mut table, mut byte) = ([has_high; 256], 0);
    while byte < 0x80 {
        table[byte] = ascii >> byte & 1 != 0;
        byte += 1;
    }
    table
}

/// The first and the last byte of each range of a set, or of each gap in it if those are fewer.
pub(super) struct Ranges {
    all: [[u8; 2]; MOST_RANGES],
    /// It may be more than there is room for.
    len: usize,
    are_members: bool,
}

impl Ranges {
    const fn of(table: &[bool; 256]) -> Self {
        // Whichever kind byte 0 is has as many ranges as the other, or one more.
        let mut ranges = Self { all: [[0; 2]; MOST_RANGES], len: 0, are_members: !table[0] };
        let mut byte = 1;
        while byte < 256 {
            if table[byte] == ranges.are_members {
                let is_first = table[byte - 1] != table[byte];
                ranges.len += is_first as usize;
                if ranges.len <= MOST_RANGES {
                    let range = &mut ranges.all[ranges.len - 1];
                    *range = [if is_first { byte as u8 } else { range[0] }, byte as u8];
                }
            }
            byte += 1;
        }
        ranges
    }
}
