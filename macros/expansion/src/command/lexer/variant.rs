//! One entry of a `lexer!`: `Name(Field) = language => callback`, of which most parts may be left out.

use crate::failure::{Failure, Result};
use crate::field::{FieldType, Parameters};
use crate::named_field::NamedField;
use crate::parse::rust::{self, is_punct};
use crate::parse::{Session, attributes, attributes_named, more, whole};
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Reported;
use kleene_engines::Template;
use kleene_languages::lexer::Rule;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::Token;
use syn::parse::ParseStream;

pub(super) struct Variant {
    pub(super) attributes: Vec<Group>,
    /// `None` for `_`.
    pub(super) name: Option<Ident>,
    /// The brackets after the name.
    fields: Option<Group>,
    action: Option<Action>,
    language: Option<Expr>,
}

/// What becomes of a rule's token.
struct Action {
    field: Option<FieldType>,
    /// If its fields are in braces.
    named: Option<Vec<NamedField>>,
    callback: Option<TokenStream>,
}

impl Variant {
    /// After a mistake it goes on to the next comma, and leaves a variant that is at least declared.
    pub(super) fn read(
        input: ParseStream,
        owner: (&Ident, &Parameters),
        session: &mut Session,
    ) -> Result<Self> {
        let (attributes, first) = (attributes(input)?, input.span());
        let name =
            if input.parse::<Option<Token![_]>>()?.is_some() { None } else { Some(input.parse()?) };
        let has_fields = input.peek(syn::token::Paren) || input.peek(syn::token::Brace);
        let fields = if has_fields { Some(input.parse()?) } else { None };
        let mut variant = Self { attributes, name, fields, action: None, language: None };
        let rule = input.fork();
        if let Err(failure) = variant.read_rule(input, first, owner, session) {
            session.failures.push(bare_closure(&rule).unwrap_or(failure));
            while !input.is_empty() && !input.peek(Token![,]) {
                match input.parse::<Option<Token![=>]>>()? {
                    // A callback may have commas of its own.
                    Some(_) => _ = rust::expression(input)?,
                    None => _ = input.parse::<TokenTree>()?,
                }
            }
        }
        Ok(variant)
    }

    fn read_rule(
        &mut self,
        input: ParseStream,
        first: Span,
        (owner, parameters): (&Ident, &Parameters),
        session: &mut Session,
    ) -> Result<()> {
        let (label, is_at_end) = (self.label(), || input.is_empty() || input.peek(Token![,]));
        if let (None, Some(fields)) = (&self.name, &self.fields) {
            return Err(Failure::new(
                fields.span(),
                "a rule that is skipped has no field\nremove it, or give the rule a name",
            ));
        } else if is_at_end() {
            let message = "`_` needs a rule\nwrite `_ = \"..\"` for the text to skip";
            return self.name.as_ref().map(drop).ok_or_else(|| Failure::new(first, message));
        } else if input.peek(Token![=>]) {
            return Err(input
                .error(format!("a callback needs a rule before it\nwrite `{label} = \"..\" => ..`"))
                .into());
        } else if input.parse::<Option<Token![=]>>()?.is_none() {
            return Err(input
                .error(format!("expected `=` and the rule of `{label}`, or `,`"))
                .into());
        }
        let named = self.read_named_fields((owner, parameters), session);
        let unnamed = self.fields.as_ref().filter(|fields| fields.delimiter() != Delimiter::Brace);
        let mut field = unnamed.map(|fields| only_field(fields, &label)).transpose();
        let language = session.expr(input);
        let arrow = input.parse::<Option<Token![=>]>>()?;
        let callback = arrow.as_ref().map(|_| rust::expression(input)).transpose()?;
        if let (Ok(Some(typed)), Some(fields), None) = (&mut field, &mut self.fields, &callback)
            && let Err(failure) = typed.check_lifetime(&owner.to_string(), parameters)
        {
            *fields = Group::new(Delimiter::Parenthesis, quote!(#typed));
            field = Err(failure);
        }
        let (field, named, language) = (field?, named?, language?);
        if let (Some(arrow), Some(_)) = (arrow, &named) {
            let message = "a variant with named fields takes them from its rule's groups, and has no callback\n\
                give a field a converter, as in `area: u16 => kleene::hex`";
            return Err(Failure::new(arrow.spans[0], message));
        } else if let Some(arrow) =
            arrow.filter(|_| callback.as_ref().is_some_and(TokenStream::is_empty))
        {
            return Err(Failure::new(
                arrow.spans[0],
                "expected a callback after `=>`\nit is a closure or a path, and takes the lexer",
            ));
        } else if !is_at_end() {
            return Err(input.error("expected `,`, or `=>` and a callback").into());
        } else if let Some(condition) = attributes_named(&self.attributes, "cfg").first() {
            let message = "a rule cannot have a `cfg`, because all rules share one DFA\nput the `cfg` on a whole `lexer!`";
            return Err(Failure::new(condition.span(), message));
        }
        (self.action, self.language) = (Some(Action { field, named, callback }), Some(language));
        Ok(())
    }

    /// It leaves them without their converters, as the enum must have them.
    fn read_named_fields(
        &mut self,
        owner: (&Ident, &Parameters),
        session: &mut Session,
    ) -> Result<Option<Vec<NamedField>>> {
        let Some(braces) =
            self.fields.as_mut().filter(|fields| fields.delimiter() == Delimiter::Brace)
        else {
            return Ok(None);
        };
        let (written, span) = (braces.clone(), braces.span());
        let fields = whole(written.stream(), written.span_close(), |input| {
            NamedField::read_all(input, owner, session)
        });
        let declarations = fields.iter().flatten().map(NamedField::declaration);
        *braces = Group::new(Delimiter::Brace, quote!(#(#declarations),*));
        braces.set_span(span);
        fields.map(Some)
    }

    pub(super) fn named_fields(&self) -> Option<&[NamedField]> {
        self.action.as_ref()?.named.as_deref()
    }

    /// For a variant whose one field is parsed from all of its token.
    pub(super) fn warn_unless_decimal(
        &self,
        rule: &Rule,
        options: &Options,
        session: &mut Session,
    ) {
        if let Some(Action { field: Some(field), callback: None, .. }) = &self.action
            && field.is_named_as_integer()
            && let Ok(template) = Template::new(&rule.language, Reported::None, options)
            && let Some(numeral) = template.numeral(0)
        {
            let subject = format!("the rule `{}`", rule.name);
            field.warn_unless_decimal(
                (&subject, numeral),
                |path| format!("|lexer| {path}(lexer.slice())"),
                session,
            );
        }
    }

    fn label(&self) -> String {
        self.name.as_ref().map_or("_".to_owned(), Ident::to_string)
    }

    pub(super) fn has_rule(&self) -> bool {
        self.action.is_some()
    }

    pub(super) fn take_rule(&mut self) -> Option<Rule> {
        Some(Rule { name: self.label(), language: self.language.take()? })
    }

    /// What the enum has for it.
    pub(super) fn declaration(&self) -> Option<TokenStream> {
        let Self { attributes, name, fields, .. } = self;
        name.as_ref().map(|name| quote!(#(# #attributes)* #name #fields))
    }

    /// The `Option<Result<Self, LexError>>` of a token that `lexer` is at, unless it is always skipped.
    pub(super) fn outcome(&self, root: &TokenStream, lexer: &Ident) -> Option<TokenStream> {
        let Action { field, named, callback } = self.action.as_ref()?;
        let (option, result) = (quote!(::core::option::Option), quote!(::core::result::Result));
        let value = match (field, callback) {
            (_, Some(callback)) => {
                let of_type = field.as_ref().map_or(quote!(()), |field| quote!(#field));
                let call = quote_spanned!(rust::place(callback)?.0=> __call);
                quote!(#lexer.#call::<#of_type>(#callback))
            }
            (Some(field), None) => {
                let converter = field.converter(root);
                quote!(#converter(#lexer.slice()))
            }
            (None, None) => {
                let name =
                    self.name.as_ref().filter(|_| named.as_ref().is_none_or(Vec::is_empty))?;
                let braces = named.as_ref().map(|_| quote!({}));
                return Some(quote!(#option::Some(#result::Ok(Self::#name #braces))));
            }
        };
        let held = Ident::new("__kleene_value", Span::mixed_site());
        let (pattern, token) = match (&self.name, field) {
            (Some(name), Some(_)) => {
                (quote!(#held), quote!(#option::Some(#result::Ok(Self::#name(#held)))))
            }
            (Some(name), None) => (quote!(()), quote!(#option::Some(#result::Ok(Self::#name)))),
            (None, _) => (quote!(()), quote!(#option::None)),
        };
        Some(quote!(match #value {
            #option::Some(#pattern) => #token,
            #option::None => #option::Some(#result::Err(#root::LexError)),
        }))
    }
}

/// Without its `=>`, the bars of `|lexer|` are read as those of a union.
fn bare_closure(rule: ParseStream) -> Option<Failure> {
    let tokens = Vec::from_iter(rust::until_comma(rule).ok()?);
    let is_parameter = |token: &TokenTree| matches!(token, TokenTree::Ident(name) if !name.to_string().contains(char::is_uppercase));
    let language = tokens.split(|token| is_punct(token, '>')).next()?;
    let bars = language.windows(3).find(|three| {
        is_punct(&three[0], '|') && is_parameter(&three[1]) && is_punct(&three[2], '|')
    })?;
    let has_arrow =
        language.len() < tokens.len() && language.last().is_some_and(|token| is_punct(token, '='));
    (!has_arrow).then(|| Failure::new(bars[0].span(), "expected `=>` before this callback"))
}

fn only_field(fields: &Group, label: &str) -> Result<FieldType> {
    let wrong = || {
        let advice = format!(
            "write `{label}(Type)`, or `{label} {{ a: A, b: B }}` to take each from the group of its name"
        );
        Failure::new(
            fields.span(),
            format!("a variant with a rule has one unnamed field at most\n{advice}"),
        )
    };
    whole(fields.stream(), fields.span_close(), |input| {
        attributes(input)?;
        let field = if input.is_empty() { Err(wrong()) } else { FieldType::read(input) }?;
        if more(input)? { Err(wrong()) } else { Ok(field) }
    })
}
