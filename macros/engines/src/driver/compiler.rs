//! What every driver is given.

use crate::arena::Arena;
use crate::overrides::Overrides;
use kleene_automata::options::Options;

/// Compiles the patterns of one macro call to tables, which borrow from an arena.
#[derive(Clone, Copy)]
pub struct Compiler<'options, 'a> {
    pub(super) options: &'options Options,
    pub(super) overrides: Overrides<'options>,
    pub(super) arena: &'a Arena,
}

impl<'options, 'a> Compiler<'options, 'a> {
    /// One that plans as the macros do.
    pub fn new(options: &'options Options, arena: &'a Arena) -> Self {
        Self { options, overrides: Overrides::default(), arena }
    }

    /// One whose plans have these overrides.
    #[must_use]
    pub fn with(self, overrides: Overrides<'options>) -> Self {
        Self { overrides, ..self }
    }
}
