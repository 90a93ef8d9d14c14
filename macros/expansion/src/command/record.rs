//! `record!`: a struct, and the functions that fill it from a pattern's groups.

use super::{MATCHER_SETTINGS, SEARCH_SETTINGS, allow_deprecated, command_name};
use crate::emit;
use crate::failure::{Failure, Result};
use crate::field::Parameters;
use crate::named_field::{FieldGroups, NamedField};
use crate::parse::rust::is_punct;
use crate::parse::{Session, Settings, attributes, attributes_named, whole, within};
use crate::search;
use kleene_automata::expr::Expr;
use kleene_automata::groups::{GroupInfo, named_groups};
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Reported;
use kleene_engines::{Arena, Scope, Template};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashSet;
use syn::parse::ParseStream;
use syn::{Token, Visibility};

pub(super) struct Record {
    attributes: Vec<Group>,
    visibility: Visibility,
    name: Ident,
    parameters: Parameters,
    fields: Vec<NamedField>,
    /// `None` after a mistake in it.
    language: Option<Expr>,
    options: Options,
}

/// Whether there are several records, or none.
pub(super) fn is_not_alone(input: ParseStream) -> bool {
    statements(&input.fork()).is_ok_and(|all| all.len() != 1)
}

/// A call for each record, since each has names of its own to fetch.
pub(super) fn each_alone(
    bytes: bool,
    input: ParseStream,
    session: &Session,
) -> Result<TokenStream> {
    let (root, command, all) = (&session.root, command_name("record", bytes), statements(input)?);
    Ok(quote!(#(#root::__private::expand! { [#root] #command (#all) })*))
}

fn statements(input: ParseStream) -> Result<Vec<TokenStream>> {
    let tokens = Vec::from_iter(input.parse::<TokenStream>()?);
    let ends = |token: &TokenTree| is_punct(token, ';');
    Ok(tokens.split_inclusive(ends).map(|field| field.iter().cloned().collect()).collect())
}

impl Record {
    pub(super) fn read(bytes: bool, input: ParseStream, session: &mut Session) -> Result<Self> {
        let (attributes, visibility) = (attributes(input)?, input.parse()?);
        input.parse::<Token![struct]>()?;
        let (name, parameters): (Ident, _) = (input.parse()?, Parameters::read(input)?);
        let message = "a record has one parameter at most: the lifetime of its text, as in `<'h>`";
        session.failures.extend(parameters.unwanted().map(|place| Failure::new(place, message)));
        if !input.peek(syn::token::Brace) {
            let message = format!(
                "a record has named fields, one for each group\nwrite `struct {name} {{ year: u16 }} = \"(?<year>..)\"`"
            );
            return Err(input.error(message).into());
        }
        let fields = within(input, Delimiter::Brace, |inside| {
            NamedField::read_all(inside, (&name, &parameters), session)
        })?;
        let (mut settings, end) =
            (Settings::new(&[SEARCH_SETTINGS, MATCHER_SETTINGS]), input.cursor().prev_span());
        let mut rest = Vec::from_iter(input.parse::<TokenStream>()?);
        let end = rest.pop_if(|last| is_punct(last, ';')).map_or(end, |last| last.span());
        let language = whole(rest.into_iter().collect(), end, |input| {
            if input.parse::<Option<Token![=]>>()?.is_none() {
                return Err(input
                    .error(format!("expected `=` and the pattern of `{name}`"))
                    .into());
            }
            let language = session.expr(input)?;
            settings.read_rest(input).map(|()| language)
        });
        let language = language.map_err(|failure| session.failures.push(failure)).ok();
        Ok(Self {
            attributes,
            visibility,
            name,
            parameters,
            fields,
            language,
            options: Options { bytes, ..settings.options },
        })
    }

    fn is_sound(&self, session: &Session) -> bool {
        self.language.is_some() && session.failures.is_empty() && !session.uses_faulty_definition
    }

    /// The groups that its fields need, group 0 included. Several may have one name.
    pub(super) fn capacity(&self) -> usize {
        let fields = HashSet::<_>::from_iter(self.fields.iter().map(NamedField::label));
        let groups = self.language.iter().flat_map(named_groups);
        1 + groups.filter(|(name, _)| fields.contains(name)).count().max(self.fields.len())
    }

    /// An expression for the tables. After an error they are those of a pattern with no groups.
    pub(super) fn pattern(&self, session: &mut Session) -> TokenStream {
        let language = self.language.as_ref().filter(|_| self.is_sound(session));
        if language.is_some() && session.is_waiting_for_names() {
            return session.fetch(&command_name("record_pattern", self.options.bytes));
        }
        let compiled = language.and_then(|expr| {
            self.compile(expr, &self.fields, session)
                .map_err(|failure| session.failures.push(failure))
                .ok()
        });
        compiled.or_else(|| self.compile(&Expr::pattern(""), &[], session).ok()).unwrap_or_default()
    }

    fn compile(
        &self,
        language: &Expr,
        fields: &[NamedField],
        session: &mut Session,
    ) -> Result<TokenStream> {
        let (options, arena) = (&self.options, &Arena::default());
        let template = Template::new(language, Reported::Named, options)
            .map_err(|error| session.failure(&error))?;
        let FieldGroups { kept, numbers: groups } = FieldGroups::new(fields, &template, session);
        let [whole, anywhere] = [Scope::Whole, Scope::Anywhere].map(|scope| {
            let tables = template.compile(&kept, scope, session.compiler(options, arena));
            tables.map_err(|error| session.failure(&error))
        });
        let searches = [&whole?, &anywhere?];
        if session.failures.is_empty() && !session.uses_faulty_definition {
            search::limit(&searches, options, session.place(language.origin), session);
        }
        let (root, capacity) = (&session.root, self.capacity());
        let [whole, anywhere] = searches.map(|tables| {
            search::regex(session, tables, ("", &GroupInfo::default()), capacity, options.bytes)
        });
        Ok(
            quote!(#root::__private::RecordPattern { whole: #whole, anywhere: #anywhere, groups: &[#(&[#(#groups),*]),*] }),
        )
    }

    /// The body of a function from the variable `groups` to the record, or to the first field's error.
    ///
    /// Each field has a statement, since in one expression rustc's work grows with the square of their
    /// number. One `let` declares them all, since thousands of nested scopes overflow LLVM's stack.
    fn fill(&self, root: &TokenStream, groups: &Ident) -> TokenStream {
        let local = |name: &str| Ident::new(&format!("__kleene_{name}"), Span::mixed_site());
        let (numbers, outcome, result) =
            (local("numbers"), local("outcome"), quote!(::core::result::Result));
        let (mut variables, mut statements, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (nth, field @ NamedField { name, .. }) in self.fields.iter().enumerate() {
            let getter = if field.is_optional { quote!(optional) } else { quote!(certain) };
            let (label, converter) =
                (field.label(), field.converter(root, &emit::haystack(self.options.bytes)));
            let (conditions, variable) =
                (attributes_named(&field.attributes, "cfg"), local(&nth.to_string()));
            let value = quote! {
                match #root::__private::#getter(#groups, (#numbers, #nth), #label, #converter) {
                    #result::Ok(#outcome) => #outcome,
                    #result::Err(#outcome) => return #result::Err(#outcome),
                }
            };
            values.push(quote!(#(# #conditions)* #name: #variable));
            if conditions.is_empty() {
                statements.push(quote!(#variable = #value;));
                variables.push(variable);
            } else {
                statements.push(quote!(#(# #conditions)* let #variable = #value;));
            }
        }
        quote! {
            let #numbers = Self::KLEENE_PATTERN.groups;
            let (#(#variables,)*);
            #(#statements)*
            #result::Ok(Self { #(#values),* })
        }
    }

    /// The struct is emitted whatever becomes of its pattern, so that its uses give no further errors.
    pub(super) fn items(&self, session: &mut Session) -> TokenStream {
        let Self { attributes, visibility, name, parameters, fields, options, .. } = self;
        let (pattern, root, haystack) =
            (self.pattern(session), &session.root, emit::haystack(options.bytes));
        let (declared, named) = (parameters.declared(), parameters.named());
        let capacity = match self.is_sound(session) && session.is_waiting_for_names() {
            true => session.fetch(&command_name("record_capacity", options.bytes)),
            false => self.capacity().to_token_stream(),
        };
        let borrowed = parameters.lifetime().map(|lifetime| quote!(#lifetime));
        let borrowed =
            borrowed.or(fields.iter().any(|field| field.is_mended).then(|| quote!('static)));
        let lifetime = borrowed.clone().unwrap_or(quote!('_));
        let [text, groups] =
            ["__kleene_text", "__kleene_groups"].map(|name| Ident::new(name, Span::mixed_site()));
        let declarations = fields.iter().map(NamedField::declaration);
        let fill = self.fill(root, &groups);
        let allow =
            allow_deprecated(fields.iter().map(|field| &field.attributes).chain([attributes]));
        let (conditions, result) = (
            attributes_named(attributes, "cfg"),
            quote!(::core::result::Result<Self, #root::ParseError>),
        );
        let as_text = if options.bytes { quote!(#text.as_bytes()) } else { quote!(#text) };
        let from_str = borrowed.is_none().then(|| {
            quote! {
                #(# #conditions)*
                #allow
                impl<#declared> ::core::str::FromStr for #name #named {
                    type Err = #root::ParseError;

                    #[inline]
                    fn from_str(#text: &::core::primitive::str) -> #result {
                        Self::parse(#as_text)
                    }
                }
            }
        });
        quote! {
            #(# #attributes)*
            #visibility struct #name<#declared> { #(#declarations),* }

            #(# #conditions)*
            #allow
            impl<#declared> #name #named {
                const KLEENE_PATTERN: #root::__private::RecordPattern<{ #capacity }, #haystack> = #pattern;

                /// The record that the whole text is.
                ///
                /// # Errors
                ///
                /// If the text does not match, or a field does not parse.
                #[inline]
                #visibility fn parse(#text: &#borrowed #haystack) -> #result {
                    Self::kleene_fields(&::core::option::Option::ok_or(Self::KLEENE_PATTERN.whole.captures(#text), #root::ParseError::NoMatch)?)
                }

                /// The record of each match in the text, or the field of it that does not parse.
                #[inline]
                #visibility fn find_iter(
                    #text: &#borrowed #haystack,
                ) -> impl ::core::iter::FusedIterator<Item = #result> + ::core::clone::Clone + #lifetime {
                    ::core::iter::Iterator::map(Self::KLEENE_PATTERN.anywhere.captures_iter(#text), |#groups| Self::kleene_fields(&#groups))
                }

                #[inline(always)]
                fn kleene_fields<const KLEENE_GROUPS: ::core::primitive::usize>(#groups: &#root::Captures<#lifetime, KLEENE_GROUPS, #haystack>) -> #result {
                    #fill
                }
            }

            #from_str
        }
    }
}
