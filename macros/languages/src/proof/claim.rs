//! What each assertion claims, and what it says when that is false.

use super::searches::{self, Findings};
use crate::context_free::{self, Network, is_context_free};
use crate::language::{formula, operand};
use crate::product::{Conjunction, Formula, contains_each, pumpable_word, shortest_word};
use kleene_automata::alphabet::Symbol;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Text};
use kleene_automata::id::Origin;
use kleene_automata::options::Options;
use kleene_automata::tree::{GroupMode, Lowering};

/// A statement about languages.
#[derive(Clone, Copy, Debug)]
pub enum Claim<'a> {
    /// The two have the same words.
    Equivalent(&'a Expr, &'a Expr),
    /// Some word is in one and not the other.
    NotEquivalent(&'a Expr, &'a Expr),
    /// Every word of the first is in the second.
    Subset(&'a Expr, &'a Expr),
    /// No word is in both.
    Disjoint(&'a Expr, &'a Expr),
    /// It has no word.
    Empty(&'a Expr),
    /// It has finitely many words.
    Finite(&'a Expr),
    /// It has all of these words.
    Accepts(&'a Expr, &'a [(Origin, Text)]),
    /// It has none of these words.
    Rejects(&'a Expr, &'a [(Origin, Text)]),
    /// A search for either finds the same span, in every haystack and from every offset.
    SameMatches(&'a Expr, &'a Expr),
    /// A search for either finds the same span, and the same groups with the same spans.
    SameCaptures(&'a Expr, &'a Expr),
}

/// Proves the claim, or returns an error with a counterexample.
pub fn prove(claim: Claim, options: &Options) -> Result<()> {
    let cx = &mut Context::for_proof(options);
    let refuted = |expr: &Expr, message: String| Err(Error::at(expr.origin, message));
    match claim {
        Claim::Equivalent(first, second) => match distinguish(cx, first, second)? {
            None => Ok(()),
            Some((word, Side::First)) => refuted(
                first,
                format!(
                    "these patterns are not equivalent\n{word} matches the first but not the second"
                ),
            ),
            Some((word, Side::Second)) => refuted(
                second,
                format!(
                    "these patterns are not equivalent\n{word} matches the second but not the first"
                ),
            ),
        },
        Claim::NotEquivalent(first, second) => match distinguish(cx, first, second)? {
            None => refuted(
                second,
                "these patterns are equivalent\nevery string matches both or neither".into(),
            ),
            Some(_) => Ok(()),
        },
        Claim::Subset(first, second) => {
            sentence(cx, first, Some((second, false)))?.map_or(Ok(()), |word| {
                let headline = "the first pattern is not a subset of the second";
                refuted(first, format!("{headline}\n{word} matches the first but not the second"))
            })
        }
        Claim::Disjoint(first, second) => sentence(cx, first, Some((second, true)))?
            .map_or(Ok(()), |word| {
                refuted(second, format!("these patterns are not disjoint\n{word} matches both"))
            }),
        Claim::Empty(expr) => sentence(cx, expr, None)?.map_or(Ok(()), |word| {
            refuted(expr, format!("this language is not empty\n{word} matches"))
        }),
        Claim::Finite(expr) => pumping(cx, expr)?
            .map_or(Ok(()), |reason| refuted(expr, format!("this language is infinite\n{reason}"))),
        Claim::Accepts(expr, words) => check_examples(cx, expr, words, true),
        Claim::Rejects(expr, words) => check_examples(cx, expr, words, false),
        Claim::SameMatches(first, second) => searches::same(cx, Findings::Matches, [first, second]),
        Claim::SameCaptures(first, second) => {
            searches::same(cx, Findings::Captures, [first, second])
        }
    }
}

pub(crate) enum Side {
    First,
    Second,
}

/// A shortest word that is in only one of the two, and which.
pub(crate) fn distinguish(
    cx: &mut Context,
    first: &Expr,
    second: &Expr,
) -> Result<Option<(Text, Side)>> {
    let (first, second) = (formula(cx, first)?, formula(cx, second)?);
    let either = first.minus(&second, cx)?.or(second.minus(&first, cx)?);
    let Some(word) = example(cx, &either)? else { return Ok(None) };
    let side = if contains(cx, &first, &word)? { Side::First } else { Side::Second };
    Ok(Some((word, side)))
}

/// A shortest word of `expr`, as a message shows it. With a `filter`, the word is in that language, or not.
pub(super) fn sentence(
    cx: &mut Context,
    expr: &Expr,
    filter: Option<(&Expr, bool)>,
) -> Result<Option<String>> {
    if let Some((other, true)) =
        filter.filter(|side| is_context_free(side.0) && !is_context_free(expr))
    {
        return sentence(cx, other, Some((expr, true)));
    }
    let network = Network::of(cx, expr)?;
    let mut words =
        if network.is_some() { Conjunction::default().into() } else { formula(cx, expr)? };
    if let Some((other, is_inside)) = filter {
        let other = formula(cx, other)?;
        words = if is_inside { words.and(&other, cx)? } else { words.minus(&other, cx)? };
    }
    match network {
        Some(network) => context_free::shortest_sentence(cx, &network, &words),
        None => Ok(example(cx, &words)?.map(|word| word.to_string())),
    }
}

/// What shows the language to be infinite, if it is.
fn pumping(cx: &mut Context, expr: &Expr) -> Result<Option<String>> {
    let parts = match Network::of(cx, expr)? {
        Some(network) => match context_free::pumpable_sentence(cx, &network)? {
            Some(None) => {
                return Ok(Some("a part of a very long sentence can be repeated".to_owned()));
            }
            other => other.flatten(),
        },
        None => {
            let all = formula(cx, expr)?;
            pumpable_word(cx, &all)?.map(|[x, y, z]| [x, y, z, Vec::new(), Vec::new()])
        }
    };
    let spell = |parts: &[Vec<Symbol>]| cx.domain().spell(&parts.concat());
    Ok(parts.map(|parts| match [1, 3].into_iter().find(|&pumped| parts[4 - pumped].is_empty()) {
        Some(at) => {
            let [word, x, y, z] = [&parts, &parts[..at], &parts[at..=at], &parts[at + 1..]].map(spell);
            format!("{word} matches, and in it {y} can be repeated, between {x} and {z}")
        }
        None => {
            let (word, [u, v, x, y, z]) = (spell(&parts), parts.map(|part| spell(&[part])));
            format!("{word} matches, and in it {v} and {y} can be repeated in step, after {u}, around {x} and before {z}")
        }
    }))
}

fn example(cx: &mut Context, formula: &Formula) -> Result<Option<Text>> {
    Ok(shortest_word(cx, formula)?.map(|word: Vec<Symbol>| cx.domain().spell(&word)))
}

/// Searches for one accepting path, where running the automata would follow them all.
fn contains(cx: &mut Context, formula: &Formula, word: &Text) -> Result<bool> {
    let word = Lowering::new(cx, cx.domain(), GroupMode::Drop).literal(word.as_bytes());
    let both = formula.and(&operand(cx, &word)?.into(), cx)?;
    Ok(shortest_word(cx, &both)?.is_some())
}

fn check_examples(
    cx: &mut Context,
    expr: &Expr,
    words: &[(Origin, Text)],
    expected: bool,
) -> Result<()> {
    let symbols =
        words.iter().map(|(_, word)| cx.domain().read(word.as_bytes())).collect::<Vec<_>>();
    let (language, verdicts) = match Network::of(cx, expr)? {
        Some(network) => {
            (Formula::default(), Some(context_free::derives_each(cx, &network, &symbols)?))
        }
        None => {
            let language = formula(cx, expr)?;
            let verdicts = contains_each(cx, &language, &symbols)?;
            (language, verdicts)
        }
    };
    for (at, (origin, word)) in words.iter().enumerate() {
        let is_inside = match &verdicts {
            Some(verdicts) => verdicts[at],
            None => contains(cx, &language, word)?,
        };
        if is_inside != expected {
            let verdict = if expected {
                "does not match, but it should"
            } else {
                "matches, but it should not"
            };
            return Err(Error::at(*origin, format!("{word} {verdict}")));
        }
    }
    Ok(())
}
