//! The budget that keeps a search linear, where trying each start in turn would not be.
//!
//! Each byte that no attempt has read before pays for a few steps. Take `a*b` on 5,000 `a`. The first attempt
//! takes 5,000 steps, and earns 80,000. Each later one takes as many and earns nothing, so after about
//! seventeen the search is overdrawn, and the Pike VM takes over.

use crate::tuning::{FIRST_FUEL, OVERDRAFT, STEPS_A_BYTE};

/// How far the engines have read, and what that has cost. An iterator keeps it from one search to the next,
/// and so can also tell when it is reading the same text again.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) furthest: usize,
    /// Careful tries have given up on the text before this, so it goes straight to the Pike VM.
    pub(super) too_hard_until: usize,
    /// The steps that were paid for, less those that were taken.
    balance: isize,
    /// The steps that a byte pays for.
    rate: usize,
}

/// What an attempt has done.
pub(super) struct Tally {
    pub(super) steps: usize,
    pub(super) reached: usize,
}

impl Default for Effort {
    #[inline(always)]
    fn default() -> Self {
        Self::with_bonus(0)
    }
}

impl Effort {
    /// One in which a byte pays for so many more steps than usual, because the fallback would take that long.
    #[inline(always)]
    pub(super) const fn with_bonus(bonus: usize) -> Self {
        Self { furthest: 0, too_hard_until: 0, balance: 0, rate: STEPS_A_BYTE + bonus }
    }

    /// For one attempt, which is given little beyond so many steps for each byte that it reads.
    #[inline(always)]
    pub(super) const fn brief(start: usize, rate: usize) -> Self {
        Self { furthest: start, too_hard_until: 0, balance: FIRST_FUEL as isize - OVERDRAFT, rate }
    }

    /// The steps that reading as far as `reached` would pay for.
    #[inline(always)]
    fn earnings(&self, reached: usize) -> usize {
        reached.saturating_sub(self.furthest).saturating_mul(self.rate)
    }

    /// The steps allowed to an attempt that has read as far as `reached`.
    #[inline(always)]
    pub(super) fn allowance(&self, reached: usize) -> usize {
        self.earnings(reached).saturating_add_signed(self.balance.saturating_add(OVERDRAFT))
    }

    /// Moves on to where an attempt starts. The text before may have been skipped, or never have been part
    /// of the search, so it pays off a debt and earns nothing more.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, start: usize) {
        if self.balance < 0 {
            self.balance = self.balance.saturating_add_unsigned(self.earnings(start)).min(0);
        }
        self.furthest = self.furthest.max(start);
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, &Tally { steps, reached }: &Tally) {
        self.balance = self
            .balance
            .saturating_add_unsigned(self.earnings(reached))
            .saturating_sub_unsigned(steps);
        self.furthest = self.furthest.max(reached);
    }

    #[inline(always)]
    pub(super) fn is_overdrawn(&self) -> bool {
        self.balance <= -OVERDRAFT
    }
}
