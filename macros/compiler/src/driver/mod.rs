//! One function for each macro that makes a matcher, which takes it through the stages in turn.
//! Those of the assertions are in `proof`, and those of the conversions in `convert`.

mod dfa;
mod regex;

pub use dfa::{compile_dfa, compile_lexer};
pub use regex::{CompiledRegex, compile_regex};
