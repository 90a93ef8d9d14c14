//! The part of a stream's text that its buffer holds.
//!
//! ```text
//! 0        start         at             limit        end         capacity
//! | gone   | history     | undecided    | cut short  | room      |
//!          | text                       |
//! ```
//!
//! The engines see only the *text*, and count their positions from its start. In a stream of `str` it is always UTF-8:
//! it stops before bytes that are not, and a new one starts after them. That is checked once, as bytes arrive, since to
//! check it for each token would be quadratic. So this file has an `unsafe` block, which rests on nothing outside this folder.

mod buffer;
mod validate;

pub use buffer::Buffer;

use crate::target::IS_LARGE;
use crate::utf8;
use core::hint::black_box;
use core::marker::PhantomData;
use core::ops::Range;
use kleene_format::cells::tail;
use validate::valid_len;

/// `str` or `[u8]`.
pub trait Content {
    const IS_UTF8: bool;

    /// The text of a window.
    fn text<'a>(view: &View<'a, Self>) -> &'a Self;
}

impl Content for [u8] {
    const IS_UTF8: bool = false;

    #[inline(always)]
    fn text<'a>(view: &View<'a, Self>) -> &'a Self {
        view.bytes()
    }
}

impl Content for str {
    const IS_UTF8: bool = true;

    #[inline(always)]
    #[allow(unsafe_code)]
    fn text<'a>(view: &View<'a, Self>) -> &'a Self {
        // SAFETY: `limit` only grows by `valid_len`, and `start` moves only together with it or to a character's first byte. No
        // byte before `end` is ever lent for writing, and a sealed `Buffer` does not change them by itself.
        unsafe { str::from_utf8_unchecked(view.bytes()) }
    }
}

/// What the engine of a stream needs of its window.
#[derive(Clone, Copy)]
pub struct Demands {
    /// So many characters are kept before what is undecided.
    pub history: usize,
    /// Whether it reads characters, so that one which is cut short must wait.
    pub decodes: bool,
}

/// Bytes that an engine cannot be given, or could not decide.
pub enum Loss {
    InvalidUtf8(Range<u64>),
    TooLong(Range<u64>),
}

pub struct Window<B, H: ?Sized> {
    buffer: B,
    /// It stands in for a buffer of no length, so that there is always room for a byte.
    spare: [u8; 1],
    marks: Marks,
    content: PhantomData<fn(&H)>,
}

#[derive(Clone, Copy)]
struct Marks {
    /// The place in the stream of the text's first byte.
    base: u64,
    /// This and `limit` are kept only for `str`.
    start: usize,
    /// It alone counts from `start`, since each token waits for it.
    at: usize,
    limit: usize,
    end: usize,
    is_finished: bool,
    /// Whether the buffer has failed to hold the history and one more character, so that no answer could be trusted.
    is_too_small: bool,
}

/// A window that is being read. Its text stays borrowed while its marks move.
pub struct View<'a, H: ?Sized> {
    buffer: &'a [u8],
    marks: &'a mut Marks,
    demands: Demands,
    content: PhantomData<fn(&H)>,
}

impl<B, H: ?Sized> Window<B, H> {
    #[inline(always)]
    pub const fn new(buffer: B) -> Self {
        let (is_finished, is_too_small) = (false, false);
        let marks = Marks { base: 0, start: 0, at: 0, limit: 0, end: 0, is_finished, is_too_small };
        Self { buffer, spare: [0], marks, content: PhantomData }
    }

    #[inline(always)]
    pub fn finish(&mut self) {
        self.marks.is_finished = true;
    }

    /// The bytes that have come, and have not been given out.
    pub fn undecided(&self) -> Range<u64> {
        let Marks { base, start, at, end, .. } = self.marks;
        base + at as u64..base + (end - start) as u64
    }
}

impl<B: Buffer, H: ?Sized + Content> Window<B, H> {
    #[inline(always)]
    fn parts(&mut self) -> (&mut [u8], &mut Marks) {
        let stored = self.buffer.stored_mut();
        (if stored.is_empty() { &mut self.spare } else { stored }, &mut self.marks)
    }

    #[inline(always)]
    pub fn view(&mut self, demands: Demands) -> View<'_, H> {
        let (buffer, marks) = self.parts();
        View { buffer, marks, demands, content: PhantomData }
    }

    /// Some bytes of the stream, if they are still held.
    pub fn get(&self, span: Range<u64>) -> Option<&[u8]> {
        let first = self.marks.base - self.marks.start as u64;
        let place = |offset: u64| usize::try_from(offset.checked_sub(first)?).ok();
        let buffer = Some(self.buffer.stored()).filter(|stored| !stored.is_empty());
        buffer
            .unwrap_or(&self.spare)
            .get(..self.marks.end)?
            .get(place(span.start)?..place(span.end)?)
    }

    /// The room after what has come.
    #[inline(always)]
    pub fn room(&mut self) -> &mut [u8] {
        match self.parts() {
            (_, Marks { is_finished: true, .. }) => &mut [],
            (buffer, marks) => buffer.get_mut(marks.end..).unwrap_or_default(),
        }
    }

    /// Whether so many bytes are more than there is room for.
    #[inline(always)]
    pub fn lacks_room_for(&mut self, count: usize) -> bool {
        let (buffer, marks) = self.parts();
        marks.end + count > buffer.len()
    }

    /// Whether to make room would move no more bytes than it frees, or there is none.
    #[inline]
    pub fn is_worth_moving(&mut self) -> bool {
        let given = self.marks.start + self.marks.at;
        given >= self.marks.end - given || self.room().is_empty()
    }

    /// Moves what must be kept to the front. First `forget` is given the text, and how much of that is to go.
    #[inline(always)]
    pub fn make_room(&mut self, demands: Demands, forget: impl FnOnce(&[u8], usize)) {
        let view = self.view(demands);
        let (text, start, dropped) = (view.bytes(), view.start(), view.needless());
        if start + dropped == 0 {
            return;
        }
        forget(text, dropped);
        let ((buffer, marks), gone) = (self.parts(), start + dropped);
        let held = buffer.get_mut(..marks.end).unwrap_or_default();
        if !IS_LARGE {
            // A `memmove` would take more flash than all the rest of this.
            for from in gone..held.len() {
                if let (Some(byte), Some(to)) = (held.get(from).copied(), held.get_mut(from - gone))
                {
                    *to = black_box(byte);
                }
            }
        } else if gone <= held.len() {
            held.copy_within(gone.., 0);
        }
        (marks.base, marks.at, marks.end) =
            (marks.base + dropped as u64, marks.at - dropped, marks.end - gone);
        if H::IS_UTF8 {
            (marks.start, marks.limit) = (0, marks.limit - gone);
        }
    }

    /// Copies in as much as there is room for, and says how much that is.
    #[inline(always)]
    pub fn feed(&mut self, piece: &[u8]) -> usize {
        let (buffer, marks) = self.parts();
        let before = marks.end;
        if marks.is_finished {
            return 0;
        } else if IS_LARGE {
            let room = buffer.get_mut(before..).unwrap_or_default();
            let count = room.len().min(piece.len());
            if let (Some(room), Some(piece)) = (room.get_mut(..count), piece.get(..count)) {
                room.copy_from_slice(piece);
                marks.end += count;
            }
        } else {
            // Likewise a `memcpy`, and most pieces are one byte.
            for &byte in piece {
                let Some(place) = buffer.get_mut(marks.end) else { break };
                (*place, marks.end) = (black_box(byte), marks.end + 1);
            }
        }
        if H::IS_UTF8 {
            marks.validate(buffer);
        }
        marks.end - before
    }

    /// So many bytes of the room have been written.
    #[inline(always)]
    pub fn filled(&mut self, count: usize) {
        self.marks.end += count.min(self.room().len());
        if H::IS_UTF8 {
            let (buffer, marks) = self.parts();
            marks.validate(buffer);
        }
    }
}

impl<B: Clone, H: ?Sized> Clone for Window<B, H> {
    fn clone(&self) -> Self {
        Self { buffer: self.buffer.clone(), ..*self }
    }
}

impl Marks {
    #[inline]
    fn validate(&mut self, buffer: &[u8]) {
        self.limit += valid_len(buffer.get(self.limit..self.end).unwrap_or_default());
    }
}

impl<'a, H: ?Sized + Content> View<'a, H> {
    #[inline(always)]
    fn start(&self) -> usize {
        if H::IS_UTF8 { self.marks.start } else { 0 }
    }

    #[inline(always)]
    fn limit(&self) -> usize {
        let Marks { limit, end, at, is_finished, .. } = *self.marks;
        if H::IS_UTF8 {
            return limit;
        } else if !self.demands.decodes || is_finished {
            return end;
        }
        let last = utf8::floor(self.buffer, end.saturating_sub(1));
        let is_cut = utf8::is_cut_short(self.buffer.get(last..end).unwrap_or_default());
        if is_cut { last.max(at) } else { end }
    }

    /// The text, as bytes.
    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        tail(self.buffer.get(..self.limit()).unwrap_or(self.buffer), self.start())
    }

    /// The position in the text up to which it has been given out.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.marks.at
    }

    /// The place in the stream of the text's first byte.
    #[inline(always)]
    pub fn offset(&self) -> u64 {
        self.marks.base
    }

    /// What follows the text.
    #[inline(always)]
    fn rest(&self) -> &'a [u8] {
        self.buffer.get(self.limit()..self.marks.end).unwrap_or_default()
    }

    /// Whether the text may go on.
    #[inline(always)]
    pub fn is_partial(&self) -> bool {
        !self.marks.is_finished
            && (!H::IS_UTF8 || self.rest().is_empty() || utf8::is_cut_short(self.rest()))
    }

    /// Whether an engine may be given the text.
    #[inline(always)]
    pub fn is_sound(&self) -> bool {
        !(self.can_be_too_small() && self.marks.is_too_small)
    }

    #[inline(always)]
    fn can_be_too_small(&self) -> bool {
        H::IS_UTF8 || self.demands.decodes || self.demands.history > 0
    }

    /// Gives out the text up to a position, and returns the span of that in the stream.
    #[inline(always)]
    pub fn give(&mut self, to: usize) -> Range<u64> {
        let Marks { base, at, .. } = *self.marks;
        self.marks.at = to;
        base + at as u64..base + to as u64
    }

    /// Gives out the next bytes whatever they are, if they have all come. Tells too whether a new text starts after them.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Option<(&'a [u8], bool)> {
        let taken = self.buffer.get(self.start() + self.at()..self.marks.end)?.get(..count)?;
        self.marks.at += count;
        let is_inside = || self.bytes().get(self.at()).copied().is_some_and(utf8::is_continuation);
        let breaks = H::IS_UTF8 && (self.at() > self.bytes().len() || is_inside());
        if breaks {
            self.start_text();
        }
        Some((taken, breaks))
    }

    fn start_text(&mut self) {
        let Marks { base, start, at, end, .. } = *self.marks;
        let start = end.min(start + at);
        *self.marks = Marks { base: base + at as u64, start, at: 0, limit: start, ..*self.marks };
        self.marks.validate(self.buffer);
    }

    /// How many of the text's first bytes are neither undecided nor history.
    #[inline(always)]
    fn needless(&self) -> usize {
        let (text, history) =
            (self.bytes(), if self.is_sound() { self.demands.history } else { 0 });
        let at = if H::IS_UTF8 { utf8::floor(text, self.at().min(text.len())) } else { self.at() };
        if history == 0 {
            return at;
        }
        (0..history).fold(at, |at, _| utf8::symbol_start(text, at.saturating_sub(1)))
    }

    /// For when the engine can decide nothing more: gives out what stands in its way, if more input would not help.
    /// After bytes that are not UTF-8, a new text starts.
    #[inline(always)]
    pub fn unblock(&mut self) -> Option<Loss> {
        let was_sound = self.is_sound();
        if was_sound {
            if H::IS_UTF8 && !self.is_partial() && !self.rest().is_empty() {
                let span = self.give(self.bytes().len() + invalid_len(self.rest()));
                self.start_text();
                return Some(Loss::InvalidUtf8(span));
            } else if self.marks.end < self.buffer.len()
                || self.marks.is_finished
                || self.start() + self.needless() > 0
            {
                return None;
            } else if !self.can_be_too_small() || self.at() < self.bytes().len() {
                return Some(Loss::TooLong(self.give(self.bytes().len())));
            }
            self.marks.is_too_small = true;
        }
        let span = self.give(self.marks.end - self.start());
        if H::IS_UTF8 {
            self.start_text();
        }
        // The first error is given even with no bytes, since it may stand for an empty match.
        (was_sound || !span.is_empty()).then_some(Loss::TooLong(span))
    }
}

/// The length of a sequence that is not UTF-8: a byte, or as much of a character as there is.
fn invalid_len(bytes: &[u8]) -> usize {
    let is_begun = |&len: &usize| bytes.get(..len).is_some_and(utf8::is_cut_short);
    (2..4).rfind(is_begun).unwrap_or(1)
}
