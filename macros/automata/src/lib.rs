//! Patterns, NFAs and DFAs. Use the `kleene` crate: this one has no stable interface.
//!
//! ```text
//! expr → syntax, machine → tree → nfa → classes → dfa → around → lexer
//! ```

#![forbid(unsafe_code)]
#![allow(
    missing_docs,
    clippy::len_without_is_empty,
    clippy::new_without_default,
    reason = "an item is public only so that the compiler's other crates can use it"
)]

pub mod alphabet;
pub mod around;
pub mod classes;
pub mod context;
pub mod dfa;
pub mod error;
pub mod expr;
pub mod flag_setting;
pub mod groups;
pub mod id;
pub mod intern;
pub mod lexer;
pub mod limits;
pub mod lookalike;
pub mod machine;
pub mod nfa;
pub mod numeral;
pub mod options;
pub mod sort;
pub mod syntax;
pub mod tree;
pub mod work;
