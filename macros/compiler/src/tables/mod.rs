//! Writes what a plan chose as the headers of `kleene-format`, which the runtime reads in place.

mod arrays;
mod bit_parallel;
mod classes;
mod dfa;
mod kernel;
mod layout;
mod lexer;
mod looks;
mod pike_vm;
mod prefilter;
mod search;
mod search_dfa;
mod symbols;
mod tagged_dfa;

pub use kernel::DfaTables;
pub use lexer::LexerTables;
pub use search::SearchTables;
