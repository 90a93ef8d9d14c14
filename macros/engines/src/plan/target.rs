//! The two kinds of target that every plan is made for.

/// The format's `by_target!` says which targets are which.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Large,
    Small,
}

/// Something for each kind of target. A macro cannot tell which it is building for, so it emits both.
#[derive(Clone, Copy, Debug)]
pub struct ByTarget<T> {
    /// For a target with room for speed tables and vector code.
    pub large: T,
    /// For a microcontroller.
    pub small: T,
}
