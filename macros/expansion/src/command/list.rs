//! `regex_list!`.

use super::matcher::DEFAULT_GROUPS;
use super::set::arguments;
use crate::failure::Result;
use crate::parse::Session;
use crate::{emit, search};
use kleene_automata::error::is_enough;
use kleene_automata::expr::Expr;
use kleene_engines::{Arena, CompiledRegex};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::ParseStream;

pub(super) fn run(
    bytes: bool,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    let Some((exprs, options)) = arguments(bytes, input, session)? else { return Ok(None) };
    let (arena, mut all, mut errors) = (&Arena::default(), Vec::new(), Vec::new());
    for expr in &exprs {
        match session.compiler(&options, arena).regex(expr) {
            Ok(compiled) => all.push(compiled),
            Err(error) => errors.push(error),
        }
        if is_enough(&errors) {
            break;
        }
    }
    let (len, haystack) = (exprs.len(), emit::haystack(bytes));
    let capacity = all.iter().map(|one| one.groups.names.len()).fold(DEFAULT_GROUPS, usize::max);
    let regex = |CompiledRegex { pattern, groups, tables }: &CompiledRegex, session: &Session| {
        search::regex(session, tables, (pattern, groups), capacity, bytes)
    };
    if !errors.is_empty() {
        session.fail_with(&errors);
        // It has the right length, so that its uses give no further errors.
        let empty = session.compiler(&Default::default(), arena).regex(&Expr::pattern(""));
        let empty = regex(&empty.map_err(|error| session.failure(&error))?, session);
        return Ok(Some(quote!([#empty; #len])));
    }
    // The error for too much stack goes to the pattern that needs most.
    let hungriest = all.iter().zip(&exprs).max_by_key(|(one, _)| one.tables.stack_words());
    if let Some((_, expr)) = hungriest {
        let searches = Vec::from_iter(all.iter().map(|one| &one.tables));
        search::limit(&searches, &options, session.place(expr.origin), session);
    }
    let (root, elements) = (&session.root, all.iter().map(|one| regex(one, session)));
    Ok(Some(quote!({
        const KLEENE_LIST: [#root::Regex<#capacity, #haystack>; #len] = [#(#elements),*];
        KLEENE_LIST
    })))
}
