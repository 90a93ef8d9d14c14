//! Reads on from a position until a condition is settled, and remembers the long runs that did so.
//!
//! `\w+(?=.*!)` asks at every letter whether a `!` is still to come. But a run that is in the same
//! state as an earlier one, at the same position, will get the same answer. So the earlier runs are
//! moved along with the questions, and a new one stops as soon as it falls into one of them.

use crate::reader::Reader;
use crate::utf8;
use kleene_format::around::Oracle;
use kleene_format::cells::{bound, tail};
use kleene_format::dfa::DEAD;
use kleene_format::lexer::FAILED_RUNS;
use kleene_format::symbols::{Reading, Symbols};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Answer {
    No,
    Yes,
    /// The text is partial, and ends too soon to tell.
    Open,
}

type Tables<'a> = (&'a Symbols<'a>, &'a Oracle<'a>);

/// What the oracle has found out. The second is for text that is read again, after an attempt that failed
/// has taken the first past it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Answers([KnownRuns; 2]);

impl Answers {
    pub(crate) const NONE: Self =
        Self([KnownRuns { at: 0, until: 0, count: 0, runs: [Run(0); _] }; _]);

    /// The answer for a run that is in `state` at `from`, and where it stopped reading. The text may be partial.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ask<R: Reader>(
        &mut self,
        tables: Tables,
        text: (&[u8], bool),
        state: usize,
        from: usize,
    ) -> (Answer, usize) {
        let [first, second] = &mut self.0;
        (if first.at > from { second } else { first }).ask::<R>(tables, text, state, from)
    }
}

/// Runs whose answers are known, each in a state of its own at `at`.
#[derive(Clone, Copy, Default)]
struct KnownRuns {
    at: usize,
    /// Each has had its answer by here.
    until: usize,
    count: usize,
    runs: [Run; FAILED_RUNS],
}

/// Twice its state, and one more if its answer is yes.
#[derive(Clone, Copy, Default)]
struct Run(u32);

impl Run {
    #[inline(always)]
    fn new(state: usize, is_yes: bool) -> Self {
        Self(2 * state as u32 + u32::from(is_yes))
    }

    #[inline(always)]
    fn state(self) -> usize {
        (self.0 / 2) as usize
    }

    #[inline(always)]
    fn is_yes(self) -> bool {
        self.0 % 2 == 1
    }
}

#[inline(always)]
fn step((symbols, oracle): Tables, state: usize, column: usize) -> usize {
    oracle.next.get(state * symbols.columns() + column)
}

impl KnownRuns {
    #[inline(always)]
    fn only(run: Run, at: usize, until: usize) -> Self {
        Self { at, until, count: 1, runs: [run; _] }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask<R: Reader>(
        &mut self,
        tables @ (symbols, oracle): Tables,
        (text, is_partial): (&[u8], bool),
        state: usize,
        from: usize,
    ) -> (Answer, usize) {
        let mut others = None;
        if from < self.until {
            self.advance::<R>(tables, text, from);
            others = Some(*self);
        }
        let (mut current, mut at) = (state, from);
        let is_yes = loop {
            if current == DEAD || current == oracle.yes {
                break current != DEAD;
            } else if let Some(others) = &mut others {
                others.advance::<R>(tables, text, at);
                if let Some(same) = others.live().iter().find(|run| run.state() == current)
                    && others.at == at
                {
                    break same.is_yes();
                }
            }
            let decodes = !matches!(symbols.reading, Reading::Bytes);
            if is_partial && (at >= text.len() || (decodes && utf8::is_cut_short(tail(text, at)))) {
                return (Answer::Open, at);
            }
            let (column, len) = R::ahead(symbols, text, at);
            (current, at) = (step(tables, current, column), at + len);
        };
        if at - from > bound(oracle.patience) {
            self.remember::<R>(tables, text, Self::only(Run::new(state, is_yes), from, at));
        }
        (if is_yes { Answer::Yes } else { Answer::No }, at)
    }

    #[inline(always)]
    fn live(&self) -> &[Run] {
        self.runs.get(..self.count).unwrap_or_default()
    }

    /// Reads on to `to`, or just past it if that is inside a character.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance<R: Reader>(&mut self, tables: Tables, text: &[u8], to: usize) {
        if to >= self.until {
            (self.at, self.count) = (to, 0);
        }
        while self.at < to {
            let (column, len) = R::ahead(tables.0, text, self.at);
            for run in self.runs.iter_mut().take(self.count) {
                *run = Run::new(step(tables, run.state(), column), run.is_yes());
            }
            self.at += len;
        }
    }

    /// Where there is no room, all are first moved on to where they have looped. Few can differ there.
    #[cold]
    #[inline(never)]
    fn remember<R: Reader>(&mut self, tables @ (_, oracle): Tables, text: &[u8], mut new: Self) {
        for at in [new.at, new.at + bound(oracle.patience)] {
            self.advance::<R>(tables, text, at);
            new.advance::<R>(tables, text, self.at);
            let before = *self;
            self.count = 0;
            for run in before.live().iter().chain(new.live()) {
                let is_needed = run.state() != DEAD
                    && run.state() != oracle.yes
                    && self.live().iter().all(|kept| kept.state() != run.state());
                if let Some(place) = self.runs.get_mut(self.count).filter(|_| is_needed) {
                    (*place, self.count) = (*run, self.count + 1);
                }
            }
            (self.at, self.until) = (new.at, self.until.max(new.until));
            if self.count < FAILED_RUNS {
                return;
            }
        }
    }
}
