//! What the compiler says when it cannot go on.

use crate::id::Origin;
use crate::limits::{Limit, MAX_MESSAGES};
use std::fmt;

/// A result whose error is for the macro's user.
pub type Result<T> = std::result::Result<T, Error>;

/// A mistake in the input, a false claim, or a limit reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// What is wrong and what to do about it, in one or more lines.
    pub message: String,
    /// The offending place, if it is narrower than the whole input.
    pub origin: Option<Origin>,
    /// The limit that stopped the work, if that was the cause.
    pub limit: Option<Limit>,
}

impl Error {
    pub fn at(origin: Origin, message: impl Into<String>) -> Self {
        Self { message: message.into(), origin: Some(origin), limit: None }
    }

    /// One whose place is left to the caller.
    pub fn unplaced(message: impl Into<String>) -> Self {
        Self { message: message.into(), origin: None, limit: None }
    }

    /// Places an error that has no place yet.
    #[must_use]
    pub fn or_at(mut self, origin: Origin) -> Self {
        self.origin.get_or_insert(origin);
        self
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self { message: limit.to_string(), origin: None, limit: Some(limit) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Whether to stop looking for errors: the last was a limit, which the next item may take as long to
/// reach, or there are more than will be shown.
pub fn is_enough(errors: &[Error]) -> bool {
    errors.len() > MAX_MESSAGES || errors.last().is_some_and(|last| last.limit.is_some())
}
