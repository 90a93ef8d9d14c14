//! Reads on from a position until a condition is settled.
//!
//! `\w+(?=.*!)` asks at every letter whether a `!` is still to come. On `abc…!` the first path reads to the
//! `!`, and is [remembered](crate::known_paths) with the answer yes. Each later one falls into it after a step.

use crate::known_paths::{KnownPaths, Steps};
use crate::reader::Reader;
use crate::utf8;
use core::marker::PhantomData;
use kleene_format::around::Oracle;
use kleene_format::cells::{bound, tail};
use kleene_format::dfa::DEAD;
use kleene_format::symbols::{Reading, Symbols};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Answer {
    No,
    Yes,
    /// The text is partial, and ends too soon to tell.
    Open,
}

type Tables<'a> = (&'a Symbols<'a>, &'a Oracle<'a>);

/// The oracle's long paths, each with whether its answer is yes. The second are for text that is read again,
/// after an attempt that failed has taken the first past it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Answers([KnownPaths; 2]);

impl Answers {
    pub(crate) const NONE: Self = Self([KnownPaths::NONE; _]);

    /// The answer for a path that is in `state` at `from`, and where it stopped reading. The text may be partial.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ask<R: Reader>(
        &mut self,
        (symbols, oracle): Tables,
        (text, is_partial): (&[u8], bool),
        state: usize,
        from: usize,
    ) -> (Answer, usize) {
        let [first, second] = &mut self.0;
        let known = if first.at > from { second } else { first };
        let (dfa, mut others) =
            (OracleSteps { symbols, oracle, text, reader: PhantomData::<R> }, None);
        if from < known.until {
            known.advance(&dfa, from);
            others = Some(*known);
        }
        let (mut current, mut at) = (state, from);
        let is_yes = loop {
            if dfa.is_over(current) {
                break current != DEAD;
            } else if let Some(others) = &mut others {
                others.advance(&dfa, at);
                if let Some(is_yes) = others.answer(current, at) {
                    break is_yes;
                }
            }
            let decodes = !matches!(symbols.reading, Reading::Bytes);
            if is_partial && (at >= text.len() || (decodes && utf8::is_cut_short(tail(text, at)))) {
                return (Answer::Open, at);
            }
            let (column, len) = R::ahead(symbols, text, at);
            (current, at) = (dfa.step(current, column), at + len);
        };
        if at - from > bound(oracle.patience) {
            remember(known, dfa, KnownPaths::only(state, [from, at], is_yes));
        }
        (if is_yes { Answer::Yes } else { Answer::No }, at)
    }
}

/// Where there is no room, all the paths are first moved on to where they have looped. Few can differ there.
#[cold]
#[inline(never)]
fn remember<R: Reader>(known: &mut KnownPaths, dfa: OracleSteps<R>, mut new: KnownPaths) {
    for at in [new.at, new.at + bound(dfa.oracle.patience)] {
        if known.add(&dfa, &mut new, at) {
            return;
        }
    }
}

struct OracleSteps<'a, R> {
    symbols: &'a Symbols<'a>,
    oracle: &'a Oracle<'a>,
    text: &'a [u8],
    reader: PhantomData<R>,
}

impl<R: Reader> Steps for OracleSteps<'_, R> {
    #[inline(always)]
    fn symbol(&self, at: usize) -> Option<(usize, usize)> {
        Some(R::ahead(self.symbols, self.text, at))
    }

    #[inline(always)]
    fn step(&self, state: usize, column: usize) -> usize {
        self.oracle.next.get(state * self.symbols.columns() + column)
    }

    #[inline(always)]
    fn is_over(&self, state: usize) -> bool {
        state == DEAD || state == self.oracle.yes
    }
}
