//! What every engine is asked, and what it answers.

/// The start and the end of a match or a group.
pub(crate) type Span = [usize; 2];

/// The position of a group that took no part. No slice is this long.
pub(crate) const UNSET: usize = usize::MAX;

/// One pass of an engine that looks for the end of a match.
#[derive(Clone, Copy)]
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

/// What a pass came to.
pub(super) enum Scan {
    /// A position at or before the start of a match, and its end.
    Match(Span),
    /// No match starts before this position, which is past the one that the engine had to pass.
    Idle(usize),
    Nothing,
}
