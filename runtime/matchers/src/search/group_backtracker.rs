//! Finds the groups of a known match by one attempt, or by the Pike VM if that takes too long.

use super::backtracker::Paths;
use super::pike_vm::GroupVm;
use super::request::{Span, Symbols};
use super::scratch::Scratch;
use crate::reader::{Reader, by_reader};
use kleene_format::attempts as format;
use kleene_format::backtracker::Backtracker;

type Tag = fn(&GroupBacktracker, &[u8], Span, &mut [usize]) -> Option<usize>;

#[derive(Clone, Copy)]
pub(super) struct GroupBacktracker {
    tag: Tag,
    program: Backtracker<'static>,
    fallback: GroupVm,
}

impl GroupBacktracker {
    #[inline]
    pub(super) const fn new(
        symbols: &'static Symbols,
        engine: format::GroupBacktracker<'static>,
        scratch: Scratch,
    ) -> Self {
        engine.program.check(symbols);
        let fallback = GroupVm::new(symbols, engine.fallback, scratch);
        by_reader!(symbols, R => Self { tag: Self::run::<R>, program: engine.program, fallback })
    }

    #[inline(always)]
    pub(super) fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<usize> {
        (self.tag)(self, haystack, span, slots)
    }

    fn run<R: Reader>(
        &self,
        haystack: &[u8],
        span @ [start, end]: Span,
        slots: &mut [usize],
    ) -> Option<usize> {
        // Every path that comes before the winning one fails, so none needs to read past its end.
        let (program, symbols) = (&self.program, self.fallback.symbols());
        let paths =
            Paths { program, entry: program.start, symbols, haystack, span: haystack.get(..end)? };
        paths.tag::<R>(start, slots).or_else(|| self.fallback.tag(haystack, span, slots))
    }
}
