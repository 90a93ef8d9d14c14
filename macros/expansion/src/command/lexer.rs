//! `lexer!`: an enum of tokens, and one DFA for all of their rules.

use super::LANGUAGE_SETTINGS;
use crate::emit;
use crate::failure::{Failure, Result};
use crate::headers::{Headers, Linked};
use crate::parse::{Session, Settings, attribute_name, attributes, more, visibility, within};
use kleene_compiler::{Arena, LexerTables, Rule, compile_lexer};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Token;
use syn::parse::ParseStream;

/// A rule that is not skipped.
struct Variant {
    attributes: Vec<Group>,
    name: Ident,
    rule: usize,
}

pub(super) struct Lexer {
    attributes: Vec<Group>,
    visibility: Vec<TokenTree>,
    name: Ident,
    variants: Vec<Variant>,
    rules: Vec<Rule>,
    settings: Settings,
}

impl Lexer {
    pub(super) fn read(bytes: bool, input: ParseStream, session: &mut Session) -> Result<Self> {
        let (attributes, visibility) = (attributes(input)?, visibility(input)?);
        input.parse::<Token![enum]>()?;
        let (name, mut variants, mut rules) = (input.parse()?, Vec::new(), Vec::new());
        within(input, Delimiter::Brace, |inside| {
            let mut is_more = !inside.is_empty();
            while is_more {
                read_rule(inside, session, &mut variants, &mut rules)?;
                is_more = more(inside)?;
            }
            Ok(())
        })?;
        let mut settings = Settings::new(&[LANGUAGE_SETTINGS]);
        if Settings::is_next(input) {
            settings.read_one(input)?;
        }
        settings.read_rest(input)?;
        settings.options.bytes = bytes;
        Ok(Self { attributes, visibility, name, variants, rules, settings })
    }

    /// An expression for the tables. After an error they have no rules.
    pub(super) fn lexicon(&self, session: &mut Session) -> TokenStream {
        let (options, arena) = (&self.settings.options, &Arena::default());
        let compiled = match session.failures.is_empty() && !session.uses_faulty_definition {
            true if session.is_waiting_for_names() => {
                return session
                    .fetch(&format_ident!("{}lexicon", if options.bytes { "bytes_" } else { "" }));
            }
            true => compile_lexer(&self.rules, options, arena),
            false => Err(Vec::new()),
        };
        let tables = compiled.or_else(|errors| {
            let failures: Vec<Failure> =
                errors.iter().map(|error| session.failure(error)).collect();
            session.failures.extend(failures);
            compile_lexer(&[], &Default::default(), arena)
        });
        let (Ok(tables), root) = (tables, &session.root) else { return TokenStream::new() };
        Headers::by_target(root, &tables, &|LexerTables { dfa, speed }, headers| {
            let (dfa, speed) =
                (headers.expr(dfa, Linked::Whole), headers.expr(speed, Linked::Whole));
            quote!(&const { #root::__private::Lexicon::new(#dfa, #speed) })
        })
    }

    /// The enum is emitted whatever becomes of its rules, so that its uses give no further errors.
    pub(super) fn items(&self, session: &mut Session) -> TokenStream {
        let Self { attributes, visibility, name, variants, settings, .. } = self;
        let (lexicon, root, text) =
            (self.lexicon(session), &session.root, emit::haystack(settings.options.bytes));
        let declarations =
            variants.iter().map(|Variant { attributes, name, .. }| quote!(#(# #attributes)* #name));
        let arms = variants.iter().map(
            |Variant { name, rule, .. }| quote!(#rule => ::core::option::Option::Some(Self::#name)),
        );
        let is_deprecated =
            |attribute: &Group| attribute_name(attribute).is_some_and(|name| name == "deprecated");
        let allow = variants
            .iter()
            .flat_map(|variant| &variant.attributes)
            .chain(attributes)
            .any(is_deprecated)
            .then(|| quote!(#[allow(deprecated)]));
        let conditions: Vec<_> = attributes.iter().filter(|attribute| is_cfg(attribute)).collect();
        quote! {
            #(# #attributes)*
            #(#visibility)* enum #name { #(#declarations),* }

            #(# #conditions)*
            #allow
            impl #name {
                /// The tokens of a text and their spans. The longest match wins, and then the
                /// earlier rule.
                #[inline]
                #(#visibility)* fn lex(__kleene_text: &#text) -> #root::Lexer<'_, Self, #text> {
                    #root::Lexer::__new(__kleene_text)
                }
            }

            #(# #conditions)*
            #allow
            impl #root::__private::Token for #name {
                const KLEENE_LEXICON: &'static #root::__private::Lexicon = #lexicon;

                #[inline(always)]
                fn kleene_token(__kleene_rule: ::core::primitive::usize) -> ::core::option::Option<Self> {
                    match __kleene_rule { #(#arms,)* _ => ::core::option::Option::None }
                }
            }
        }
    }
}

fn is_cfg(attribute: &Group) -> bool {
    attribute_name(attribute).is_some_and(|name| name == "cfg")
}

fn read_rule(
    input: ParseStream,
    session: &mut Session,
    variants: &mut Vec<Variant>,
    rules: &mut Vec<Rule>,
) -> Result<()> {
    let attributes = attributes(input)?;
    if let Some(condition) = attributes.iter().find(|attribute| is_cfg(attribute)) {
        let message = "a rule cannot have a `cfg`, because all rules share one DFA\nput the `cfg` on a whole `lexer!`";
        session.failures.push(Failure::new(condition.span(), message));
    }
    let name: Option<Ident> =
        if input.parse::<Option<Token![_]>>()?.is_some() { None } else { Some(input.parse()?) };
    let (label, rule) = (name.as_ref().map_or("_".to_owned(), Ident::to_string), rules.len());
    if !input.peek(Token![=]) {
        return Err(input.error(format!("expected `=` and the pattern of `{label}`\na token has no fields: its span gives its text")).into());
    }
    input.parse::<Token![=]>()?;
    match name {
        Some(name) if rules.iter().any(|rule| rule.name == label) => {
            session.failures.push(Failure::new(
                name.span(),
                format!("`{name}` has two rules\njoin them with `|`"),
            ));
        }
        name => variants.extend(name.map(|name| Variant { attributes, name, rule })),
    }
    match session.expr(input) {
        Ok(language) => rules.push(Rule { name: label, language }),
        Err(failure) => {
            session.failures.push(failure);
            while !input.is_empty() && !input.peek(Token![,]) {
                input.parse::<TokenTree>()?;
            }
        }
    }
    Ok(())
}
