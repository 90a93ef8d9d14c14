//! The written forms of a language: `regex` patterns and course notation.

mod alternation;
pub(crate) mod compose;
pub(crate) mod ending;
mod excerpt;
mod flags;
mod fold;
mod leaves;
pub(crate) mod pattern;
#[cfg(test)]
mod tests;
pub(crate) mod textbook;
mod translate;
