//! The Pike VM over a text that may go on. Its threads wait at the end of one piece for the next.
//!
//! Each thread knows where it started, so the first of them tells just how much is undecided. For `ab+c|b`:
//!
//! ```text
//! text so far   threads            best match   undecided
//! xab           `ab+c` from 1      2..3         from 1
//! xabb          `ab+c` from 1      2..3         from 1
//! xabbd         none               2..3         nothing: that is the match
//! ```

use crate::reader::Reader;
use crate::search::request::{Span, Symbols, UNSET};
use crate::search::simulation::{Fate, PEEKING, Position, READING, Simulation, Tracked};
use crate::target::IS_LARGE;
use kleene_format::pike_vm::PikeVm;
use kleene_format::streaming::KEPT_THREADS;

/// The start of a match whose first bytes have been dropped.
pub(super) const LOST: usize = UNSET - 1;

const ROOM: usize = KEPT_THREADS[!IS_LARGE as usize];

/// A state, and the start and the end of its match as far as those are known.
type Thread = [usize; 3];

/// A search that has stopped at the end of a piece.
#[derive(Clone, Copy)]
pub(super) struct Threads {
    /// In order of priority, and so of their starts.
    kept: [Thread; ROOM],
    /// If this is more than there is room for, the search must begin again. At 0 there is none.
    count: usize,
    at: usize,
    /// What wins if they all fail.
    best: Option<Span>,
}

/// What the NFA is asked.
pub(super) struct Errand<'a> {
    pub(super) symbols: &'a Symbols,
    pub(super) nfa: PikeVm<'static>,
    /// Whether it is of the whole haystack, and so writes both ends of a match itself.
    pub(super) is_around: bool,
    pub(super) text: &'a [u8],
    pub(super) is_partial: bool,
    /// Where to begin, unless a search is under way.
    pub(super) from: usize,
    /// It hands back once no match can start at or before this position.
    pub(super) pass: usize,
}

pub(super) enum Progress {
    Match(Span),
    /// No match starts before this position, and no search is under way.
    Idle(usize),
    /// No match starts before this position, and the text must go on to tell more. It is `LOST` if that is in the past.
    Waiting(usize),
}

impl Threads {
    pub(super) const NONE: Self = Self { kept: [[0; _]; _], count: 0, at: 0, best: None };

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.count = 0;
    }

    /// Whether a match that began in text which has been dropped may still win.
    #[inline(always)]
    pub(super) fn are_lost(&self) -> bool {
        self.count > 0 && (self.kept[0][1] == LOST || matches!(self.best, Some([LOST, _])))
    }

    #[inline(always)]
    pub(super) fn are_under_way(&self) -> bool {
        (1..=ROOM).contains(&self.count) || self.are_lost()
    }

    /// All the text that they have read is to be dropped.
    #[inline]
    pub(super) fn lose(&mut self) {
        let starts = self.kept.iter_mut().take(self.count).map(|[_, start, _]| start);
        for start in starts.chain(self.best.as_mut().map(|[start, _]| start)) {
            *start = LOST.max(*start);
        }
    }

    /// The text has lost so many bytes from its front.
    #[inline]
    pub(super) fn shift(&mut self, by: usize) {
        let spans = self.kept.iter_mut().take(self.count).flat_map(|[_, span @ ..]| span);
        for position in spans.chain(self.best.iter_mut().flatten()).chain([&mut self.at]) {
            if *position < LOST {
                *position = position.saturating_sub(by);
            }
        }
    }

    /// Begins a search, or goes on with one. It is `None` only if the scratch is too small.
    pub(super) fn run<R: Reader>(
        &mut self,
        errand: &Errand,
        scratch: &mut [usize],
    ) -> Option<Progress> {
        let &Errand { symbols, ref nfa, is_around, text, is_partial, from, pass } = errand;
        let (mut simulation, mut words) = Simulation::new(nfa, scratch, 2, Tracked::Start)?;
        let is_resumed = self.are_under_way();
        let (mut at, mut count, mut best) =
            if is_resumed { (self.at, self.count.min(ROOM), self.best) } else { (from, 0, None) };
        let threads: &mut [Thread] = words.as_chunks_mut().0;
        threads.iter_mut().zip(&self.kept).take(count).for_each(|(to, kept)| *to = *kept);
        self.clear();
        let restarts = !is_around && !nfa.is_anchored;
        let (mut behind, mut is_first) = (R::behind(symbols, text, at).0, !is_resumed);
        loop {
            let (threads, survivors): (&mut [Thread], _) = (words.as_chunks_mut().0, count);
            let earliest = threads.get(..count)?.first().map(|&[_, start, _]| start);
            let earliest = earliest.filter(|&start| start != UNSET).unwrap_or(at);
            match best {
                Some(span) if count == 0 => return Some(Progress::Match(span)),
                None if !is_first
                    && earliest != LOST
                    && (earliest > pass || count == 0 && !restarts) =>
                {
                    return Some(Progress::Idle(earliest));
                }
                None if is_first || restarts => {
                    *threads.get_mut(count)? =
                        [nfa.start, if is_around { UNSET } else { at }, UNSET];
                    count += 1;
                }
                _ => {}
            }
            let (column, width) = R::ahead(symbols, text, at);
            let (kinds, is_waiting) =
                (nfa.looks.kinds_between(behind, column), is_partial && at >= text.len());
            let position = Position { at, column, kinds };
            for (nth, &[state, mut span @ ..]) in threads.get(..count)?.iter().enumerate() {
                let start = span[0];
                let fate = match is_waiting {
                    true => simulation.follow::<PEEKING>(state, &mut span, position)?,
                    false => simulation.follow::<READING>(state, &mut span, position)?,
                };
                match fate {
                    Fate::GoesOn => {}
                    Fate::Accepts => {
                        best = Some([span[0], if is_around { span[1] } else { at }]);
                        break;
                    }
                    Fate::Waits => {
                        let waiting = threads.get(nth..survivors).unwrap_or_default();
                        self.kept.iter_mut().zip(waiting).for_each(|(kept, from)| *kept = *from);
                        (self.count, self.at, self.best) = (waiting.len(), at, best);
                        let start = if self.are_lost() { LOST } else { start.min(at) };
                        return Some(Progress::Waiting(start));
                    }
                }
            }
            if at >= text.len() {
                return Some(best.map_or(Progress::Waiting(at), Progress::Match));
            }
            count = simulation.take_survivors(&mut words) / 3;
            (behind, at, is_first) = (column, at + width, false);
        }
    }
}
