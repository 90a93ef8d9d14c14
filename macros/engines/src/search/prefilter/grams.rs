//! Puts many windows in a Bloom filter, by the few bytes at each of their first offsets.

use super::probes::mask;
use super::window::Window;
use crate::search::byte_set::ByteSet;
use crate::search::extent::Extents;
use crate::tuning::prefilters::{
    FALSE_POSITIVE, FILTER_BYTES_A_GRAM, GRAM_TEST, HAND_OVER, MAX_FILTER_BYTES, MAX_GRAM_MASKS,
    MAX_GRAMS, MAX_GRAMS_EACH, MAX_MASKS_EACH,
};
use kleene_automata::sort::sort_by;
use kleene_format::grams as format;
use kleene_format::mask::{MAX_WINDOW, Mask};

/// The windows from which the cost of a shape is judged.
const SAMPLES: usize = 64;

/// The bits of a byte but for that of a letter's case.
const CASELESS: u8 = !0x20;

#[derive(Clone)]
pub(crate) struct Grams {
    pub(crate) len: usize,
    pub(crate) shortest: usize,
    pub(crate) byte_mask: u8,
    pub(crate) stride: usize,
    pub(crate) filter: Vec<u8>,
    /// Where each bucket's masks begin, and where the last end.
    pub(crate) buckets: Vec<u32>,
    pub(crate) masks: Vec<Mask>,
}

/// A length and a stride, and what they come to.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) len: usize,
    pub(super) stride: usize,
    has_masks: bool,
    pub(super) cost: f32,
}

pub(super) struct GramSource<'a> {
    windows: &'a [Window],
    extents: &'a Extents<'a>,
    byte_mask: u8,
    /// The distinct bytes of each class, under that mask.
    values: Vec<Vec<u8>>,
    /// Every window has few enough grams within this many bytes.
    reach: usize,
    shortest: usize,
}

impl<'a> GramSource<'a> {
    pub(super) fn new(windows: &'a [Window], extents: &'a Extents<'a>) -> Self {
        let masked =
            |bytes: ByteSet, mask: u8| bytes.members().map(|byte| byte & mask).collect::<ByteSet>();
        let is_cased = |bytes: ByteSet| bytes.len() == 2 && masked(bytes, CASELESS).len() == 1;
        let byte_mask = if extents.classes.iter().any(|class| is_cased(class.bytes)) {
            CASELESS
        } else {
            u8::MAX
        };
        let values: Vec<Vec<u8>> = extents
            .classes
            .iter()
            .map(|class| masked(class.bytes, byte_mask).members().collect())
            .collect();
        let (mut reach, mut shortest) = (MAX_WINDOW, MAX_WINDOW);
        for window in windows {
            let (mut at, mut grams) = (0, 1);
            while at < reach {
                grams *= values[window.classes[at].index()].len();
                (reach, at) = (if grams > MAX_GRAMS_EACH { at } else { reach }, at + 1);
            }
            shortest = shortest.min(window.len);
        }
        Self { windows, extents, byte_mask, values, reach, shortest }
    }

    /// The cheapest shape with one of these strides, if each window would cost `rewound` bytes more.
    pub(super) fn cheapest(&self, strides: &[usize], rewound: f32) -> Option<Shape> {
        let mut best: Option<Shape> = None;
        for &stride in
            strides.iter().filter(|&&stride| stride <= self.shortest && stride <= self.reach)
        {
            let longest = (self.reach + 1 - stride).min(8);
            // The longest may take in a byte that many windows leave free.
            let shortest = longest.saturating_sub(1).max(self.reach.min(3));
            for len in shortest..=longest {
                best = self
                    .shape(len, stride, rewound)
                    .filter(|shape| best.is_none_or(|best| shape.cost < best.cost))
                    .or(best);
            }
        }
        best
    }

    fn shape(&self, len: usize, stride: usize, rewound: f32) -> Option<Shape> {
        let step = self.windows.len().div_ceil(SAMPLES).max(1);
        let (mut grams, mut passing, mut fitting) = (0.0, 0.0, 0.0);
        for window in self.windows.iter().step_by(step) {
            for offset in 0..stride {
                let classes = window.classes[offset..offset + len].iter();
                grams += (step
                    * classes.map(|class| self.values[class.index()].len()).product::<usize>())
                    as f32;
                passing += step as f32 * window.likelihood(offset, offset + len, self.extents);
            }
            fitting += step as f32 * window.likelihood(0, MAX_WINDOW, self.extents);
        }
        let has_masks = stride == 1
            && grams as usize <= MAX_GRAM_MASKS.min(MAX_MASKS_EACH * self.windows.len());
        // Among many windows, many share a gram.
        let (passing, hand_over) =
            (passing / (1.0 + 2.0 * passing), HAND_OVER + rewound + 6.0 * (stride - 1) as f32);
        let each = if has_masks {
            passing * FALSE_POSITIVE + fitting.min(passing) * hand_over
        } else {
            passing * hand_over
        };
        let cost = (GRAM_TEST * (1.0 + grams / 50_000.0).sqrt() + each) / stride as f32;
        (grams <= MAX_GRAMS).then_some(Shape { len, stride, has_masks, cost })
    }

    pub(super) fn build(&self, Shape { len, stride, has_masks, .. }: Shape) -> Grams {
        // Each gram, and the window that it is of.
        let mut grams: Vec<(u64, usize)> = Vec::new();
        for (number, window) in self.windows.iter().enumerate() {
            for offset in 0..stride {
                let first = grams.len();
                grams.push((0, number));
                for nth in 0..len {
                    let (values, end) =
                        (self.values[window.classes[offset + nth].index()].as_slice(), grams.len());
                    for at in first..end {
                        for value in &values[1..] {
                            grams.push((grams[at].0 | u64::from(*value) << (8 * nth), number));
                        }
                        grams[at].0 |= u64::from(values[0]) << (8 * nth);
                    }
                }
            }
        }
        let [sparse, dense] = [0, 1].map(|tier| {
            (grams.len() * FILTER_BYTES_A_GRAM[tier])
                .next_power_of_two()
                .min(MAX_FILTER_BYTES[tier])
        });
        let mut filter = vec![0; sparse.max(dense).max(64)];
        for &(gram, _) in &grams {
            let (word, bits) = format::Grams::place(gram, filter.len() / 8);
            for bit in bits {
                filter[8 * word + bit as usize / 8] |= 1 << (bit % 8);
            }
        }
        let (mut buckets, mut masks) = (Vec::new(), Vec::new());
        // The shape was judged from a sample.
        if has_masks && grams.len() <= 2 * MAX_GRAM_MASKS {
            let count = grams.len().next_power_of_two();
            let bucket = |gram: &(u64, usize)| format::Grams::bucket(gram.0, count);
            sort_by(&mut grams, |gram| bucket(gram) as u64);
            grams.dedup_by_key(|gram| (bucket(gram), gram.1));
            for gram in &grams {
                buckets.resize(bucket(gram) + 1, masks.len() as u32);
                masks.push(mask(&self.windows[gram.1], self.extents));
            }
            buckets.resize(count + 1, masks.len() as u32);
        }
        let shortest = len.min(self.shortest + 1 - stride);
        Grams { len, shortest, byte_mask: self.byte_mask, stride, filter, buckets, masks }
    }
}
