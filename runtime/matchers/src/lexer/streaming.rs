//! Lexes a text that arrives in pieces. The DFA waits at the end of one for the next, so no byte is read for each that follows it.

use super::lexicon::{Rules, Tables};
use super::{Lexeme, Memory};
use crate::target::IS_LARGE;
use kleene_format::dfa::{DEAD, KNOWN_PATHS};

/// What a stream's lexer passes on from one call to the next.
#[derive(Clone, Copy)]
pub struct TokenPath {
    /// The state at `at`, or the dead one if no token is under way.
    state: usize,
    at: usize,
    /// The last state that was sure to end a token, or else the dead one, and where that was.
    accepted: usize,
    end: usize,
    /// Whether the token's first bytes have been dropped.
    is_lost: bool,
    memory: Memory,
}

/// What a stream has next.
pub enum Outlook {
    Lexeme(Lexeme),
    /// The rest of a token whose start has been dropped, up to this position.
    Lost(usize),
}

impl TokenPath {
    pub const NONE: Self =
        Self { state: DEAD, at: 0, accepted: DEAD, end: 0, is_lost: false, memory: Memory::BLANK };

    /// The next token starts elsewhere.
    #[inline(always)]
    pub fn abandon(&mut self) {
        (self.state, self.is_lost) = (DEAD, false);
    }

    /// What has been read of the token is to be dropped.
    #[inline(always)]
    pub fn lose(&mut self) {
        (self.is_lost, self.accepted) = (self.state != DEAD, DEAD);
    }

    /// The text has lost so many bytes from its front, or is a new one.
    #[inline(always)]
    pub fn shift<T: Tables>(&mut self, by: usize) {
        (self.at, self.end) = (self.at.wrapping_sub(by), self.end.wrapping_sub(by));
        if const { !is_plain::<T>() } {
            self.memory = Memory::BLANK;
        }
    }

    /// What is at `start`, where the last token ended. Most tokens end within their piece, and need not ask whether it is the last.
    #[inline(always)]
    pub fn next<T: Tables>(
        &mut self,
        tables: T,
        text: &[u8],
        start: usize,
        is_partial: impl FnOnce() -> bool,
    ) -> Outlook {
        if const { !IS_LARGE } {
            return self.resume(tables, text, start, is_partial());
        } else if self.state == DEAD
            && self.memory.is_clear(&Rules(tables), start)
            && let Some((rule, end)) = super::by_rows(&Rules(tables), text, start, true)
        {
            return Outlook::Lexeme(Lexeme::Token { rule, end });
        }
        // Taken apart here, the outlook need not be in memory on the common path.
        #[allow(clippy::needless_match, reason = "a move would be a copy of its memory")]
        match self.resume_apart(tables, text, start, is_partial()) {
            Outlook::Lexeme(Lexeme::Token { rule, end }) => {
                Outlook::Lexeme(Lexeme::Token { rule, end })
            }
            Outlook::Lexeme(Lexeme::Error) => Outlook::Lexeme(Lexeme::Error),
            Outlook::Lexeme(Lexeme::Unfinished) => Outlook::Lexeme(Lexeme::Unfinished),
            Outlook::Lost(end) => Outlook::Lost(end),
        }
    }

    #[inline(never)]
    fn resume_apart(
        &mut self,
        tables: impl Tables,
        text: &[u8],
        start: usize,
        is_partial: bool,
    ) -> Outlook {
        self.resume(tables, text, start, is_partial)
    }

    #[inline(always)]
    fn resume<T: Tables>(
        &mut self,
        tables: T,
        text: &[u8],
        start: usize,
        is_partial: bool,
    ) -> Outlook {
        let lexicon = &Rules(tables);
        let mut is_over = false;
        loop {
            if self.state == DEAD {
                if start >= text.len() {
                    return Outlook::Lexeme(Lexeme::Unfinished);
                } else if const { IS_LARGE || !is_plain::<T>() } {
                    match super::next(tables, text, start, is_partial, &mut self.memory) {
                        Lexeme::Unfinished if !is_over => {}
                        lexeme => return Outlook::Lexeme(lexeme),
                    }
                }
                self.state = self.memory.start(lexicon, text, start);
                (self.at, self.accepted) = (start, DEAD);
            }
            if !self.follow(lexicon, text, is_partial) {
                return Outlook::Lexeme(Lexeme::Unfinished);
            } else if core::mem::take(&mut self.is_lost) {
                return Outlook::Lost(if self.accepted == DEAD { self.at } else { self.end });
            } else if const { is_plain::<T>() } {
                return Outlook::Lexeme(match self.accepted {
                    DEAD => Lexeme::Error,
                    state => Lexeme::Token { rule: lexicon.rule(state), end: self.end },
                });
            }
            // The token is lexed again, which asks the oracle and remembers a long path that has failed.
            is_over = true;
        }
    }

    /// Returns whether the path has ended, and is then dead.
    #[inline(always)]
    fn follow<T: Tables>(&mut self, lexicon: &Rules<T>, text: &[u8], is_partial: bool) -> bool {
        let (mut state, mut at) = (self.state, self.at);
        let sees_context = const { T::NEEDS.context } && lexicon.header().context.is_some();
        let has_ended = loop {
            // With a context, whether a token ends here depends on the next symbol.
            if const { T::NEEDS.context } && sees_context {
                if is_partial && at >= text.len() && lexicon.awaits_input(state, &[]) {
                    break false;
                } else if lexicon.verdict(state, text, at).is_some() {
                    (self.accepted, self.end) = (state, at);
                }
            }
            let Some((column, len)) = lexicon.symbol(text, at) else {
                let is_final = sees_context || state >= lexicon.header().first_final;
                break is_final || !is_partial || at < text.len();
            };
            match lexicon.step(state, column) {
                DEAD => break true,
                next => (state, at) = (next, at + len),
            }
            if !sees_context && lexicon.header().dfa.accepts(state) {
                (self.accepted, self.end) = (state, at);
            }
        };
        (self.state, self.at) = (if has_ended { DEAD } else { state }, at);
        has_ended
    }
}

/// Whether the path alone tells the token. A small target then links no other loop. It does without the memory of long
/// paths, since none is longer than its buffer.
const fn is_plain<T: Tables>() -> bool {
    let remembers = IS_LARGE && T::NEEDS.may_remember(1, KNOWN_PATHS);
    !T::NEEDS.context && !remembers
}
