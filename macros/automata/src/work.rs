//! Counts work, so that a macro gives up at the same point on every machine.

use crate::error::Result;
use crate::limits::Limit;

/// A budget of work.
#[derive(Debug)]
pub struct Work {
    limit: u64,
    spent: u64,
    /// The most states in any one product.
    pub(crate) max_product: usize,
}

impl Work {
    pub fn new(limit: u64) -> Self {
        Self { limit, spent: 0, max_product: usize::MAX }
    }

    pub fn check_product(&self, states: usize) -> Result<()> {
        if states > self.max_product {
            Err(Limit::ProofStates(self.max_product).into())
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.spent += units as u64;
        if self.spent > self.limit { Err(Limit::Work(self.limit).into()) } else { Ok(()) }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// Runs something optional on at most `units` of this budget.
    pub fn attempt<T>(
        &mut self,
        units: u64,
        task: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        let mut share = Self::new(units.min(self.limit.saturating_sub(self.spent)));
        let result = task(&mut share);
        self.spent += share.spent.min(share.limit);
        result.ok()
    }
}
