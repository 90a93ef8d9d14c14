//! Writes what a plan chose as the headers of `kleene-format`, which the runtime reads in place.

mod around;
mod arrays;
mod byte_rows;
mod classes;
mod compact_program;
mod decoder;
mod dfa;
mod kernel;
mod layout;
mod lexer;
mod looks;
mod overlay;
mod packed_dfa;
mod packing;
mod pike_vm;
mod prefilter;
mod program;
mod search;
mod search_dfa;
mod sequence;
mod set;
mod shared;
mod streaming;
mod switch;
mod symbols;
mod tagged_dfa;
mod trie;

pub use arrays::size;
pub use kernel::DfaTables;
pub(crate) use lexer::write as write_lexer;
pub use search::SearchTables;
pub use set::SetTables;
pub use shared::{shared_arrays, shared_name};
pub use streaming::Rereading;
pub use switch::{SharedProgram, SwitchTables};
