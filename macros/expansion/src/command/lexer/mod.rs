//! `lexer!`: an enum of tokens, and one DFA for all of their rules.

mod groups;
mod variant;

use super::{LANGUAGE_SETTINGS, MATCHER_SETTINGS, allow_deprecated, command_name};
use crate::emit;
use crate::failure::{Failure, Result};
use crate::field::Parameters;
use crate::headers::Headers;
use crate::parse::{Session, Setting, Settings, attributes, attributes_named, more, within};
use groups::VariantGroups;
use kleene_engines::{Arena, CompiledLexer};
use kleene_languages::lexer::Rule;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::quote;
use std::collections::HashSet;
use syn::parse::ParseStream;
use syn::{Token, Visibility};
use variant::Variant;

pub(super) struct Lexer {
    attributes: Vec<Group>,
    visibility: Visibility,
    name: Ident,
    parameters: Parameters,
    variants: Vec<Variant>,
    rules: Vec<Rule>,
    settings: Settings,
}

impl Lexer {
    pub(super) fn read(bytes: bool, input: ParseStream, session: &mut Session) -> Result<Self> {
        let (attributes, visibility) = (attributes(input)?, input.parse()?);
        input.parse::<Token![enum]>()?;
        let (name, parameters) = (input.parse()?, Parameters::read(input)?);
        let message =
            "a lexer's enum has one parameter at most: the lifetime of its text, as in `<'h>`";
        session.failures.extend(parameters.unwanted().map(|place| Failure::new(place, message)));
        let mut variants = within(input, Delimiter::Brace, |inside| {
            read_variants(inside, (&name, &parameters), session)
        })?;
        let rules = variants.iter_mut().filter_map(Variant::take_rule).collect::<Vec<_>>();

        let mut settings = Settings::new(&[
            LANGUAGE_SETTINGS,
            MATCHER_SETTINGS,
            &[Setting::Anchors, Setting::Overlap, Setting::MaxStack],
        ]);
        let first = if Settings::is_next(input) { settings.read_one(input) } else { Ok(()) };
        if let Err(failure) = first.and_then(|()| settings.read_rest(input)) {
            session.failures.push(failure);
            input.parse::<TokenStream>()?;
        }
        settings.options.bytes = bytes;
        Ok(Self { attributes, visibility, name, parameters, variants, rules, settings })
    }

    /// An expression for the tables. After an error they have no rules.
    pub(super) fn lexicon(&self, session: &mut Session) -> TokenStream {
        let (options, arena) = (&self.settings.options, &Arena::default());
        let compiled = match session.failures.is_empty() && !session.uses_faulty_definition {
            true if session.is_waiting_for_names() => {
                return session.fetch(&command_name("lexicon", options.bytes));
            }
            true => session.compiler(options, arena).lexer(&self.rules),
            false => Err(Vec::new()),
        };
        let compiled = compiled.or_else(|errors| {
            session.fail_with(&errors);
            session.compiler(&Default::default(), arena).lexer(&[])
        });
        let Ok(CompiledLexer { tables, warnings }) = compiled else { return TokenStream::new() };
        session.warn_of(warnings);
        let of_groups = match options.max_table_bytes {
            Some(_) => {
                session.aside(|session| Some(self.groups(arena, session)?.engines.table_bytes()))
            }
            None => None,
        };
        let size = |_| kleene_engines::size(&tables) + of_groups.unwrap_or(0);
        for (variant, rule) in self.ruled() {
            variant.warn_unless_decimal(rule, options, session);
        }
        session.limit_tables(&size, options, Some(self.name.span().into()));
        let root = &session.root;
        Headers::block(session, &|headers| {
            let lexer = headers.expr(&tables);
            quote!(&const { #root::__private::Lexicon::new(#lexer) })
        })
    }

    /// The variants that have rules, with those.
    fn ruled(&self) -> Vec<(&Variant, &Rule)> {
        self.variants.iter().filter(|variant| variant.has_rule()).zip(&self.rules).collect()
    }

    fn has_named_fields(&self) -> bool {
        self.variants
            .iter()
            .any(|variant| variant.named_fields().is_some_and(|all| !all.is_empty()))
    }

    fn groups<'a>(&self, arena: &'a Arena, session: &mut Session) -> Option<VariantGroups<'a>> {
        let can_have = self.has_named_fields()
            && !session.uses_faulty_definition
            && !session.is_waiting_for_names();
        can_have
            .then(|| VariantGroups::new(&self.ruled(), (&self.settings.options, arena), session))?
    }

    /// The body of a function from the variables `rule` and `lexer` to the token. After an error, a variant with named
    /// fields has none.
    fn tokens(&self, [rule, lexer]: [&Ident; 2], session: &mut Session) -> TokenStream {
        if self.has_named_fields() && session.is_waiting_for_names() && session.failures.is_empty()
        {
            let closure = session.fetch(&command_name("lexer_tokens", self.settings.options.bytes));
            return quote!((#closure)(#rule, #lexer));
        }
        let arena = &Arena::default();
        let groups = if session.failures.is_empty() { self.groups(arena, session) } else { None };
        let root = &session.root;
        let (mut plain, mut shared, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        for (number, (variant, _)) in self.ruled().into_iter().enumerate() {
            match groups
                .as_ref()
                .and_then(|groups| groups.outcome((number, variant), session, lexer))
            {
                Some(outcome) => {
                    shared.push(quote!(#number => #outcome));
                    numbers.push(number);
                }
                None => plain.extend(
                    variant.outcome(root, lexer).map(|outcome| quote!(#number => #outcome)),
                ),
            }
        }
        let none = quote!(::core::option::Option::None);
        let shared = groups.map(|groups| {
            let prelude = groups.prelude(session, [rule, lexer]);
            quote!(#(#numbers)|* => { #prelude match #rule { #(#shared,)* _ => #none } })
        });
        quote!(match #rule { #(#plain,)* #shared _ => #none })
    }

    /// That function as a closure, once the names in the rules have been fetched.
    pub(super) fn closure(&self, session: &mut Session) -> TokenStream {
        // The call for the lexicon reports on the rules themselves.
        session.uses_faulty_definition |= !session.failures.is_empty();
        session.silence();
        let [rule, lexer] = &locals();
        let tokens = self.tokens([rule, lexer], session);
        let (root, text) = (&session.root, emit::haystack(self.settings.options.bytes));
        let lifetime = self.text_lifetime();
        quote! {
            (|#rule: ::core::primitive::usize, #lexer: &mut #root::Lexer<#lifetime, Self, #text>|
                -> ::core::option::Option<::core::result::Result<Self, #root::LexError>> { #tokens })
        }
    }

    /// An enum with no lifetime is a token of any text.
    fn text_lifetime(&self) -> TokenStream {
        self.parameters.lifetime().map_or(quote!('__kleene_text), |lifetime| quote!(#lifetime))
    }

    /// The enum is emitted whatever becomes of its rules, so that its uses give no further errors.
    pub(super) fn items(&self, session: &mut Session) -> TokenStream {
        let Self { attributes, visibility, name, parameters, variants, settings, .. } = self;
        let (lexicon, [rule, lexer]) = (self.lexicon(session), &locals());
        let tokens = self.tokens([rule, lexer], session);
        let (root, text) = (&session.root, emit::haystack(settings.options.bytes));
        let (declared, named, text_lifetime) =
            (parameters.declared(), parameters.named(), self.text_lifetime());
        let any = parameters.lifetime().map_or(quote!('_), |lifetime| quote!(#lifetime));
        let [lent, elided] =
            [quote!('__kleene_lent), quote!('_)].map(|it| parameters.named_with(&it));
        let others = parameters.declared_without_lifetime();
        let implemented = if parameters.lifetime().is_some() {
            declared.clone()
        } else {
            quote!(#text_lifetime, #declared)
        };
        let borrowed = parameters.lifetime().map(|_| &text_lifetime);

        let declarations = variants.iter().filter_map(Variant::declaration);
        let allow = allow_deprecated(
            variants.iter().map(|variant| &variant.attributes).chain([attributes]),
        );
        let conditions = attributes_named(attributes, "cfg");
        quote! {
            #(# #attributes)*
            #visibility enum #name<#declared> { #(#declarations),* }

            #(# #conditions)*
            #allow
            impl<#declared> #name #named {
                /// The tokens of a text and their spans. The longest match wins, and then the
                /// earlier rule.
                #[inline]
                #visibility fn lex(__kleene_text: &#borrowed #text) -> #root::Lexer<#any, Self, #text> {
                    #root::Lexer::__new(__kleene_text, false)
                }

                /// The tokens of a text that may go on. It stops before a token that more input could
                /// change, and leaves that in the lexer's `remainder`.
                #[inline]
                #visibility fn lex_partial(__kleene_text: &#borrowed #text) -> #root::Lexer<#any, Self, #text> {
                    #root::Lexer::__new(__kleene_text, true)
                }
            }

            #(# #conditions)*
            #allow
            impl<#others> #root::__private::Tokens<#text> for #name #elided {
                type KleeneOf<'__kleene_lent> = #name #lent;
            }

            #(# #conditions)*
            #allow
            impl<#implemented> #root::Lex<#text_lifetime, #text> for #name #named {
                const KLEENE_LEXICON: &'static #root::__private::Lexicon = #lexicon;

                #[inline(always)]
                fn kleene_token(
                    #rule: ::core::primitive::usize,
                    #lexer: &mut #root::Lexer<#text_lifetime, Self, #text>,
                ) -> ::core::option::Option<::core::result::Result<Self, #root::LexError>> {
                    #tokens
                }
            }
        }
    }
}

/// The variables for the number of a rule, and for the lexer.
fn locals() -> [Ident; 2] {
    ["__kleene_rule", "__kleene_lexer"].map(|name| Ident::new(name, Span::mixed_site()))
}

fn read_variants(
    input: ParseStream,
    owner: (&Ident, &Parameters),
    session: &mut Session,
) -> Result<Vec<Variant>> {
    let (mut variants, mut names, mut is_more) = (Vec::new(), HashSet::new(), !input.is_empty());
    while is_more {
        let variant = Variant::read(input, owner, session)?;
        match &variant.name {
            Some(name) if variant.has_rule() && !names.insert(name.to_string()) => {
                let message = format!("`{name}` has two rules\njoin them with `|`");
                session.failures.push(Failure::new(name.span(), message));
            }
            _ => variants.push(variant),
        }
        is_more = more(input)?;
    }
    Ok(variants)
}
