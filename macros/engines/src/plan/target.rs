//! The two kinds of target, and what a plan is made for on each.

use kleene_automata::options::{Optimize, Options};

/// The kind of CPU that a crate is built for. The format's `by_target!` says which is which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// It has room for speed tables and vector code.
    Large,
    /// A microcontroller.
    Small,
}

/// A kind of target, and the form of matcher that is wanted on it.
#[derive(Clone, Copy)]
pub struct Profile {
    target: Target,
    optimize: Optimize,
}

impl Profile {
    /// Unless the options say otherwise, a large target is given speed and a small one size.
    pub fn new(target: Target, options: &Options) -> Self {
        let usual = if target == Target::Large { Optimize::Speed } else { Optimize::Size };
        Self { target, optimize: options.optimize.unwrap_or(usual) }
    }

    /// Whether the target is not a microcontroller.
    pub fn is_large(self) -> bool {
        self.target == Target::Large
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
