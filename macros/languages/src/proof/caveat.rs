//! Finds a claim that holds for whole strings, but that someone who searches would misread.
//!
//! An anchor or `\b` at a pattern's edge says nothing about a whole string, so it is a sign that the
//! pattern is meant for a search.

use super::claim::{Claim, Side, distinguish, sentence};
use crate::context_free::is_context_free;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form};
use kleene_automata::flag_setting::FlagSetting;
use kleene_automata::id::Origin;
use kleene_automata::options::Options;
use kleene_automata::syntax::pattern::Source;

/// The warning for a claim that has been proved, if it fails for the haystacks that contain its operands.
pub fn caveat(claim: Claim, options: &Options) -> Option<Error> {
    let (first, second) = match claim {
        Claim::Equivalent(a, b)
        | Claim::NotEquivalent(a, b)
        | Claim::Subset(a, b)
        | Claim::Disjoint(a, b) => (a, b),
        Claim::Empty(only) => (only, only),
        _ => return None,
    };
    let cx = &mut Context::for_proof(options);
    let origin = [first, second]
        .into_iter()
        .find_map(|operand| anchored(cx, operand, FlagSetting::default()))?;
    let evidence = cx.aside(|cx| evidence(cx, claim, [&searched(first), &searched(second)]))??;
    let message = format!(
        "this holds for whole strings, but not for a search: {evidence}\n\
         write `containing(..)` around a pattern that is searched for, or add the option `whole = true` \
         if whole strings are meant"
    );
    Some(Error::at(origin, message))
}

/// The first pattern with an anchor or `\b` that is not known to be searched for.
fn anchored(cx: &mut Context, expr: &Expr, setting: FlagSetting) -> Option<Origin> {
    match &expr.form {
        Form::Pattern(text) => {
            let source = Source::new(text, setting);
            let parsed =
                source.parse_sharing(cx.options.bytes, expr.origin, &mut cx.leaves, &mut cx.work);
            (!parsed.ok()?.hir.properties().look_set().is_empty()).then_some(expr.origin)
        }
        Form::Containing(_) => None,
        form => expr
            .operands()
            .into_iter()
            .find_map(|operand| anchored(cx, operand, setting.then(form.setting()))),
    }
}

/// An operand that speaks of haystacks already stays as it is, and so does a context-free one.
fn searched(expr: &Expr) -> Expr {
    if is_context_free(expr) || expr.walk().any(|part| matches!(part.form, Form::Containing(_))) {
        return expr.clone();
    }
    Form::Containing(Box::new(expr.clone())).at(expr.origin)
}

fn evidence(cx: &mut Context, claim: Claim, [first, second]: [&Expr; 2]) -> Result<Option<String>> {
    let only = |found, missed, haystack| {
        format!("the {found} is found in {haystack}, and the {missed} is not")
    };
    Ok(match claim {
        Claim::Equivalent(..) => {
            distinguish(cx, first, second)?.map(|(haystack, side)| match side {
                Side::First => only("first", "second", haystack.to_string()),
                Side::Second => only("second", "first", haystack.to_string()),
            })
        }
        Claim::NotEquivalent(..) => distinguish(cx, first, second)?
            .is_none()
            .then(|| "the two are found in just the same haystacks".to_owned()),
        Claim::Subset(..) => sentence(cx, first, Some((second, false)))?
            .map(|haystack| only("first", "second", haystack)),
        Claim::Disjoint(..) => sentence(cx, first, Some((second, true)))?
            .map(|haystack| format!("both are found in {haystack}")),
        _ => {
            sentence(cx, first, None)?.map(|haystack| format!("the pattern is found in {haystack}"))
        }
    })
}
