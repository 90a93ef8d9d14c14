//! Picks the bytes of a window that vectors test: as few as make false positives rare.

use super::grams::Grams;
use super::window::{Window, overlay};
use crate::search::byte_set::{ByteSet, nibble_set};
use crate::search::extent::Extents;
use crate::tuning::prefilters::{FALSE_POSITIVE, RARE_FALSE_POSITIVES};
use kleene_automata::sort::sort_by;
use kleene_format::mask::{self, MAX_WINDOW, Mask};
use kleene_format::prefilter as format;

pub(super) const BUCKETS: usize = 8;
/// Up to this many windows each have a mask. More share one for each bucket.
pub(super) const MAX_MASKS: usize = 16;

/// The first bytes of the characters that have two.
const LEADS_OF_TWO: std::ops::Range<u8> = 0xC0..0xE0;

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
    /// The bytes in the shortest window.
    pub(crate) window_len: usize,
    pub(crate) offsets: Vec<u8>,
    /// Each probe's table, end to end.
    pub(crate) tables: Vec<u8>,
    /// What passes the probes is then tested by one of these two.
    pub(crate) masks: Vec<Mask>,
    pub(crate) grams: Option<Grams>,
    /// The share of positions that pass.
    pub(super) rate: f32,
}

impl Probes {
    pub(super) fn new(windows: &[Window], test: Test, extents: &Extents) -> Option<Self> {
        let window_len = windows.iter().map(|window| window.len).min().filter(|&len| len > 0)?;
        let longest = windows.iter().map(|window| window.len).max()?;
        let mut windows = windows.to_vec();
        if test == Test::InBuckets {
            // Windows that are alike share a bucket.
            let lowest = |class| extents[class].bytes.members().next().map_or(0, u64::from);
            sort_by(&mut windows, |window| {
                window.classes[..8].iter().fold(0, |key, &class| key << 8 | lowest(class))
            });
            windows.dedup();
        }
        let each = windows.len().div_ceil(if test == Test::Equal { 1 } else { BUCKETS });
        let mut buckets =
            windows.chunks(each).map(|bucket| overlay(bucket, extents)).collect::<Vec<_>>();
        while test == Test::InBuckets && split_a_bucket(&mut buckets, extents) {}

        let passing = |bytes: &ByteSet| {
            let widened = if test == Test::Equal {
                with_bits(bytes.common_bits())
            } else {
                with_nibbles_of(*bytes)
            };
            widened.frequency(extents.expects_non_ascii)
        };
        let rates: Vec<Vec<f32>> =
            buckets.iter().map(|bucket| bucket[..longest].iter().map(passing).collect()).collect();
        let counts = if test == Test::Equal {
            format::Probes::RARE_BYTE_COUNTS
        } else {
            format::Probes::TEDDY_COUNTS
        };
        let (rate, offsets) =
            choose(&rates, counts, &|probed, offset| least_rate(&buckets, probed, offset));
        let table = |&offset: &usize| match test {
            Test::Equal => <[u8; 2]>::from(buckets[0][offset].common_bits()).to_vec(),
            Test::InBuckets => nibble_set(buckets.iter().map(|bucket| bucket[offset])).to_vec(),
        };
        let tables = offsets.iter().flat_map(table).collect::<Vec<_>>();
        let is_all_probed = test == Test::Equal
            && windows.len() == 1
            && (0..longest).all(|offset| offsets.contains(&offset));
        let mut masks: Vec<Mask> = match windows.len() {
            _ if longest == 1 || is_all_probed => Vec::new(),
            ..=MAX_MASKS => windows.iter().map(|window| mask(window, extents)).collect(),
            _ => {
                buckets.iter().map(|bucket| mask::pack(&bucket.map(ByteSet::common_bits))).collect()
            }
        };
        masks.dedup();
        let offsets = offsets.into_iter().map(|offset| offset as u8).collect::<Vec<_>>();
        Some(Self { test, window_len, offsets, tables, masks, grams: None, rate })
    }

    /// For each byte of haystack, up to where a window is handed to the engine.
    pub(super) fn cost(&self) -> f32 {
        let root = self.rate.sqrt();
        0.015 * self.offsets.len() as f32 + FALSE_POSITIVE * root * root.sqrt()
    }
}

/// Uses spare buckets for the rows of a class whose nibbles mix into far commoner bytes, as those of
/// `[jqx]` do into `a` and `h`. Returns whether there was one.
fn split_a_bucket(buckets: &mut Vec<[ByteSet; MAX_WINDOW]>, extents: &Extents) -> bool {
    let frequency = |bytes: ByteSet| bytes.frequency(extents.expects_non_ascii);
    let spare = BUCKETS - buckets.len();
    for (nth, offset) in
        (0..buckets.len() * MAX_WINDOW).map(|at| (at / MAX_WINDOW, at % MAX_WINDOW))
    {
        let bytes = buckets[nth][offset];
        if (2..64).contains(&bytes.len())
            && frequency(with_nibbles_of(bytes)) > 1.5 * frequency(bytes)
            && bytes.rows().len() <= spare + 1
        {
            let mut bucket = buckets.remove(nth);
            for row in bytes.rows() {
                bucket[offset] = row;
                buckets.push(bucket);
            }
            return true;
        }
    }
    false
}

pub(super) fn mask(window: &Window, extents: &Extents) -> Mask {
    let mut bytes = [(0, 0); MAX_WINDOW];
    for at in 0..window.len {
        bytes[at] = extents[window.classes[at]].common_bits;
    }
    mask::pack(&bytes)
}

/// How often a byte passes, at the least, at positions that have passed the `probed` ones.
fn least_rate(buckets: &[[ByteSet; MAX_WINDOW]], probed: &[usize], offset: usize) -> f32 {
    let is_lead = |bucket: &[ByteSet; MAX_WINDOW]| {
        bucket[offset].len() <= 2
            && bucket[offset].members().all(|byte| LEADS_OF_TWO.contains(&byte))
    };
    if probed.len() >= 2 && probed.contains(&(offset + 1)) && buckets.iter().all(is_lead) {
        // The script is known by now, and in a small one a letter's second byte settles its first.
        0.85
    } else if probed
        .iter()
        .any(|&other| buckets.iter().all(|bucket| bucket[other] == bucket[offset]))
    {
        // Bytes come in runs, so one that is like a probed one passes too, as often as not.
        0.5
    } else {
        0.0
    }
}

/// Picks offsets greedily, given how often each passes in each bucket. Returns their rate too.
fn choose(
    rates: &[Vec<f32>],
    counts: &[usize],
    least_rate: &dyn Fn(&[usize], usize) -> f32,
) -> (f32, Vec<usize>) {
    let (mut passing, mut offsets) = (vec![1.0; rates.len()], Vec::<usize>::new());
    let mut best = (f32::MAX, Vec::new());
    while counts.last().is_some_and(|&most| offsets.len() < most)
        && (best.0 > RARE_FALSE_POSITIVES || offsets.len() < 2)
    {
        let floor = |offset: usize| least_rate(&offsets, offset);
        let rate_with = |offset: usize| {
            let floor = floor(offset);
            passing
                .iter()
                .zip(rates)
                .map(|(so_far, rates)| so_far * rates[offset].max(floor))
                .sum::<f32>()
        };
        // Other neighbours go together more often than chance would have it.
        let score = |offset: usize| {
            let is_beside =
                floor(offset) == 0.0 && offsets.iter().any(|&other| other.abs_diff(offset) == 1);
            rate_with(offset) * if is_beside { 1.5 } else { 1.0 }
        };
        let unused = (0..rates[0].len()).filter(|offset| !offsets.contains(offset));
        match unused.map(|offset| (score(offset), offset)).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, offset)) => {
                let floor = floor(offset);
                passing
                    .iter_mut()
                    .zip(rates)
                    .for_each(|(so_far, rates)| *so_far *= rates[offset].max(floor));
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

fn with_bits((mask, value): (u8, u8)) -> ByteSet {
    if mask == 0 {
        return ByteSet::ALL;
    }
    // Counts through the subsets of the free bits.
    std::iter::successors(Some(!mask), |&free| (free != 0).then(|| (free - 1) & !mask))
        .map(|free| value | free)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::choose;

    #[test]
    fn probes_are_added_while_they_pay() {
        // One rare byte is joined by the next rarest that is not its neighbour.
        assert_eq!(choose(&[vec![0.01, 0.001, 0.5, 0.012]], &[1, 2, 3], &|_, _| 0.0).1, [1, 3]);
        // A run of one byte would pass two probes for it.
        let in_a_run =
            |probed: &[usize], offset| if offset < 3 && !probed.is_empty() { 0.5 } else { 0.0 };
        assert_eq!(choose(&[vec![0.001, 0.001, 0.001, 0.004]], &[1, 2, 3], &in_a_run).1, [0, 3]);
        // A byte that always passes adds nothing.
        assert_eq!(choose(&[vec![1.0, 0.05, 1.0]], &[1, 2, 3], &|_, _| 0.0).1, [1]);
    }
}
