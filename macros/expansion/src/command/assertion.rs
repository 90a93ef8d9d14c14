//! The `assert_*!` macros, which leave nothing behind if they hold.

use super::{LANGUAGE_SETTINGS, settle_bytes};
use crate::failure::Result;
use crate::parse::{Session, Setting, Settings, more, text, then};
use kleene_compiler::convert::prove_kleene;
use kleene_compiler::{Claim, prove};
use proc_macro2::TokenStream;
use syn::parse::ParseStream;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Assertion {
    Equivalent,
    NotEquivalent,
    Subset,
    Disjoint,
    SameMatches,
    SameCaptures,
    Kleene,
    Empty,
    Finite,
    Accepts,
    Rejects,
}

impl Assertion {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name.strip_prefix("assert_")? {
            "equivalent" => Self::Equivalent,
            "not_equivalent" => Self::NotEquivalent,
            "subset" => Self::Subset,
            "disjoint" => Self::Disjoint,
            "same_matches" => Self::SameMatches,
            "same_captures" => Self::SameCaptures,
            "kleene" => Self::Kleene,
            "empty" => Self::Empty,
            "finite" => Self::Finite,
            "accepts" => Self::Accepts,
            "rejects" => Self::Rejects,
            _ => return None,
        })
    }
}

pub(super) fn run(
    assertion: Assertion,
    input: ParseStream,
    session: &mut Session,
) -> Result<Option<TokenStream>> {
    use Assertion::*;
    let derives: &[Setting] =
        if assertion == Kleene { &[Setting::MaxLength, Setting::Method] } else { &[] };
    let mut settings = Settings::new(&[LANGUAGE_SETTINGS, &[Setting::Bytes], derives]);
    let (mut operands, mut words) = (vec![session.expr(input)?], Vec::new());
    match assertion {
        Empty | Finite => {}
        Accepts | Rejects => {
            then(input, "an example string")?;
            words.push((session.origin(input.span()), text(input)?));
            while more(input)? {
                if Settings::is_next(input) {
                    settings.read_one(input)?;
                } else {
                    words.push((session.origin(input.span()), text(input)?));
                }
            }
        }
        _ => {
            then(input, "a second language")?;
            operands.push(session.expr(input)?);
        }
    }
    settings.read_rest(input)?;
    if session.is_waiting_for_names() {
        return Ok(None);
    }
    settle_bytes(&mut settings, &operands, &words, session)?;

    let (first, second, options) = (&operands[0], &operands[operands.len() - 1], &settings.options);
    let verdict = match assertion {
        Equivalent => prove(Claim::Equivalent(first, second), options),
        NotEquivalent => prove(Claim::NotEquivalent(first, second), options),
        Subset => prove(Claim::Subset(first, second), options),
        Disjoint => prove(Claim::Disjoint(first, second), options),
        SameMatches => prove(Claim::SameMatches(first, second), options),
        SameCaptures => prove(Claim::SameCaptures(first, second), options),
        Kleene => prove_kleene(first, second, settings.method, options),
        Empty => prove(Claim::Empty(first), options),
        Finite => prove(Claim::Finite(first), options),
        Accepts => prove(Claim::Accepts(first, &words), options),
        Rejects => prove(Claim::Rejects(first, &words), options),
    };
    verdict
        .map(|()| Some(TokenStream::new()))
        .map_err(|error| session.failure(&error.or_at(first.origin)))
}
