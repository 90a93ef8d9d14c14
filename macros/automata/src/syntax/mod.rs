//! The written forms of a language: `regex` patterns and course notation.

mod alternation;
pub mod compose;
pub mod ending;
mod excerpt;
mod flags;
pub mod fold;
mod leaves;
pub mod look_around;
pub(crate) mod namesakes;
pub mod pattern;
mod pcre;
pub mod possessive;
mod refused;
pub mod seams;
#[cfg(test)]
mod tests;
pub mod textbook;
pub(crate) mod translate;
