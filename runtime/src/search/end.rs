//! Finds whether there is a match, and where it ends.

use super::bit_parallel::BitParallel;
use super::dfa::ForwardDfa;
use super::pike_vm::SpanVm;
use super::prefilter::{Prefilter, PrefilterState, Skip};
use super::request::{Request, Scan, Span};
use super::scratch::Scratch;
use crate::target::OnLarge;
use kleene_format::search::{EndEngine, Search};

/// The prefilter and the engine that every search begins with.
#[derive(Clone, Copy)]
pub struct EndFinder {
    engine: Engine,
    prefilter: Option<OnLarge<Prefilter>>,
}

#[derive(Clone, Copy)]
enum Engine {
    Dfa(ForwardDfa),
    BitParallel(OnLarge<BitParallel>),
    PikeVm(SpanVm),
}

/// What the searches of one iterator pass on to each other.
#[derive(Clone, Copy, Default)]
pub(crate) struct SearchState {
    prefilter: PrefilterState,
}

impl EndFinder {
    /// Takes this part's tables.
    #[must_use]
    #[inline]
    pub const fn new(search: &Search<'static>, scratch: Scratch) -> Self {
        let symbols = &search.symbols;
        symbols.check();
        let engine = match search.end {
            EndEngine::Dfa(dfa) => Engine::Dfa(ForwardDfa::new(symbols, dfa)),
            EndEngine::BitParallel(nfa) => {
                Engine::BitParallel(OnLarge::new(BitParallel::new(symbols, nfa, scratch)))
            }
            EndEngine::PikeVm(nfa) => Engine::PikeVm(SpanVm::new(symbols, nfa, scratch)),
        };
        let prefilter = match search.prefilter {
            Some(prefilter) => Some(OnLarge::new(Prefilter::new(prefilter))),
            None => None,
        };
        Self { engine, prefilter }
    }

    /// The end of the leftmost-first match from `at`, and a position at or before its start.
    #[inline]
    pub(crate) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        state: &mut SearchState,
    ) -> Option<Span> {
        loop {
            let mut pass = usize::MAX;
            if let Some(prefilter) = &self.prefilter {
                match prefilter.get().skip(haystack, at, &mut state.prefilter) {
                    Skip::To(start, window) => (at, pass) = (start, window),
                    Skip::Decided(found) => return found,
                }
            }
            let request = Request { at, pass, earliest };
            let scan = match &self.engine {
                Engine::Dfa(engine) => engine.scan(haystack, request),
                Engine::BitParallel(engine) => engine.get().scan(haystack, request),
                Engine::PikeVm(engine) => engine.scan(haystack, request),
            };
            match scan {
                Scan::Match(span) => return Some(span),
                Scan::Idle(idle) => at = idle,
                Scan::Nothing => return None,
            }
        }
    }
}
