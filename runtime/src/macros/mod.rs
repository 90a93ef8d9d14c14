//! The public macros. Each passes `$crate` to the one procedural macro, so that its expansion finds
//! this crate under any name.

mod assertions;
mod conversions;
mod matchers;
mod over_bytes;
mod parsers;
