//! `define!`: each name becomes a `macro_rules!` that hands over its definition.

use crate::definition::Definition;
use crate::failure::{Failure, Result};
use crate::parse::{Session, attributes};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Token, Visibility};

/// What stands before a definition's `=`.
struct Heading {
    attributes: Vec<Group>,
    visibility: Visibility,
    name: Ident,
}

pub(super) fn run(input: ParseStream, session: &mut Session) -> Result<Option<TokenStream>> {
    let mut headings = Vec::new();
    while !input.is_empty() {
        let heading = Heading {
            attributes: attributes(input)?,
            visibility: input.parse()?,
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
    // These have this crate's edition. In 2015, a `use` of them would start at the crate's root.
    let [module, hidden] = [format!("{serial:016x}"), format!("{}_{serial:016x}", name.unraw())]
        .map(|suffix| format_ident!("__kleene_{suffix}"));
    let (export, reach) = match visibility {
        Visibility::Public(_) => (quote!(#[doc(hidden)] #[macro_export]), quote!(pub)),
        _ => (TokenStream::new(), quote!(pub(crate))),
    };
    // A faulty definition is left empty, which its users take as already reported.
    let definition = definition.as_ref().map(Definition::to_tokens);
    // rustc spares a macro's own tokens the lint for an unused import, which may be forbidden here.
    let mut name = name.clone();
    name.set_span(Span::call_site().located_at(name.span()));
    quote! {
        mod #module {
            #export
            macro_rules! #hidden {
                ({ $($next:tt)* } $($rest:tt)*) => { $($next)*! { $($rest)* (#definition) } };
            }
            #reach use #hidden as definition;
        }
        #(# #attributes)*
        #[doc(inline)]
        #visibility use #module::definition as #name;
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
