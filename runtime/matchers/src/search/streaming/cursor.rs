//! How far the search of a stream has come.

use super::StreamFinder;
use super::threads::{Errand, LOST, Progress, Threads};
use crate::around::LastContext;
use crate::reader::{Reader, by_reader};
use crate::search::end::{EndFinder, Foresight, SearchState};
use crate::search::groups::GroupFinder;
use crate::search::overrun::OverrunGuard;
use crate::search::request::{Span, UNSET};
use crate::search::start::StartFinder;
use crate::target::IS_LARGE;
use crate::tuning::SHORT_REST;
use crate::utf8;
use kleene_format::around::Contexts;
use kleene_format::cells::{bit, bound, malformed};
use kleene_format::dfa::DEAD;
use kleene_format::symbols::Reading;

/// All the parts of one pattern.
#[derive(Clone, Copy)]
pub struct Finders {
    pub ends: &'static EndFinder,
    pub guard: Option<&'static OverrunGuard>,
    pub starts: &'static StartFinder,
    pub groups: &'static GroupFinder,
    pub stream: &'static StreamFinder,
    /// Whether the text is a `str`, in which no match starts inside a character.
    pub is_utf8: bool,
}

/// What comes next, after the text that has been given out.
pub enum Step {
    /// No match, up to this position.
    Between(usize),
    Match(Span),
    /// The rest of a match whose start has been dropped, up to this position.
    Lost(usize),
    /// Nothing more is decided.
    Wait,
}

#[derive(Clone, Copy)]
pub struct Cursor {
    /// The next match does not start before this position, which may be just past the text.
    from: usize,
    /// Where the last match ended, or `UNSET`.
    last_end: usize,
    /// The next match, once that is decided.
    found: Option<Span>,
    /// Every attempt from before this position ends within the text.
    settled: usize,
    /// The length of the text when that was worked out, or `UNSET` once it is final.
    examined: usize,
    state: SearchState,
    threads: Threads,
    /// With look-around, the contexts at the start of the text for the search and for the groups, once any has been dropped.
    first_contexts: Option<[usize; 2]>,
    /// The true context, and the one that an engine would find from the text that is left.
    contexts: [LastContext; 2],
    /// Whether those have come together. They then stay so.
    is_in_step: bool,
}

impl Cursor {
    pub const NEW: Self = Self {
        from: 0,
        last_end: UNSET,
        found: None,
        settled: 0,
        examined: 0,
        state: SearchState::NEW,
        threads: Threads::NONE,
        first_contexts: None,
        contexts: [LastContext::NONE; _],
        is_in_step: true,
    };

    /// What follows `at`, which is where the last step ended. A match stays next until it has been passed.
    #[inline(always)]
    pub fn step(&mut self, finders: &Finders, text: &[u8], at: usize, is_partial: bool) -> Step {
        if self.found.is_none() {
            match self.state.pop() {
                // A batch has no empty match, and is dropped whenever more is settled.
                Some(span @ [start, end]) if start < self.settled => {
                    (self.found, self.from, self.last_end) = (Some(span), end, end);
                }
                _ => self.find_next(finders, text, is_partial),
            }
        }
        match self.found {
            Some([LOST, end]) => {
                self.found = None;
                Step::Lost(end)
            }
            Some([start, _]) if start > at => Step::Between(start),
            Some(span) => Step::Match(span),
            None if self.from.min(text.len()) > at => Step::Between(self.from.min(text.len())),
            None => Step::Wait,
        }
    }

    /// Passes the next match, which has no groups.
    #[inline(always)]
    pub fn pass(&mut self) {
        self.found = None;
    }

    /// Finds the groups of the next match, as [`GroupFinder::tag`] does, and passes it. If one of them is in a look-ahead
    /// that is still open, the match is undecided again.
    #[inline(never)]
    pub fn tag(
        &mut self,
        finders: &Finders,
        (text, is_partial): (&[u8], bool),
        slots: &mut [usize],
    ) -> Option<()> {
        let span @ [start, _] = self.found.take()?;
        let is_open = is_partial && start >= self.settled;
        let stream = finders.stream;
        let Some(groups) = stream.groups.as_ref().filter(|groups| {
            !self.is_in_step || groups.has_inner() && (is_open || self.first_contexts.is_some())
        }) else {
            return finders.groups.tag(text, span, slots).map(drop);
        };
        let groups = self.first_contexts.map_or(*groups, |[_, first]| groups.beginning_in(first));
        let mut is_decided = |nfa, from| {
            let (symbols, is_around, pass) = (stream.symbols, true, UNSET);
            let errand = &Errand { symbols, nfa, is_around, text, is_partial, from, pass };
            !is_open || matches!(run(stream, &mut { Threads::NONE }, errand), Progress::Match(_))
        };
        let tagged = groups.tag_if(text, span, slots.get_mut(1..)?, &mut is_decided);
        if tagged.is_none() {
            // It will be found again, so it must not seem to touch itself.
            (self.from, self.last_end) = (start, UNSET);
        }
        tagged
    }

    /// All that is undecided is to be dropped, up to `end`.
    #[inline]
    pub fn lose(&mut self, end: usize) {
        self.threads.lose();
        self.from = self.from.max(end);
    }

    /// The text is about to lose so many bytes from its front.
    #[inline]
    pub fn forget(&mut self, stream: &StreamFinder, text: &[u8], dropped: usize) {
        if let Some(around) = stream.around() {
            let vms = [around.search, around.groups.map_or(around.search, |groups| groups.vm)];
            self.first_contexts = Some([0, 1].map(|nth| {
                let tables = (stream.symbols, &self.beginning(vms[nth].contexts, nth));
                by_reader!(stream.symbols, R => { LastContext::NONE }.at::<R>(tables, text, dropped))
            }));
            (self.contexts, self.is_in_step) = ([LastContext::NONE; _], false);
        }
        let positions = [&mut self.from, &mut self.settled, &mut self.examined];
        for position in positions.into_iter().chain(self.found.iter_mut().flatten()) {
            if *position < LOST {
                *position = position.saturating_sub(dropped);
            }
        }
        self.last_end =
            self.last_end.checked_sub(dropped).filter(|_| self.last_end != UNSET).unwrap_or(UNSET);
        self.threads.shift(dropped);
        self.state = SearchState::NEW;
    }

    /// The `nth` DFA of contexts, as it is to be begun at the start of the text.
    #[inline(always)]
    fn beginning(&self, contexts: Contexts<'static>, nth: usize) -> Contexts<'static> {
        Contexts {
            first: self.first_contexts.map_or(contexts.first, |firsts| firsts[nth]),
            ..contexts
        }
    }

    #[inline(never)]
    fn find_next(&mut self, finders: &Finders, text: &[u8], is_partial: bool) {
        self.found = self.find(finders, text, is_partial);
    }

    /// The next match, if that is decided. Either way `from` moves past all that is.
    #[inline(always)]
    fn find(&mut self, finders: &Finders, text: &[u8], is_partial: bool) -> Option<Span> {
        if self.examined != if is_partial { text.len() } else { UNSET } {
            self.settle(finders.stream, text, is_partial);
        }
        loop {
            let span @ [start, end] = match self.iterate(finders, text) {
                Some(span) => span,
                None => self.find_warily(finders, text, is_partial)?,
            };
            if end != self.last_end || start == LOST {
                (self.from, self.last_end) = (end.max(self.from), end);
                return Some(span);
            }
            // An empty match may not touch the last one.
            self.from = end + 1;
        }
    }

    /// Takes account of new text.
    #[inline]
    fn settle(
        &mut self,
        StreamFinder { tables, .. }: &StreamFinder,
        text: &[u8],
        is_partial: bool,
    ) {
        self.state = SearchState::NEW;
        if !is_partial {
            (self.settled, self.examined) = (text.len() + 1, UNSET);
            return;
        }
        let far = utf8::symbol_start(text, text.len().saturating_sub(bound(tables.reach)));
        let unread = far.max(self.examined).max(self.from);
        let is_fence = |&byte: &u8| byte.is_ascii() && bit(tables.fences, byte.into());
        let new = text.get(unread..).filter(|_| !tables.fences.is_empty()).unwrap_or_default();
        let fenced = new.iter().rposition(is_fence).map_or(far, |fence| unread + fence + 1);
        (self.settled, self.examined) = (self.settled.max(fenced), text.len());
    }

    /// The next match, if the usual engines may look for it and find it among the attempts that are settled.
    #[inline(always)]
    fn iterate(&mut self, finders: &Finders, text: &[u8]) -> Option<Span> {
        while finders.is_utf8 && text.get(self.from).copied().is_some_and(utf8::is_continuation) {
            self.from += 1;
        }
        if self.from >= self.settled || !self.is_in_step || self.threads.are_lost() {
            return None;
        }
        self.threads.clear();
        let mut found = self.state.pop();
        if found.is_none()
            && let Some(ending) =
                finders.ends.find_next(finders.guard, text, self.from, &mut self.state)
        {
            found = Some(finders.starts.refine(text, ending));
        }
        let found = found.filter(|&[start, _]| start < self.settled);
        if found.is_none() {
            self.from = self.settled;
        }
        found
    }

    /// The next match, where an attempt may reach the end of the text or need more than is left of its start.
    #[inline(never)]
    fn find_warily(&mut self, finders: &Finders, text: &[u8], is_partial: bool) -> Option<Span> {
        let (stream @ &StreamFinder { symbols, .. }, mut nfa) =
            (finders.stream, *finders.stream.tables.nfa());
        let is_around = stream.around().is_some();
        let reads_characters =
            finders.is_utf8 || is_around && matches!(symbols.reading, Reading::Lossy);
        loop {
            let mut pass = UNSET;
            if !self.threads.are_under_way() {
                while reads_characters
                    && text.get(self.from).copied().is_some_and(utf8::is_continuation)
                {
                    self.from += 1;
                }
                if self.from > text.len() {
                    return None;
                }
                let context = by_reader!(symbols, R => self.context::<R>(stream, text));
                if context == Some(DEAD) || (nfa.is_anchored && self.from > 0) {
                    self.from = text.len();
                    return None;
                } else if let Some(span) = self.iterate_apart(finders, text) {
                    return Some(span);
                } else if self.from > text.len() {
                    return None;
                }
                if IS_LARGE && self.is_in_step && text.len() - self.from > SHORT_REST {
                    match finders.ends.foresee(text, self.from) {
                        Foresight::Match(ending) => {
                            return Some(finders.starts.refine(text, ending));
                        }
                        Foresight::Unsure(start, until) => (self.from, pass) = (start, until),
                    }
                }
                if let Some(around) = stream.around() {
                    let context = by_reader!(symbols, R => self.context::<R>(stream, text));
                    nfa.start = around.search.starts.get(context.unwrap_or(DEAD));
                }
            }
            if pass == UNSET && text.len().saturating_sub(self.from) > SHORT_REST {
                pass = self.from + SHORT_REST / 4;
            }
            let errand =
                &Errand { symbols, nfa, is_around, text, is_partial, from: self.from, pass };
            match run(stream, &mut self.threads, errand) {
                Progress::Match(span) => return Some(span),
                Progress::Idle(next) => self.from = next.max(self.from),
                Progress::Waiting(LOST) => return None,
                Progress::Waiting(start) => {
                    self.from = start.max(self.from) + usize::from(!is_partial);
                    return None;
                }
            }
        }
    }

    /// So that the engines are inlined only once.
    #[inline(never)]
    fn iterate_apart(&mut self, finders: &Finders, text: &[u8]) -> Option<Span> {
        self.iterate(finders, text)
    }

    /// With look-around, the context at `from`. It notes whether the engines would find the same.
    #[inline]
    fn context<R: Reader>(&mut self, stream: &StreamFinder, text: &[u8]) -> Option<usize> {
        let (symbols, assumed) = (stream.symbols, stream.around()?.search.contexts);
        let known = self.beginning(assumed, 0);
        let context = self.contexts[0].at::<R>((symbols, &known), text, self.from);
        self.is_in_step = self.is_in_step
            || context == self.contexts[1].at::<R>((symbols, &assumed), text, self.from);
        Some(context)
    }
}

#[inline]
fn run(stream: &StreamFinder, threads: &mut Threads, errand: &Errand) -> Progress {
    let mut progress = None;
    (stream.scratch.lend)(stream.scratch.words, &mut |scratch| {
        progress = by_reader!(stream.symbols, R => threads.run::<R>(errand, scratch));
    });
    progress.unwrap_or_else(|| malformed(Progress::Waiting(errand.text.len())))
}
