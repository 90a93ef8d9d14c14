//! The plans and tables of matchers. Use the `kleene` crate: this one has no stable interface.
//!
//! ```text
//! kernel, search → plan → tables → explain → driver
//! ```

#![forbid(unsafe_code)]
#![allow(
    missing_docs,
    reason = "an item is public only so that the compiler's other crates can use it"
)]

mod cycles;
pub mod driver;
pub mod explain;
mod kernel;
pub mod plan;
mod reach;
mod search;
pub mod tables;
