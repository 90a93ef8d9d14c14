//! The DFA of a pattern with look-around, which passes over the starts that a failed attempt has covered.
//!
//! Most of its steps need no decision. Where a match rests on text further on, a cell is a question instead of
//! a state, and the oracle's answer picks the state.

use super::effort::{Effort, Tally};
use super::request::{Request, Symbols, UNSET};
use super::verifier::Verdict;
use crate::around::{Answer, Answers};
use crate::reader::Reader;
use crate::skip::before_exit;
use crate::target::IS_LARGE;
use core::hint::select_unpredictable;
use kleene_format::around::{AroundDfa, Oracle};
use kleene_format::cells::cell;
use kleene_format::dfa::DEAD;

/// A state that is the same after so many bytes is looked for among those that vectors skip through.
const STRETCH: usize = 16;

/// Reads from `request.at`, whose context is given, until an attempt fails that has not covered the later starts,
/// or it is idle past `request.pass`. It counts its steps only if it has an `effort` to keep to.
#[inline(always)]
pub(super) fn attempt<R: Reader, const WIDTH: usize>(
    (symbols, dfa, oracle): (&Symbols, &AroundDfa, &Oracle),
    haystack: &[u8],
    (request, context): (&Request, usize),
    answers: &mut Answers,
    effort: Option<&Effort>,
) -> (Verdict, Tally) {
    let (at, state) = (request.at, dfa.starts.get(context));
    let mut cursor = Cursor { state, at, start: at, uncovered: at, end: UNSET };
    let mut tally = Tally { steps: 0, reached: at };
    let verdict = 'attempt: loop {
        let (mut next, len) = cursor.advance::<R, WIDTH>((symbols, dfa), haystack, request);
        let Cursor { state, at, start, uncovered, end } = cursor;
        if start > request.pass {
            break Verdict::Failure(at);
        }
        while next >= dfa.first_question {
            let (asked, from) = (cell::<WIDTH>(dfa.cells.bytes, next), at + len);
            let (answer, reached) =
                answers.ask::<R>((symbols, oracle), (haystack, false), asked, from);
            tally = Tally {
                steps: tally.steps.saturating_add(reached - from),
                reached: reached.max(tally.reached),
            };
            if effort.is_some_and(|effort| tally.steps > effort.allowance(tally.reached)) {
                break 'attempt Verdict::GaveUp(start);
            }
            next = cell::<WIDTH>(dfa.cells.bytes, next + 1 + usize::from(answer != Answer::Yes));
        }
        let has_matched = next >= dfa.first_matched;
        if next == DEAD || at >= haystack.len() || (request.earliest && has_matched) {
            break match if has_matched { at } else { end } {
                UNSET if state < dfa.first_covering => Verdict::Nothing,
                UNSET => Verdict::Failure(uncovered.max(request.at + 1)),
                end => Verdict::Match([start, end]),
            };
        }
        cursor.take(dfa, next, len);
    };
    let steps = tally.steps.saturating_add(cursor.at - request.at);
    (verdict, Tally { steps, reached: tally.reached.max(cursor.at) })
}

#[derive(Clone, Copy)]
struct Cursor {
    state: usize,
    at: usize,
    start: usize,
    /// Where the next attempt starts, if this one fails.
    uncovered: usize,
    /// The end of the best match so far.
    end: usize,
}

impl Cursor {
    /// Reads a symbol of `len` bytes, which leads to the state `next`.
    #[inline(always)]
    fn take(&mut self, dfa: &AroundDfa, next: usize, len: usize) {
        self.end = select_unpredictable(next >= dfa.first_matched, self.at, self.end);
        (self.state, self.at) = (next, self.at + len);
        self.uncovered = select_unpredictable(next < dfa.first_ordinary, self.at, self.uncovered);
        self.start = select_unpredictable(next < dfa.first_covering, self.at, self.start);
    }

    /// Reads up to the end of the text, or to a symbol that ends the attempt or asks a question, and
    /// gives its cell and its length. Or else it stops with its start past the request's `pass`.
    #[inline(never)]
    fn advance<R: Reader, const WIDTH: usize>(
        &mut self,
        (symbols, dfa): (&Symbols, &AroundDfa),
        haystack: &[u8],
        &Request { pass, earliest, .. }: &Request,
    ) -> (usize, usize) {
        let uneventful = if earliest { dfa.first_matched } else { dfa.first_question } - 1;
        let (mut attempt, skips) = (*self, IS_LARGE && !dfa.exits.is_empty());
        let stop = 'text: loop {
            let stretch =
                haystack.get(..attempt.at + STRETCH).filter(|_| skips).unwrap_or(haystack);
            let before = attempt.state;
            while let Some(&byte) = stretch.get(attempt.at) {
                let (column, len) = R::symbol(symbols, haystack, attempt.at, byte);
                let next = cell::<WIDTH>(dfa.cells.bytes, attempt.state + column);
                if next.wrapping_sub(1) >= uneventful || attempt.start > pass {
                    break 'text (next, len);
                }
                attempt.take(dfa, next, len);
            }
            if !skips || attempt.at >= haystack.len() {
                break (cell::<WIDTH>(dfa.cells.bytes, attempt.state + symbols.edge), 1);
            } else if let Some(exits) =
                (attempt.state == before).then(|| dfa.exits(before)).flatten()
            {
                attempt.at = before_exit::<R>(symbols, exits, haystack, attempt.at);
            }
        };
        *self = attempt;
        stop
    }
}
