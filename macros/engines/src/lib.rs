//! The plans and tables of matchers. Use the `kleene` crate: this one has no stable interface.
//!
//! A [`Compiler`] takes the patterns of each macro through the stages:
//!
//! ```text
//! kleene-automata, kleene-languages → kernel, search → plan → tables → explain
//! ```

#![forbid(unsafe_code)]

mod arena;
mod cycles;
mod driver;
mod engine;
mod explain;
mod kernel;
mod long_paths;
mod overrides;
mod plan;
mod reach;
mod search;
mod tables;
mod tuning;

pub use arena::Arena;
pub use driver::{
    CompiledLexer, CompiledRegex, CompiledSet, Compiler, Scope, Template, TokenGroups,
};
pub use engine::{Engine, Role};
pub use explain::explain;
pub use overrides::Overrides;
pub use plan::{Profile, Target};
pub use tables::{
    DfaTables, Rereading, SearchTables, SetTables, SharedProgram, SwitchTables, shared_arrays,
    shared_name, size,
};
