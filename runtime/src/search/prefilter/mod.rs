//! Skips the text in which no match can start.
//!
//! Every match holds a *window*: a few bytes, each from a small set, such as `Holmes` in
//! `\w+\s+Holmes`. Vectors find the next window. From there the *approach* steps back over all that
//! could come before it in a match, here spaces and then word bytes. The engine runs from that
//! point until it is idle again past the window.
//!
//! So no earlier start is missed, and no byte is stepped back over twice.

mod probes;

pub(super) use probes::find_in_set;

use super::Span;
use crate::tables::{Section, bit, tail, utf8};
use probes::{Find, Found, Window};

/// What handing a window to the engine costs, in bytes that the engine could have read instead.
const COST: isize = 8;
/// How far behind or ahead a prefilter's account can be.
const CREDIT: isize = 256;
/// The bytes for which a prefilter that does not pay is switched off.
const PAUSE: usize = 1 << 13;

#[derive(Clone, Copy, Debug)]
pub(super) struct Prefilter {
    find: Find,
    window: Window<'static>,
    /// Whether the window is the whole pattern, and its checks allow nothing else.
    is_exact: bool,
    /// Nearest first, each a set of bytes and the most symbols to step over.
    approach: &'static [[u8; 36]],
}

/// What a prefilter leaves the engine to do.
pub(super) enum Skip {
    /// Start at the first position, and do not come back before passing the second.
    To(usize, usize),
    /// Nothing: this is the match, or there is none.
    Decided(Option<Span>),
}

/// Keeps account of whether a prefilter pays, across the searches of one iterator.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gauge {
    credit: isize,
    paused_until: usize,
}

impl Prefilter {
    #[inline]
    pub(super) const fn read(mut section: Section) -> Option<Self> {
        let (kind, len, count) = (section.number(), section.number(), section.number());
        let find = match kind {
            0 => return None,
            1 => probes::equal(count),
            2 => probes::in_buckets(count),
            // The pattern ends with `$`, so its window is the end of the haystack.
            _ => |_: &Window, text: &[u8]| Found::Window(text.len()),
        };
        let offsets = match section.bytes().first_chunk() {
            Some(offsets) => *offsets,
            None => [0; 8],
        };
        let window = Window { len, offsets, probes: section.bytes(), checks: section.rows() };
        Some(Self { find, window, is_exact: section.flag(), approach: section.rows() })
    }

    #[inline(always)]
    pub(super) fn skip(&self, haystack: &[u8], at: usize, gauge: &mut Gauge) -> Skip {
        if at < gauge.paused_until {
            return Skip::To(at, gauge.paused_until);
        }
        let (window, is_noise) = match (self.find)(&self.window, tail(haystack, at)) {
            Found::Window(found) if self.is_exact => {
                return Skip::Decided(Some([at + found, at + found + self.window.len]));
            }
            Found::Window(found) => (at + found, false),
            Found::Noise(reached) => (at + reached, true),
            Found::Nothing => return Skip::Decided(None),
        };
        let start = self.approach(haystack, at, window);
        gauge.credit = CREDIT.min(gauge.credit.saturating_add_unsigned(start - at) - COST);
        if is_noise || gauge.credit < -CREDIT {
            *gauge = Gauge { credit: 0, paused_until: window.saturating_add(PAUSE) };
        }
        Skip::To(start, window)
    }

    /// No match that holds this window, or a later one, starts before the result.
    #[inline]
    fn approach(&self, haystack: &[u8], at: usize, window: usize) -> usize {
        let mut before = haystack.get(at..window).unwrap_or_default();
        for &[ref set @ .., a, b, c, d] in self.approach {
            let mut left = match u32::from_le_bytes([a, b, c, d]) {
                u32::MAX => usize::MAX,
                most => most as usize,
            };
            while let [ref earlier @ .., byte] = *before
                && left > 0
                && bit(set, byte.into())
            {
                (before, left) = (earlier, left - usize::from(!utf8::is_continuation(byte)));
            }
        }
        at.max(utf8::floor(haystack, at + before.len()))
    }
}
