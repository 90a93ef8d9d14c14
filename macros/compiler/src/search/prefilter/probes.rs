//! Picks the bytes of a window that vectors test: as few as make false positives rare.

use super::window::{Window, overlay};
use crate::search::byte_set::{ByteSet, nibble_set};
use crate::search::extent::{ByteClass, Extents};
use crate::sort::sort_by;
use kleene_format::prefilter::{self as format, MAX_WINDOW, Mask};

const BUCKETS: usize = 8;
/// With false positives this rare, one more probe would cost more than it saves.
pub(super) const RARE: f32 = 0.000_1;

/// How a probe tests its byte.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Test {
    /// By a mask and a value.
    Equal,
    /// By the buckets of its two nibbles.
    InBuckets,
}

#[derive(Clone)]
pub(crate) struct Probes {
    pub(crate) test: Test,
    pub(crate) window_len: usize,
    pub(crate) offsets: Vec<u8>,
    /// Each probe's table, end to end.
    pub(crate) tables: Vec<u8>,
    /// One for each bucket.
    pub(crate) masks: Vec<Mask>,
    /// The share of positions that pass.
    pub(super) rate: f32,
}

impl Probes {
    pub(super) fn new(window: &Window, test: Test, extents: &Extents) -> Option<Self> {
        let mut alternatives: Vec<&Vec<ByteClass>> = window.0.iter().collect();
        // Alternatives that are alike share a bucket.
        let lowest_bytes = |classes: &&Vec<ByteClass>| {
            (0..8).fold(0, |key, at| {
                key << 8
                    | classes
                        .get(at)
                        .and_then(|class| class.bytes.members().next())
                        .map_or(0, u64::from)
            })
        };
        sort_by(&mut alternatives, lowest_bytes);
        alternatives.dedup();
        let window_len =
            alternatives.first().map(|classes| classes.len()).filter(|&len| len > 0)?;
        let buckets: Vec<Vec<ByteSet>> =
            alternatives.chunks(alternatives.len().div_ceil(BUCKETS)).map(overlay).collect();
        let shared: Vec<(u8, u8)> =
            overlay(&alternatives).into_iter().map(ByteSet::common_bits).collect();

        let (rate, offsets) = match test {
            Test::Equal => {
                let passing =
                    |&(mask, value): &(u8, u8)| extents.class(with_bits(mask, value)).frequency;
                choose(&[shared.iter().map(passing).collect()], format::Probes::RARE_BYTE_COUNTS)
            }
            Test::InBuckets => {
                let passing = |bytes: &ByteSet| extents.class(with_nibbles_of(*bytes)).frequency;
                let rates: Vec<Vec<f32>> =
                    buckets.iter().map(|bucket| bucket.iter().map(passing).collect()).collect();
                choose(&rates, format::Probes::TEDDY_COUNTS)
            }
        };
        let table = |&offset: &usize| match test {
            Test::Equal => vec![shared[offset].0, shared[offset].1],
            Test::InBuckets => nibble_set(buckets.iter().map(|bucket| bucket[offset])).to_vec(),
        };
        let tables = offsets.iter().flat_map(table).collect();
        let mut masks: Vec<_> = buckets.iter().map(|bucket| mask(bucket)).collect();
        masks.dedup();
        let offsets = offsets.into_iter().map(|offset| offset as u8).collect();
        Some(Self { test, window_len, offsets, tables, masks, rate })
    }
}

/// Picks offsets greedily, given how often each passes in each bucket. Returns their rate too.
fn choose(rates: &[Vec<f32>], counts: &[usize]) -> (f32, Vec<usize>) {
    let (mut passing, mut offsets) = (vec![1.0; rates.len()], Vec::<usize>::new());
    let mut best = (f32::MAX, Vec::new());
    while counts.last().is_some_and(|&most| offsets.len() < most)
        && (best.0 > RARE || offsets.len() < 2)
    {
        let rate_with = |offset: usize| {
            passing.iter().zip(rates).map(|(so_far, rates)| so_far * rates[offset]).sum::<f32>()
        };
        // Neighbours go together more often than chance would have it.
        let score = |offset: usize| {
            rate_with(offset)
                * if offsets.iter().any(|other| other.abs_diff(offset) == 1) { 1.5 } else { 1.0 }
        };
        let unused = (0..rates[0].len()).filter(|offset| !offsets.contains(offset));
        match unused.map(|offset| (score(offset), offset)).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, offset)) => {
                passing.iter_mut().zip(rates).for_each(|(so_far, rates)| *so_far *= rates[offset]);
                offsets.push(offset);
            }
            // Probing a byte twice makes up the count.
            None => offsets.push(offsets[0]),
        }
        let rate: f32 = passing.iter().sum();
        // Many probes pay only where few leave many false positives.
        if counts.contains(&offsets.len())
            && rate < 0.8 * best.0
            && (offsets.len() <= 4 || best.0 > 0.02)
        {
            best = (rate, offsets.clone());
        }
    }
    best
}

/// The bytes that pass a bucket made of `bytes`.
fn with_nibbles_of(bytes: ByteSet) -> ByteSet {
    if bytes == ByteSet::ALL {
        return bytes;
    }
    let tables = nibble_set([bytes]);
    let nibbles =
        |first: usize| (0..16).filter(move |&nibble| tables[first + usize::from(nibble)] != 0);
    nibbles(16).flat_map(|high: u8| nibbles(0).map(move |low| 16 * high + low)).collect()
}

fn with_bits(mask: u8, value: u8) -> ByteSet {
    if mask == 0 {
        return ByteSet::ALL;
    }
    // Counts through the subsets of the free bits.
    std::iter::successors(Some(!mask), |&free| (free != 0).then(|| (free - 1) & !mask))
        .map(|free| value | free)
        .collect()
}

fn mask(bucket: &[ByteSet]) -> Mask {
    let mut mask = [0; 2 * MAX_WINDOW];
    for (offset, bytes) in bucket.iter().enumerate() {
        (mask[offset], mask[MAX_WINDOW + offset]) = bytes.common_bits();
    }
    mask
}

#[cfg(test)]
mod tests {
    use super::choose;

    #[test]
    fn probes_are_added_while_they_pay() {
        // One rare byte is joined by the next rarest that is not its neighbour.
        assert_eq!(choose(&[vec![0.01, 0.001, 0.5, 0.012]], &[1, 2, 3]).1, [1, 3]);
        // A byte that always passes adds nothing.
        assert_eq!(choose(&[vec![1.0, 0.05, 1.0]], &[1, 2, 3]).1, [1]);
    }
}
