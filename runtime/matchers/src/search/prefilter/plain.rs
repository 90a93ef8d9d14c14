//! Finds a window a byte at a time, where nothing is optimised.
//!
//! There each vector instruction is several calls, and so is each method of a slice. These loops make no call until the
//! first probe passes.

use super::found::{Found, examine};
use super::words;
use kleene_format::cells::malformed;
use kleene_format::prefilter::{NibbleSet, Probes};

const SET: usize = size_of::<NibbleSet>();

/// For probes that are each a mask and a value.
pub(super) fn by_rare_bytes(window: &Probes, text: &[u8]) -> Found {
    let &[mask, value, ..] = window.tables else { return malformed(Found::GaveUp(0)) };
    find::<false>(window, text, |mut rest| {
        while let [a, b, c, d, e, f, g, h, ref later @ ..] = *rest
            && a & mask != value
            && b & mask != value
            && c & mask != value
            && d & mask != value
            && e & mask != value
            && f & mask != value
            && g & mask != value
            && h & mask != value
        {
            rest = later;
        }
        while let [byte, ref later @ ..] = *rest
            && byte & mask != value
        {
            rest = later;
        }
        rest.len()
    })
}

/// For probes that are each a [`NibbleSet`].
pub(super) fn by_buckets(window: &Probes, text: &[u8]) -> Found {
    let Some(first) = window.tables.first_chunk::<SET>() else {
        return words::by_masks(window, text);
    };
    find::<true>(window, text, |mut rest| {
        while let [byte, ref later @ ..] = *rest
            && first[byte as usize & 0xF] & first[byte as usize >> 4 | 0x10] == 0
        {
            rest = later;
        }
        rest.len()
    })
}

/// `left` counts the bytes of a text from the first that passes the first probe.
fn find<const HAS_BUCKETS: bool>(
    window: &Probes,
    text: &[u8],
    left: impl Fn(&[u8]) -> usize,
) -> Found {
    let (offsets, tables, len) = (window.offsets(), window.tables, text.len());
    let (first, mut hit, mut false_positives) = (offsets[0] as usize, 0, 0);
    loop {
        if hit + first < len {
            hit = len - left(&text[hit + first..]) - first;
        }
        if hit + window.len > len {
            return Found::Nothing;
        }
        let (mut buckets, mut nth) = (u8::MAX, 0);
        while buckets != 0 && nth < window.count {
            // A probe can lie past the end of the shortest window, and so past the text, where it rules nothing out.
            let at = hit + offsets[nth] as usize;
            if at < len && HAS_BUCKETS {
                let byte = text[at] as usize;
                buckets &= tables[SET * nth + (byte & 0xF)] & tables[SET * nth + 16 + (byte >> 4)];
            } else if at < len && text[at] & tables[2 * nth] != tables[2 * nth + 1] {
                buckets = 0;
            }
            nth += 1;
        }
        if buckets != 0
            && let Some(found) = examine(HAS_BUCKETS, window, text, hit, &mut false_positives)
        {
            return found;
        }
        hit += 1;
    }
}
