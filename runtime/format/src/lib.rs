//! The format of Kleene's tables. Use the `kleene` crate: this one has no stable interface.
//!
//! A table is a *header* of named fields, some of which are arrays of bytes. The compiler builds a
//! header, a macro writes it out as a Rust expression, and the runtime is handed the same type. So
//! nothing is parsed, and a field that one side lacks is a type error.
//!
//! Each header has a `check`, which the runtime calls while the user's crate builds. It holds the
//! lengths of the arrays to the other fields. Records packed inside an array have their `pack` and
//! `unpack` side by side.

#![no_std]
#![forbid(unsafe_code)]

#[macro_use]
mod describe;

pub mod around;
pub mod attempts;
pub mod byte_map;
pub mod cells;
pub mod classes;
pub mod compact_program;
pub mod decoder;
pub mod dfa;
pub mod grams;
pub mod kernel;
pub mod layout;
pub mod lexer;
pub mod looks;
pub mod mask;
pub mod packed_dfa;
pub mod pike_vm;
pub mod prefilter;
pub mod program;
pub mod search;
pub mod search_dfa;
pub mod sequence;
pub mod set;
pub mod streaming;
pub mod symbols;
pub mod tagged_dfa;
pub mod target;
pub mod transitions;
pub mod vectors;

pub use describe::{Describe, Value};

/// For emitted headers, since the user's crate may have no prelude.
pub use core::option::Option::{None, Some};
