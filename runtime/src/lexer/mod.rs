//! Cutting a text into tokens.

use crate::haystack::{Haystack, Shown};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;
use kleene_matchers::lexicon::Lexicon;

/// What `lexer!` implements for its enum. The names are unlike any that a variant will have.
pub trait Token: Sized {
    /// The tables.
    const KLEENE_LEXICON: &'static Lexicon;

    /// The token of a rule, or `None` if the rule is skipped.
    fn kleene_token(rule: usize) -> Option<Self>;
}

/// No rule of a lexer matches here.
///
/// ```
/// kleene::lexer! { #[derive(Debug, PartialEq)] enum Token { Digit = "[0-9]" } }
/// assert!(Token::lex("é1").eq([(Err(kleene::LexError), 0..2), (Ok(Token::Digit), 2..3)]));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LexError;

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no token matches here")
    }
}

impl core::error::Error for LexError {}

/// The tokens of a text, each with its span in bytes. Made by the `lex` of a
/// [`lexer!`](crate::lexer!).
///
/// ```
/// kleene::lexer! { enum Token { Word = r"\w+", _ = " " } }
///
/// let text = "two words";
/// let tokens: kleene::Lexer<Token> = Token::lex(text);
/// assert!(tokens.map(|(_, span)| &text[span]).eq(["two", "words"]));
/// ```
#[must_use]
pub struct Lexer<'h, T, H: ?Sized = str> {
    text: &'h H,
    at: usize,
    tokens: PhantomData<fn() -> T>,
}

impl<'h, T, H: ?Sized> Lexer<'h, T, H> {
    #[doc(hidden)]
    #[inline]
    pub const fn __new(text: &'h H) -> Self {
        Self { text, at: 0, tokens: PhantomData }
    }
}

impl<T: Token, H: ?Sized + Haystack> Iterator for Lexer<'_, T, H> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.bytes();
        while self.at < bytes.len() {
            let start = self.at;
            let Some((end, rule)) = T::KLEENE_LEXICON.longest(bytes, start) else {
                self.at = self.text.boundary_from(start + 1)?;
                return Some((Err(LexError), start..self.at));
            };
            self.at = end;
            if let Some(token) = T::kleene_token(rule) {
                return Some((Ok(token), start..end));
            }
        }
        None
    }
}

impl<T: Token, H: ?Sized + Haystack> FusedIterator for Lexer<'_, T, H> {}

impl<T, H: ?Sized> Clone for Lexer<'_, T, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T, H: ?Sized + Haystack> fmt::Debug for Lexer<'_, T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unread = Shown(self.text.part(self.at, self.text.bytes().len()));
        f.debug_struct("Lexer").field("at", &self.at).field("unread", &unread).finish()
    }
}
