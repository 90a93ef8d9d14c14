//! Finds the groups of a match, once its span is known.

use super::around::AroundGroups;
use super::group_backtracker::GroupBacktracker;
use super::pike_vm::GroupVm;
use super::request::{Span, Symbols};
use super::scratch::Scratch;
use super::tagged_dfa::TaggedDfa;
use crate::target::{IS_LARGE, OnLarge};
use kleene_format::search::{GroupEngine, Search, StartEngine};

/// The engine that a search for groups ends with.
#[derive(Clone, Copy)]
pub struct GroupFinder {
    engine: Engine,
    guesses_start: bool,
}

#[derive(Clone, Copy)]
enum Engine {
    None,
    TaggedDfa(TaggedDfa),
    Backtracker(OnLarge<GroupBacktracker>),
    PikeVm(GroupVm),
    Around(&'static AroundGroups),
}

impl GroupFinder {
    /// Takes this part's tables. `symbols` are those of `search`, apart from what is not to be linked.
    #[must_use]
    #[inline]
    pub const fn new(
        search: &Search<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
    ) -> Self {
        let engine = match search.groups {
            GroupEngine::None => Engine::None,
            GroupEngine::TaggedDfa(dfa) => Engine::TaggedDfa(TaggedDfa::new(search, symbols, dfa)),
            GroupEngine::Backtracker(tables) => {
                Engine::Backtracker(OnLarge::new(GroupBacktracker::new(symbols, tables, scratch)))
            }
            GroupEngine::PikeVm(nfa) => Engine::PikeVm(GroupVm::new(symbols, nfa, scratch)),
            GroupEngine::Around(_) => panic!("these tables are for `GroupFinder::around`"),
        };
        let guesses_start = search.is_compact
            && !search.is_anchored
            && matches!(engine, Engine::TaggedDfa(_))
            && matches!(search.start, StartEngine::ReverseDfa(_) | StartEngine::PikeVm(_));
        Self { engine, guesses_start }
    }

    /// For a search whose engine for the groups is `Around`.
    #[must_use]
    #[inline]
    pub const fn around(engine: &'static AroundGroups) -> Self {
        Self { engine: Engine::Around(engine), guesses_start: false }
    }

    /// Writes the slots of the groups after group 0, for a match with this span, and returns the
    /// span. They come after the first of `slots`, which an engine may use as it likes.
    ///
    /// If [`can_attempt`](Self::can_attempt), the whole haystack may be given instead. The result
    /// is then the match's span, or `None` to leave the question to a full search.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tag(&self, haystack: &[u8], span: Span, slots: &mut [usize]) -> Option<Span> {
        let end = match &self.engine {
            Engine::None => span[1],
            Engine::TaggedDfa(engine) => engine.tag(haystack, span, slots)?,
            Engine::Backtracker(engine) => engine.get().tag(haystack, span, slots.get_mut(1..)?)?,
            Engine::PikeVm(engine) => engine.tag(haystack, span, slots.get_mut(1..)?)?,
            Engine::Around(engine) => engine.tag(haystack, span, slots.get_mut(1..)?)?,
        };
        Some([span[0], end])
    }

    /// Whether one pass may both find and tag a match from `at`, because it could start nowhere
    /// else.
    #[inline(always)]
    pub fn can_attempt(&self, at: usize) -> bool {
        at == 0 && self.tagged_dfa().is_some_and(TaggedDfa::is_anchored)
    }

    /// Whether to tag from the earliest start that the end leaves possible, before looking for the true
    /// one. Most matches do start there, and a wrong guess gives `None`.
    #[inline(always)]
    pub fn guesses_start(&self) -> bool {
        self.guesses_start
    }

    /// Whether such a pass, if it finds no match, shows that there is none.
    #[inline(always)]
    pub fn is_attempt_final(&self) -> bool {
        IS_LARGE && self.tagged_dfa().is_some_and(TaggedDfa::ends_at_end)
    }

    #[inline(always)]
    fn tagged_dfa(&self) -> Option<&TaggedDfa> {
        match &self.engine {
            Engine::TaggedDfa(engine) => Some(engine),
            Engine::None | Engine::Backtracker(_) | Engine::PikeVm(_) | Engine::Around(_) => None,
        }
    }
}
