//! Finds windows with no vectors, by testing the eight positions of a word at once.

use super::found::{Found, examine};
use crate::vector::padded;
use kleene_format::cells::{malformed, tail};
use kleene_format::mask::{self, MAX_WINDOW};
use kleene_format::prefilter::Probes;

/// The positions between two branches.
const TURN: usize = 16;
const ONES: u64 = u64::from_le_bytes([1; 8]);

/// The bits that count, and their values, in each byte of a word.
type Test = [u64; 2];

#[inline(always)]
fn spread(test: [u8; 2]) -> Test {
    test.map(|byte| ONES * u64::from(byte))
}

/// For one window, by the two rarest of its probes.
#[inline(always)]
pub(super) fn by_probes<const PROBES: usize>(window: &Probes, text: &[u8]) -> Found {
    let Some(tables) = window.tables.as_chunks().0.first_chunk::<PROBES>() else {
        return malformed(Found::GaveUp(0));
    };
    // The window may have no mask, if its probes are all of it. A probe can lie past the end of the
    // shortest window, and so past the text, where it rules nothing out.
    let passes = |hit: usize| {
        tables.iter().zip(window.offsets()).all(|(&[mask, value], offset)| {
            text.get(hit + usize::from(offset)).is_none_or(|byte| byte & mask == value)
        })
    };
    find(
        window,
        text,
        [window.offsets()[0], window.offsets()[1 % PROBES]].map(usize::from),
        &[[spread(tables[0]), spread(tables[1 % PROBES])]],
        passes,
    )
}

/// For a few windows, by the two bytes of each that tell most.
#[inline(never)]
pub(super) fn by_masks(window: &Probes, text: &[u8]) -> Found {
    let offsets =
        [window.offsets()[0], window.offsets()[usize::from(window.count > 1)]].map(usize::from);
    let (masks, mut tests) =
        (window.masks.as_chunks().0, [[[0; 2]; 2]; Probes::MAX_MASKS_IN_WORDS]);
    let Some(tests) = tests.get_mut(..masks.len()).filter(|_| window.can_use_words()) else {
        return Found::GaveUp(0);
    };
    for (test, mask) in tests.iter_mut().zip(masks) {
        *test = offsets.map(|offset| spread(mask::at(mask, offset)));
    }
    find(window, text, offsets, tests, |_| true)
}

#[inline(always)]
fn find(
    window: &Probes,
    text: &[u8],
    offsets: [usize; 2],
    tests: &[[Test; 2]],
    passes: impl Fn(usize) -> bool,
) -> Found {
    let (mut rest, mut false_positives) = (text, 0);
    while rest.len() >= window.len {
        let mut hits = 0;
        while let Some(block) = rest.first_chunk() {
            hits = turn(block, offsets, tests);
            if hits != 0 {
                break;
            }
            rest = tail(rest, TURN);
        }
        if hits == 0 {
            hits = turn(&padded(rest), offsets, tests);
        }
        while hits != 0 {
            let hit = text.len() - rest.len() + hits.trailing_zeros() as usize / 8;
            if passes(hit)
                && let Some(found) = examine(true, window, text, hit, &mut false_positives)
            {
                return found;
            }
            hits &= hits - 1;
        }
        rest = tail(rest, TURN);
    }
    Found::Nothing
}

/// The top bit of a byte for each position that passes a test, and for a few others.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn turn(block: &[u8; TURN + MAX_WINDOW], [first, second]: [usize; 2], tests: &[[Test; 2]]) -> u128 {
    let word = |at: usize, offset: usize| {
        u64::from_le_bytes(padded(tail(block, at + offset % MAX_WINDOW)))
    };
    let (mut early, mut late) = (0, 0);
    for &[[mask, value], [other_mask, other_value]] in tests {
        // Only a zero byte borrows, though one just after it may then seem to be zero too.
        let zeros = |at: usize| {
            let misses =
                word(at, first) & mask ^ value | word(at, second) & other_mask ^ other_value;
            misses.wrapping_sub(ONES) & !misses
        };
        (early, late) = (early | zeros(0), late | zeros(8));
    }
    match (early | late) & ONES << 7 {
        0 => 0,
        _ => u128::from(late & ONES << 7) << 64 | u128::from(early & ONES << 7),
    }
}
