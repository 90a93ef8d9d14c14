//! The procedural macro behind the `kleene` crate. Use that crate: this one has no stable
//! interface.

#![forbid(unsafe_code)]

/// Every public macro of `kleene` expands to this one.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    kleene_expansion::expand(input.into()).into()
}
