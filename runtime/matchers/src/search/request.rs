//! What every engine is asked, and what it answers.

pub(super) type Symbols = kleene_format::symbols::Symbols<'static>;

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

/// What a source of candidates leaves the engine to do. A prefilter and a sequence both answer with this.
pub(super) enum Skip {
    /// No match starts before the first position. The engine starts there, and does not come back before it
    /// has passed the second. If the first is the greater, the source has passed where it was asked to stop.
    To(usize, usize),
    /// Nothing: this is the match, or there is none.
    Decided(Option<Span>),
}
