//! Finds where a match starts, once its end is known.

use super::dfa::ReverseDfa;
use super::pike_vm::StartVm;
use super::request::Span;
use super::scratch::Scratch;
use kleene_format::cells::bound;
use kleene_format::search::{Search, StartEngine};

/// The engine that a search for a span goes on with.
#[derive(Clone, Copy)]
pub struct StartFinder(Engine);

#[derive(Clone, Copy)]
enum Engine {
    Known,
    FixedLength(usize),
    ReverseDfa(ReverseDfa),
    PikeVm(StartVm),
}

impl StartFinder {
    /// Takes this part's tables.
    #[must_use]
    #[inline]
    pub const fn new(search: &Search<'static>, scratch: Scratch) -> Self {
        let symbols = &search.symbols;
        Self(match search.start {
            StartEngine::Known => Engine::Known,
            StartEngine::FixedLength(len) => Engine::FixedLength(bound(len)),
            StartEngine::ReverseDfa(dfa) => Engine::ReverseDfa(ReverseDfa::new(symbols, dfa)),
            StartEngine::PikeVm(nfa) => Engine::PikeVm(StartVm::new(symbols, nfa, scratch)),
        })
    }

    /// The exact span, given the end and a position at or before the start.
    #[inline(always)]
    pub(crate) fn refine(&self, haystack: &[u8], found @ [earliest, end]: Span) -> Span {
        let start = match &self.0 {
            Engine::Known => earliest,
            Engine::FixedLength(len) => end.wrapping_sub(*len),
            Engine::ReverseDfa(engine) => engine.start(haystack, found),
            Engine::PikeVm(engine) => engine.start(haystack, found),
        };
        [start, end]
    }
}
