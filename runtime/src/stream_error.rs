//! What a stream gives in place of an item.

use core::fmt;
use core::ops::Range;
use kleene_matchers::window::Loss;

/// Why some bytes of a stream are neither a token nor a piece. The stream goes on after them.
///
/// ```
/// use kleene::{Lex, StreamError};
///
/// kleene::lexer! { #[derive(Debug, PartialEq)] enum Token { Digit = "[0-9]" } }
/// let mut tokens = Token::stream([0; 16]);
/// tokens.feed(b"x\xFF1");
/// assert_eq!(tokens.next(), Some((Err(StreamError::NoToken), 0..1)));
/// assert_eq!(tokens.next(), Some((Err(StreamError::InvalidUtf8), 1..2)));
/// assert_eq!(tokens.next(), Some((Ok(Token::Digit), 2..3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StreamError {
    /// No rule of a lexer matches here, or one does and its token has no value.
    NoToken,
    /// The stream is of `str`, and these bytes are not UTF-8.
    InvalidUtf8,
    /// The buffer was full, and nothing in it was decided. If the token or the match goes on, its rest is this too.
    TooLong,
}

impl StreamError {
    #[inline(always)]
    pub(crate) fn of(loss: Loss) -> (Self, Range<u64>) {
        match loss {
            Loss::InvalidUtf8(span) => (Self::InvalidUtf8, span),
            Loss::TooLong(span) => (Self::TooLong, span),
        }
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoToken => "no token matches here",
            Self::InvalidUtf8 => "the text is not UTF-8 here",
            Self::TooLong => "the stream's buffer is too short to decide what is here",
        })
    }
}

impl core::error::Error for StreamError {}
