//! Finds where a match starts, once its end is known.

use super::attempts::Attempts;
use super::pike_vm::StartVm;
use super::program::Program;
use super::request::{Ending, Span, Symbols};
use super::reverse_dfa::ReverseDfa;
use super::scratch::Scratch;
use crate::target::{IS_LARGE, OnLarge};
use kleene_format::cells::bound;
use kleene_format::search::{Search, StartEngine};

/// The engine that a search for a span goes on with.
#[derive(Clone, Copy)]
pub struct StartFinder(Engine);

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and there is no heap")]
enum Engine {
    Known,
    FixedLength(usize),
    ReverseDfa(ReverseDfa),
    Attempts(OnLarge<Attempts>),
    PikeVm(StartVm),
}

impl StartFinder {
    /// Takes this part's tables. `symbols` are those of `search`, apart from what is not to be linked.
    #[must_use]
    #[inline]
    pub const fn new(
        search: &Search<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
        program: Option<&'static Program>,
    ) -> Self {
        Self(match search.start {
            StartEngine::Known => Engine::Known,
            StartEngine::FixedLength(len) => Engine::FixedLength(bound(len)),
            StartEngine::ReverseDfa(dfa) => {
                Engine::ReverseDfa(ReverseDfa::new(search, symbols, dfa))
            }
            StartEngine::Attempts(tables) => Engine::Attempts(OnLarge::new(
                Attempts::new(symbols, tables, (scratch, program)).for_starts(),
            )),
            StartEngine::PikeVm(nfa) => Engine::PikeVm(StartVm::new(symbols, nfa, scratch)),
        })
    }

    /// The exact span.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refine(&self, haystack: &[u8], ending: Ending) -> Span {
        let found @ [earliest, end] = ending.span;
        let start = match &self.0 {
            _ if IS_LARGE && ending.has_start => earliest,
            Engine::Known => earliest,
            Engine::FixedLength(len) => end.wrapping_sub(*len),
            Engine::ReverseDfa(engine) => engine.start(haystack, found, false),
            Engine::Attempts(engine) => engine.get().start(haystack, found),
            Engine::PikeVm(engine) => engine.start(haystack, found),
        };
        [start, end]
    }
}
