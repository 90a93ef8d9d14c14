//! What the macros of the `kleene` crate expand to. Use that crate: this one has no stable
//! interface.
//!
//! Tokens come in through `parse`, a `command` hands them to `kleene-engines` or
//! `kleene-languages`, and tokens go out.

#![forbid(unsafe_code)]

extern crate proc_macro;

mod code;
mod command;
mod definition;
mod emit;
mod failure;
mod field;
mod headers;
mod invocation;
mod named_field;
mod parse;
mod room;
mod search;
mod warning;

pub use invocation::expand;
pub use kleene_engines::Target;
