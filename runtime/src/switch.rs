//! The groups that one program finds for all the arms of a `switch!`.

use crate::haystack::Haystack;
use kleene_matchers::search::{CompactProgram, Span, UNSET};

/// The span of a group that has taken no part.
pub const NO_SPAN: Span = [0, UNSET];

/// It has room for the `N` groups of the arm that has most. It borrows that, since a move would call `memcpy`.
pub struct ArmGroups<'a, 'h, const N: usize, H: ?Sized> {
    /// At first they are all [`NO_SPAN`].
    pub spans: &'a mut [Span; N],
    /// Cutting them all out in one loop takes less flash than each arm would for its own.
    pub texts: &'a mut [&'h H; N],
}

impl<'h, const N: usize, H: ?Sized + Haystack> ArmGroups<'_, 'h, N, H> {
    /// The first arm that matches. These are then its groups.
    #[inline]
    pub fn choose(&mut self, arms: &CompactProgram, text: &'h H) -> Option<usize> {
        let rule = arms.rule(text.bytes(), self.spans.as_flattened_mut())?;
        for (part, &[start, end]) in self.texts.iter_mut().zip(&*self.spans) {
            if end != UNSET {
                *part = text.part(start, end);
            }
        }
        Some(rule)
    }

    /// The text of a group that need not take part.
    #[inline(always)]
    pub fn __optional(&self, number: usize) -> Option<&'h H> {
        (self.spans[number - 1][1] != UNSET).then(|| self.__certain(number))
    }

    /// The text of a group that takes part in every match of its arm.
    #[inline(always)]
    pub fn __certain(&self, number: usize) -> &'h H {
        self.texts[number - 1]
    }
}
