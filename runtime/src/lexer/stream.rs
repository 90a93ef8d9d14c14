//! The tokens of a stream.

use super::{Lex, Lexer, TablesOf, Tokens};
use crate::haystack::Haystack;
use crate::stream_error::StreamError;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use kleene_matchers::lexer::{Lexeme, Outlook, TokenPath};
use kleene_matchers::utf8;
use kleene_matchers::window::{Buffer, Demands, Loss, Window};

/// A token and its span, as a [`Lexer`] gives them.
type Item<T> = (Result<T, StreamError>, Range<u64>);

/// The tokens of a text that arrives in pieces, made by [`Lex::stream`].
///
/// They are those that a [`Lexer`] would find in the whole text, however that is cut. Each borrows from the buffer,
/// whatever the lifetime in `T` is.
///
/// ```
/// use kleene::Lex;
///
/// kleene::bytes::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Reply { Ok = b"OK\r\n", Signal { rssi: u8 } = br"\+CSQ: (?<rssi>\d+)\r\n" }
/// }
/// let mut replies = Reply::stream([0; 32]);
/// replies.feed(b"+CSQ: 1");
/// assert_eq!(replies.next(), None);
/// replies.feed(b"7\r\nOK\r\n");
/// assert_eq!(replies.next(), Some((Ok(Reply::Signal { rssi: 17 }), 0..10)));
/// assert_eq!(replies.next(), Some((Ok(Reply::Ok), 10..14)));
/// ```
#[must_use]
pub struct TokenStream<T, B, H: ?Sized = str> {
    window: Window<B, H>,
    path: TokenPath,
    tokens: PhantomData<fn() -> T>,
}

impl<T: Tokens<H>, B: Buffer, H: ?Sized + Haystack> TokenStream<T, B, H> {
    const DEMANDS: Demands = match <T::KleeneOf<'static>>::KLEENE_LEXICON.demands() {
        Some(demands) => demands,
        None => panic!(
            "this lexer cannot read a stream: a rule has a look-behind with no greatest length, \
            and a stream keeps only so much of its text. Bound that repeat, as in ` {{1,8}}` for ` +`"
        ),
    };

    /// As [`Lex::stream`], for a `static`.
    ///
    /// ```
    /// use kleene::bytes::TokenStream;
    /// use std::sync::Mutex;
    ///
    /// kleene::bytes::lexer! { enum Reply<'h> { Line(&'h [u8]) = b".*\n" } }
    /// static REPLIES: Mutex<TokenStream<Reply, [u8; 128]>> = Mutex::new(TokenStream::new([0; 128]));
    /// assert_eq!(REPLIES.lock().unwrap().feed(b"RING\n"), 5);
    /// ```
    #[inline(always)]
    pub const fn new(buffer: B) -> Self {
        let _ = Self::DEMANDS;
        Self { window: Window::new(buffer), path: TokenPath::NONE, tokens: PhantomData }
    }

    /// Copies in as much of `chunk` as fits, and says how much that is. After [`next`](Self::next) has given `None`
    /// there is room for a byte at least, until the stream is finished.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::lexer! { enum Token { Digit = "[0-9]" } }
    /// let mut tokens = Token::stream([0; 4]);
    /// assert_eq!(tokens.feed(b"123456"), 4);
    /// while tokens.next().is_some() {}
    /// assert_eq!(tokens.feed(b"56"), 2);
    /// ```
    #[inline]
    pub fn feed(&mut self, chunk: &[u8]) -> usize {
        if self.window.lacks_room_for(chunk.len()) {
            self.make_room();
        }
        self.window.feed(chunk)
    }

    /// Room to write the next bytes in, with no copy. Then tell [`filled`](Self::filled) how many there are.
    ///
    /// ```
    /// # use kleene::Lex;
    /// use std::io::Read;
    ///
    /// kleene::lexer! { enum Token { Digit = "[0-9]" } }
    /// let mut tokens = Token::stream([0; 16]);
    /// let count = (&b"12"[..]).read(tokens.space())?;
    /// tokens.filled(count);
    /// assert_eq!(tokens.next().unwrap().1, 0..1);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn space(&mut self) -> &mut [u8] {
        if self.window.is_worth_moving() {
            self.make_room();
        }
        self.window.room()
    }

    /// So many bytes of the [`space`](Self::space) have been written. A greater count means all of it.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::lexer! { enum Token { Digit = "[0-9]" } }
    /// let mut tokens = Token::stream([0; 16]);
    /// tokens.space()[0] = b'7';
    /// tokens.filled(1);
    /// assert!(tokens.next().is_some());
    /// ```
    #[inline]
    pub fn filled(&mut self, count: usize) {
        self.window.filled(count);
    }

    /// The text has ended, which decides all of it. The stream takes no more.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::lexer! { enum Token { Number = "[0-9]+" } }
    /// let mut tokens = Token::stream([0; 16]);
    /// tokens.feed(b"66");
    /// assert!(tokens.next().is_none());
    /// tokens.finish();
    /// assert_eq!(tokens.next().unwrap().1, 0..2);
    /// ```
    #[inline]
    pub fn finish(&mut self) {
        self.window.finish();
    }

    /// The next token and its span, as soon as no further input could change it. `None` means that it needs more, or has
    /// ended. A callback sees the text that the buffer holds, and its spans count from the start of that.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::lexer! { #[derive(Debug, PartialEq)] enum Token<'h> { Line(&'h str) = ".*\n" } }
    /// let mut tokens = Token::stream([0; 16]);
    /// tokens.feed(b"one\ntw");
    /// assert_eq!(tokens.next(), Some((Ok(Token::Line("one\n")), 0..4)));
    /// assert_eq!(tokens.next(), None);
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::should_implement_trait, reason = "its items borrow from it")]
    pub fn next(&mut self) -> Option<Item<T::KleeneOf<'_>>> {
        let (mut view, path) = (self.window.view(Self::DEMANDS), &mut self.path);
        let text = H::text(&view);
        while view.is_sound() {
            let (tables, start) = (TablesOf::<T::KleeneOf<'_>, H>::NEW, view.at());
            let (token, end) = match path.next(tables, text.bytes(), start, || view.is_partial()) {
                Outlook::Lexeme(Lexeme::Token { rule, end }) => {
                    let Some((token, end)) =
                        Lexer::token(text, (rule, start..end), view.is_partial())
                    else {
                        break;
                    };
                    (token.map(|token| token.map_err(|_| StreamError::NoToken)), end)
                }
                Outlook::Lexeme(Lexeme::Error) => {
                    let end = text.boundary_from(start + 1).unwrap_or(start + 1);
                    (Some(Err(StreamError::NoToken)), end)
                }
                Outlook::Lost(end) => {
                    // A DFA over bytes may die inside a character, which is then no part of the token.
                    let end = if H::IS_UTF8 { utf8::floor(text.bytes(), end) } else { end };
                    ((end > start).then_some(Err(StreamError::TooLong)), end)
                }
                Outlook::Lexeme(Lexeme::Unfinished) => break,
            };
            let span = view.give(end);
            if let Some(token) = token {
                return Some((token, span));
            }
        }
        let loss = view.unblock()?;
        match loss {
            Loss::InvalidUtf8(_) => path.shift::<TablesOf<T::KleeneOf<'_>, H>>(0),
            Loss::TooLong(_) => path.lose(),
        }
        let (error, span) = StreamError::of(loss);
        Some((Err(error), span))
    }

    /// The next `count` bytes as they are, or `None` until they have all come. They must fit in the buffer together,
    /// beside the text that anchors and look-behind need, so take a long payload in parts.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::bytes::lexer! { enum Reply { Data { len: usize } = br"\+IPD,(?<len>\d+):" } }
    /// let mut replies = Reply::stream([0; 16]);
    /// replies.feed(b"+IPD,3:\0\xFF");
    /// let Some((Ok(Reply::Data { len }), _)) = replies.next() else { unreachable!() };
    /// assert_eq!(replies.take(len), None);
    /// replies.feed(b"\n");
    /// assert_eq!(replies.take(len), Some(&b"\0\xFF\n"[..]));
    /// ```
    #[inline]
    pub fn take(&mut self, count: usize) -> Option<&[u8]> {
        let (taken, breaks_text) = self.window.view(Self::DEMANDS).take(count)?;
        if count > 0 {
            self.path.abandon();
        }
        if breaks_text {
            self.path.shift::<TablesOf<T::KleeneOf<'_>, H>>(0);
        }
        Some(taken)
    }

    /// The stream of another lexer, from the same place. Its anchors and look-behind see what the buffer still holds,
    /// which includes the last token unless more has been fed since.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::lexer! { enum Key { Name = "[a-z]+=" } }
    /// kleene::lexer! { enum Value { Text = ".*\n" } }
    ///
    /// let mut keys = Key::stream([0; 16]);
    /// keys.feed(b"sum=a=b\n");
    /// keys.next();
    /// assert_eq!(keys.morph::<Value>().next().unwrap().1, 4..8);
    /// ```
    #[inline(always)]
    pub fn morph<Other: Tokens<H>>(self) -> TokenStream<Other, B, H> {
        let _ = TokenStream::<Other, B, H>::DEMANDS;
        TokenStream { window: self.window, path: TokenPath::NONE, tokens: PhantomData }
    }

    /// The bytes in a span of the stream, if the buffer still holds them. It holds those of each item until more is fed.
    ///
    /// ```
    /// # use kleene::Lex;
    /// kleene::bytes::lexer! { enum Token { Digit = b"[0-9]" } }
    /// let mut tokens = Token::stream([0; 16]);
    /// tokens.feed(b"?");
    /// let (_, span) = tokens.next().unwrap();
    /// assert_eq!(tokens.get(span), Some(&b"?"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, span: Range<u64>) -> Option<&[u8]> {
        self.window.get(span)
    }

    fn make_room(&mut self) {
        let path = &mut self.path;
        self.window.make_room(Self::DEMANDS, |_, dropped| {
            path.shift::<TablesOf<T::KleeneOf<'static>, H>>(dropped);
        });
    }
}

impl<T, B: Clone, H: ?Sized> Clone for TokenStream<T, B, H> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), ..*self }
    }
}

impl<T, B, H: ?Sized> fmt::Debug for TokenStream<T, B, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let undecided = self.window.undecided();
        f.debug_struct("TokenStream").field("undecided", &undecided).finish_non_exhaustive()
    }
}
