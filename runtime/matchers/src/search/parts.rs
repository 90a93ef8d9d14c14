//! What the engines of one finder are made from.

use super::program::Program;
use super::request::Symbols;
use super::scratch::Scratch;
use kleene_format::search::Search;

/// Each engine is a constant of its own, which takes just the tables that it reads. So a pattern pays for no room that only
/// another kind of engine would fill.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    /// It is read only while the crate builds, and is not linked.
    pub search: &'a Search<'static>,
    /// A copy of the search's, which is.
    pub symbols: &'static Symbols,
    /// For the Pike VM, if the finder has one.
    pub scratch: Scratch,
    /// The search's program, if the finder has a job for it.
    pub program: Option<&'static Program>,
}

impl<'a> Parts<'a> {
    /// With no scratch and no program.
    #[must_use]
    #[inline]
    pub const fn new(search: &'a Search<'static>, symbols: &'static Symbols) -> Self {
        Self { search, symbols, scratch: Scratch::on_stack::<0>(), program: None }
    }

    /// With so many words of scratch, and this program.
    #[must_use]
    #[inline]
    pub const fn with<const WORDS: usize>(self, program: Option<&'static Program>) -> Self {
        Self { scratch: Scratch::on_stack::<WORDS>(), program, ..self }
    }
}
