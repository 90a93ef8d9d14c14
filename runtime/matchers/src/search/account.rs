//! Keeps account of whether a way of skipping text pays, across the searches of one iterator.

use crate::tuning::CREDIT;

#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    credit: isize,
    pub(super) paused_until: usize,
}

impl Account {
    /// Notes a find that saved `gain` bytes, and cost as much as `break_even` of them. Returns
    /// whether the account is now overdrawn.
    #[inline(always)]
    pub(super) fn charge(&mut self, gain: isize, break_even: isize) -> bool {
        let most = CREDIT * break_even;
        self.credit = most.min(self.credit + gain - break_even);
        self.credit < -most
    }

    #[inline(always)]
    pub(super) fn pause(&mut self, at: usize, bytes: usize) {
        *self = Self { credit: 0, paused_until: at.saturating_add(bytes) };
    }
}
