//! The loops that read Kleene's tables. Use the `kleene` crate: this one has no stable interface.
//!
//! It needs no macro, so a user's build compiles it beside them.
//!
//! An unoptimised frame has room for every temporary of all that is inlined into it. So a function that
//! is large, or is called from many places, is `inline(always)` only without `debug_assertions`. With them, the ways into a
//! search are compiled here, and so get this crate's `opt-level`.
//!
//! Vector code must be inlined to keep its CPU's instructions. So it is, unless this crate is `unoptimised`, and then it uses
//! `Vector::in_own_frame`. That is safe for the stack because `instances` keeps it out of an unoptimised user's crate.

#![no_std]
#![deny(unsafe_code)]
#![allow(missing_docs, reason = "an item is public only so that the `kleene` crate can use it")]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod around;
pub mod compact;
mod decoder;
mod hint;
#[cfg(all(debug_assertions, not(unoptimised)))]
pub mod instances;
pub mod kernel;
mod known_paths;
pub mod lexer;
mod reader;
pub mod search;
mod skip;
pub mod stream;
pub mod target;
mod tuning;
pub mod utf8;
#[cfg_attr(any(miri, not(all(target_arch = "x86_64", target_feature = "sse2"))), allow(dead_code))]
mod vector;
pub mod window;

pub use vector::VECTORS;
#[cfg(feature = "std")]
pub use vector::limit_vectors;
