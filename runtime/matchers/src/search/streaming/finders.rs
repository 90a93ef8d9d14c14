//! A pattern's tables for streams, and the loops that read them.

use super::behind::{FindContext, Sight, find_context};
use super::threads::{Errand, Progress, Threads};
use crate::reader::by_reader;
use crate::search::around::AroundGroups;
use crate::search::end::EndFinder;
use crate::search::groups::GroupFinder;
use crate::search::overrun::OverrunGuard;
use crate::search::request::{Span, Symbols, UNSET};
use crate::search::scratch::Scratch;
use crate::search::start::StartFinder;
use crate::window::Demands;
use kleene_format::byte_map::ASCII;
use kleene_format::cells::{bound, malformed};
use kleene_format::pike_vm::PikeVm;
use kleene_format::streaming::{AroundStreaming, StreamEngine, Streaming};
use kleene_format::symbols::Reading;

/// The tables that only a stream needs. It points to no loop for them, so that none is linked without a stream.
pub struct StreamFinder {
    pub(super) symbols: &'static Symbols,
    pub(super) nfa: PikeVm<'static>,
    scratch: Scratch,
    around: Option<&'static AroundStream>,
    pub(super) fences: Option<&'static [u8; ASCII / 8]>,
    pub(super) reach: u32,
    history: u32,
}

/// What a pattern with look-around needs besides.
pub struct AroundStream {
    tables: AroundStreaming<'static>,
    groups: Option<AroundGroups>,
}

impl AroundStream {
    /// `None` if the pattern has no look-around.
    #[must_use]
    #[inline]
    pub const fn new(
        tables: &Streaming<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
    ) -> Option<Self> {
        let StreamEngine::Around(tables) = tables.engine else { return None };
        let groups = match tables.groups {
            Some(groups) => Some(AroundGroups::of(groups, symbols, scratch)),
            None => None,
        };
        Some(Self { tables, groups })
    }
}

impl StreamFinder {
    #[must_use]
    #[inline]
    pub const fn new(
        tables: &Streaming<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
        around: &'static Option<AroundStream>,
    ) -> Self {
        tables.check();
        tables.nfa().check(symbols);
        assert!(scratch.words == tables.scratch_words());
        assert!(around.is_some() == matches!(tables.engine, StreamEngine::Around(_)));
        let Streaming { fences, reach, history, .. } = *tables;
        let (nfa, around, fences) = (*tables.nfa(), around.as_ref(), fences.first_chunk());
        Self { symbols, nfa, scratch, around, fences, reach, history }
    }

    /// The NFA for the groups of a pattern with look-around.
    #[inline(always)]
    pub(super) const fn groups(&self) -> Option<&'static AroundGroups> {
        match self.around {
            Some(around) => around.groups.as_ref(),
            None => None,
        }
    }
}

type Simulate = fn(&mut Threads, &Errand, &mut [usize]) -> Option<Progress>;

/// Finds a match's groups by the NFA of a pattern with look-around, given the context at the start of the text if that is not
/// the usual one, and whether the text may go on. It is `None` if one of them is in a look-ahead that is still open.
type TagAround = fn(&Finders, (&[u8], Option<usize>, bool), Span, &mut [usize]) -> Option<()>;

/// All the parts of one pattern.
#[derive(Clone, Copy)]
pub struct Finders {
    pub(super) ends: &'static EndFinder,
    pub(super) guard: Option<&'static OverrunGuard>,
    pub(super) starts: &'static StartFinder,
    pub(super) groups: &'static GroupFinder,
    pub(super) stream: &'static StreamFinder,
    /// Whether the text is a `str`, in which no match starts inside a character.
    pub(super) is_utf8: bool,
    simulate: Simulate,
    find_context: Option<FindContext>,
    pub(super) tag_around: Option<TagAround>,
}

impl Finders {
    /// Where the pattern is a constant, this leaves only the loops that it needs.
    #[must_use]
    #[inline(always)]
    pub const fn new(
        (ends, guard): (&'static EndFinder, Option<&'static OverrunGuard>),
        (starts, groups): (&'static StartFinder, &'static GroupFinder),
        stream: &'static StreamFinder,
        is_utf8: bool,
    ) -> Self {
        let simulate = by_reader!(stream.symbols, R => Threads::run::<R> as Simulate);
        let find_context = match stream.around {
            None => None,
            Some(_) => Some(by_reader!(stream.symbols, R => find_context::<R> as FindContext)),
        };
        let tag_around =
            if stream.groups().is_some() { Some(Self::tag_around as TagAround) } else { None };
        Self { ends, guard, starts, groups, stream, is_utf8, simulate, find_context, tag_around }
    }

    #[inline(always)]
    pub fn demands(&self) -> Demands {
        let decodes = !matches!(self.stream.symbols.reading, Reading::Bytes);
        Demands { history: bound(self.stream.history), decodes }
    }

    /// There is one only if the pattern has look-around.
    #[inline(always)]
    pub(super) fn sight(&self) -> Option<Sight<'static>> {
        Some((self.stream.symbols, &self.stream.around?.tables, self.find_context?))
    }

    #[inline]
    pub(super) fn simulate(&self, threads: &mut Threads, errand: &Errand) -> Progress {
        let (Scratch { words, lend }, mut progress) = (self.stream.scratch, None);
        lend(words, &mut |scratch| progress = (self.simulate)(threads, errand, scratch));
        progress.unwrap_or_else(|| malformed(Progress::Waiting(errand.text.len())))
    }

    #[inline]
    fn tag_around(
        &self,
        (text, first, is_partial): (&[u8], Option<usize>, bool),
        span: Span,
        slots: &mut [usize],
    ) -> Option<()> {
        let groups = self.stream.groups()?;
        let mut is_decided = |nfa, from| {
            let (symbols, is_around, pass) = (self.stream.symbols, true, UNSET);
            let errand = &Errand { symbols, nfa, is_around, text, is_partial, from, pass };
            !is_partial
                || matches!(self.simulate(&mut { Threads::NONE }, errand), Progress::Match(_))
        };
        let groups = first.map_or(*groups, |first| groups.beginning_in(first));
        groups.tag_if(text, span, slots.get_mut(1..)?, &mut is_decided)
    }
}
