//! What every driver is given.

use crate::arena::Arena;
use crate::overrides::Overrides;
use crate::plan::{Profile, Target};
use kleene_automata::options::Options;

/// Compiles the patterns of one macro call to tables, which borrow from an arena.
#[derive(Clone, Copy)]
pub struct Compiler<'options, 'a> {
    pub(super) options: &'options Options,
    pub(super) overrides: Overrides<'options>,
    pub(super) arena: &'a Arena,
    pub(super) profile: Profile,
}

impl<'options, 'a> Compiler<'options, 'a> {
    /// One that plans as the macros do for a large target.
    pub fn new(options: &'options Options, arena: &'a Arena) -> Self {
        let profile = Profile::new(Target::Large, options);
        Self { options, overrides: Overrides::default(), arena, profile }
    }

    /// One that plans for this target.
    #[must_use]
    pub fn for_target(self, target: Target) -> Self {
        Self { profile: Profile::new(target, self.options), ..self }
    }

    /// One whose plans have these overrides.
    #[must_use]
    pub fn with(self, overrides: Overrides<'options>) -> Self {
        Self { overrides, ..self }
    }
}
