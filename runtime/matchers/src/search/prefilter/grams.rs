//! Finds any of many windows, by hashing a few bytes at a time into a bit set.
//!
//! If every window is long, each has its grams at several offsets in the set, and one position in so
//! many is enough to test. With grams of 4 bytes and a stride of 3, `Holmes` puts in `Holm`, `olme`
//! and `lmes`, and wherever it stands one of those is at a multiple of 3.

use super::found::{Found, count_false_positive, has_gram};
use kleene_format::cells::{malformed, tail};
use kleene_format::grams::Grams;

/// The positions tested between two branches.
const BATCH: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct GramFinder(fn(&Grams, &[u8]) -> Found, Grams<'static>);

impl GramFinder {
    #[inline]
    pub(super) const fn new(grams: Grams<'static>) -> Self {
        let find = match grams.stride {
            1 => find::<1>,
            2 => find::<2>,
            3 => find::<3>,
            4 => find::<4>,
            6 => find::<6>,
            8 => find::<8>,
            _ => panic!("no loop has that stride"),
        };
        Self(find, grams)
    }

    /// The window that it finds is the gram.
    #[inline(always)]
    pub(super) fn find(&self, text: &[u8]) -> Found {
        (self.0)(&self.1, text)
    }
}

#[cfg_attr(debug_assertions, inline(never))]
fn find<const STRIDE: usize>(grams: &Grams, text: &[u8]) -> Found {
    let (mask, words) = (grams.word_mask(), grams.filter.as_chunks().0);
    if words.is_empty() {
        return malformed(Found::GaveUp(0));
    }
    let (mut at, mut false_positives) = (STRIDE - 1, 0);
    loop {
        // Each bit is for a position whose gram has its first bit in the filter, or may have.
        let mut hits: u64 = (1 << BATCH) - 1;
        while let Some(block) = tail(text, at).get(..(BATCH - 1) * STRIDE + 8) {
            let mut batch = 0;
            for nth in (0..BATCH).rev() {
                let bytes = tail(block, nth * STRIDE).first_chunk().copied().unwrap_or_default();
                let (word, [bit, _]) = Grams::place(u64::from_le_bytes(bytes) & mask, words.len());
                let word = words.get(word).copied().map_or(0, u64::from_le_bytes);
                batch = 2 * batch + (word >> bit & 1);
            }
            if batch != 0 {
                hits = batch;
                break;
            }
            at += BATCH * STRIDE;
        }
        while hits != 0 {
            let hit = at + STRIDE * hits.trailing_zeros() as usize;
            if hit + grams.shortest > text.len() {
                return Found::Nothing;
            }
            if has_gram(grams, tail(text, hit)) {
                return Found::Window(hit);
            }
            if let Some(found) = count_false_positive(&mut false_positives, hit) {
                return found;
            }
            hits &= hits - 1;
        }
        at += BATCH * STRIDE;
    }
}
