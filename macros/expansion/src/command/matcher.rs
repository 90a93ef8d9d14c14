//! `dfa!`, `regex!`, `captures!` and `explain!`.

use super::{LANGUAGE_SETTINGS, MATCHER_SETTINGS, SEARCH_SETTINGS};
use crate::emit;
use crate::failure::{Place, Result};
use crate::headers::{Headers, by_vectors};
use crate::parse::{Session, Settings, rust, then};
use crate::search::{self, Binding};
use kleene_automata::groups::GroupInfo;
use kleene_engines::{Arena, CompiledRegex, DfaTables, explain};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::parse::ParseStream;

/// The groups that plain `Regex` holds.
pub(super) const DEFAULT_GROUPS: usize = 16;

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
    let (expr, mut settings) = (session.expr(input)?, Settings::new(&[allowed, MATCHER_SETTINGS]));
    let haystack =
        if kind == Matcher::Captures { Some(haystack(input, &mut settings)?) } else { None };
    settings.read_rest(input)?;
    if session.is_waiting_for_names() {
        return Ok(None);
    }
    settings.options.bytes = bytes;
    let (options, arena, place) =
        (&settings.options, &Arena::default(), session.place(expr.origin));
    let compiler = session.compiler(options, arena);
    if kind == Matcher::Dfa {
        let tables = compiler.dfa(&expr).map_err(|error| session.failure(&error))?;
        let size = |vectors| tables.table_bytes(vectors);
        session.limit_tables(&size, options, Some(place));
        return Ok(Some(dfa(&tables, bytes, session)));
    }
    let CompiledRegex { pattern, groups, mut tables } =
        compiler.regex(&expr).map_err(|error| session.failure(&error))?;
    search::limit(&[&tables], options, place, session);
    let root = &session.root;
    if kind == Matcher::Explain {
        return Ok(Some(by_vectors(root, &|vectors| explain(&tables, vectors, options))));
    }
    // Only a `Regex` that the user can name needs the usual capacity, or the tables of a stream.
    if haystack.is_some() {
        tables.streaming = None;
    }
    let capacity = groups.names.len().max(if haystack.is_some() { 1 } else { DEFAULT_GROUPS });
    let regex = search::regex(session, &tables, (&pattern, &groups), capacity, bytes);
    let Some(haystack) = haystack else { return Ok(Some(regex)) };
    if groups.fields.is_empty() && groups.names.len() > 1 {
        let message = "no group here has a name, and only named groups become fields\n\
            write `(?<year>..)` to read `.year`, or use `regex!(..).captures(..)` for groups by number";
        session.warn(expr.origin, message);
    }
    captures(&regex, &haystack, &groups, (bytes, &session.root), place).map(Some)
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

fn dfa(
    tables @ DfaTables { dfa, kernel, state_count }: &DfaTables,
    bytes: bool,
    session @ Session { root, .. }: &Session,
) -> TokenStream {
    let matcher = if bytes { quote!(#root::bytes::Dfa) } else { quote!(#root::Dfa) };
    Headers::block(session, &|headers| {
        let table_bytes = by_vectors(root, &|vectors| tables.table_bytes(vectors));
        let (dfa, kernel) = (headers.expr(dfa), kernel.as_ref().map(|kernel| headers.expr(kernel)));
        let kernel = emit::option(kernel.map(
            |kernel| quote!(&const { #root::__private::Kernel::new(KLEENE_HEADER, #kernel.usable_by(#root::__private::VECTORS)) }),
        ));
        quote! {
            const KLEENE_HEADER: &kleene_format::dfa::Dfa<'static> = &#dfa;
            const KLEENE_DFA: #matcher = #matcher::__new(
                &const { #root::__private::Stream::new(*KLEENE_HEADER) },
                #kernel,
                &#root::__private::DfaSizes { states: #state_count, table_bytes: #table_bytes },
            );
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
    for field in &groups.fields {
        let advice = "a field\nrename it to an identifier, or use `regex!` and `Captures::name`";
        let binding = Binding::new(field, &quote!(&'h #text), place, advice)?;
        let (value, Binding { mut name, of_type, .. }) =
            (binding.value(&found, &field.numbers), binding);
        name.set_span(Span::call_site());
        declarations.push(quote!(#name: #of_type));
        values.push(quote!(#name: #value));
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
