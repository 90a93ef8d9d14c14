//! Finds the longest token at one position.

use super::around::{AroundMemory, Open};
use super::lexicon::{Rules, Tables};
use crate::known_paths::{KnownPaths, Steps};
use kleene_format::cells::tail;
use kleene_format::dfa::DEAD;

/// What is at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Token {
        rule: usize,
        end: usize,
    },
    /// No rule matches.
    Error,
    /// More input could change it.
    Unfinished,
}

/// The rule and the end of the token, if the DFA dies just after it. Having to back up is rare, so this
/// keeps no record for it.
#[inline(always)]
pub(super) fn straight(
    lexicon: &Rules<impl Tables>,
    bytes: &[u8],
    mut at: usize,
) -> Option<(usize, usize)> {
    let mut state = lexicon.start(bytes, at);
    while let Some((column, len)) = lexicon.symbol(bytes, at) {
        match lexicon.step(state, column) {
            DEAD => break,
            next if next != state => (state, at) = (next, at + len),
            _ => {
                // While the state stays the same no load waits for another, so a run goes quickly.
                at += len;
                while let Some(column) = bytes.get(at).and_then(|&byte| lexicon.narrow(byte))
                    && lexicon.step(state, column) == state
                {
                    at += 1;
                }
            }
        }
    }
    Some((lexicon.verdict(state, bytes, at)?, at))
}

/// For rules that see no context, with no memory of long paths. If there can be such, it does not back up either, and
/// is `None` where it would have to.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn forgetting(
    lexicon: &Rules<impl Tables>,
    bytes: &[u8],
    mut at: usize,
    is_partial: bool,
) -> Option<Lexeme> {
    let (dfa, backs_up) = (&lexicon.header().dfa, lexicon.patience().is_none());
    let (mut state, mut end, mut accepted) = (dfa.start, at, DEAD);
    loop {
        if backs_up && dfa.accepts(state) {
            (end, accepted) = (at, state);
        }
        let Some((column, len)) = lexicon.symbol(bytes, at) else {
            if is_partial && state != DEAD && lexicon.awaits_input(state, tail(bytes, at)) {
                return Some(Lexeme::Unfinished);
            }
            break;
        };
        match lexicon.step(state, column) {
            DEAD => break,
            next => (state, at) = (next, at + len),
        }
    }
    match accepted {
        _ if !backs_up && !dfa.accepts(state) => None,
        _ if !backs_up => Some(Lexeme::Token { rule: lexicon.rule(state), end: at }),
        DEAD => Some(Lexeme::Error),
        _ => Some(Lexeme::Token { rule: lexicon.rule(accepted), end }),
    }
}

#[inline(always)]
pub(super) fn backing_up<T: Tables, const ROOM: usize>(
    lexicon: &Rules<T>,
    bytes: &[u8],
    start: usize,
    is_partial: bool,
    (failed, memory): (&mut KnownPaths<ROOM>, Option<&mut AroundMemory>),
) -> Lexeme {
    let (mut state, mut at, patience) = (lexicon.start(bytes, start), start, lexicon.patience());
    let mut asking = lexicon.look_around().zip(memory);
    if const { T::NEEDS.look_around }
        && let Some((tables, memory)) = asking.as_mut().filter(|_| state == DEAD)
    {
        state = memory.start(*tables, bytes, start);
    }
    // What is known so far, and where and in which state it became so.
    let (mut lexeme, mut last) = (Lexeme::Error, (start, state));
    if ROOM > 0 && patience.is_some() {
        failed.advance(&(lexicon, bytes), start);
    }
    let mut others = *failed;
    while state != DEAD {
        if is_partial && lexicon.awaits_input(state, tail(bytes, at)) {
            return Lexeme::Unfinished;
        } else if let Some(known) = lexicon.rule_or_question(state, bytes, at) {
            let verdict = match &mut asking {
                Some((tables, memory)) if const { T::NEEDS.look_around } => {
                    memory.verdict(*tables, (bytes, is_partial), at, known)
                }
                _ => Ok(Some(known)),
            };
            match verdict {
                Ok(Some(rule)) => (lexeme, last) = (Lexeme::Token { rule, end: at }, (at, state)),
                Ok(None) => {}
                Err(Open) => (lexeme, last) = (Lexeme::Unfinished, (at, state)),
            }
        }
        if ROOM > 0 && patience.is_some() {
            others.advance(&(lexicon, bytes), at);
            if others.answer(state, at).is_some() {
                break;
            }
        }
        let Some((column, len)) = lexicon.symbol(bytes, at) else { break };
        (state, at) = (lexicon.step(state, column), at + len);
    }
    if ROOM > 0
        && let Some(patience) = patience.filter(|&patience| at - last.0 > patience)
    {
        // A path is remembered from where it has looped. Few can differ there.
        failed.add(
            &(lexicon, bytes),
            &mut KnownPaths::only(last.1, [last.0, at], false),
            last.0 + patience,
        );
    }
    lexeme
}

impl<T: Tables> Steps for (&Rules<T>, &[u8]) {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn symbol(&self, at: usize) -> Option<(usize, usize)> {
        self.0.symbol(self.1, at)
    }

    #[inline(always)]
    fn step(&self, state: usize, column: usize) -> usize {
        self.0.step(state, column)
    }
}
