//! What a run remembers of its failures, so that overlapping attempts do not repeat them.
//!
//! Whether a path can go on from the end of a run depends only on where that end is. With `a.{0,300}b` on `aaa…`,
//! the first attempt finds that 300 ends fail, and each later one has a single new end to try.

/// A stretch of text that is all in the run's set, and at no position of which the run can end.
#[derive(Clone, Copy, Default)]
pub(super) struct Memory {
    pub(super) from: usize,
    pub(super) to: usize,
}

impl Memory {
    #[inline(always)]
    pub(super) fn has(self, at: usize) -> bool {
        self.from <= at && at < self.to
    }

    /// Adds another stretch. Of two that are apart it keeps the later, which is where a search is going.
    #[inline]
    pub(super) fn add(&mut self, from: usize, to: usize) {
        if from < to && from > self.to {
            *self = Self { from, to };
        } else if from < to && to >= self.from {
            *self = Self { from: from.min(self.from), to: to.max(self.to) };
        }
    }
}
