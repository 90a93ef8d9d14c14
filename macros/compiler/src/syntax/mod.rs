//! The written forms of a language: `regex` patterns and course notation.

pub(crate) mod compose;
pub(crate) mod ending;
mod excerpt;
pub(crate) mod pattern;
pub(crate) mod textbook;
