//! `regex_set!`.

use super::{MATCHER_SETTINGS, SEARCH_SETTINGS};
use crate::emit;
use crate::failure::Result;
use crate::headers::{Headers, by_vectors};
use crate::parse::{Session, Settings, more};
use crate::search::{self, Finder};
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Arena, CompiledSet, SearchTables};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::ParseStream;

/// The words of a bit for each pattern that plain `RegexSet` has.
const DEFAULT_WORDS: usize = 16;

/// The patterns and the options, unless they must wait for names.
pub(super) fn arguments(
    bytes: bool,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<(Vec<Expr>, Options)>> {
    let (mut exprs, mut settings, mut is_more) =
        (Vec::new(), Settings::new(&[SEARCH_SETTINGS, MATCHER_SETTINGS]), !input.is_empty());
    while is_more {
        if Settings::is_next(input) {
            settings.read_one(input)?;
        } else {
            exprs.extend(session.elements(input)?);
        }
        is_more = more(input)?;
    }
    Ok((!session.is_waiting_for_names()).then_some((exprs, Options { bytes, ..settings.options })))
}

pub(super) fn run(
    bytes: bool,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    let Some((exprs, options)) = arguments(bytes, input, session)? else { return Ok(None) };
    let arena = &Arena::default();
    let CompiledSet { patterns, members, tables } =
        match session.compiler(&options, arena).set(&exprs) {
            Ok(compiled) => compiled,
            Err(errors) => {
                session.fail_with(&errors);
                session
                    .compiler(&options, arena)
                    .set(&[])
                    .map_err(|errors| session.failure(&errors[0]))?
            }
        };
    // One error is enough: that of the pattern which needs most.
    let needs = tables.members.iter().map(SearchTables::stack_words).zip(members);
    if let Some((words, origin)) = needs.max_by_key(|need| need.0) {
        session.limit_stack(words, &options, session.place(origin));
    }
    let size = |vectors| tables.table_bytes(vectors);
    session.limit_tables(&size, &options, None);
    let (root, text, words) =
        (&session.root, emit::haystack(bytes), exprs.len().div_ceil(64).max(DEFAULT_WORDS));
    let private = quote!(#root::__private);
    let engines = Headers::block(session, &|headers| {
        let passes = tables.passes.iter().map(|pass| headers.expr(pass)).collect::<Vec<_>>();
        let members = tables.members.iter().map(|member| {
            search::lone_finder(root, (member, Finder::End), headers, search::ProgramForm::Bytes)
        });
        let (alone, table_bytes) = (
            tables.alone.iter().map(|pattern| pattern.index()),
            by_vectors(root, &|vectors| tables.table_bytes(vectors)),
        );
        quote!((
            &const {
                #private::search::SetFinder {
                    passes: &const { [#(#private::search::Pass::new(#passes.usable_by(#private::VECTORS))),*] },
                    members: &[#(#members),*],
                    alone: &[#(#alone),*],
                }
            },
            #table_bytes,
        ))
    });
    Ok(Some(quote!({
        const KLEENE_ENGINES: (&#private::search::SetFinder, ::core::primitive::usize) = #engines;
        const KLEENE_SET: #root::RegexSet<#words, #text> = #root::RegexSet::__new(KLEENE_ENGINES.0, &[#(#patterns),*], KLEENE_ENGINES.1);
        KLEENE_SET
    })))
}
