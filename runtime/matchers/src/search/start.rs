//! Finds where a match starts, once its end is known.

use super::attempts::Attempts;
use super::pike_vm::StartVm;
use super::request::{Ending, Span};
use super::reverse_dfa::ReverseDfa;
use crate::target::{IS_LARGE, OnLarge};
use kleene_format::cells::bound;

/// The engine that a search for a span goes on with.
#[derive(Clone, Copy)]
pub struct StartFinder(Engine);

#[derive(Clone, Copy)]
enum Engine {
    Known,
    FixedLength(usize),
    ReverseDfa(&'static ReverseDfa),
    Attempts(OnLarge<&'static Attempts>),
    PikeVm(&'static StartVm),
}

impl StartFinder {
    /// For a search whose engine for the end finds the start too.
    pub const KNOWN: Self = Self(Engine::Known);

    #[must_use]
    #[inline]
    pub const fn by_length(len: u32) -> Self {
        Self(Engine::FixedLength(bound(len)))
    }

    #[must_use]
    #[inline]
    pub const fn by_reverse_dfa(dfa: &'static ReverseDfa) -> Self {
        Self(Engine::ReverseDfa(dfa))
    }

    #[must_use]
    #[inline]
    pub const fn by_attempts(attempts: &'static Attempts) -> Self {
        Self(Engine::Attempts(OnLarge::new(attempts)))
    }

    #[must_use]
    #[inline]
    pub const fn by_pike_vm(vm: &'static StartVm) -> Self {
        Self(Engine::PikeVm(vm))
    }

    /// The exact span.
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
