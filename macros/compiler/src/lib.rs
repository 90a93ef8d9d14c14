//! The automata theory behind the `kleene` crate. Use that crate: this one has no stable interface.
//!
//! Data flows one way, through modules named for its stages, and imports run against it:
//!
//! ```text
//! expr → syntax, machine → tree → nfa → classes → dfa → kernel, search → plan → tables → explain
//!                                                   └→ product → language → proof, convert, lexer
//! ```
//!
//! `driver` takes each matcher through them, and `alphabet` holds the symbols.

#![forbid(unsafe_code)]

mod alphabet;
mod arena;
mod classes;
mod context;
pub mod convert;
mod dfa;
mod driver;
mod engine;
mod error;
mod explain;
pub mod expr;
mod groups;
pub mod id;
mod intern;
mod kernel;
mod language;
mod lexer;
pub mod limits;
mod machine;
mod nfa;
mod options;
mod plan;
mod product;
mod proof;
mod search;
mod sort;
mod syntax;
mod tables;
mod tree;
mod work;

pub use arena::Arena;
pub use driver::{CompiledRegex, compile_dfa, compile_lexer, compile_regex};
pub use engine::{Engine, Role};
pub use error::{Error, Result};
pub use explain::explain;
pub use groups::{Field, GroupInfo};
pub use id::Origin;
pub use language::{check_definition, infer_bytes};
pub use lexer::Rule;
pub use options::Options;
pub use plan::ByTarget;
pub use proof::{Claim, prove};
pub use syntax::ending::ends_in_bare_space;
pub use tables::{DfaTables, LexerTables, SearchTables};
