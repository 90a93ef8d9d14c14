//! Warnings on their way to rustc. A stable macro has none of its own, so each is the use of a
//! deprecated item.

use crate::failure::Place;
use kleene_automata::id::Origin;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// Legal code that probably does not mean what its author thinks.
#[derive(PartialEq)]
pub(crate) struct Warning {
    pub(crate) origin: Origin,
    pub(crate) message: String,
}

impl Warning {
    /// An item that leaves no name and no code behind. rustc underlines the last segment of a path,
    /// so the warning points at the first token of `place`.
    pub(crate) fn to_tokens(&self, Place(first, _): Place) -> TokenStream {
        let (message, name) = (&self.message, quote_spanned!(first=> KleeneWarning));
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                struct #name;
                let _ = #name;
            };
        }
    }
}
