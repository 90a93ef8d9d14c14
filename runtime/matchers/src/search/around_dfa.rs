//! The DFA of a pattern with look-around, which passes over the starts that a failed attempt has covered.
//!
//! Most of its steps need no decision. Where a match rests on text further on, a cell is a question instead of
//! a state, and the oracle's answer picks the state.

use super::effort::{Effort, Tally};
use super::request::{Request, Symbols, UNSET};
use super::steps::InnerLoop;
use super::verifier::Verdict;
use crate::around::{Answer, Answers};
use crate::reader::Reader;
use crate::skip::before_exit;
use crate::target::IS_LARGE;
use crate::tuning::{SINGLY, STRETCH};
use crate::vector::{self, BLOCK};
use core::hint::select_unpredictable;
use core::ops::ControlFlow;
use kleene_format::around::{AroundDfa, Oracle};
use kleene_format::by_width;
use kleene_format::cells::{Width, cell};
use kleene_format::decoder::Decoder;
use kleene_format::dfa::DEAD;

/// Reads from `request.at`, whose context is given, until an attempt fails that has not covered the later starts,
/// or it is idle past `request.pass`. It counts its steps only if it has an `effort` to keep to.
#[inline(always)]
pub(super) fn attempt<R: Reader, const WIDTH: usize>(
    (symbols, dfa, oracle): (&Symbols, &AroundDfa, &Oracle),
    decoding: Option<&Decoding>,
    haystack: &[u8],
    (request, context): (&Request, usize),
    answers: &mut Answers,
    effort: Option<&Effort>,
) -> (Verdict, Tally) {
    let (at, state) = (request.at, dfa.table.start::<WIDTH>(|| context));
    let mut cursor = Cursor { state, at, start: at, uncovered: at, end: UNSET };
    let mut tally = Tally { steps: 0, reached: at };
    let verdict = 'attempt: loop {
        let (mut next, len) =
            cursor.advance::<R, WIDTH>((symbols, dfa), decoding, haystack, request);
        let Cursor { state, at, start, uncovered, end } = cursor;
        if start > request.pass {
            break Verdict::Failure(at);
        }
        while next >= dfa.first_question {
            let (asked, from) = (cell::<WIDTH>(dfa.table.cells, next), at + len);
            let (answer, reached) =
                answers.ask::<R>((symbols, oracle), (haystack, false), asked, from);
            tally = Tally {
                steps: tally.steps.saturating_add(reached - from),
                reached: reached.max(tally.reached),
            };
            if effort.is_some_and(|effort| tally.steps > effort.allowance(tally.reached)) {
                break 'attempt Verdict::GaveUp(start);
            }
            next = cell::<WIDTH>(dfa.table.cells, next + 1 + usize::from(answer != Answer::Yes));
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
        decoding: Option<&Decoding>,
        haystack: &[u8],
        &Request { pass, earliest, .. }: &Request,
    ) -> (usize, usize) {
        let uneventful = if earliest { dfa.first_matched } else { dfa.first_question } - 1;
        let (mut attempt, mut singly_until) = (*self, 0);
        let skips = IS_LARGE && (!dfa.exits.is_empty() || decoding.is_some());
        let stop = 'text: loop {
            let stretch =
                haystack.get(..attempt.at + STRETCH).filter(|_| skips).unwrap_or(haystack);
            let before = attempt.state;
            while let Some(&byte) = stretch.get(attempt.at) {
                let (column, len) = R::symbol(symbols, haystack, attempt.at, byte);
                let next = dfa.table.next::<WIDTH>(attempt.state, column);
                if next.wrapping_sub(1) >= uneventful || attempt.start > pass {
                    break 'text (next, len);
                }
                attempt.take(dfa, next, len);
            }
            if !skips || attempt.at >= haystack.len() {
                break (dfa.table.next::<WIDTH>(attempt.state, symbols.edge), 1);
            } else if let Some(exits) =
                (attempt.state == before).then(|| dfa.exits(before)).flatten()
            {
                attempt.at = before_exit::<R>(symbols, exits, haystack, attempt.at);
            } else if let Some(Decoding(decode, decoder)) = decoding
                && attempt.at >= singly_until
                && haystack.get(attempt.at).is_some_and(|byte| !byte.is_ascii())
            {
                let mut steps = Uneventful { cursor: attempt, dfa, uneventful, pass };
                decode(&mut steps, decoder, haystack);
                if steps.cursor.at - attempt.at < BLOCK / 4 {
                    singly_until = steps.cursor.at + SINGLY;
                }
                attempt = steps.cursor;
            }
        };
        *self = attempt;
        stop
    }
}

/// A decoder, and the instance of the loop that it feeds.
#[derive(Clone, Copy)]
pub(super) struct Decoding(fn(&mut Uneventful, &Decoder, &[u8]), Decoder<'static>);

impl Decoding {
    #[inline]
    pub(super) const fn new(decoder: Decoder<'static>, width: Width) -> Self {
        fn decode<const WIDTH: usize>(steps: &mut Uneventful, decoder: &Decoder, haystack: &[u8]) {
            let mut sized = OfWidth::<WIDTH>(*steps);
            vector::run((&mut sized, decoder), haystack);
            *steps = sized.0;
        }
        decoder.check();
        by_width!(width, W => Self(decode::<W>, decoder))
    }
}

/// Takes the steps that need no decision, and stops before any other.
#[derive(Clone, Copy)]
struct Uneventful<'a> {
    cursor: Cursor,
    dfa: &'a AroundDfa<'a>,
    /// How many states after the dead one need none.
    uneventful: usize,
    pass: usize,
}

#[derive(Clone, Copy)]
struct OfWidth<'a, const WIDTH: usize>(Uneventful<'a>);

impl<const WIDTH: usize> InnerLoop for OfWidth<'_, WIDTH> {
    #[inline(always)]
    fn position(&self) -> usize {
        self.0.cursor.at
    }

    #[inline(always)]
    fn take(&mut self, column: usize, after: usize) -> ControlFlow<()> {
        let Uneventful { cursor, dfa, uneventful, pass } = &mut self.0;
        let next = dfa.table.next::<WIDTH>(cursor.state, column);
        if next.wrapping_sub(1) >= *uneventful || cursor.start > *pass {
            return ControlFlow::Break(());
        }
        cursor.take(dfa, next, after - cursor.at);
        ControlFlow::Continue(())
    }
}
