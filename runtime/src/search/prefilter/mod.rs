//! Skips the text in which no match can start.
//!
//! Every match holds a *window*: a few bytes, each from a small set, such as `Holmes` in
//! `\w+\s+Holmes`. Vectors find the next window. From there the *approach* steps back over all that
//! could come before it in a match, here spaces and then word bytes. The engine runs from that point
//! until it is idle again past the window.
//!
//! So a prefilter never decides a match, and no byte is stepped back over twice.

mod probes;

pub(super) use probes::find_in_set;

use crate::tables::{Section, bit, utf8};

/// What handing a window to the engine costs, in bytes that the engine could have read instead.
const COST: isize = 8;
/// How far behind or ahead a prefilter's account can be.
const CREDIT: isize = 256;
/// The bytes for which a prefilter that does not pay is switched off.
const PAUSE: usize = 1 << 13;

#[derive(Clone, Copy, Debug)]
pub(super) struct Prefilter {
    find: fn(&Self, &[u8], usize) -> Found,
    window: usize,
    /// The offsets within the window that vectors test, and a table for each.
    offsets: &'static [u8],
    probes: &'static [u8],
    /// Masks and values, one pair of which the whole window must fit.
    checks: &'static [[u8; 32]],
    /// Nearest first, each a set of bytes and the most of them to step over.
    approach: &'static [[u8; 36]],
}

enum Found {
    Window(usize),
    /// There is no window before here, but the probes keep giving false alarms.
    Noise(usize),
    Nothing,
}

/// Keeps account of whether a prefilter pays, across the searches of one iterator.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gauge {
    credit: isize,
    paused_until: usize,
}

impl Prefilter {
    pub(super) const fn read(mut section: Section) -> Option<Self> {
        let (kind, window, offsets) = (section.number(), section.number(), section.bytes());
        let find = match kind {
            0 => return None,
            1 => probes::equal(offsets.len()),
            2 => probes::in_buckets(offsets.len()),
            // The pattern ends with `$`, so its window is the end of the haystack.
            _ => |_: &Self, haystack: &[u8], _| Found::Window(haystack.len()),
        };
        Some(Self {
            find,
            window,
            offsets,
            probes: section.bytes(),
            checks: section.rows(),
            approach: section.rows(),
        })
    }

    /// Where the engine should start, and the position that it must pass before it comes back.
    #[inline(always)]
    pub(super) fn skip(
        &self,
        haystack: &[u8],
        at: usize,
        gauge: &mut Gauge,
    ) -> Option<(usize, usize)> {
        if at < gauge.paused_until {
            return Some((at, gauge.paused_until));
        }
        let (window, is_noise) = match (self.find)(self, haystack, at) {
            Found::Window(window) => (window, false),
            Found::Noise(reached) => (reached, true),
            Found::Nothing => return None,
        };
        let start = self.approach(haystack, at, window);
        gauge.credit = CREDIT.min(gauge.credit.saturating_add_unsigned(start - at) - COST);
        if is_noise || gauge.credit < -CREDIT {
            *gauge = Gauge { credit: 0, paused_until: window.saturating_add(PAUSE) };
        }
        Some((start, window))
    }

    /// No match that holds this window, or a later one, starts before the result.
    #[inline]
    fn approach(&self, haystack: &[u8], at: usize, window: usize) -> usize {
        let mut before = haystack.get(at..window).unwrap_or_default();
        for &[ref set @ .., a, b, c, d] in self.approach {
            let most = match u32::from_le_bytes([a, b, c, d]) {
                u32::MAX => usize::MAX,
                most => most as usize,
            };
            let steps =
                before.iter().rev().take(most).take_while(|&&byte| bit(set, byte.into())).count();
            before = before.get(..before.len() - steps).unwrap_or_default();
        }
        at.max(utf8::floor(haystack, at + before.len()))
    }
}
