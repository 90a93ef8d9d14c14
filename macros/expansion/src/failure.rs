//! Errors on their way to becoming `compile_error!`.

use kleene_automata::limits::MAX_MESSAGES;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// The first and the last token of something. Stable Rust cannot join two spans.
#[derive(Clone, Copy)]
pub(crate) struct Place(pub(crate) Span, pub(crate) Span);

#[derive(Clone)]
pub(crate) struct Failure {
    place: Place,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self(span, span)
    }
}

impl Failure {
    pub(crate) fn new(place: impl Into<Place>, message: impl ToString) -> Self {
        Self { place: place.into(), message: message.to_string() }
    }

    pub(crate) fn moved_to(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// rustc underlines from the invocation's first token to its last, so those carry the two
    /// spans. With the user's span, a path from `::core` would not resolve in edition 2015.
    pub(crate) fn to_tokens(&self) -> TokenStream {
        let Self { place: Place(first, last), message } = self;
        let mut tokens = quote_spanned!(*first=> compile_error!);
        tokens.extend(quote_spanned!(*last=> { #message }));
        tokens
    }

    /// An expression that fails the build if a constant evaluates it.
    pub(crate) fn to_panic(&self) -> TokenStream {
        let Self { place: Place(first, last), message } = self;
        let mut tokens = quote_spanned!(*first=> panic!);
        tokens.extend(quote_spanned!(*last=> ("{}", #message)));
        tokens
    }
}

/// The first few of `failures`. The last of those says if there are more.
pub(crate) fn report(failures: &[Failure]) -> TokenStream {
    let mut shown = failures[..failures.len().min(MAX_MESSAGES)].to_vec();
    if let Some(last) = shown.last_mut().filter(|_| failures.len() > MAX_MESSAGES) {
        last.message +=
            &format!("\nthis call has more errors than the {MAX_MESSAGES} that are shown");
    }
    shown.iter().map(Failure::to_tokens).collect()
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Self {
        Self::new(error.span(), error)
    }
}
