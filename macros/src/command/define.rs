//! `define!`: each name becomes a `macro_rules!` that hands over its definition.

use crate::emit;
use crate::failure::{Failure, Result};
use crate::parse::{Session, attribute_name, attributes, visibility};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use syn::Token;
use syn::parse::ParseStream;

struct Definition {
    attributes: Vec<Group>,
    visibility: Vec<TokenTree>,
    name: Ident,
}

pub(super) fn run(input: ParseStream, session: &mut Session) -> Result<Option<TokenStream>> {
    let mut definitions = Vec::new();
    while !input.is_empty() {
        let definition = Definition {
            attributes: attributes(input)?,
            visibility: visibility(input)?,
            name: input.parse()?,
        };
        let (mut end, mut body) = (input.parse::<Token![=]>()?.span, TokenStream::new());
        while !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
            end = input.span();
            body.extend([input.parse::<TokenTree>()?]);
        }
        let name = &definition.name;
        if !session.declare(name.to_string(), body, end) {
            let advice =
                "rename one, or put definitions under different `cfg`s in blocks of their own";
            session
                .failures
                .push(Failure::new(name.span(), format!("`{name}` is defined twice\n{advice}")));
        } else {
            definitions.push(definition);
        }
    }
    let mut bodies = Vec::new();
    for (number, Definition { name, .. }) in definitions.iter().enumerate() {
        // A faulty definition is left empty, which its users take as already reported.
        bodies.push(
            session
                .local(number, name.span().into(), 0)?
                .map(|language| emit::expr(&language.expr)),
        );
    }
    session.uses_faulty_definition = false;
    Ok((!session.is_waiting_for_names())
        .then(|| definitions.iter().zip(bodies).map(emit_definition).collect()))
}

fn emit_definition(
    (Definition { attributes, visibility, name }, body): (&Definition, Option<TokenStream>),
) -> TokenStream {
    // Only a macro at the crate's root can be public, so each needs a name that no other has there.
    // rustc expands a crate in a fixed order, so the count is the same in every build.
    static EARLIER: AtomicUsize = AtomicUsize::new(0);
    let (export, hidden) = if visibility.len() == 1 {
        let mut hasher = DefaultHasher::new();
        (body.as_ref().map(TokenStream::to_string), EARLIER.fetch_add(1, Ordering::Relaxed))
            .hash(&mut hasher);
        (
            quote!(#[doc(hidden)] #[macro_export]),
            format_ident!("__kleene_{}_{:016x}", name, hasher.finish()),
        )
    } else {
        (TokenStream::new(), format_ident!("__kleene_{}", name))
    };
    let named = |wanted| {
        attributes
            .iter()
            .filter(move |attribute| attribute_name(attribute).is_some_and(|name| name == wanted))
    };
    let conditions = named("cfg");
    quote! {
        #(# #conditions)*
        #export
        #[allow(unused_macros)]
        macro_rules! #hidden {
            ({ $($next:tt)* } $($rest:tt)*) => { $($next)*! { $($rest)* (#body) } };
        }
        #(# #attributes)*
        #[allow(unused_imports)]
        #[doc(inline)]
        #(#visibility)* use #hidden as #name;
    }
}
