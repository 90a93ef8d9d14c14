//! Tokens out: literals and tables.

use kleene_compiler::Section;
use kleene_compiler::expr::Text;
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

/// A byte string is the form that rustc handles fastest, and a `static` keeps it to one copy
/// however often a `const` matcher is used.
pub(crate) fn section(section: &Section, root: &TokenStream) -> TokenStream {
    let numbers = section.numbers.iter().map(|&number| Literal::u32_unsuffixed(number));
    let (len, data) = (section.data.len(), Literal::byte_string(&section.data));
    if len == 0 {
        return quote!(#root::__private::Section::new(&[#(#numbers),*], &[]));
    }
    quote!({
        static KLEENE_TABLE: #root::__private::Storage<#len> = #root::__private::Storage(*#data);
        #root::__private::Section::new(&[#(#numbers),*], &KLEENE_TABLE.0)
    })
}
