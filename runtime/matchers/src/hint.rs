//! What the optimiser cannot know.

/// Marks a path as seldom taken, which keeps the other one free of jumps.
#[cold]
#[inline(always)]
pub(crate) const fn unlikely() {}
