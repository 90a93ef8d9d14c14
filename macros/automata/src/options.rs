//! The options that follow a macro's expression.

use crate::limits::{DEFAULT_MAX_LENGTH, DEFAULT_MAX_STACK, DEFAULT_MAX_WORK};

/// What a macro was asked for, beside its expression.
#[derive(Clone, Debug)]
pub struct Options {
    /// Whether words are strings of bytes rather than of characters.
    pub bytes: bool,
    /// The letters of any textbook expression that names none of its own.
    pub alphabet: Option<String>,
    /// The most states in a DFA. The default depends on the macro.
    pub max_states: Option<usize>,
    /// The most units of work.
    pub max_work: u64,
    /// The most bytes of stack that a search may take.
    pub max_stack: usize,
    /// The most bytes in a matcher's tables, if there is a bound.
    pub max_table_bytes: Option<usize>,
    /// What a matcher is made for, if that was said.
    pub optimize: Option<Optimize>,
    /// The most characters in a derived text.
    pub max_length: usize,
    /// What a lexer's anchors see, if that was said.
    pub anchors: Option<Anchors>,
    /// Whether two of a lexer's rules may share words without one being a part of the other.
    pub allows_overlap: bool,
}

/// Which form of a matcher is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimize {
    /// The smallest.
    Size,
    /// The fastest.
    Speed,
}

/// What the anchors in a lexer's rule see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchors {
    /// The token's own text.
    Token,
    /// The whole text.
    Text,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            bytes: false,
            alphabet: None,
            max_states: None,
            max_work: DEFAULT_MAX_WORK,
            max_stack: DEFAULT_MAX_STACK,
            max_table_bytes: None,
            optimize: None,
            max_length: DEFAULT_MAX_LENGTH,
            anchors: None,
            allows_overlap: true,
        }
    }
}
