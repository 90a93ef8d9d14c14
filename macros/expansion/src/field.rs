//! The type of a field whose value is made from text, and the lifetime that it may borrow with.

use crate::failure::{Failure, Place, Result};
use crate::parse::rust;
use proc_macro2::{Span, TokenStream};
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

    /// Their names, in angle brackets.
    pub(crate) fn named(&self) -> TokenStream {
        self.0.split_for_impl().1.to_token_stream()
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

    fn is_named_as_integer(&self) -> bool {
        matches!(self.bare(), Type::Path(named) if INTEGERS.iter().any(|name| named.path.is_ident(name)))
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
        let root = root.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(span));
            token
        });
        match self.bare() {
            Type::Reference(_) => {
                quote_spanned!(span=> <#self as #(#root)*::__private::Borrowed<_>>::borrow)
            }
            _ if self.is_named_as_integer() => {
                quote_spanned!(span=> #(#root)*::__private::Parser::<#self>::NEW.get())
            }
            _ => quote_spanned!(span=> <#self as #(#root)*::__private::Parsed>::parse),
        }
    }
}

impl ToTokens for FieldType {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}
