//! `dfa!`, `regex!`, `captures!` and `explain!`.

use super::LANGUAGE_SETTINGS;
use crate::emit;
use crate::failure::{Failure, Place, Result};
use crate::headers::Headers;
use crate::parse::{Session, Setting, Settings, then};
use kleene_compiler::{
    Arena, ByTarget, CompiledRegex, DfaTables, Field, SearchTables, compile_dfa, compile_regex,
    explain,
};
use kleene_format::vectors::Vectors;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Token;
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
    let allowed = if kind == Matcher::Dfa {
        LANGUAGE_SETTINGS
    } else {
        &[Setting::MaxStates, Setting::MaxWork, Setting::MaxStack]
    };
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
            &compile_dfa(&expr, &settings.options, arena).map_err(failure)?,
            bytes,
            root,
        )));
    }
    let tables = compile_regex(&expr, &settings.options, arena).map_err(failure)?;
    if kind == Matcher::Explain {
        let [large, small] = [&tables.tables.large, &tables.tables.small]
            .map(|own| by_vectors(root, &|vectors| explain(own, vectors, &settings.options)));
        return Ok(Some(quote!(#root::__private::by_target! { { #large } { #small } })));
    }
    let regex = regex(&tables, bytes, root);
    let Some(haystack) = haystack else { return Ok(Some(regex)) };
    captures(&regex, &haystack, &tables.groups.fields, bytes, session.place(expr.origin)).map(Some)
}

/// The Rust expression to search, which ends where the options begin. They may also come before it.
fn haystack(input: ParseStream, settings: &mut Settings) -> Result<TokenStream> {
    then(input, "the text to search")?;
    while Settings::is_next(input) {
        settings.read_one(input)?;
        then(input, "the text to search")?;
    }
    let is_at_end = || {
        let ahead = input.fork();
        ahead.is_empty()
            || (ahead.parse::<Token![,]>().is_ok()
                && (ahead.is_empty() || Settings::is_next(&ahead)))
    };
    let mut tokens = TokenStream::new();
    while !is_at_end() {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

/// The value for the target being built.
fn by_vectors<T: ToTokens>(root: &TokenStream, value: &dyn Fn(Vectors) -> T) -> TokenStream {
    let values = Vectors::ALL.map(value);
    quote!(const { [#(#values),*][#root::__private::VECTORS as ::core::primitive::usize] })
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

fn regex(
    CompiledRegex { pattern, groups, tables }: &CompiledRegex,
    bytes: bool,
    root: &TokenStream,
) -> TokenStream {
    let (capacity, haystack) = (groups.names.len().max(DEFAULT_GROUPS), emit::haystack(bytes));
    let names = groups.names.iter().map(|name| emit::option(name.as_deref()));
    let (static_len, private) = (emit::option(groups.static_len), quote!(#root::__private));
    let groups = quote!(&#private::GroupNames { names: &[#(#names),*], static_len: #static_len });
    Headers::by_target(root, tables, &|tables @ SearchTables { search, .. }, headers| {
        let table_bytes = by_vectors(root, &|vectors| tables.table_bytes(vectors));
        let (span_words, group_words) = (search.span_scratch_words(), search.group_scratch_words());
        let guard = match search.can_overrun {
            true => quote!(const { #private::OverrunGuard::new(KLEENE_HEADER) }),
            false => emit::option(None::<usize>),
        };
        let search = headers.expr(search);
        quote! {
            const KLEENE_HEADER: &kleene_format::search::Search<'static> = &#search.usable_by(#private::VECTORS);
            const KLEENE_SYMBOLS: &kleene_format::symbols::Symbols<'static> = &{ KLEENE_HEADER.symbols };
            const KLEENE_REGEX: #root::Regex<#capacity, #haystack> = #root::Regex::__new(
                &const { #private::EndFinder::new(KLEENE_HEADER, KLEENE_SYMBOLS, #private::Scratch::on_stack::<#span_words>()) },
                &#guard,
                &const { #private::StartFinder::new(KLEENE_HEADER, KLEENE_SYMBOLS, #private::Scratch::on_stack::<#span_words>()) },
                &const { #private::GroupFinder::new(KLEENE_HEADER, KLEENE_SYMBOLS, #private::Scratch::on_stack::<#group_words>()) },
                &#private::Pattern { text: #pattern, groups: #groups, table_bytes: #table_bytes },
            );
            KLEENE_REGEX
        }
    })
}

fn captures(
    regex: &TokenStream,
    haystack: &TokenStream,
    fields: &[Field],
    bytes: bool,
    place: Place,
) -> Result<TokenStream> {
    let (text, groups) = (emit::haystack(bytes), Ident::new("__kleene_groups", Span::mixed_site()));
    let (mut declarations, mut values) = (Vec::new(), Vec::new());
    for field @ Field { number, is_certain, .. } in fields {
        if !field.is_identifier() {
            let message = format!(
                "the group name {:?} cannot be a field\nrename it to an identifier, or use `regex!` and `Captures::name`",
                field.name
            );
            return Err(Failure::new(place, message));
        }
        let name = Ident::new_raw(&field.name, Span::call_site());
        declarations.push(if *is_certain {
            quote!(#name: &'h #text)
        } else {
            quote!(#name: ::core::option::Option<&'h #text>)
        });
        values.push(if *is_certain {
            quote!(#name: #groups.__certain(#number))
        } else {
            quote!(#name: #groups.__optional(#number))
        });
    }
    let lifetime = (!fields.is_empty()).then(|| quote!(<'h>));
    // Allowing a lint is itself an error where it is forbidden, so this is done only if it is
    // needed.
    let allow =
        fields.iter().any(|field| !field.is_snake_case()).then(|| quote!(#[allow(non_snake_case)]));
    Ok(quote!(::core::option::Option::map((#regex).captures(#haystack), |#groups| {
        #allow
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        struct Fields #lifetime { #(pub #declarations),* }
        Fields { #(#values),* }
    })))
}
