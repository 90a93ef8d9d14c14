//! Matching input that arrives in pieces.

use core::fmt;
use kleene_format::dfa::{DEAD, Encoding};
use kleene_matchers::compact::Table;
use kleene_matchers::utf8;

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
    table: &'static Table,
    state: usize,
    /// Inside a character: where its bytes so far lead in the trie, the last of them, and how many
    /// are to come.
    node: u16,
    previous: u8,
    missing: u8,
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
    pub(super) const fn new(table: &'static Table) -> Self {
        Self { table, state: table.start, node: 0, previous: 0, missing: 0 }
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
        let table = self.table;
        self.state =
            if matches!(table.encoding, Encoding::Bytes) || (byte < 0x80 && self.missing == 0) {
                table.step(self.state, table.classes.of_byte(byte))
            } else {
                self.push_wide(byte)
            };
    }

    /// The state after a byte that is, or should be, part of a non-ASCII character.
    #[inline]
    const fn push_wide(&mut self, byte: u8) -> usize {
        let (table, node) = (self.table, if self.missing == 0 { 0 } else { self.node as usize });
        let unread = match self.missing {
            0 => utf8::length(byte) as u8,
            missing if utf8::may_follow(self.previous, byte) => missing,
            _ => 0,
        };
        if unread == 0 {
            return DEAD;
        }
        (self.previous, self.missing) = (byte, unread - 1);
        if matches!(table.encoding, Encoding::Uniform) {
            return table.step(self.state, table.classes.of_byte(byte));
        }
        if self.missing == 0 {
            return table.step(self.state, table.classes.in_leaf(node, byte));
        }
        self.node = table.classes.child(node, byte) as u16;
        if table.may_survive(self.state, self.node as usize, self.missing == 1) {
            self.state
        } else {
            DEAD
        }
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
            && run.state != DEAD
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
        if self.state == DEAD {
            Status::Rejected
        } else if self.missing == 0 && self.table.accepts(self.state) {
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
