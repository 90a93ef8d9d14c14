//! Tokens in: arguments, as the compiler's expressions.

mod block;
mod conditions;
mod declarations;
mod expr;
mod file;
mod list;
mod machine;
mod names;
mod options;
pub(crate) mod rust;
mod session;
mod text;

pub(crate) use conditions::Conditions;
pub(crate) use options::{Setting, Settings};
pub(crate) use session::Session;
pub(crate) use text::text;

use crate::failure::{Failure, Place, Result};
use kleene_automata::error::Error;
use kleene_automata::limits::{Limit, MAX_NESTING};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{LitInt, Token};

/// Refuses brackets so deep that walking them by recursion, as `syn` does, could overflow the
/// stack.
pub(crate) fn check_nesting(tokens: TokenStream) -> Result<()> {
    let mut open = vec![tokens.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_NESTING => {
                return Err(too_deep(group.span_open()));
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => _ = open.pop(),
        }
    }
    Ok(())
}

fn too_deep(place: impl Into<Place>) -> Failure {
    Failure::new(place, Error::from(Limit::Nesting))
}

/// Parses all of `tokens`. An error at their end points at `end`.
pub(crate) fn whole<T>(
    tokens: TokenStream,
    end: proc_macro2::Span,
    parse: impl FnOnce(ParseStream) -> Result<T>,
) -> Result<T> {
    // `syn` takes the place of an unexpected end from the enclosing brackets.
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(end);
    let mut result = None;
    let outcome = (|input: ParseStream| {
        let inside;
        syn::parenthesized!(inside in input);
        let parsed = parse(&inside);
        result = Some(parsed.and_then(|parsed| {
            if inside.is_empty() {
                Ok(parsed)
            } else {
                Err(inside.error("unexpected token").into())
            }
        }));
        Ok(())
    })
    .parse2(TokenTree::Group(group).into());
    result.unwrap_or_else(|| {
        Err(outcome.err().map_or_else(|| Failure::new(end, "unexpected token"), Failure::from))
    })
}

/// Parses the inside of the next token, which must be in these brackets.
pub(crate) fn within<T>(
    input: ParseStream,
    delimiter: Delimiter,
    parse: impl FnOnce(ParseStream) -> Result<T>,
) -> Result<T> {
    match input.parse::<Option<TokenTree>>()? {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => {
            whole(group.stream(), group.span_close(), parse)
        }
        other => {
            let expected =
                if delimiter == Delimiter::Brace { "expected `{`" } else { "expected `(`" };
            Err(Failure::new(other.map_or(input.span(), |token| token.span()), expected))
        }
    }
}

/// Takes the comma before a further argument, and tells whether there is one.
pub(crate) fn more(input: ParseStream) -> Result<bool> {
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(!input.is_empty())
}

/// Takes the comma before an argument that must be there.
pub(crate) fn then(input: ParseStream, what: &str) -> Result<()> {
    if more(input)? { Ok(()) } else { Err(input.error(format!("expected {what}")).into()) }
}

/// Takes the next token if it is this word.
pub(crate) fn keyword(input: ParseStream, word: &str) -> bool {
    input
        .step(|cursor| {
            cursor.ident().filter(|(ident, _)| ident == word).ok_or_else(|| cursor.error(""))
        })
        .is_ok()
}

pub(crate) fn number<N: std::str::FromStr<Err: std::fmt::Display>>(
    input: ParseStream,
) -> Result<N> {
    Ok(input.parse::<LitInt>()?.base10_parse()?)
}

/// Outer attributes and doc comments, each as its bracketed part.
pub(crate) fn attributes(input: ParseStream) -> Result<Vec<Group>> {
    let mut attributes = Vec::new();
    while input.parse::<Option<Token![#]>>()?.is_some() {
        match input.parse()? {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                attributes.push(group)
            }
            other => return Err(Failure::new(other.span(), "expected `[`")),
        }
    }
    Ok(attributes)
}

/// Those that begin with this name.
pub(crate) fn attributes_named<'a>(attributes: &'a [Group], name: &str) -> Vec<&'a Group> {
    let has_name = |group: &&Group| {
        syn::buffer::TokenBuffer::new2(group.stream())
            .begin()
            .ident()
            .is_some_and(|first| first.0 == name)
    };
    attributes.iter().filter(has_name).collect()
}
