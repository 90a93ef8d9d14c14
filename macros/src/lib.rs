//! The procedural macro behind the `kleene` crate. Use that crate: this one has no stable
//! interface.

#![forbid(unsafe_code)]

use kleene_expansion::{Target, expand};
use proc_macro::TokenStream;

/// What every public macro of `kleene` expands to on a large target. A procedural macro runs on the host and
/// cannot tell the target, so `kleene` picks one of these two.
#[doc(hidden)]
#[proc_macro]
pub fn expand_for_large(input: TokenStream) -> TokenStream {
    expand(input.into(), Target::Large).into()
}

/// What they expand to on a small target.
#[doc(hidden)]
#[proc_macro]
pub fn expand_for_small(input: TokenStream) -> TokenStream {
    expand(input.into(), Target::Small).into()
}
