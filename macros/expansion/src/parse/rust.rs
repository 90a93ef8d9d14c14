//! The user's own expressions. `syn` finds where each ends, and its tokens are passed on untouched.
//!
//! `syn` is shown only the outermost tokens, with the brackets emptied. So a mistake inside a block is
//! rustc's to report, an editor can complete half-written code there, and depth costs no stack.

use crate::failure::{Place, Result};
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Token};

pub(crate) fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// The place of some tokens, unless there are none.
pub(crate) fn place(tokens: &impl ToTokens) -> Option<Place> {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next()?;
    Some(Place(first, spans.last().unwrap_or(first)))
}

/// Takes an expression. It has no tokens if there is none.
pub(crate) fn expression(input: ParseStream) -> Result<TokenStream> {
    Ok(take(input, |outline| outline.parse())?.0)
}

/// Takes the body of an arm, and tells whether a comma must follow it, as in a `match`.
pub(crate) fn arm_body(input: ParseStream) -> Result<(TokenStream, bool)> {
    let (tokens, outline) = take(input, Expr::parse_with_earlier_boundary_rule)?;
    Ok((tokens, !outline.as_ref().is_some_and(is_block_like)))
}

/// Takes the tokens up to the next comma.
pub(crate) fn until_comma(input: ParseStream) -> Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

/// Takes the tokens that `parse` takes of their outline. What `syn` cannot read may be newer Rust than it
/// knows, so that goes to rustc too, as far as the next comma.
fn take(
    input: ParseStream,
    parse: fn(ParseStream) -> syn::Result<Expr>,
) -> Result<(TokenStream, Option<Expr>)> {
    let outline = Vec::from_iter(before_arrow(input.cursor()).map(emptied));
    let read = |rest: ParseStream| Ok((parse(rest)?, rest.parse::<TokenStream>()?));
    let (len, expr) = match read.parse2(outline.iter().cloned().collect()) {
        Ok((expr, rest)) => (outline.len().saturating_sub(rest.into_iter().count()), Some(expr)),
        Err(_) => (outline.iter().take_while(|token| !is_punct(token, ',')).count(), None),
    };
    Ok(((0..len).map(|_| input.parse::<TokenTree>()).collect::<syn::Result<_>>()?, expr))
}

/// The tokens before the next `=>`, which no expression has outside brackets. Stopping there keeps the
/// work linear in the number of arms.
fn before_arrow(mut cursor: Cursor<'_>) -> impl Iterator<Item = TokenTree> {
    std::iter::from_fn(move || {
        let token;
        (token, cursor) = cursor.token_tree()?;
        let is_arrow = matches!(&token, TokenTree::Punct(first) if first.as_char() == '=' && first.spacing() == Spacing::Joint)
            && cursor.punct().is_some_and(|(second, _)| second.as_char() == '>');
        (!is_arrow).then_some(token)
    })
}

/// A token that can stand wherever this one can, with next to nothing in its brackets.
fn emptied(token: TokenTree) -> TokenTree {
    let TokenTree::Group(group) = token else { return token };
    let inside = match group.delimiter() {
        Delimiter::Parenthesis | Delimiter::Brace => TokenStream::new(),
        // An index, an attribute and a slice's type each need something.
        Delimiter::Bracket => quote!(x),
        // A `$fragment` of a user's macro arrives in invisible brackets.
        Delimiter::None => group.stream().into_iter().map(emptied).collect(),
    };
    Group::new(group.delimiter(), inside).into()
}

fn is_block_like(expr: &Expr) -> bool {
    match expr {
        Expr::Group(fragment) => is_block_like(&fragment.expr),
        Expr::Block(_) | Expr::Const(_) | Expr::Unsafe(_) | Expr::If(_) | Expr::Match(_) => true,
        Expr::ForLoop(_) | Expr::Loop(_) | Expr::While(_) => true,
        _ => false,
    }
}
