//! Matching input that arrives in pieces.

use core::fmt;
use kleene_matchers::stream::{Progress, Stream};

/// A match in progress, fed a byte or a chunk at a time. Made by [`Dfa::start`](crate::Dfa::start).
///
/// The verdict is the same however the input is cut, even inside a UTF-8 character. A `Run` takes
/// four words at most, and can be made in a `static`.
///
/// ```
/// use kleene::{dfa, Status};
///
/// let mut run = dfa!("[0-9]{3}-[0-9]{4}").start();
/// run.feed(b"555-01");
/// assert_eq!(run.status(), Status::Incomplete);
/// run.feed(b"23");
/// assert_eq!(run.status(), Status::Match);
/// run.push(b'4');
/// assert_eq!(run.status(), Status::Rejected);
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Run {
    stream: &'static Stream,
    progress: Progress,
}

/// What a [`Run`] can say of its input so far.
///
/// ```
/// use kleene::{dfa, Status};
///
/// assert_eq!(dfa!("a*").start().status(), Status::Match);
/// assert_eq!(dfa!("a+").start().status(), Status::Incomplete);
/// assert_eq!(dfa!("a" & "b").start().status(), Status::Rejected);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// The input matches as it is. More may still follow.
    Match,
    /// The input does not match, but some continuation would.
    Incomplete,
    /// No continuation can match. For a `str` automaton, that includes invalid UTF-8.
    Rejected,
}

impl Run {
    #[inline(always)]
    pub(super) const fn new(stream: &'static Stream) -> Self {
        Self { stream, progress: stream.start() }
    }

    /// Reads one byte.
    ///
    /// ```
    /// let mut run = kleene::dfa!("é").start();
    /// run.push(0xC3);
    /// run.push(0xA9);
    /// assert_eq!(run.status(), kleene::Status::Match);
    /// ```
    #[inline]
    pub const fn push(&mut self, byte: u8) {
        self.stream.push(&mut self.progress, byte);
    }

    /// Reads a chunk, which may begin or end inside a character.
    ///
    /// ```
    /// let mut run = kleene::dfa!("(?:ab)+").start();
    /// run.feed(b"aba");
    /// run.feed(b"b");
    /// assert_eq!(run.status(), kleene::Status::Match);
    /// ```
    #[inline]
    pub const fn feed(&mut self, mut chunk: &[u8]) {
        // A local copy stays in registers.
        let mut run = *self;
        while let [byte, ref rest @ ..] = *chunk
            && !run.progress.is_dead()
        {
            run.push(byte);
            chunk = rest;
        }
        *self = run;
    }

    /// The verdict on all that has been read.
    ///
    /// ```
    /// let mut run = kleene::dfa!("OK").start();
    /// run.push(b'N');
    /// assert_eq!(run.status(), kleene::Status::Rejected);
    /// ```
    #[inline]
    #[must_use]
    pub const fn status(&self) -> Status {
        if self.progress.is_dead() {
            Status::Rejected
        } else if self.stream.accepts(&self.progress) {
            Status::Match
        } else {
            Status::Incomplete
        }
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("status", &self.status()).finish_non_exhaustive()
    }
}
