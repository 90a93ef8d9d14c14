//! A field that is taken from the group of its name, in a `record!` or in a lexer's variant.

use crate::failure::{Failure, Result};
use crate::field::{FieldType, Parameters};
use crate::parse::{Session, attributes, more, rust};
use kleene_automata::groups::{Field, GroupInfo};
use kleene_automata::limits::MAX_MESSAGES;
use kleene_engines::Template;
use proc_macro2::{Group, Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeSet, HashMap};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Token, Visibility};

pub(crate) struct NamedField {
    pub(crate) attributes: Vec<Group>,
    visibility: Visibility,
    pub(crate) name: Ident,
    /// Without any `Option` around it.
    value: FieldType,
    pub(crate) is_optional: bool,
    declared: TokenStream,
    converter: Option<TokenStream>,
    /// Whether its lifetime was wrong, and has been replaced so that rustc has nothing to add.
    pub(crate) is_mended: bool,
}

/// The groups that some fields are taken from.
pub(crate) struct FieldGroups {
    /// Their numbers, in order. The engines number them anew, from 1.
    pub(crate) kept: Vec<u32>,
    /// For each field that has any, the new numbers of those with its name.
    pub(crate) numbers: Vec<Vec<usize>>,
}

impl NamedField {
    /// Reads all that is between the braces.
    pub(crate) fn read_all(
        input: ParseStream,
        owner: (&Ident, &Parameters),
        session: &mut Session,
    ) -> Result<Vec<Self>> {
        let (mut fields, mut is_more) = (Vec::new(), !input.is_empty());
        while is_more {
            fields.push(Self::read(input, owner, session)?);
            is_more = more(input)?;
        }
        Ok(fields)
    }

    fn read(
        input: ParseStream,
        (owner, parameters): (&Ident, &Parameters),
        session: &mut Session,
    ) -> Result<Self> {
        let (attributes, visibility, name): (_, _, Ident) =
            (attributes(input)?, input.parse()?, input.parse()?);
        let colon = input.parse::<Token![:]>()?;
        if input.is_empty() || input.peek(Token![,]) || input.peek(Token![=>]) {
            return Err(Failure::new(colon.span, "expected the field's type"));
        }
        let whole = FieldType::read(input)?;
        let arrow = input.parse::<Option<Token![=>]>>()?;
        let mut converter = arrow.map(|_| rust::expression(input)).transpose()?;
        if let (Some(arrow), Some(_)) = (arrow, converter.take_if(|tokens| tokens.is_empty())) {
            let message = "expected a converter after `=>`\n\
                it is a closure or a path, such as `kleene::hex`, from the group's text to an `Option` of the value";
            session.failures.push(Failure::new(arrow.spans[0], message));
        }
        let (mut declared, inner) = (quote!(#whole), whole.inside_option());
        let (is_optional, mut value) = (inner.is_some(), inner.unwrap_or(whole));
        // What a converter gives need not borrow from the text.
        let checked = match converter {
            Some(_) if value.names_lifetime() => Ok(()),
            _ => value.check_lifetime(&owner.to_string(), parameters),
        };
        let is_mended = checked.is_err();
        if let Err(failure) = checked {
            session.failures.push(failure);
            declared =
                if is_optional { quote!(::core::option::Option<#value>) } else { quote!(#value) };
        }
        Ok(Self {
            attributes,
            visibility,
            name,
            value,
            is_optional,
            declared,
            converter,
            is_mended,
        })
    }

    /// The name of its group.
    pub(crate) fn label(&self) -> String {
        self.name.unraw().to_string()
    }

    /// What the struct or the variant has for it.
    pub(crate) fn declaration(&self) -> TokenStream {
        let Self { attributes, visibility, name, declared, .. } = self;
        quote!(#(# #attributes)* #visibility #name: #declared)
    }

    /// A function from a `&haystack` to an `Option` of its value, to pass to a generic one.
    pub(crate) fn converter(&self, root: &TokenStream, haystack: &TokenStream) -> TokenStream {
        match &self.converter {
            Some(converter) => self.value.converted_by(converter, root, haystack),
            None => self.value.converter_argument(root),
        }
    }

    fn group<'g>(&self, groups: &GroupInfo, named: &HashMap<&str, &'g Field>) -> Result<&'g Field> {
        let (name, of_type) = (self.label(), &self.declared);
        match named.get(name.as_str()) {
            Some(group) if group.is_certain || self.is_optional => Ok(group),
            Some(_) => {
                let message = format!(
                    "the group `{name}` may take no part in a match\nwrite `Option<{of_type}>`"
                );
                Err(Failure::new(self.value.place(), message))
            }
            None => {
                let names =
                    Vec::from_iter(groups.fields.iter().map(|group| format!("`{}`", group.name)));
                let known = if names.is_empty() {
                    String::new()
                } else {
                    format!(", or name the field after one of {}", names.join(", "))
                };
                let message = format!(
                    "the pattern has no group named `{name}`\nwrite `(?<{name}>..)` in it{known}"
                );
                Err(Failure::new(self.name.span(), message))
            }
        }
    }

    fn warn_unless_decimal(&self, template: &Template, group: &Field, session: &mut Session) {
        let spelt = group.numbers.iter().filter_map(|&number| template.numeral(number));
        for numeral in spelt.filter(|_| self.converter.is_none()) {
            let subject = format!("the group `{}`", group.name);
            self.value.warn_unless_decimal((&subject, numeral), |path| path.to_owned(), session);
        }
    }
}

impl FieldGroups {
    /// It notes an error for each field that has no group, or the wrong type for it.
    pub(crate) fn new(fields: &[NamedField], template: &Template, session: &mut Session) -> Self {
        let named = template.groups.fields.iter().map(|group| (group.name.as_str(), group));
        let (named, mut groups) = (HashMap::from_iter(named), Vec::new());
        for field in fields {
            match field.group(&template.groups, &named) {
                Ok(group) => {
                    field.warn_unless_decimal(template, group, session);
                    groups.push(group);
                }
                Err(_) if session.failures.len() > MAX_MESSAGES => break,
                Err(failure) => session.failures.push(failure),
            }
        }
        let numbers = groups.iter().flat_map(|group| &group.numbers).map(|&number| number as u32);
        let kept = Vec::from_iter(BTreeSet::from_iter(numbers));
        Self { numbers: groups.iter().map(|group| group.numbers_among(&kept)).collect(), kept }
    }
}
