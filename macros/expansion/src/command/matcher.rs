//! `dfa!`, `regex!`, `captures!` and `explain!`.

use super::{LANGUAGE_SETTINGS, SEARCH_SETTINGS};
use crate::emit;
use crate::failure::{Place, Result};
use crate::headers::{Headers, by_vectors};
use crate::parse::{Session, Settings, rust, then};
use crate::search::{self, Binding};
use kleene_automata::groups::{Field, GroupInfo};
use kleene_engines::{Arena, ByTarget, CompiledRegex, Compiler, DfaTables, explain};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::parse::ParseStream;

/// The groups that plain `Regex` holds.
const DEFAULT_GROUPS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Matcher {
    Dfa,
    Regex,
    Captures,
    Explain,
}

pub(super) fn run(
    kind: Matcher,
    bytes: bool,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    let allowed = if kind == Matcher::Dfa { LANGUAGE_SETTINGS } else { SEARCH_SETTINGS };
    let (expr, mut settings) = (session.expr(input)?, Settings::new(&[allowed]));
    let haystack =
        if kind == Matcher::Captures { Some(haystack(input, &mut settings)?) } else { None };
    settings.read_rest(input)?;
    if session.is_waiting_for_names() {
        return Ok(None);
    }
    settings.options.bytes = bytes;
    let (root, failure, arena) =
        (&session.root, |error| session.failure(&error), &Arena::default());
    if kind == Matcher::Dfa {
        return Ok(Some(dfa(
            &Compiler::new(&settings.options, arena).dfa(&expr).map_err(failure)?,
            bytes,
            root,
        )));
    }
    let CompiledRegex { pattern, groups, tables } =
        Compiler::new(&settings.options, arena).regex(&expr).map_err(failure)?;
    if kind == Matcher::Explain {
        let [large, small] = [&tables.large, &tables.small]
            .map(|tables| by_vectors(root, &|vectors| explain(tables, vectors, &settings.options)));
        return Ok(Some(quote!(#root::__private::by_target! { { #large } { #small } })));
    }
    let regex = search::regex(
        root,
        &tables,
        (&pattern, &groups),
        groups.names.len().max(DEFAULT_GROUPS),
        bytes,
    );
    let Some(haystack) = haystack else { return Ok(Some(regex)) };
    if groups.fields.is_empty() && groups.names.len() > 1 {
        let message = "no group here has a name, and only named groups become fields\n\
            write `(?<year>..)` to read `.year`, or use `regex!(..).captures(..)` for groups by number";
        session.warn(expr.origin, message);
    }
    captures(&regex, &haystack, &groups, (bytes, &session.root), session.place(expr.origin))
        .map(Some)
}

/// The Rust expression to search. Options may come before it.
fn haystack(input: ParseStream, settings: &mut Settings) -> Result<TokenStream> {
    then(input, "the text to search")?;
    while Settings::is_next(input) {
        settings.read_one(input)?;
        then(input, "the text to search")?;
    }
    rust::expression(input)
}

fn dfa(tables: &ByTarget<DfaTables>, bytes: bool, root: &TokenStream) -> TokenStream {
    let matcher = if bytes { quote!(#root::bytes::Dfa) } else { quote!(#root::Dfa) };
    Headers::by_target(root, tables, &|tables @ DfaTables { dfa, kernel }, headers| {
        let table_bytes = by_vectors(root, &|vectors| tables.table_bytes(vectors));
        let (dfa, kernel) = (headers.expr(dfa), kernel.as_ref().map(|kernel| headers.expr(kernel)));
        let kernel = emit::option(kernel.map(
            |kernel| quote!(&const { #root::__private::Kernel::new(KLEENE_HEADER, #kernel.usable_by(#root::__private::VECTORS)) }),
        ));
        quote! {
            const KLEENE_HEADER: &kleene_format::dfa::Dfa<'static> = &kleene_format::dfa::Dfa { table_bytes: #table_bytes, ..#dfa };
            const KLEENE_DFA: #matcher = #matcher::__new(&const { #root::__private::Stream::new(*KLEENE_HEADER) }, #kernel);
            KLEENE_DFA
        }
    })
}

fn captures(
    regex: &TokenStream,
    haystack: &TokenStream,
    groups: &GroupInfo,
    (bytes, root): (bool, &TokenStream),
    place: Place,
) -> Result<TokenStream> {
    let (text, found) = (emit::haystack(bytes), Ident::new("__kleene_groups", Span::mixed_site()));
    let (mut declarations, mut values) = (Vec::new(), Vec::new());
    for field @ Field { number, .. } in &groups.fields {
        let advice = "a field\nrename it to an identifier, or use `regex!` and `Captures::name`";
        let Binding { mut name, of_type, getter } =
            Binding::new(field, &quote!(&'h #text), place, advice)?;
        name.set_span(Span::call_site());
        declarations.push(quote!(#name: #of_type));
        values.push(quote!(#name: #found.#getter(#number)));
    }
    let allow = search::allow_any_case(&groups.fields);
    let value = match declarations[..] {
        [] => quote!(#root::__private::OnlyNamedGroupsAreFields),
        _ => quote! {
            #allow
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
            struct Fields<'h> { #(pub #declarations),* }
            Fields { #(#values),* }
        },
    };
    Ok(quote!(::core::option::Option::map((#regex).captures(#haystack), |#found| { #value })))
}
