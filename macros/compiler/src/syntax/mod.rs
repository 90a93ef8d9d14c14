//! The written forms of a language: `regex` patterns and course notation.

pub(crate) mod compose;
mod excerpt;
mod flags;
mod fold;
mod leaves;
pub(crate) mod pattern;
pub(crate) mod textbook;
mod translate;
