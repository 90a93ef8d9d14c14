//! The automata theory behind the `kleene` crate. Use that crate: this one has no stable interface.
//!
//! Data flows one way, through modules named for its stages:
//!
//! ```text
//! expr → syntax, machine → tree → nfa → dfa → tables
//!                                   ├→ proof    └→ convert
//!                                   └→ search → tables
//! ```
//!
//! `language` gives an expression its meaning, and `alphabet` holds the symbols and their classes.

#![forbid(unsafe_code)]

mod alphabet;
mod context;
pub mod convert;
mod dfa;
mod error;
pub mod expr;
mod groups;
pub mod id;
mod intern;
mod language;
mod lexer;
pub mod limits;
mod machine;
mod nfa;
mod options;
mod proof;
mod search;
mod sort;
mod syntax;
mod tables;
mod tree;

pub use error::{Error, Result};
pub use groups::{Field, Groups};
pub use id::Origin;
pub use language::{check_definition, infer_bytes};
pub use lexer::Rule;
pub use options::Options;
pub use proof::{Claim, prove};
pub use syntax::ending::ends_in_bare_space;
pub use tables::{DfaTables, RegexTables, Section, compile_dfa, compile_lexer, compile_regex};
