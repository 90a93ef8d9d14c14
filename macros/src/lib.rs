//! The procedural macro behind the `kleene` crate. Use that crate: this one has no stable
//! interface.
//!
//! Tokens come in through `parse`, a `command` hands them to `kleene-compiler`, and tokens go out.

#![forbid(unsafe_code)]

mod command;
mod definition;
mod emit;
mod failure;
mod headers;
mod invocation;
mod parse;
mod warning;

/// Every public macro of `kleene` expands to this one.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    invocation::expand(input.into()).into()
}
