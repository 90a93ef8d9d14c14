//! Picks the bytes of a window that vectors test: as few as make false alarms rare.

use super::MAX_RATE;
use super::window::{Window, overlay};
use crate::search::byte_set::ByteSet;
use crate::search::extent::{Cell, Extents};
use crate::sort::sort_by;

const BUCKETS: usize = 8;
/// The numbers of probes for which the runtime has a loop.
const EQUAL_COUNTS: &[usize] = &[1, 2, 3];
const BUCKET_COUNTS: &[usize] = &[1, 2, 3, 4, 8];
/// With false alarms this rare, one more probe would cost more than it saves.
const RARE: f32 = 0.000_1;

/// How a probe tests its byte. The runtime numbers these from 1, in the same order.
#[derive(Clone, Copy)]
pub(crate) enum Test {
    /// By a mask and a value.
    Equal,
    /// By the buckets of its two nibbles.
    InBuckets,
}

pub(crate) struct Probes {
    pub(crate) test: Test,
    pub(crate) window_len: usize,
    pub(crate) offsets: Vec<u8>,
    /// Each probe's table, end to end.
    pub(crate) tables: Vec<u8>,
    /// For each bucket, the mask and then the value of the whole window.
    pub(crate) checks: Vec<[[u8; 16]; 2]>,
}

impl Probes {
    pub(super) fn new(window: &Window, extents: &Extents) -> Option<Self> {
        let mut alternatives: Vec<&Vec<Cell>> = window.0.iter().collect();
        // Alternatives that are alike share a bucket.
        let lowest_bytes = |cells: &&Vec<Cell>| {
            (0..8).fold(0, |key, at| {
                key << 8
                    | cells
                        .get(at)
                        .and_then(|cell| cell.bytes.members().next())
                        .map_or(0, u64::from)
            })
        };
        sort_by(&mut alternatives, lowest_bytes);
        alternatives.dedup();
        let window_len = alternatives.first().map(|cells| cells.len()).filter(|&len| len > 0)?;
        let buckets: Vec<Vec<ByteSet>> =
            alternatives.chunks(alternatives.len().div_ceil(BUCKETS)).map(overlay).collect();
        let shared: Vec<(u8, u8)> =
            overlay(&alternatives).into_iter().map(ByteSet::common_bits).collect();

        let fitting = |&(mask, value): &(u8, u8)| extents.cell(with_bits(mask, value)).frequency;
        let (mut test, (mut rate, mut offsets)) =
            (Test::Equal, choose(&[shared.iter().map(fitting).collect()], EQUAL_COUNTS));
        if rate > 10.0 * RARE {
            let passing = |bytes: &ByteSet| extents.cell(with_nibbles_of(*bytes)).frequency;
            let rates: Vec<Vec<f32>> =
                buckets.iter().map(|bucket| bucket.iter().map(passing).collect()).collect();
            let in_buckets = choose(&rates, BUCKET_COUNTS);
            if 1.5 * in_buckets.0 < rate {
                (test, (rate, offsets)) = (Test::InBuckets, in_buckets);
            }
        }
        let table = |&offset: &usize| match test {
            Test::Equal => vec![shared[offset].0, shared[offset].1],
            Test::InBuckets => nibble_tables(buckets.iter().map(|bucket| bucket[offset])).to_vec(),
        };
        let tables = offsets.iter().flat_map(table).collect();
        let mut checks: Vec<_> = buckets.iter().map(|bucket| check(bucket)).collect();
        checks.dedup();
        let offsets = offsets.into_iter().map(|offset| offset as u8).collect();
        (rate <= 1.5 * MAX_RATE).then_some(Self { test, window_len, offsets, tables, checks })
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
        // Many probes pay only where few leave many false alarms.
        if counts.contains(&offsets.len())
            && rate < 0.8 * best.0
            && (offsets.len() <= 4 || best.0 > 0.02)
        {
            best = (rate, offsets.clone());
        }
    }
    best
}

/// The buckets of each low nibble, and then those of each high nibble.
pub(crate) fn nibble_tables(buckets: impl IntoIterator<Item = ByteSet>) -> [u8; 32] {
    let mut tables = [0; 32];
    for (bucket, bytes) in buckets.into_iter().enumerate() {
        for byte in bytes.members() {
            tables[usize::from(byte % 16)] |= 1 << bucket;
            tables[16 + usize::from(byte / 16)] |= 1 << bucket;
        }
    }
    tables
}

/// The bytes that pass a bucket made of `bytes`.
fn with_nibbles_of(bytes: ByteSet) -> ByteSet {
    if bytes == ByteSet::ALL {
        return bytes;
    }
    let tables = nibble_tables([bytes]);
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

fn check(bucket: &[ByteSet]) -> [[u8; 16]; 2] {
    let [mut masks, mut values] = [[0; 16]; 2];
    bucket
        .iter()
        .enumerate()
        .for_each(|(offset, bytes)| (masks[offset], values[offset]) = bytes.common_bits());
    [masks, values]
}
