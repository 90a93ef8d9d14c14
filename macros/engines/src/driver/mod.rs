//! One function for each macro, which takes its patterns through the stages in turn.

mod compiler;
mod search;
mod tokens;
mod whole;

pub use compiler::Compiler;
pub use search::{CompiledRegex, CompiledSet, Scope, Template};
pub use tokens::TokenGroups;
pub use whole::CompiledLexer;
