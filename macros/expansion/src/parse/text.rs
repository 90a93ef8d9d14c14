//! String literals, and `concat!` of literals.

use super::{keyword, more, within};
use crate::failure::{Failure, Result};
use kleene_automata::expr::Text;
use proc_macro2::{Delimiter, Literal};
use std::env::VarError;
use syn::parse::ParseStream;
use syn::{Lit, Token};

pub(super) fn is_next(input: ParseStream) -> bool {
    input.peek(Lit) || concat_path(&input.fork())
}

/// Takes `concat!`, perhaps from `core` or `std`.
fn concat_path(input: ParseStream) -> bool {
    macro_path(input, "concat")
}

fn macro_path(input: ParseStream, name: &str) -> bool {
    let colons = || input.parse::<Option<Token![::]>>().is_ok_and(|colons| colons.is_some());
    colons();
    let is_from_elsewhere = (keyword(input, "core") || keyword(input, "std")) && !colons();
    !is_from_elsewhere && keyword(input, name) && input.parse::<Token![!]>().is_ok()
}

pub(crate) fn text(input: ParseStream) -> Result<Text> {
    let span = input.span();
    if input.peek(Lit) {
        match input.parse()? {
            Lit::Str(literal) if literal.suffix().is_empty() => {
                return Ok(Text::Str(literal.value()));
            }
            Lit::ByteStr(literal) if literal.suffix().is_empty() => {
                return Ok(Text::Bytes(literal.value()));
            }
            _ => {}
        }
    } else if concat_path(input) {
        return concat(input, None).map(Text::Str);
    }
    Err(Failure::new(span, "expected a string literal"))
}

/// A text that is not a byte string.
pub(super) fn string(input: ParseStream) -> Result<String> {
    let span = input.span();
    match text(input)? {
        Text::Str(text) => Ok(text),
        Text::Bytes(_) => Err(Failure::new(span, "expected a string literal, not a byte string")),
    }
}

/// A string that may have `env!` in it. The name of each such variable is added to `variables`.
pub(super) fn path(input: ParseStream, variables: &mut Vec<String>) -> Result<String> {
    match concat_path(&input.fork()) || macro_path(&input.fork(), "env") {
        true => piece(input, Some(variables)),
        false => string(input),
    }
}

/// Parses a macro's arguments, in whichever brackets they are.
fn arguments<T>(input: ParseStream, parse: impl FnOnce(ParseStream) -> Result<T>) -> Result<T> {
    within(input, input.cursor().any_group().map_or(Delimiter::Parenthesis, |group| group.1), parse)
}

fn variable(input: ParseStream, variables: &mut Vec<String>) -> Result<String> {
    let (span, name) = (input.span(), string(input)?);
    let message = if more(input)? { Some(string(input)?) } else { None };
    more(input)?;
    let value = std::env::var(&name).map_err(|error| {
        let fault = if error == VarError::NotPresent { "not set" } else { "not UTF-8" };
        let advice = if name == "OUT_DIR" {
            "\nCargo sets it only for a crate that has a build script"
        } else {
            ""
        };
        let name = name.escape_debug();
        Failure::new(
            span,
            message.unwrap_or(format!("the environment variable `{name}` is {fault}{advice}")),
        )
    });
    variables.push(name);
    value
}

fn concat(input: ParseStream, mut variables: Option<&mut Vec<String>>) -> Result<String> {
    arguments(input, |inside| {
        let (mut joined, mut is_more) = (String::new(), !inside.is_empty());
        while is_more {
            joined += &piece(inside, variables.as_deref_mut())?;
            is_more = more(inside)?;
        }
        Ok(joined)
    })
}

fn piece(input: ParseStream, variables: Option<&mut Vec<String>>) -> Result<String> {
    let span = input.span();
    if input.peek(Lit) {
        match input.parse()? {
            Lit::Str(literal) => return Ok(literal.value()),
            Lit::Char(literal) => return Ok(literal.value().to_string()),
            Lit::Int(literal) if literal.suffix().starts_with('f') => {
                return Ok(float(&literal.token(), literal.suffix()));
            }
            Lit::Int(literal) => return Ok(literal.base10_digits().to_owned()),
            Lit::Float(literal) => return Ok(float(&literal.token(), literal.suffix())),
            Lit::Bool(literal) => return Ok(literal.value().to_string()),
            _ => {}
        }
    } else if concat_path(&input.fork()) {
        concat_path(input);
        return concat(input, variables);
    } else if let Some(variables) = variables
        && macro_path(input, "env")
    {
        return arguments(input, |inside| variable(inside, variables));
    }
    Err(Failure::new(
        span,
        "`concat!` takes only strings, characters and numbers here\njoin names and byte strings with `+`",
    ))
}

/// rustc gives a float as it was written, less its suffix and its underscores.
fn float(token: &Literal, suffix: &str) -> String {
    let written = token.to_string();
    written.strip_suffix(suffix).unwrap_or(&written).replace('_', "")
}
