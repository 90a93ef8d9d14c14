//! Pieces of the user's own Rust. They are passed on unread, so only their ends are found here.

use crate::failure::{Place, Result};
use kleene_compiler::collect::PushAll;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::quote;
use syn::Token;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;

pub(crate) fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// Whether `token` is the `>` of `->` or `=>`.
fn ends_arrow(before: &[TokenTree], token: &TokenTree) -> bool {
    let begins = |last: &TokenTree| matches!(last, TokenTree::Punct(own) if own.spacing() == Spacing::Joint && "-=".contains(own.as_char()));
    is_punct(token, '>') && before.last().is_some_and(begins)
}

/// The place of some tokens.
pub(crate) fn place(tokens: &[TokenTree]) -> Option<Place> {
    Some(Place(tokens.first()?.span(), tokens.last()?.span()))
}

/// Takes tokens up to a comma that is in no angle brackets, or up to a `>` that closes none.
pub(crate) fn until_comma(input: ParseStream) -> Result<Vec<TokenTree>> {
    let (mut tokens, mut depth) = (Vec::new(), 0);
    while let Some((token, _)) = input.cursor().token_tree() {
        let closes = is_punct(&token, '>') && !ends_arrow(&tokens, &token);
        if depth == 0 && (closes || is_punct(&token, ',')) {
            break;
        }
        depth = depth + usize::from(is_punct(&token, '<')) - usize::from(closes);
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}

/// Takes an expression, which ends at a comma unless that is in a type or among a closure's parameters.
pub(crate) fn expression(input: ParseStream) -> Result<Vec<TokenTree>> {
    let (mut tokens, mut depth) = (Vec::<TokenTree>::new(), 0);
    // Whether an operand may begin here, and whether this is in a type or in parameters.
    let (mut is_at_operand, mut is_in_type, mut is_in_parameters) = (true, false, false);
    while let Some((token, _)) = input.cursor().token_tree() {
        let was_at_operand = std::mem::replace(&mut is_at_operand, false);
        let follows = |wanted| matches!(tokens.last(), Some(TokenTree::Punct(last)) if last.as_char() == wanted && last.spacing() == Spacing::Joint);
        match &token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if depth == 0 && !is_in_parameters => break,
                '|' if is_in_parameters => (is_in_parameters, is_at_operand) = (false, true),
                '|' if was_at_operand && !follows('|') => is_in_parameters = true,
                '<' if depth > 0 || is_in_type || (was_at_operand && !follows('<')) => depth += 1,
                '>' if ends_arrow(&tokens, &token) => is_in_type = true,
                '>' if depth > 0 => depth -= 1,
                '?' => {}
                other => {
                    is_at_operand = true;
                    is_in_type &= depth > 0 || ":&'".contains(other);
                }
            },
            TokenTree::Ident(word) => {
                let word = word.to_string();
                is_at_operand = ["move", "return", "break", "if", "match", "in"].contains(&&*word);
                is_in_type |= word == "as";
            }
            TokenTree::Group(group) => {
                is_in_type &= depth > 0 || group.delimiter() != Delimiter::Brace
            }
            TokenTree::Literal(_) => {}
        }
        tokens.push(input.parse()?);
    }
    Ok(tokens)
}

/// Takes the body of an arm, which needs no comma after it if it ends in a block as a statement may.
pub(crate) fn arm_body(input: ParseStream) -> Result<Vec<TokenTree>> {
    let (ahead, mut tokens) = (input.fork(), Vec::new());
    let begins_block = match ahead.cursor().token_tree() {
        Some((TokenTree::Ident(word), _)) => {
            ["if", "match", "loop", "while", "for", "unsafe", "const"].iter().any(|own| word == own)
        }
        Some((token, _)) => is_punct(&token, '\'') || is_block(&token),
        None => false,
    };
    while begins_block && !ahead.is_empty() && !ahead.peek(Token![,]) {
        tokens.push(ahead.parse()?);
        // What follows the braces of a pattern or of an operand cannot begin an arm.
        let goes_on = match ahead.cursor().token_tree() {
            Some((TokenTree::Ident(word), _)) => ["else", "in", "as"].iter().any(|own| word == own),
            Some((TokenTree::Punct(punct), _)) => {
                !"!:".contains(punct.as_char()) || ahead.peek(Token![!=])
            }
            Some((token, _)) => is_block(&token),
            None => false,
        };
        if tokens.last().is_some_and(is_block) && !goes_on {
            input.advance_to(&ahead);
            return Ok(tokens);
        }
    }
    expression(input)
}

/// Whether it is in braces, as a `$block` of a user's macro is too.
pub(crate) fn is_block(token: &TokenTree) -> bool {
    matches!(&visible(std::slice::from_ref(token))[..], [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace)
}

/// The tokens inside any invisible brackets, in which a `$fragment` of a user's macro arrives.
pub(crate) fn visible(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                flat.push_all(visible(&Vec::from_iter(group.stream())));
            }
            other => flat.push(other.clone()),
        }
    }
    flat
}

/// What is in an item's angle brackets.
#[derive(Default)]
pub(crate) struct Generics(pub(crate) Vec<Vec<TokenTree>>);

impl Generics {
    pub(crate) fn read(input: ParseStream) -> Result<Self> {
        let mut parameters = Vec::new();
        if input.parse::<Option<Token![<]>>()?.is_some() {
            while input.parse::<Option<Token![>]>>()?.is_none() {
                let parameter = visible(&until_comma(input)?);
                if parameter.is_empty() {
                    return Err(input.error("expected a lifetime, as in `<'h>`").into());
                }
                parameters.push(parameter);
                input.parse::<Option<Token![,]>>()?;
            }
        }
        Ok(Self(parameters))
    }

    /// The first parameter, if it is a lifetime.
    pub(crate) fn lifetime(&self) -> Option<&[TokenTree]> {
        self.0.first().filter(|own| is_punct(&own[0], '\''))?.get(..2)
    }

    /// The first parameter that is not that.
    pub(crate) fn unwanted(&self) -> Option<Place> {
        place(self.0.get(usize::from(self.lifetime().is_some()))?)
    }

    /// The parameters, each followed by a comma.
    pub(crate) fn declared(&self) -> TokenStream {
        self.0.iter().map(|own| quote!(#(#own)*,)).collect()
    }

    /// Their names alone, likewise.
    pub(crate) fn named(&self) -> TokenStream {
        let name = |own: &Vec<TokenTree>| match &own[..] {
            [quote, name, ..] if is_punct(quote, '\'') => quote!(#quote #name,),
            [TokenTree::Ident(word), name, ..] if word == "const" => quote!(#name,),
            [name, ..] => quote!(#name,),
            [] => TokenStream::new(),
        };
        self.0.iter().map(name).collect()
    }
}
