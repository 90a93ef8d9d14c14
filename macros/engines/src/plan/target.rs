//! The two kinds of target that every plan is made for, and what it is made for on each.

use kleene_automata::options::{Optimize, Options};

/// A kind of target, and the form of matcher that is wanted on it.
#[derive(Clone, Copy)]
pub struct Profile {
    /// The format's `by_target!` says which targets are.
    is_large: bool,
    optimize: Optimize,
}

impl Profile {
    /// Unless the options say otherwise, a large target is given speed and a small one size.
    pub fn of_each_target(options: &Options) -> ByTarget<Self> {
        let of = |is_large, usual| Self { is_large, optimize: options.optimize.unwrap_or(usual) };
        ByTarget { large: of(true, Optimize::Speed), small: of(false, Optimize::Size) }
    }

    /// Whether the target is not a microcontroller.
    pub fn is_large(self) -> bool {
        self.is_large
    }

    /// Whether the smallest form is wanted.
    pub fn is_for_size(self) -> bool {
        self.optimize == Optimize::Size
    }

    /// Whether a matcher gets only the short loops, and no tables that merely add speed.
    pub(crate) fn is_compact(self) -> bool {
        !self.is_large() || self.is_for_size()
    }
}

/// Something for each kind of target. A macro cannot tell which it is building for, so it emits both.
#[derive(Clone, Copy, Debug)]
pub struct ByTarget<T> {
    /// For a target with room for speed tables and vector code.
    pub large: T,
    /// For a microcontroller.
    pub small: T,
}

impl<T> ByTarget<T> {
    /// What `make` makes of each, the large one first.
    pub fn map<U>(self, mut make: impl FnMut(T) -> U) -> ByTarget<U> {
        ByTarget { large: make(self.large), small: make(self.small) }
    }

    /// A reference to each.
    pub fn as_ref(&self) -> ByTarget<&T> {
        ByTarget { large: &self.large, small: &self.small }
    }

    /// Each, with what `other` has for the same target.
    pub fn zip<U>(self, other: &ByTarget<U>) -> ByTarget<(T, &U)> {
        ByTarget { large: (self.large, &other.large), small: (self.small, &other.small) }
    }
}
