//! The matches in a stream, and the text between them.

use super::{Captures, GroupNames, Regex};
use crate::haystack::{Haystack, Shown};
use crate::stream_error::StreamError;
use core::fmt;
use core::ops::Range;
use kleene_matchers::search::{Cursor, Finders, Span, Step, UNSET};
use kleene_matchers::window::{Buffer, Loss, Window};

/// A part of a stream's text. The pieces and the errors, put together, are all of it.
///
/// ```
/// use kleene::Piece;
///
/// let mut search = kleene::regex!("[0-9]+").stream([0; 16]);
/// search.feed(b"route 66,");
/// assert!(matches!(search.next(), Some(Ok(Piece::Between("route ")))));
/// assert!(matches!(search.next(), Some(Ok(Piece::Match(groups))) if &groups[0] == "66"));
/// ```
#[allow(clippy::large_enum_variant, reason = "there is no heap")]
pub enum Piece<'h, const N: usize = 16, H: ?Sized = str> {
    /// Text that is in no match. It is never empty, and the text between two matches may come as several.
    Between(&'h H),
    /// A match and its groups. Their ranges count from the stream's [`offset`](SearchStream::offset).
    Match(Captures<'h, N, H>),
}

/// A search of a text that arrives in pieces, made by [`Regex::stream`].
///
/// It finds the matches that [`Regex::captures_iter`] would find in the whole text, however that is cut.
///
/// ```
/// use kleene::Piece;
///
/// let (mut search, mut masked) = (kleene::regex!(r"\bpin \d+").stream([0; 64]), String::new());
/// for chunk in ["my p", "in 12", "34 is safe"] {
///     search.feed(chunk.as_bytes());
///     while let Some(piece) = search.next() {
///         masked += match piece? {
///             Piece::Between(text) => text,
///             Piece::Match(_) => "****",
///         };
///     }
/// }
/// assert_eq!(masked, "my **** is safe");
/// # Ok::<(), kleene::StreamError>(())
/// ```
#[must_use]
pub struct SearchStream<B, const N: usize = 16, H: ?Sized = str> {
    /// Only a `Regex` that no user can name has none.
    finders: Option<Finders>,
    groups: &'static GroupNames,
    window: Window<B, H>,
    cursor: Cursor,
    /// Those of the last match. They are found in place, so that a caller who reads only some pays for no copy.
    spans: [Span; N],
    offset: u64,
    span: Range<u64>,
}

impl<const N: usize, H: ?Sized + Haystack> Regex<N, H> {
    /// A search of a text that arrives in pieces. It keeps what is undecided in `buffer`, which should hold the longest
    /// match, what must be read after that to be sure of it, and a character on either side.
    ///
    /// ```
    /// use kleene::{Regex, SearchStream, regex};
    /// use std::sync::Mutex;
    ///
    /// const FAULT: Regex = regex!(r"fault \d+");
    /// static FAULTS: Mutex<SearchStream<[u8; 64]>> = Mutex::new(FAULT.stream([0; 64]));
    /// assert_eq!(FAULTS.lock().unwrap().feed(b"fault 7\n"), 8);
    /// ```
    #[inline(always)]
    pub const fn stream<B: Buffer>(&self, buffer: B) -> SearchStream<B, N, H> {
        let Self { ends, guard, starts, groups, stream, pattern, .. } = *self;
        let finders = match stream {
            Some(stream) => Some(Finders::new((ends, guard), (starts, groups), stream, H::IS_UTF8)),
            None => None,
        };
        let groups = pattern.groups;
        let window = Window::new(buffer);
        SearchStream {
            finders,
            groups,
            window,
            cursor: Cursor::NEW,
            spans: [[UNSET; 2]; N],
            offset: 0,
            span: 0..0,
        }
    }
}

impl<B: Buffer, const N: usize, H: ?Sized + Haystack> SearchStream<B, N, H> {
    /// Copies in as much of `chunk` as fits, and says how much that is. After [`next`](Self::next) has given `None`
    /// there is room for a byte at least, until the stream is finished.
    ///
    /// ```
    /// let mut search = kleene::regex!("x").stream([0; 4]);
    /// assert_eq!(search.feed(b"abcdef"), 4);
    /// while search.next().is_some() {}
    /// assert_eq!(search.feed(b"ef"), 2);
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
    /// use std::io::Read;
    ///
    /// let mut search = kleene::regex!("x").stream([0; 16]);
    /// let count = (&b"abc"[..]).read(search.space())?;
    /// search.filled(count);
    /// assert!(matches!(search.next(), Some(Ok(kleene::Piece::Between("abc")))));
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
    /// let mut search = kleene::regex!("x").stream([0; 16]);
    /// search.space()[0] = b'x';
    /// search.filled(1);
    /// assert!(matches!(search.next(), Some(Ok(kleene::Piece::Match(_)))));
    /// ```
    #[inline]
    pub fn filled(&mut self, count: usize) {
        self.window.filled(count);
    }

    /// The text has ended, which decides all of it. The stream takes no more.
    ///
    /// ```
    /// let mut search = kleene::regex!("[0-9]+").stream([0; 16]);
    /// search.feed(b"66");
    /// assert!(search.next().is_none());
    /// search.finish();
    /// assert!(matches!(search.next(), Some(Ok(kleene::Piece::Match(_)))));
    /// ```
    #[inline]
    pub fn finish(&mut self) {
        self.window.finish();
    }

    /// The next piece, as soon as no further input could change it. `None` means that it needs more, or has ended.
    ///
    /// ```
    /// let mut search = kleene::regex!("secret").stream([0; 16]);
    /// search.feed(b"a sec");
    /// assert!(matches!(search.next(), Some(Ok(kleene::Piece::Between("a ")))));
    /// assert!(search.next().is_none());
    /// ```
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::should_implement_trait, reason = "its items borrow from it")]
    pub fn next(&mut self) -> Option<Result<Piece<'_, N, H>, StreamError>> {
        let Self { finders, groups, window, cursor, spans, offset, span } = self;
        let finders = finders.as_ref()?;
        let mut view = window.view(finders.demands());
        let (text, at, is_partial) = (H::text(&view), view.at(), view.is_partial());
        while view.is_sound() {
            match cursor.step(finders, text.bytes(), at, is_partial) {
                Step::Between(end) => {
                    *span = view.give(end);
                    *offset = span.start;
                    return Some(Ok(Piece::Between(text.part(at, end))));
                }
                Step::Match(found @ [_, end]) => {
                    match spans.get_mut(..groups.names.len())? {
                        [_] => cursor.pass(),
                        used => {
                            used.fill([UNSET; 2]);
                            let slots = used.as_flattened_mut().get_mut(1..)?;
                            if cursor.tag(finders, (text.bytes(), is_partial), slots).is_none() {
                                break;
                            }
                        }
                    }
                    *spans.first_mut()? = found;
                    (*offset, *span) = (view.offset(), view.give(end));
                    return Some(Ok(Piece::Match(Captures::of(text, groups, *spans))));
                }
                Step::Lost(end) if end > at => {
                    *span = view.give(end);
                    *offset = span.start;
                    return Some(Err(StreamError::TooLong));
                }
                Step::Lost(_) => {}
                Step::Wait => break,
            }
        }
        let loss = view.unblock()?;
        match loss {
            Loss::InvalidUtf8(_) => *cursor = Cursor::NEW,
            Loss::TooLong(_) => cursor.lose(view.at()),
        }
        let (error, lost) = StreamError::of(loss);
        (*offset, *span) = (lost.start, lost);
        Some(Err(error))
    }

    /// The place in the stream that the last piece's ranges count from. For any other item, that is where it starts.
    ///
    /// ```
    /// let mut search = kleene::regex!("x").stream([0; 4]);
    /// search.feed(b"abcd");
    /// while search.next().is_some() {}
    /// search.feed(b"xy");
    /// let Some(Ok(kleene::Piece::Match(groups))) = search.next() else { unreachable!() };
    /// let start = groups.get(0).unwrap().start();
    /// assert_eq!(search.offset() + start as u64, 4);
    /// ```
    #[inline]
    #[must_use]
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The bytes of the stream that the last piece or error covers.
    ///
    /// ```
    /// let mut search = kleene::regex!("x").stream([0; 16]);
    /// search.feed(b"x\xE2\x82!");
    /// search.next();
    /// assert!(matches!(search.next(), Some(Err(kleene::StreamError::InvalidUtf8))));
    /// assert_eq!(search.span(), 1..3);
    /// ```
    #[inline]
    #[must_use]
    pub fn span(&self) -> Range<u64> {
        self.span.clone()
    }

    /// The bytes in a span of the stream, if the buffer still holds them. It holds those of each item until more is fed.
    ///
    /// ```
    /// let mut search = kleene::regex!("x").stream([0; 16]);
    /// search.feed(b"\xFF");
    /// assert!(search.next().unwrap().is_err());
    /// assert_eq!(search.get(search.span()), Some(&b"\xFF"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, span: Range<u64>) -> Option<&[u8]> {
        self.window.get(span)
    }

    fn make_room(&mut self) {
        let Self { finders: Some(finders), window, cursor, .. } = self else {
            return;
        };
        window.make_room(finders.demands(), |text, dropped| cursor.forget(finders, text, dropped));
    }
}

impl<B: Clone, const N: usize, H: ?Sized> Clone for SearchStream<B, N, H> {
    fn clone(&self) -> Self {
        Self { window: self.window.clone(), span: self.span.clone(), ..*self }
    }
}

impl<B, const N: usize, H: ?Sized> fmt::Debug for SearchStream<B, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let undecided = self.window.undecided();
        f.debug_struct("SearchStream").field("undecided", &undecided).finish_non_exhaustive()
    }
}

impl<const N: usize, H: ?Sized> Clone for Piece<'_, N, H> {
    fn clone(&self) -> Self {
        match self {
            Self::Between(text) => Self::Between(text),
            Self::Match(groups) => Self::Match(groups.clone()),
        }
    }
}

impl<const N: usize, H: ?Sized + Haystack> fmt::Debug for Piece<'_, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Between(text) => f.debug_tuple("Between").field(&Shown(*text)).finish(),
            Self::Match(groups) => f.debug_tuple("Match").field(groups).finish(),
        }
    }
}
