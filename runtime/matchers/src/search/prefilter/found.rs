//! What every way of finding a window comes to.

use crate::tuning::{FALSE_POSITIVE_COST, FALSE_POSITIVES_FORGIVEN};
use crate::vector::padded_number;
use kleene_format::cells::tail;
use kleene_format::grams::Grams;
use kleene_format::mask::{self, Mask};
use kleene_format::prefilter::Probes;

pub(super) enum Found {
    Window(usize),
    /// There is no window before here, and looking on is of no use: it keeps giving false positives,
    /// or needs vectors that this CPU lacks.
    GaveUp(usize),
    Nothing,
}

/// Counts a false positive at `at`, and gives up if they have come too often.
#[inline(always)]
pub(super) fn count_false_positive(count: &mut usize, at: usize) -> Option<Found> {
    *count += 1;
    (*count > FALSE_POSITIVES_FORGIVEN + at / FALSE_POSITIVE_COST).then_some(Found::GaveUp(at))
}

/// Whether `text` begins with a window that fits one of the masks.
#[inline(always)]
fn fits_any(masks: &[Mask], text: &[u8]) -> bool {
    let window = padded_number(text);
    masks.iter().any(|mask| mask::fits(mask, window))
}

/// Whether `text` may begin with one of the windows that have these grams.
#[inline(always)]
pub(super) fn has_gram(grams: &Grams, text: &[u8]) -> bool {
    let gram = padded_number(text) as u64 & grams.word_mask();
    grams.may_hold(gram) && grams.masks(gram).is_none_or(|masks| fits_any(masks, text))
}

/// Inlined, it would have its fields loaded before every search.
#[inline(never)]
fn has_gram_apart(grams: &Grams, text: &[u8]) -> bool {
    has_gram(grams, text)
}

/// What a position that passed the probes comes to, unless it is a false positive to pass over.
#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
pub(super) fn examine(
    may_have_grams: bool,
    window: &Probes,
    text: &[u8],
    hit: usize,
    false_positives: &mut usize,
) -> Option<Found> {
    if hit + window.len > text.len() {
        return Some(Found::Nothing);
    }
    let (text, masks) = (tail(text, hit), window.masks.as_chunks().0);
    let fits = match &window.grams {
        Some(grams) if may_have_grams => has_gram_apart(grams, text),
        _ => masks.is_empty() || fits_any(masks, text),
    };
    if fits { Some(Found::Window(hit)) } else { count_false_positive(false_positives, hit) }
}
