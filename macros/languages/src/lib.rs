//! Operations on languages, proofs and conversions. Use the `kleene` crate: this one has no stable interface.
//!
//! ```text
//! product → language → context_free → proof, convert, lexer, switch
//! ```

#![forbid(unsafe_code)]
#![allow(
    missing_docs,
    reason = "an item is public only so that the compiler's other crates can use it"
)]

mod context_free;
pub mod convert;
pub mod language;
pub mod lexer;
mod product;
pub mod proof;
pub mod switch;
