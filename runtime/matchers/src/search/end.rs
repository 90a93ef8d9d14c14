//! Finds whether there is a match, and where it ends.

use super::around::{AroundFinder, AroundState};
use super::attempts::Attempts;
use super::compact_program::{CompactProgram, CompactSearch};
use super::effort::Effort;
use super::forward_dfa::ForwardDfa;
use super::overrun::OverrunGuard;
use super::parts::Parts;
use super::pike_vm::SpanVm;
use super::prefilter::QuickCheck;
use super::program::{Outcome, Program};
use super::request::{Ending, Request, Scan, Skip, Span};
use super::reverse_dfa::ReverseDfa;
use super::skipper::{Skipper, SkipperState};
use crate::known_paths::KnownPaths;
use crate::target::{IS_LARGE, OnLarge};
use crate::tuning::{GUESS_PAUSE, SHORT_HAYSTACK, SHORT_REST, STREAM_STRIDE, TOLERATED_OVERRUN};
use kleene_format::cells::{bound, malformed};
use kleene_format::search::Search;

/// The prefilter and the engine that every search begins with.
#[derive(Clone, Copy)]
pub struct EndFinder {
    lengths: Option<OnLarge<Lengths>>,
    engine: Engine,
    skipper: Option<OnLarge<Skipper>>,
    /// What an iterator tries first, where each match is likely to begin at the end of the last.
    leader: Option<OnLarge<&'static Program>>,
}

#[derive(Clone, Copy)]
struct Lengths {
    shortest_match: usize,
    longest_haystack: usize,
}

impl Lengths {
    #[inline]
    const fn of(search: &Search) -> Option<OnLarge<Self>> {
        let (shortest_match, longest_haystack) =
            (bound(search.min_len), bound(search.max_haystack));
        OnLarge::if_any(if IS_LARGE {
            Some(Self { shortest_match, longest_haystack })
        } else {
            None
        })
    }
}

#[derive(Clone, Copy)]
enum Engine {
    Dfa(&'static ForwardDfa),
    /// It has one start to follow, and so no accounts to keep.
    FromStart(OnLarge<&'static ForwardDfa>),
    FromEnd(OnLarge<&'static ReverseDfa>),
    Attempts(OnLarge<&'static Attempts>),
    PikeVm(&'static SpanVm),
    Around(&'static AroundFinder),
    Compact(CompactSearch),
}

/// Which matches a search is for.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    All,
    Any,
    First,
}

/// What can be told quickly of a text that may go on.
pub(super) enum Foresight {
    /// This is the next match, whatever follows.
    Match(Ending),
    /// No match starts before the first position. It is not worth asking again before the second has been passed.
    Unsure(usize, usize),
}

/// What a search keeps account of.
#[derive(Clone, Copy, Default)]
struct Accounts {
    skipper: SkipperState,
    effort: Effort,
}

/// What the searches of one iterator pass on to each other. Most short haystacks never need it set up.
#[derive(Clone, Copy, Default)]
pub struct SearchState {
    kept: Kept,
    /// A program makes no guess before this position.
    guess_from: usize,
}

#[derive(Clone, Copy)]
enum Kept {
    Plain(OnLarge<(Accounts, KnownPaths)>),
    /// Every iterator begins with this, and nothing in it.
    Around(Option<AroundState>),
}

impl Default for Kept {
    #[inline(always)]
    fn default() -> Self {
        Self::Around(None)
    }
}

impl SearchState {
    pub(super) const NEW: Self = Self { kept: Kept::Around(None), guess_from: 0 };

    /// The next of the matches that were found together, if there is one.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Span> {
        match &mut self.kept {
            Kept::Plain(plain) => plain.get_mut().0.skipper.batch.pop(),
            Kept::Around(_) => None,
        }
    }

    /// The match at `start`, if a program soon finds one. The next guess waits until this one has been paid for.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn guess(
        &mut self,
        program: &Program,
        haystack: &[u8],
        start: usize,
        slots: &mut [usize],
    ) -> Option<Span> {
        let (outcome, spent) = program.guess(haystack, start, slots);
        if let Outcome::Match(span) = outcome {
            self.guess_from = spent.saturating_sub(TOLERATED_OVERRUN);
            return Some(span);
        }
        self.guess_from = spent + GUESS_PAUSE;
        None
    }

    /// Whether a guess at `at` is worth making, and would skip no match that has been found.
    #[inline(always)]
    pub(super) fn may_guess(&self, at: usize) -> bool {
        at >= self.guess_from
            && !matches!(&self.kept, Kept::Plain(plain) if !plain.get().0.skipper.batch.is_empty())
    }
}

impl EndFinder {
    #[inline]
    const fn of(
        Parts { search, symbols, program, .. }: Parts,
        engine: Engine,
        skipper: Skipper,
    ) -> Self {
        symbols.check();
        let leader = OnLarge::if_any(if search.program_jobs.leads { program } else { None });
        Self {
            lengths: Lengths::of(search),
            engine,
            skipper: OnLarge::if_any(skipper.if_any()),
            leader,
        }
    }

    #[must_use]
    #[inline]
    pub const fn by_dfa(parts: Parts, dfa: &'static ForwardDfa, skipper: Skipper) -> Self {
        let is_anchored = IS_LARGE && parts.search.is_anchored;
        Self::of(
            parts,
            if is_anchored { Engine::FromStart(OnLarge::new(dfa)) } else { Engine::Dfa(dfa) },
            skipper,
        )
    }

    #[must_use]
    #[inline]
    pub const fn by_reverse_dfa(parts: Parts, dfa: &'static ReverseDfa, skipper: Skipper) -> Self {
        Self::of(parts, Engine::FromEnd(OnLarge::new(dfa)), skipper)
    }

    #[must_use]
    #[inline]
    pub const fn by_attempts(parts: Parts, attempts: &'static Attempts, skipper: Skipper) -> Self {
        Self::of(parts, Engine::Attempts(OnLarge::new(attempts)), skipper)
    }

    #[must_use]
    #[inline]
    pub const fn by_pike_vm(parts: Parts, vm: &'static SpanVm, skipper: Skipper) -> Self {
        Self::of(parts, Engine::PikeVm(vm), skipper)
    }

    #[must_use]
    #[inline]
    pub const fn by_compact_program(
        parts: Parts,
        program: &'static CompactProgram,
        skipper: Skipper,
    ) -> Self {
        Self::of(parts, Engine::Compact(CompactSearch::new(program)), skipper)
    }

    /// For a pattern with look-around, whose own finder has the skipper.
    #[must_use]
    #[inline]
    pub const fn around(parts: Parts, finder: &'static AroundFinder) -> Self {
        let search = &Search { max_haystack: u32::MAX, ..*parts.search };
        Self::of(Parts { search, ..parts }, Engine::Around(finder), Skipper::NONE)
    }

    /// The end of the leftmost-first match from `at`, or if `earliest` of any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, haystack: &[u8], at: usize, earliest: bool) -> Option<Ending> {
        if self.is_ruled_out(haystack, at) {
            return None;
        }
        match self.quick_check(haystack, at, earliest) {
            QuickCheck::Decided(found) => found.map(Ending::exact),
            quick_check => self.search_afresh(haystack, at, earliest, quick_check.window()),
        }
    }

    /// The first position at which a match from `at` ends.
    #[inline]
    pub fn shortest(&self, haystack: &[u8], at: usize) -> Option<usize> {
        if let Engine::Around(engine) = self.engine {
            return engine.shortest(haystack, at);
        }
        let Ending { span: [start, end], has_start } = self.find(haystack, at, true)?;
        // A shortcut gives the match that the pattern prefers, and an attempt sees only its own start.
        let request = &Request { earliest: true, ..Request::from(start) };
        let scan = match &self.engine {
            Engine::Compact(program) => return Some(program.least_end(haystack, [start, end])),
            Engine::Dfa(engine) if has_start => engine.scan(haystack, request, &mut 0),
            Engine::PikeVm(engine) if has_start => engine.scan(haystack, request),
            Engine::Attempts(engine) => engine.get().fallback().scan(haystack, request),
            _ => return Some(end),
        };
        if let Scan::Match([_, end]) = scan { Some(end) } else { malformed(Some(end)) }
    }

    #[inline]
    fn search_afresh(
        &self,
        haystack: &[u8],
        at: usize,
        earliest: bool,
        window: Option<usize>,
    ) -> Option<Ending> {
        let wanted = if earliest { Wanted::Any } else { Wanted::First };
        let mut accounts = Accounts::default();
        accounts.skipper.prefilter.next_window = window;
        self.search(haystack, at, wanted, &mut accounts)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick_check(&self, haystack: &[u8], at: usize, earliest: bool) -> QuickCheck {
        match (&self.skipper, &self.engine) {
            (Some(skipper), _) => skipper.get().quick_check(haystack, at),
            (_, Engine::FromStart(dfa)) => {
                QuickCheck::Decided(dfa.get().anchored(haystack, at, earliest))
            }
            (_, Engine::FromEnd(dfa)) => {
                QuickCheck::Decided(dfa.get().at_end(haystack, at, earliest))
            }
            _ => QuickCheck::Unsure,
        }
    }

    /// The end of an iterator's next match. Its `at` is not before the end of its last match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_next(
        &self,
        guard: Option<&OverrunGuard>,
        haystack: &[u8],
        at: usize,
        state: &mut SearchState,
    ) -> Option<Ending> {
        if let Some(program) = &self.leader
            && at >= state.guess_from
            && let Some(span) = state.guess(program.get(), haystack, at, &mut [])
        {
            return Some(Ending::exact(span));
        }
        if let Engine::Around(engine) = self.engine {
            let Kept::Around(state) = &mut state.kept else { return None };
            return engine.find_next(haystack, at, state).map(Ending::exact);
        } else if !IS_LARGE {
            return self.search_afresh(haystack, at, false, None);
        } else if self.is_ruled_out(haystack, at) {
            return None;
        }
        let is_first = !matches!(state.kept, Kept::Plain(_));
        match if is_first { self.quick_check(haystack, at, false) } else { QuickCheck::Unsure } {
            QuickCheck::Decided(found) => found.map(Ending::exact),
            quick_check => {
                if is_first {
                    state.kept = Kept::Plain(OnLarge::new(Default::default()));
                }
                let Kept::Plain(state) = &mut state.kept else { return None };
                let state = state.get_mut();
                state.0.skipper.prefilter.next_window = quick_check.window();
                self.search_on(guard, haystack, at, state)
            }
        }
    }

    #[inline]
    fn search_on(
        &self,
        guard: Option<&OverrunGuard>,
        haystack: &[u8],
        at: usize,
        (accounts, failed): &mut (Accounts, KnownPaths),
    ) -> Option<Ending> {
        let (mut at, furthest) =
            (at.max(accounts.skipper.batch.resume), &mut accounts.effort.furthest);
        if let Some(guard) = guard.filter(|_| furthest.saturating_sub(at) > TOLERATED_OVERRUN) {
            match guard.scan(haystack, at, furthest, failed) {
                Scan::Match(span) => return Some(Ending::loose(span)),
                Scan::Idle(idle) => at = idle,
                Scan::Nothing => return None,
            }
        }
        self.search(haystack, at, Wanted::All, accounts)
    }

    /// Searches a text that may go on, for as long as the prefilter or the DFA is sure not to need its end.
    #[inline]
    pub(super) fn foresee(&self, text: &[u8], mut at: usize) -> Foresight {
        let dfa = match &self.engine {
            Engine::Dfa(dfa) if dfa.tells_furthest() => Some(dfa),
            _ => None,
        };
        loop {
            let skipped = match &self.engine {
                Engine::Around(engine) => engine.skip_partial(text, at),
                _ => self.skipper.as_ref().and_then(|skipper| skipper.get().skip_partial(text, at)),
            };
            let stride = if dfa.is_some() { at + STREAM_STRIDE } else { usize::MAX };
            let ((start, pass), mut furthest) = (skipped.unwrap_or((at, stride)), 0);
            let near_end = text.len().saturating_sub(SHORT_REST);
            let Some(dfa) = dfa.filter(|_| start < near_end) else {
                return Foresight::Unsure(start, pass);
            };
            let request = &Request { at: start, pass: pass.min(near_end), earliest: false };
            match dfa.scan(text, request, &mut furthest) {
                Scan::Idle(idle) => at = idle,
                Scan::Match(span) if furthest < text.len() => {
                    return Foresight::Match(Ending::loose(span));
                }
                Scan::Match([idle, _]) => return Foresight::Unsure(idle, text.len()),
                Scan::Nothing => return Foresight::Unsure(start, text.len()),
            }
        }
    }

    /// The first position from `at` that the candidates leave as a start, if they leave any.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first_candidate(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let Some(skipper) = self.skipper.as_ref().map(OnLarge::get) else { return Some(at) };
        match skipper.quick_check(haystack, at) {
            QuickCheck::Decided(found) => found.map(|[start, _]| start),
            quick_check => skipper.first_start(haystack, at, quick_check.window()),
        }
    }

    /// Whether it reads only the end of this haystack, which is too long for a guess to be quicker.
    #[inline(always)]
    pub(super) fn reads_only_the_end(&self, haystack: &[u8]) -> bool {
        matches!(self.engine, Engine::FromEnd(_)) && haystack.len() > SHORT_HAYSTACK
    }

    #[inline(always)]
    pub(super) fn can_match_nothing(&self) -> bool {
        self.lengths.is_none_or(|lengths| lengths.get().shortest_match == 0)
    }

    /// Whether the lengths alone show that there is no match.
    #[inline(always)]
    pub(super) fn is_ruled_out(&self, haystack: &[u8], at: usize) -> bool {
        let Some(lengths) = &self.lengths else { return false };
        haystack.len().wrapping_sub(at) < lengths.get().shortest_match
            || haystack.len() > lengths.get().longest_haystack
    }

    #[inline(always)]
    fn search(
        &self,
        haystack: &[u8],
        mut at: usize,
        wanted: Wanted,
        accounts: &mut Accounts,
    ) -> Option<Ending> {
        let (Accounts { skipper: state, effort }, earliest) = (accounts, wanted == Wanted::Any);
        loop {
            let mut pass = usize::MAX;
            if let Some(skipper) = &self.skipper {
                let skip = match wanted {
                    Wanted::All => skipper.get().skip(haystack, at, true, state),
                    Wanted::Any | Wanted::First => skipper.get().skip_once(haystack, at, state),
                };
                match skip {
                    Skip::To(start, window) => (at, pass) = (start, window),
                    Skip::Decided(found) => return found.map(Ending::exact),
                }
            }
            let request = &Request { at, pass, earliest };
            let scan = match &self.engine {
                // A small target keeps no accounts, and lending one would have them all set up.
                Engine::Dfa(engine) if !IS_LARGE => engine.scan(haystack, request, &mut 0),
                Engine::Dfa(engine) => engine.scan(haystack, request, &mut effort.furthest),
                Engine::FromStart(engine) => {
                    return engine.get().anchored(haystack, at, earliest).map(Ending::exact);
                }
                Engine::FromEnd(engine) => {
                    return engine.get().at_end(haystack, at, earliest).map(Ending::exact);
                }
                Engine::Attempts(engine) => engine.get().scan(haystack, request, effort),
                Engine::PikeVm(engine) => engine.scan(haystack, request),
                Engine::Compact(program) => program.scan(haystack, request),
                Engine::Around(engine) => {
                    return engine.find_afresh(haystack, at, earliest).map(Ending::exact);
                }
            };
            match scan {
                Scan::Match(span) => return Some(Ending::loose(span)),
                Scan::Idle(idle) if IS_LARGE => at = idle,
                Scan::Idle(_) | Scan::Nothing => return None,
            }
        }
    }
}
