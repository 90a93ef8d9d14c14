//! The named fields of a lexer's variants, and the engines that find their groups in a token.

use super::variant::Variant;
use crate::emit;
use crate::headers::Headers;
use crate::named_field::FieldGroups;
use crate::parse::{Session, attributes_named};
use crate::search::{self, Finder, ProgramForm};
use kleene_automata::error::Error;
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Reported;
use kleene_engines::{Arena, SharedProgram, Template, TokenGroups};
use kleene_languages::lexer::Rule;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// Those of all the rules that have any.
pub(super) struct VariantGroups<'a> {
    /// Each with the number of its rule.
    fields: Vec<(usize, FieldGroups)>,
    pub(super) engines: TokenGroups<'a>,
    haystack: TokenStream,
}

fn local(name: &str) -> Ident {
    Ident::new(&format!("__kleene_{name}"), Span::mixed_site())
}

impl<'a> VariantGroups<'a> {
    /// `None` after an error, which it notes.
    pub(super) fn new(
        rules: &[(&Variant, &Rule)],
        (options, arena): (&Options, &'a Arena),
        session: &mut Session,
    ) -> Option<Self> {
        let (mut fields, mut templates, errors) = (Vec::new(), Vec::new(), session.failures.len());
        for (number, (variant, rule)) in rules.iter().enumerate() {
            let Some(named @ [_, ..]) = variant.named_fields() else { continue };
            // The lexer's own tables report a mistake in a pattern.
            let template = template(rule, options)
                .map_err(|error| session.fail_with(error.as_slice()))
                .ok()?;
            let groups = FieldGroups::new(named, &template, session);
            templates.push((template, groups.kept.clone()));
            fields.push((number, groups));
        }
        (session.failures.len() == errors).then_some(())?;
        let engines = session.compiler(options, arena).token_groups(&templates);
        let engines = engines.map_err(|error| session.fail_with(&[error])).ok()?;
        for (words, (number, _)) in
            engines.costs(|tables| tables.search.group_scratch_words()).zip(&fields)
        {
            session.limit_stack(words, options, session.place(rules[*number].1.language.origin));
        }
        Some(Self { fields, engines, haystack: emit::haystack(options.bytes) })
    }

    /// A statement for before these rules are told apart. Where one program serves them, it is run there.
    pub(super) fn prelude(
        &self,
        session @ Session { root, .. }: &Session,
        [rule, lexer]: [&Ident; 2],
    ) -> TokenStream {
        let Self { fields, engines, haystack } = self;
        let alone =
            || fields.iter().zip(&engines.rules).filter(|rule| !rule.1.1).map(|rule| rule.0);
        let capacity = 1 + alone().map(|(_, groups)| groups.kept.len()).fold(0, usize::max);
        let found = Headers::block(session, &|headers| {
            let Some(SharedProgram { program, symbols, entries }) = &engines.shared else {
                return TokenStream::new();
            };
            let mut by_rule = vec![[0; 2]; alone().next_back().map_or(0, |last| last.0 + 1)];
            alone().zip(entries).for_each(|((number, _), &entry)| by_rule[*number] = entry);
            let by_rule = by_rule.iter().map(|entry| entry.map(Literal::u16_unsuffixed));
            let by_rule = by_rule.map(|[address, at]| quote!([#address, #at]));
            let (program, symbols) = (headers.expr(program), headers.expr(symbols));
            quote! {
                const KLEENE_SYMBOLS: &kleene_format::symbols::Symbols<'static> = &#symbols;
                #root::Captures::<#capacity, #haystack>::__by_program(
                    &const { #root::__private::CompactProgram::new(#program, KLEENE_SYMBOLS) },
                    #lexer.slice(),
                    (&[#(#by_rule),*], #rule),
                )
            }
        });
        let shared = local("shared");
        quote!(let #shared = &#found; let _ = #shared;)
    }

    /// The `Option<Result<Self, LexError>>` of a token of this rule, if that has named fields.
    pub(super) fn outcome(
        &self,
        (number, variant): (usize, &Variant),
        session @ Session { root, .. }: &Session,
        lexer: &Ident,
    ) -> Option<TokenStream> {
        let place = self.fields.binary_search_by_key(&number, |rule| rule.0).ok()?;
        let ((_, FieldGroups { kept, numbers }), (tables, is_in_text)) =
            (&self.fields[place], &self.engines.rules[place]);
        let (haystack, capacity) = (&self.haystack, 1 + kept.len());
        let [shared, groups, value] = ["shared", "groups", "value"].map(local);
        let found = Headers::block(session, &|headers| {
            if self.engines.shared.is_some() && !is_in_text {
                return quote!(#shared);
            }
            let finder =
                search::lone_finder(root, (tables, Finder::Group), headers, ProgramForm::Code);
            let call = match is_in_text {
                true => quote!(__in_text(#finder, #lexer.source(), #lexer.span())),
                false => quote!(__of_whole(#finder, #lexer.slice())),
            };
            quote!(#root::Captures::<#capacity, #haystack>::#call)
        });
        let (option, result) = (quote!(::core::option::Option), quote!(::core::result::Result));
        let values = variant.named_fields()?.iter().zip(numbers).map(|(field, numbers)| {
            let getter = if field.is_optional { quote!(optional_value) } else { quote!(value) };
            let (name, converter) = (&field.name, field.converter(root, haystack));
            let conditions = attributes_named(&field.attributes, "cfg");
            quote! {
                #(# #conditions)*
                #name: match #root::__private::#getter(&#groups, &[#(#numbers),*], #converter) {
                    #option::Some(#value) => #value,
                    #option::None => return #option::Some(#result::Err(#root::LexError)),
                }
            }
        });
        let name = &variant.name;
        Some(
            quote!(match #found { #groups => #option::Some(#result::Ok(Self::#name { #(#values),* })) }),
        )
    }
}

/// It has an error only if the rule is a language that has no groups.
fn template(Rule { name, language }: &Rule, options: &Options) -> Result<Template, Option<Error>> {
    if let Some(other) = language.walk().find(|part| !part.form.has_priorities()) {
        let message = format!(
            "`{name}` has named fields, so its rule takes only patterns, `literal`, `+`, `|`, `repeat`, `group` and `flags`\n\
             put a rule for what it must not match above it, or give it one unnamed field and a callback"
        );
        return Err(Some(Error::at(other.origin, message)));
    }
    Template::new(language, Reported::Named, options).map_err(|_| None)
}
