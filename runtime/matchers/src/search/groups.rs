//! Finds the groups of a match: once its span is known, or together with that if a program can guess its start.

use super::around::AroundGroups;
use super::compact_program::CompactProgram;
use super::end::{EndFinder, SearchState};
use super::parts::Parts;
use super::pike_vm::GroupVm;
use super::program::{Outcome, Program};
use super::request::Span;
use super::start::StartFinder;
use super::tagged_dfa::TaggedDfa;
use crate::target::OnLarge;
use crate::tuning::NEAR_START;
use kleene_format::cells::malformed;
use kleene_format::search::StartEngine;

/// The engine that a search for groups ends with.
#[derive(Clone, Copy)]
pub struct GroupFinder {
    program: Option<OnLarge<&'static Program>>,
    /// It takes over where the program gives up.
    engine: Engine,
    guesses_start: bool,
}

/// What came of trying a program at the likeliest start.
pub enum Guess {
    /// The slots are its groups.
    Match(Span),
    /// A search must decide. No match starts before this position.
    From(usize),
    Nothing,
}

#[derive(Clone, Copy)]
enum Engine {
    None,
    TaggedDfa(&'static TaggedDfa),
    PikeVm(&'static GroupVm),
    Around(&'static AroundGroups),
    Compact(&'static CompactProgram),
}

impl GroupFinder {
    /// For a search that has no groups, or whose program never gives up on them.
    #[must_use]
    #[inline]
    pub const fn new(Parts { program, .. }: Parts) -> Self {
        Self { program: OnLarge::if_any(program), engine: Engine::None, guesses_start: false }
    }

    #[must_use]
    #[inline]
    pub const fn by_tagged_dfa(
        parts @ Parts { search, .. }: Parts,
        dfa: &'static TaggedDfa,
    ) -> Self {
        let guesses_start = search.is_compact
            && !search.is_anchored
            && matches!(search.start, StartEngine::ReverseDfa(_) | StartEngine::PikeVm(_));
        Self { engine: Engine::TaggedDfa(dfa), guesses_start, ..Self::new(parts) }
    }

    #[must_use]
    #[inline]
    pub const fn by_pike_vm(parts: Parts, vm: &'static GroupVm) -> Self {
        Self { engine: Engine::PikeVm(vm), ..Self::new(parts) }
    }

    #[must_use]
    #[inline]
    pub const fn by_compact_program(parts: Parts, program: &'static CompactProgram) -> Self {
        Self { engine: Engine::Compact(program), ..Self::new(parts) }
    }

    /// For a pattern with look-around.
    #[must_use]
    #[inline]
    pub const fn around(parts: Parts, vm: &'static AroundGroups) -> Self {
        Self { engine: Engine::Around(vm), ..Self::new(parts) }
    }

    /// Writes the groups of a token as [`tag`](Self::tag) does, where its rule sees the text around it. The token need not be
    /// the match that the rule prefers, so only a Pike VM can.
    #[inline(always)]
    pub fn tag_exactly(&self, text: &[u8], token: Span, slots: &mut [usize]) -> Option<()> {
        match &self.engine {
            Engine::PikeVm(vm) => vm.exactly().tag(text, token, slots.get_mut(1..)?).map(drop),
            Engine::Around(vm) => vm.tag_exactly(text, token, slots.get_mut(1..)?),
            Engine::None => Some(()),
            Engine::TaggedDfa(_) | Engine::Compact(_) => malformed(None),
        }
    }

    #[inline(always)]
    fn program(&self) -> Option<&Program> {
        self.program.as_ref().map(|program| *program.get())
    }

    /// Whether [`guess`](Self::guess) can ever find a match.
    #[inline(always)]
    pub fn has_program(&self) -> bool {
        self.program().is_some()
    }

    /// The first position from `at` at which a match may start. Most haystacks have none, and should not pay for
    /// clearing slots.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_start(&self, ends: &EndFinder, haystack: &[u8], at: usize) -> Option<usize> {
        match self.program() {
            _ if ends.is_ruled_out(haystack, at) => None,
            Some(program) if program.is_anchored() => {
                let is_possible = at == 0 && program.may_start(haystack, 0);
                (is_possible && (program.is_linear() || ends.first_candidate(haystack, 0)? == 0))
                    .then_some(0)
            }
            _ => ends.first_candidate(haystack, at),
        }
    }

    /// Tries what [`first_start`](Self::first_start) gave, and starts near it. `slots` are as for
    /// [`tag`](Self::tag), and stay unset without a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guess(
        &self,
        ends: &EndFinder,
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Guess {
        let (Some(program), Some(slots)) = (self.program(), slots.get_mut(1..)) else {
            return Guess::From(at);
        };
        let first = match program.is_anchored() {
            _ if !program.guesses() || ends.reads_only_the_end(haystack) => None,
            true => Some(0),
            false => program.near_start(haystack, at),
        };
        let Some(mut start) = first else { return Guess::From(at) };
        let near = if program.begins_with_run() { start } else { start + NEAR_START };
        loop {
            match program.guess(haystack, start, slots) {
                (Outcome::Match(span), _) => return Guess::Match(span),
                (Outcome::Failure, _) if program.is_anchored() => return Guess::Nothing,
                // One that failed soon has cost little, and the next start may be the one.
                (Outcome::Failure, spent)
                    if spent < near && haystack.get(start).is_some_and(u8::is_ascii) =>
                {
                    match program.near_start(haystack, start + 1) {
                        Some(next) => start = next,
                        None => return Guess::From(start + 1),
                    }
                }
                (Outcome::Failure | Outcome::Unknown, _) => return Guess::From(start),
            }
        }
    }

    /// Finds the first match from `at`, and then its groups.
    #[inline(never)]
    pub fn search(
        &self,
        (ends, starts): (&EndFinder, &StartFinder),
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Option<Span> {
        self.tag(haystack, starts.refine(haystack, ends.find(haystack, at, false)?), slots)
    }

    /// For an iterator whose last match ended at `at`: the next, if that is near and guesses have been paying.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guess_next(
        &self,
        (ends, state): (&EndFinder, &mut SearchState),
        haystack: &[u8],
        at: usize,
        slots: &mut [usize],
    ) -> Option<Span> {
        // An empty match might touch the last, and so not count.
        let program = self.program().filter(|program| {
            !program.is_anchored() && !ends.can_match_nothing() && state.may_guess(at)
        })?;
        let start = program.near_start(haystack, at).filter(|&start| start < haystack.len())?;
        state.guess(program, haystack, start, slots.get_mut(1..)?)
    }

    /// Writes the slots of the groups after group 0, for a match with this span, and returns the
    /// span. They come after the first of `slots`, which an engine may use as it likes.
    ///
    /// If [`can_attempt`](Self::can_attempt), the whole haystack may be given instead. The result
    /// is then the match's span, or `None` to leave the question to a full search.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<Span> {
        let is_patient = matches!(self.engine, Engine::PikeVm(_) | Engine::Around(_));
        if let Some(program) = self.program()
            && program.tag(haystack, span, slots.get_mut(1..)?, is_patient)
        {
            return Some(span);
        }
        let end = match &self.engine {
            Engine::None => span[1],
            Engine::TaggedDfa(engine) => engine.tag(haystack, span, slots)?,
            Engine::PikeVm(engine) => engine.tag(haystack, span, slots.get_mut(1..)?)?,
            Engine::Around(vm) => vm.tag(haystack, span, slots.get_mut(1..)?)?,
            Engine::Compact(program) => {
                return program.find(haystack, [span[0], haystack.len()], slots.get_mut(1..)?);
            }
        };
        Some([span[0], end])
    }

    /// Whether [`tag`](Self::tag) finds the first match from the start of any span, or that there is none.
    #[inline(always)]
    pub fn searches(&self) -> bool {
        matches!(&self.engine, Engine::Compact(program) if program.searches())
    }

    /// Whether one pass may both find and tag a match from `at`, because it could start nowhere
    /// else.
    #[inline(always)]
    pub fn can_attempt(&self, at: usize) -> bool {
        at == 0 && matches!(&self.engine, Engine::TaggedDfa(dfa) if dfa.is_anchored())
    }

    /// Whether to tag from the earliest start that the end leaves possible, before looking for the true
    /// one. Most matches do start there, and a wrong guess gives `None`.
    #[inline(always)]
    pub fn guesses_start(&self) -> bool {
        self.guesses_start
    }
}
