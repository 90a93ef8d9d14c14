//! What every engine is asked, and what it answers.

use crate::target::by_target;

pub(super) type Symbols = kleene_format::symbols::Symbols<'static>;

/// Each engine has its own copy on a large target, and on a small one they share it.
pub(super) type HeldSymbols = by_target!({ Symbols } { &'static Symbols });

#[inline(always)]
pub(super) const fn hold(symbols: &'static Symbols) -> HeldSymbols {
    by_target!({ *symbols } { symbols })
}

/// The start and the end of a match or a group.
pub type Span = [usize; 2];

/// The position of a group that took no part. No slice is this long.
pub const UNSET: usize = usize::MAX;

/// One pass of an engine that looks for the end of a match.
///
/// It is not `Copy`: a copy loads several fields at once, and so stalls until they have been stored.
pub(super) struct Request {
    pub(super) at: usize,
    /// The engine hands back to the prefilter when it is idle beyond this position.
    pub(super) pass: usize,
    /// Whether any match will do.
    pub(super) earliest: bool,
}

impl Request {
    /// For the leftmost-first match from `at`, however far off it is.
    #[inline(always)]
    pub(super) const fn from(at: usize) -> Self {
        Self { at, pass: usize::MAX, earliest: false }
    }
}

/// The end of a match, and what is known of its start.
#[derive(Clone, Copy)]
pub struct Ending {
    /// A position at or before the start, and the end.
    pub span: Span,
    /// Whether that is known to be the start, whatever the engine.
    pub(super) has_start: bool,
}

impl Ending {
    #[inline(always)]
    pub(super) const fn loose(span: Span) -> Self {
        Self { span, has_start: false }
    }

    #[inline(always)]
    pub(super) const fn exact(span: Span) -> Self {
        Self { span, has_start: true }
    }
}

/// What a pass came to.
pub(super) enum Scan {
    /// A position at or before the start of a match, and its end.
    Match(Span),
    /// No match starts before this position, which is past the one that the engine had to pass.
    Idle(usize),
    Nothing,
}

/// The steps that a search may take beyond what its progress has paid for.
const OVERDRAFT: usize = 4096;
/// What each byte of progress pays for. The Pike VM takes about as long for a byte.
const STEPS_A_BYTE: usize = 16;

/// How far the engines have read, and what that has cost. It keeps a search linear where trying each
/// start in turn would not be, and tells an iterator when it is reading the same text again.
#[derive(Clone, Copy, Default)]
pub(super) struct Effort {
    pub(super) furthest: usize,
    debt: usize,
    /// The steps that failed attempts took, less what a filter would have.
    pub(super) waste: isize,
    /// The filter has read this far, and found that a match may start before here.
    pub(super) filtered_to: usize,
}

impl Effort {
    /// The steps allowed to an attempt from `start` that has read as far as `reached`.
    #[inline(always)]
    pub(super) fn allowance(&self, start: usize, reached: usize) -> usize {
        let progress = reached.saturating_sub(self.furthest.max(start));
        OVERDRAFT.saturating_sub(self.debt).saturating_add(progress.saturating_mul(STEPS_A_BYTE))
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, steps: usize, reached: usize) {
        let progress = reached.saturating_sub(self.furthest);
        self.furthest += progress;
        self.debt =
            self.debt.saturating_add(steps).saturating_sub(progress.saturating_mul(STEPS_A_BYTE));
    }

    #[inline(always)]
    pub(super) fn is_overdrawn(&self) -> bool {
        self.debt >= OVERDRAFT
    }
}

/// What trying one start came to.
pub(super) enum Attempt {
    /// The end of the match.
    Match(usize),
    /// There is no match at the start, nor at any other before this position.
    Failure(usize),
    GaveUp,
}

/// What an attempt has done.
pub(super) struct Tally {
    pub(super) steps: usize,
    pub(super) reached: usize,
}
