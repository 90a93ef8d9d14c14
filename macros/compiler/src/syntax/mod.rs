//! The written forms of a language: `regex` patterns and course notation.

pub(crate) mod compose;
mod excerpt;
pub(crate) mod pattern;
pub(crate) mod textbook;
