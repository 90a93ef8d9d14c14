//! Cutting a text into tokens.

mod stream;

pub use stream::TokenStream;

use crate::haystack::{Haystack, Shown};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;
use kleene_matchers::lexer::{self, Lexeme, Lexicon, Memory, Needs, Tables};
use kleene_matchers::window::Buffer;

/// The tokens of a [`lexer!`](crate::lexer!), for a text of type `H` and lifetime `'h`. Only that macro
/// implements it.
///
/// ```
/// use kleene::{Lex, Lexer};
///
/// fn errors<'h, T: Lex<'h>>(lexer: Lexer<'h, T>) -> usize {
///     lexer.filter(|(token, _)| token.is_err()).count()
/// }
/// kleene::lexer! { enum Token<'h> { Word(&'h str) = r"\w+", _ = " " } }
/// assert_eq!(errors(Token::lex("what? now!")), 2);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the tokens of a lexer over `{H}`",
    note = "`lexer!` makes one over `str`, and `bytes::lexer!` one over `[u8]`"
)]
pub trait Lex<'h, H: ?Sized + Haystack = str>: Tokens<H> {
    /// The tables. The hidden names are unlike any that a variant will have.
    #[doc(hidden)]
    const KLEENE_LEXICON: &'static Lexicon;

    /// What a rule makes of the token that `lexer` is at, or `None` if it is skipped.
    #[doc(hidden)]
    fn kleene_token(rule: usize, lexer: &mut Lexer<'h, Self, H>) -> Option<Result<Self, LexError>>;

    /// The enum's own `lex`, for generic code.
    ///
    /// ```
    /// fn count<'h, T: kleene::Lex<'h, [u8]>>(data: &'h [u8]) -> usize {
    ///     T::lex(data).count()
    /// }
    /// kleene::bytes::lexer! { enum Token { Digits = b"[0-9]+", _ = b"," } }
    /// assert_eq!(count::<Token>(b"1,23"), 2);
    /// ```
    #[inline]
    fn lex(text: &'h H) -> Lexer<'h, Self, H> {
        Lexer::__new(text, false)
    }

    /// The enum's own `lex_partial`, for generic code.
    ///
    /// ```
    /// fn finished<'h, T: kleene::Lex<'h>>(text: &'h str) -> usize {
    ///     T::lex_partial(text).count()
    /// }
    /// kleene::lexer! { enum Token { Digits = "[0-9]+", _ = "," } }
    /// assert_eq!(finished::<Token>("1,23"), 1);
    /// ```
    #[inline]
    fn lex_partial(text: &'h H) -> Lexer<'h, Self, H> {
        Lexer::__new(text, true)
    }

    /// The tokens of a text that arrives in pieces. It keeps what is undecided in `buffer`, which should hold the longest
    /// token, what must be read after that to be sure of it, and what its rule looks back at.
    ///
    /// ```
    /// use kleene::Lex;
    ///
    /// kleene::lexer! { #[derive(Debug, PartialEq)] enum Token { Number(u32) = "[0-9]+", _ = "," } }
    /// let mut tokens = Token::stream([0; 16]);
    /// tokens.feed(b"1");
    /// tokens.feed(b"2,3");
    /// assert_eq!(tokens.next(), Some((Ok(Token::Number(12)), 0..2)));
    /// assert_eq!(tokens.next(), None);
    /// ```
    ///
    /// A look-behind with no greatest length would need all the text before, and so fails the build.
    ///
    /// ```compile_fail
    /// use kleene::Lex;
    ///
    /// kleene::lexer! { enum Token { Value = r"(?<== *)\w", Other = "(?s)." } }
    /// let tokens = Token::stream([0; 16]);
    /// ```
    #[inline(always)]
    fn stream<B: Buffer>(buffer: B) -> TokenStream<Self, B, H> {
        TokenStream::new(buffer)
    }
}

/// The enum of a lexer, whatever its lifetime. A stream lends each token for a lifetime of its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the tokens of a lexer over `{H}`",
    note = "`lexer!` makes one over `str`, and `bytes::lexer!` one over `[u8]`"
)]
pub trait Tokens<H: ?Sized + Haystack>: Sized {
    /// The same enum, for a text of this lifetime.
    type KleeneOf<'h>: Lex<'h, H>;
}

/// No rule of a lexer matches here, or one does and its token has no value.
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
    /// The span of the last token.
    start: usize,
    at: usize,
    is_partial: bool,
    /// Whether it is, and the lexer has stopped before an unfinished token.
    is_waiting: bool,
    memory: Memory,
    tokens: PhantomData<fn() -> T>,
}

impl<'h, T, H: ?Sized + Haystack> Lexer<'h, T, H> {
    #[doc(hidden)]
    #[inline(always)]
    pub const fn __new(text: &'h H, is_partial: bool) -> Self {
        Self {
            text,
            start: 0,
            at: 0,
            is_partial,
            is_waiting: false,
            memory: Memory::BLANK,
            tokens: PhantomData,
        }
    }

    /// Gives a callback the type of its argument, and keeps its token's start whatever it does.
    #[doc(hidden)]
    #[inline(always)]
    pub fn __call<V>(&mut self, callback: impl FnOnce(&mut Self) -> Option<V>) -> Option<V> {
        let Range { start, end } = self.span();
        let value = callback(self);
        self.start = start;
        self.is_waiting |= self.is_partial && self.at > end && self.at == self.text.bytes().len();
        value
    }

    /// The whole text.
    ///
    /// ```
    /// kleene::lexer! { enum Token { Word = r"\w+", _ = " " } }
    /// assert_eq!(Token::lex("two words").source(), "two words");
    /// ```
    #[inline]
    #[must_use]
    pub fn source(&self) -> &'h H {
        self.text
    }

    /// The span of the last token, or in a callback of its own. It is empty before the first token,
    /// and once the lexer has stopped.
    ///
    /// ```
    /// kleene::lexer! { enum Token { Word = r"\w+", _ = " " } }
    /// let mut lexer = Token::lex("two words");
    /// lexer.nth(1);
    /// assert_eq!(lexer.span(), 4..9);
    /// ```
    #[inline]
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    /// The text of [`span`](Self::span).
    ///
    /// ```
    /// kleene::lexer! { enum Token { Word = r"\w+", _ = " " } }
    /// let mut lexer = Token::lex("two words");
    /// lexer.next();
    /// assert_eq!(lexer.slice(), "two");
    /// ```
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'h H {
        self.text.part(self.start, self.at)
    }

    /// The text after [`span`](Self::span).
    ///
    /// ```
    /// kleene::lexer! { enum Token { Word = r"\w+", _ = " " } }
    /// let mut lexer = Token::lex_partial("two wor");
    /// assert_eq!(lexer.by_ref().count(), 1);
    /// assert_eq!(lexer.remainder(), "wor");
    /// ```
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'h H {
        self.text.part(self.at, self.text.bytes().len())
    }

    /// Takes so many more bytes into the token. It stops at the end of the text, and in a `str`
    /// finishes a character that it would split.
    ///
    /// ```
    /// kleene::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Token<'h> {
    ///         Counted(&'h str) = "[0-9]:" => |lexer| {
    ///             lexer.bump(lexer.slice()[..1].parse().ok()?);
    ///             Some(&lexer.slice()[2..])
    ///         },
    ///     }
    /// }
    /// assert_eq!(Token::lex("3:a:b").next(), Some((Ok(Token::Counted("a:b")), 0..5)));
    /// ```
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        // A token that is at the end already does not grow, but has asked to.
        self.is_waiting |= self.is_partial && bytes > 0 && self.at == self.text.bytes().len();
        let end = self.text.boundary_from(self.at.saturating_add(bytes));
        self.at = end.unwrap_or(self.text.bytes().len());
    }

    /// Another lexer, from the same place in the same text. It has this one's span, and is partial if
    /// this one is.
    ///
    /// ```
    /// kleene::lexer! { enum Key { Name = "[a-z]+=" } }
    /// kleene::lexer! { enum Value { Text = ".+" } }
    ///
    /// let mut keys = Key::lex("sum=a=b");
    /// keys.next();
    /// let mut values = keys.morph::<Value>();
    /// values.next();
    /// assert_eq!(values.slice(), "a=b");
    /// ```
    #[inline(always)]
    pub fn morph<Other: Lex<'h, H>>(self) -> Lexer<'h, Other, H> {
        Lexer { start: self.start, at: self.at, ..Lexer::__new(self.text, self.is_partial) }
    }
}

impl<'h, T: Lex<'h, H>, H: ?Sized + Haystack> Lexer<'h, T, H> {
    /// What a rule makes of a token unless it is skipped, and where that then ends. `None` if its callback needs more text.
    #[inline(always)]
    fn token(
        text: &'h H,
        (rule, span): (usize, Range<usize>),
        is_partial: bool,
    ) -> Option<(Option<Result<T, LexError>>, usize)> {
        let mut lexer = Self { start: span.start, at: span.end, ..Self::__new(text, is_partial) };
        let token = T::kleene_token(rule, &mut lexer);
        (!lexer.is_waiting).then_some((token, lexer.at))
    }
}

/// The tables of `T`, as a type.
struct TablesOf<'h, T, H: ?Sized>(PhantomData<Lexer<'h, T, H>>);

impl<T, H: ?Sized> TablesOf<'_, T, H> {
    const NEW: Self = Self(PhantomData);
}

impl<T, H: ?Sized> Clone for TablesOf<'_, T, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, H: ?Sized> Copy for TablesOf<'_, T, H> {}

impl<'h, T: Lex<'h, H>, H: ?Sized + Haystack> Tables for TablesOf<'h, T, H> {
    const NEEDS: Needs = T::KLEENE_LEXICON.needs();

    #[inline(always)]
    fn lexicon(&self) -> &Lexicon {
        T::KLEENE_LEXICON
    }
}

impl<'h, T: Lex<'h, H>, H: ?Sized + Haystack> Iterator for Lexer<'h, T, H> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        while self.at < self.text.bytes().len() && !(self.is_partial && self.is_waiting) {
            let (tables, is_partial) = (TablesOf::<T, H>::NEW, self.is_partial);
            let (bytes, start) = (self.text.bytes(), self.at);
            self.start = start;
            let token = match lexer::next(tables, bytes, start, is_partial, &mut self.memory) {
                Lexeme::Token { rule, end } => {
                    self.at = end;
                    T::kleene_token(rule, self)
                }
                Lexeme::Error => {
                    self.bump(1);
                    Some(Err(LexError))
                }
                Lexeme::Unfinished => {
                    self.is_waiting = true;
                    None
                }
            };
            if self.is_partial && self.is_waiting {
                self.at = start;
            } else if let Some(token) = token {
                return Some((token, self.span()));
            }
        }
        self.start = self.at;
        None
    }
}

impl<'h, T: Lex<'h, H>, H: ?Sized + Haystack> FusedIterator for Lexer<'h, T, H> {}

impl<T, H: ?Sized> Clone for Lexer<'_, T, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T, H: ?Sized + Haystack> fmt::Debug for Lexer<'_, T, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unread = Shown(self.remainder());
        f.debug_struct("Lexer").field("at", &self.at).field("unread", &unread).finish()
    }
}
