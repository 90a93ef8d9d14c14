//! Tokens out: literals and types.

use kleene_automata::expr::Text;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub(crate) fn literal(text: &Text) -> Literal {
    match text {
        Text::Str(text) => Literal::string(text),
        Text::Bytes(bytes) => Literal::byte_string(bytes),
    }
}

/// The type that a matcher reads.
pub(crate) fn haystack(bytes: bool) -> TokenStream {
    if bytes { quote!([::core::primitive::u8]) } else { quote!(::core::primitive::str) }
}

pub(crate) fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
