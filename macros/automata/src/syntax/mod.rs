//! The written forms of a language: `regex` patterns and course notation.

mod alternation;
pub mod compose;
pub mod ending;
mod excerpt;
mod flags;
pub mod fold;
mod leaves;
pub mod look_around;
pub mod pattern;
pub mod possessive;
pub mod seams;
#[cfg(test)]
mod tests;
pub mod textbook;
mod translate;
