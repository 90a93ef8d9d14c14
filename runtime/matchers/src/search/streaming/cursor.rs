//! How far the search of a stream has come.

use super::behind::Behind;
use super::finders::{Finders, StreamFinder};
use super::threads::{Errand, LOST, Progress, Threads};
use crate::search::end::{Foresight, SearchState};
use crate::search::request::{Span, UNSET};
use crate::target::IS_LARGE;
use crate::tuning::SHORT_REST;
use crate::utf8;
use kleene_format::cells::{bit, bound};
use kleene_format::dfa::DEAD;
use kleene_format::symbols::Reading;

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
    /// Whether all of that has been searched, as far as it can be.
    is_waiting: bool,
    state: SearchState,
    threads: Threads,
    behind: Behind,
}

impl Cursor {
    pub const NEW: Self = Self {
        from: 0,
        last_end: UNSET,
        found: None,
        settled: 0,
        examined: 0,
        is_waiting: false,
        state: SearchState::NEW,
        threads: Threads::NONE,
        behind: Behind::NOTHING,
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

    /// Finds the groups of the next match, as the pattern's engine for them does, and passes it. If one of them is in a look-ahead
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
        let Behind { firsts, is_in_step, .. } = self.behind;
        let has_inner = finders.stream.groups().is_some_and(|groups| groups.has_inner());
        let needs_nfa = !is_in_step || has_inner && (is_open || firsts.is_some());
        let Some(tag_around) = finders.tag_around.filter(|_| needs_nfa) else {
            return finders.groups.tag(text, span, slots).map(drop);
        };
        let tagged =
            tag_around(finders, (text, firsts.map(|[_, first]| first), is_open), span, slots);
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
    pub fn forget(&mut self, finders: &Finders, text: &[u8], dropped: usize) {
        if let Some(sight) = finders.sight() {
            self.behind.forget(sight, text, dropped);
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

    #[inline(never)]
    fn find_next(&mut self, finders: &Finders, text: &[u8], is_partial: bool) {
        if self.examined != if is_partial { text.len() } else { UNSET } {
            self.settle(finders.stream, text, is_partial);
        } else if self.is_waiting {
            return;
        }
        self.found = self.find(finders, text, is_partial);
        self.is_waiting = self.found.is_none();
    }

    /// The next match, if that is decided. Either way `from` moves past all that is.
    #[inline(always)]
    fn find(&mut self, finders: &Finders, text: &[u8], is_partial: bool) -> Option<Span> {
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
        &StreamFinder { fences, reach, .. }: &StreamFinder,
        text: &[u8],
        is_partial: bool,
    ) {
        self.state = SearchState::NEW;
        if !is_partial {
            (self.settled, self.examined) = (text.len() + 1, UNSET);
            return;
        }
        let far = utf8::symbol_start(text, text.len().saturating_sub(bound(reach)));
        let unread = far.max(self.examined).max(self.from);
        let fences = fences.map_or(&[][..], |fences| fences);
        let is_fence = |&byte: &u8| byte.is_ascii() && bit(fences, byte.into());
        let new = text.get(unread..).filter(|_| !fences.is_empty()).unwrap_or_default();
        let fenced = new.iter().rposition(is_fence).map_or(far, |fence| unread + fence + 1);
        (self.settled, self.examined) = (self.settled.max(fenced), text.len());
    }

    /// The next match, if the usual engines may look for it and find it among the attempts that are settled.
    #[inline(always)]
    fn iterate(&mut self, finders: &Finders, text: &[u8]) -> Option<Span> {
        while finders.is_utf8 && text.get(self.from).copied().is_some_and(utf8::is_continuation) {
            self.from += 1;
        }
        if self.from >= self.settled || !self.behind.is_in_step || self.threads.are_lost() {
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
        let (symbols, mut nfa, sight) =
            (finders.stream.symbols, finders.stream.nfa, finders.sight());
        let is_around = sight.is_some();
        // A context is not defined inside a character.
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
                let context = sight.map(|sight| self.behind.context(sight, text, self.from));
                if context == Some(DEAD) || (nfa.is_anchored && self.from > 0) {
                    self.from = text.len();
                    return None;
                } else if let Some(span) = self.iterate_apart(finders, text) {
                    return Some(span);
                } else if self.from > text.len() {
                    return None;
                } else if IS_LARGE && self.behind.is_in_step && text.len() - self.from > SHORT_REST
                {
                    match finders.ends.foresee(text, self.from) {
                        Foresight::Match(ending) => {
                            return Some(finders.starts.refine(text, ending));
                        }
                        Foresight::Unsure(start, until) => (self.from, pass) = (start, until),
                    }
                }
                if let Some(sight @ (_, around, _)) = sight {
                    nfa.start =
                        around.search.starts.get(self.behind.context(sight, text, self.from));
                }
            }
            if pass == UNSET && text.len().saturating_sub(self.from) > SHORT_REST {
                pass = self.from + SHORT_REST / 4;
            }
            let errand =
                &Errand { symbols, nfa, is_around, text, is_partial, from: self.from, pass };
            match finders.simulate(&mut self.threads, errand) {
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

    /// So that the engines are inlined only once more.
    #[inline(never)]
    fn iterate_apart(&mut self, finders: &Finders, text: &[u8]) -> Option<Span> {
        self.iterate(finders, text)
    }
}
