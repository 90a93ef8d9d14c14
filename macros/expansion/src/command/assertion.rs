//! The `assert_*!` macros, which leave nothing behind if they hold.

use super::{LANGUAGE_SETTINGS, settle_bytes};
use crate::failure::Result;
use crate::parse::{Session, Setting, Settings, more, text, then};
use kleene_languages::convert::prove_kleene;
use kleene_languages::proof::{Claim, caveat, prove};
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
    let particular: &[Setting] = match assertion {
        Kleene => &[Setting::MaxLength, Setting::Method, Setting::Whole],
        Equivalent | NotEquivalent | Subset | Disjoint | Empty => &[Setting::Whole],
        SameMatches | SameCaptures | Finite | Accepts | Rejects => &[],
    };
    let mut settings = Settings::new(&[LANGUAGE_SETTINGS, &[Setting::Bytes], particular]);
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
    let claim = match assertion {
        Equivalent | Kleene => Claim::Equivalent(first, second),
        NotEquivalent => Claim::NotEquivalent(first, second),
        Subset => Claim::Subset(first, second),
        Disjoint => Claim::Disjoint(first, second),
        SameMatches => Claim::SameMatches(first, second),
        SameCaptures => Claim::SameCaptures(first, second),
        Empty => Claim::Empty(first),
        Finite => Claim::Finite(first),
        Accepts => Claim::Accepts(first, &words),
        Rejects => Claim::Rejects(first, &words),
    };
    let verdict = match assertion {
        Kleene => prove_kleene(first, second, settings.method, options),
        _ => prove(claim, options),
    };
    verdict.map_err(|error| session.failure(&error.or_at(first.origin)))?;
    if !settings.is_whole {
        session.warn_of(Vec::from_iter(caveat(claim, options)));
    }
    Ok(Some(TokenStream::new()))
}
