//! `define!`: each name becomes a `macro_rules!` that hands over its definition.

use crate::definition::Definition;
use crate::failure::{Failure, Result};
use crate::parse::{Session, attributes, visibility};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use syn::Token;
use syn::parse::ParseStream;

/// What stands before a definition's `=`.
struct Heading {
    attributes: Vec<Group>,
    visibility: Vec<TokenTree>,
    name: Ident,
}

pub(super) fn run(input: ParseStream, session: &mut Session) -> Result<Option<TokenStream>> {
    let mut headings = Vec::new();
    while !input.is_empty() {
        let heading = Heading {
            attributes: attributes(input)?,
            visibility: visibility(input)?,
            name: input.parse()?,
        };
        let (body, end) = body(input)?;
        if !session.conditions.enable(&heading.attributes) {
            continue;
        }
        let name = &heading.name;
        if session.declare(name.to_string(), body, end) {
            headings.push(heading);
        } else {
            let advice = "rename one, or give them `cfg`s that exclude each other";
            let message = format!("`{name}` is defined twice\n{advice}");
            session.failures.push(Failure::new(name.span(), message));
        }
    }
    if session.conditions.are_open() {
        return Ok(None);
    }
    let definitions = session.read_block();
    Ok((!session.is_waiting_for_names())
        .then(|| headings.iter().zip(definitions).map(emit_name).collect()))
}

/// The tokens between `=` and `;`, and the span of the last.
fn body(input: ParseStream) -> Result<(TokenStream, Span)> {
    let (mut end, mut body) = (input.parse::<Token![=]>()?.span, TokenStream::new());
    while !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
        end = input.span();
        body.extend([input.parse::<TokenTree>()?]);
    }
    Ok((body, end))
}

/// The macro has a module to itself. There it is not local to a function, which would trip a lint,
/// and it is not among the macros that rustc walks past to resolve each later one.
fn emit_name(
    (Heading { attributes, visibility, name }, definition): (&Heading, Option<Definition>),
) -> TokenStream {
    let serial = serial(definition.as_ref());
    let (module, hidden) =
        (format_ident!("__kleene_{serial:016x}"), format_ident!("__kleene_{}_{serial:016x}", name));
    let (export, reach) = match visibility.len() {
        1 => (quote!(#[doc(hidden)] #[macro_export]), quote!(pub)),
        _ => (TokenStream::new(), quote!(pub(crate))),
    };
    // A faulty definition is left empty, which its users take as already reported.
    let definition = definition.as_ref().map(Definition::to_tokens);
    quote! {
        mod #module {
            #export
            macro_rules! #hidden {
                ({ $($next:tt)* } $($rest:tt)*) => { $($next)*! { $($rest)* (#definition) } };
            }
            #reach use #hidden as definition;
        }
        #(# #attributes)*
        #[allow(unused_imports)]
        #[doc(inline)]
        #(#visibility)* use #module::definition as #name;
    }
}

/// Only a macro at the crate's root can be public, so each needs a name that no other has there.
/// rustc expands a crate in a fixed order, so the count is the same in every build.
fn serial(definition: Option<&Definition>) -> u64 {
    static EARLIER: AtomicUsize = AtomicUsize::new(0);
    let mut hasher = DefaultHasher::new();
    (definition, EARLIER.fetch_add(1, Ordering::Relaxed)).hash(&mut hasher);
    hasher.finish()
}
