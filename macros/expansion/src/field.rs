//! The type of a field whose value is made from text.

use crate::failure::{Failure, Place, Result};
use crate::parse::rust::{Generics, is_punct, visible};
use kleene_compiler::collect::CollectVec;
use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};

pub(crate) struct FieldType {
    pub(crate) tokens: Vec<TokenTree>,
    pub(crate) place: Place,
}

impl FieldType {
    /// `None` if there are no tokens.
    pub(crate) fn new(tokens: Vec<TokenTree>) -> Option<Self> {
        Some(Self { place: crate::parse::rust::place(&tokens)?, tokens })
    }

    /// Checks that a reference has the lifetime of the text, which is that of the item `name`. One
    /// that has not is changed, so that rustc has nothing to add.
    pub(crate) fn check_lifetime(&mut self, name: &str, generics: &Generics) -> Result<()> {
        let tokens = visible(&self.tokens);
        let [and, rest @ ..] = &tokens[..] else { return Ok(()) };
        let (own, referent) = match rest {
            _ if !is_punct(and, '&') => return Ok(()),
            [quote, own, referent @ ..] if is_punct(quote, '\'') => {
                (Some(own.to_string()), referent)
            }
            _ => (None, rest),
        };
        let wanted = generics.lifetime().map(|tokens| tokens[1].to_string());
        if own.is_some() && own == wanted {
            return Ok(());
        }
        let lifetime = generics.lifetime().map_or(quote!('static), |own| quote!(#(#own)*));
        self.tokens = quote!(&#lifetime #(#referent)*).into_iter().collect_vec();
        let referent = quote!(#(#referent)*);
        let advice = match wanted {
            Some(wanted) => format!("write `&'{wanted} {referent}`"),
            None => format!("write `{name}<'h>`, and `&'h {referent}` here"),
        };
        Err(Failure::new(
            self.place,
            format!("this field borrows from the text, so it needs its lifetime\n{advice}"),
        ))
    }

    /// The `T` of an `Option<T>`, under any path.
    pub(crate) fn inside_option(&self) -> Option<Self> {
        let tokens = visible(&self.tokens);
        let (path, rest) = tokens.split_at(tokens.iter().position(|token| is_punct(token, '<'))?);
        let is_option =
            path.iter().all(|token| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':'))
                && path.iter().rfind(|token| !is_punct(token, ':'))?.to_string() == "Option";
        let (last, inner) = rest[1..].split_last()?;
        let inner =
            inner.split_last().filter(|own| is_punct(own.0, ',')).map_or(inner, |own| own.1);
        Self::new(inner.to_vec()).filter(|_| is_option && is_punct(last, '>'))
    }

    /// An `Option` of the value of `text`. What rustc has to say of it points at the type.
    pub(crate) fn value(&self, root: &TokenStream, text: &TokenStream) -> TokenStream {
        let (tokens, span) = (&self.tokens, self.place.0);
        let root = root.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(span));
            token
        });
        match visible(tokens).first() {
            Some(first) if is_punct(first, '&') => {
                quote_spanned!(span=> <#(#tokens)* as #(#root)*::__private::Borrowed<_>>::borrow(#text))
            }
            _ => quote_spanned!(span=> <#(#tokens)* as #(#root)*::__private::Parsed>::parse(#text)),
        }
    }
}
