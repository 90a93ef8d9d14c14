//! The type of a field whose value is made from text, and the lifetime that it may borrow with.

use crate::failure::{Failure, Place, Result};
use crate::parse::{Session, rust};
use kleene_automata::numeral::Numeral;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::ParseStream;
use syn::{GenericArgument, GenericParam, Generics, Lifetime, PathArguments, Type, TypeReference};

const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// What is in the angle brackets of a record or of a lexer's enum.
pub(crate) struct Parameters(Generics);

impl Parameters {
    pub(crate) fn read(input: ParseStream) -> Result<Self> {
        Ok(Self(input.parse()?))
    }

    /// The first, if it is a lifetime. That is the text's.
    pub(crate) fn lifetime(&self) -> Option<&Lifetime> {
        match self.0.params.first()? {
            GenericParam::Lifetime(parameter) => Some(&parameter.lifetime),
            _ => None,
        }
    }

    /// The first that is not the text's lifetime.
    pub(crate) fn unwanted(&self) -> Option<Place> {
        rust::place(self.0.params.get(usize::from(self.lifetime().is_some()))?)
    }

    /// As they were written, without the angle brackets.
    pub(crate) fn declared(&self) -> TokenStream {
        self.0.params.to_token_stream()
    }

    /// Likewise, but for the text's lifetime.
    pub(crate) fn declared_without_lifetime(&self) -> TokenStream {
        let others = self.0.params.iter().skip(self.lifetime().is_some().into());
        quote!(#(#others),*)
    }

    /// Their names, in angle brackets.
    pub(crate) fn named(&self) -> TokenStream {
        self.0.split_for_impl().1.to_token_stream()
    }

    /// Likewise, with another lifetime for the text's.
    pub(crate) fn named_with(&self, lifetime: &TokenStream) -> TokenStream {
        let named = Vec::from_iter(self.named());
        match &named[..] {
            [open, _apostrophe, _name, rest @ ..] if self.lifetime().is_some() => {
                quote!(#open #lifetime #(#rest)*)
            }
            _ => quote!(#(#named)*),
        }
    }
}

#[derive(Clone)]
pub(crate) struct FieldType(Type);

impl FieldType {
    pub(crate) fn read(input: ParseStream) -> Result<Self> {
        Ok(Self(input.parse()?))
    }

    pub(crate) fn place(&self) -> Place {
        rust::place(self).unwrap_or(Span::call_site().into())
    }

    /// Without the invisible brackets in which a `$type` of a user's macro arrives.
    fn bare(&self) -> &Type {
        let mut bare = &self.0;
        while let Type::Group(fragment) = bare {
            bare = &fragment.elem;
        }
        bare
    }

    /// Checks that a reference has the lifetime of the text, which is that of the item `name`. One
    /// that has not is changed, so that rustc has nothing to add.
    pub(crate) fn check_lifetime(&mut self, name: &str, parameters: &Parameters) -> Result<()> {
        let Type::Reference(reference) = self.bare() else { return Ok(()) };
        let wanted = parameters.lifetime();
        if wanted.is_some() && reference.lifetime.as_ref() == wanted {
            return Ok(());
        }
        let (place, referent) = (self.place(), reference.elem.to_token_stream());
        let advice = match wanted {
            Some(wanted) => format!("write `&{wanted} {referent}`"),
            None => format!("write `{name}<'h>`, and `&'h {referent}` here"),
        };
        let lifetime = wanted.cloned().unwrap_or(Lifetime::new("'static", Span::call_site()));
        self.0 = Type::Reference(TypeReference { lifetime: Some(lifetime), ..reference.clone() });
        Err(Failure::new(
            place,
            format!("this field borrows from the text, so it needs its lifetime\n{advice}"),
        ))
    }

    /// The `T` of an `Option<T>`, under any path.
    pub(crate) fn inside_option(&self) -> Option<Self> {
        let Type::Path(named) = self.bare() else { return None };
        let last = named.path.segments.last().filter(|last| last.ident == "Option")?;
        let PathArguments::AngleBracketed(brackets) = &last.arguments else { return None };
        match (&named.qself, &Vec::from_iter(&brackets.args)[..]) {
            (None, [GenericArgument::Type(inner)]) => Some(Self(inner.clone())),
            _ => None,
        }
    }

    pub(crate) fn is_named_as_integer(&self) -> bool {
        matches!(self.bare(), Type::Path(named) if INTEGERS.iter().any(|name| named.path.is_ident(name)))
    }

    /// Whether it is a reference that says for how long.
    pub(crate) fn names_lifetime(&self) -> bool {
        matches!(self.bare(), Type::Reference(reference) if reference.lifetime.is_some())
    }

    /// Warns if it is an integer, and `subject` is spelt in a way that its decimal reading would misread. `written` gives
    /// what to put after `=>` to use a converter.
    pub(crate) fn warn_unless_decimal(
        &self,
        (subject, numeral): (&str, Numeral),
        written: impl Fn(&str) -> String,
        session: &mut Session,
    ) {
        let name = self.bare().to_token_stream().to_string();
        let has_bytes = |count: usize| match &name[1..] {
            "size" => [2, 4, 8].contains(&count),
            bits => bits == (8 * count).to_string(),
        };
        let [hex, big, little] =
            ["hex", "big_endian", "little_endian"].map(|name| written(&format!("kleene::{name}")));
        let (what, advice) = match numeral {
            _ if !self.is_named_as_integer() => return,
            Numeral::Hex => ("hex digits".to_owned(), format!("`=> {hex}`")),
            Numeral::Bytes(1) if has_bytes(1) => {
                ("any byte".to_owned(), format!("`=> {big}` for its value"))
            }
            Numeral::Bytes(count) if has_bytes(count) => {
                (format!("any {count} bytes"), format!("`=> {big}` or `=> {little}`"))
            }
            Numeral::Bytes(_) => return,
        };
        let origin = session.origin(self.place());
        session.warn(
            origin,
            format!(
                "{subject} is {what}, but this `{name}` is read from decimal digits\n\
             add {advice}, or if decimal is meant, `=>` and a closure that parses it"
            ),
        );
    }

    /// A user's converter, with the types that it must have. What rustc has to say of it points at it.
    pub(crate) fn converted_by(
        &self,
        converter: &TokenStream,
        root: &TokenStream,
        haystack: &TokenStream,
    ) -> TokenStream {
        let Place(span, _) = rust::place(converter).unwrap_or(self.place());
        let root = located_at(root, span);
        quote_spanned!(span=> #root::__private::converter::<#haystack, #self>(#converter))
    }

    /// The converter, for a generic function. Were it not a pointer, rustc would repeat its error at that call.
    pub(crate) fn converter_argument(&self, root: &TokenStream) -> TokenStream {
        let converter = self.converter(root);
        match self.is_named_as_integer() {
            true => converter,
            false => quote!(::core::convert::identity::<fn(_) -> _>(#converter)),
        }
    }

    /// A function from a text to an `Option` of its value. What rustc has to say of it points at
    /// the type. A closure would be checked again after each later statement, which is quadratic.
    pub(crate) fn converter(&self, root: &TokenStream) -> TokenStream {
        let Place(span, _) = self.place();
        let root = located_at(root, span);
        match self.bare() {
            Type::Reference(_) => {
                quote_spanned!(span=> <#self as #root::__private::Borrowed<_>>::borrow)
            }
            _ if self.is_named_as_integer() => {
                quote_spanned!(span=> #root::__private::Parser::<#self>::NEW.get())
            }
            _ => quote_spanned!(span=> <#self as #root::__private::Parsed>::parse),
        }
    }
}

fn located_at(tokens: &TokenStream, span: Span) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(token.span().located_at(span));
        token
    };
    tokens.clone().into_iter().map(moved).collect()
}

impl ToTokens for FieldType {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}
