//! Kleene's theorem, part (b): every finite automaton has a regular expression.
//!
//! How long the expression is depends on the automaton far more than on the method. `[ab]*abb` is
//! plain in its NFA and tangled in its DFA, and an intersection is the other way round. So the
//! method is run on up to three automata of the language, and the shortest result wins.

mod concat;
mod eliminate;
mod folds;
mod given;
mod paths;
mod print;
mod terms;
mod union;

use super::class::{ClassWriter, shorter};
use crate::language::{self, without_looks};
use crate::proof::{Side, distinguish};
use given::given;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Form, Text};
use kleene_automata::id::RuleId;
use kleene_automata::limits::{DEFAULT_MAX_STATES, Limit};
use kleene_automata::nfa::{Nfa, thompson};
use kleene_automata::options::Options;
use kleene_automata::tree::{Graph, Node};
use kleene_automata::work::Work;
use terms::Terms;

/// How to derive the expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Remove the states one by one, cheapest first.
    Elimination,
    /// Kleene's own recursion on the paths through the first `k` states.
    Paths,
}

/// How to write it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// For the `regex` crate.
    Regex,
    /// In course notation.
    Textbook,
}

/// A short regular expression with the same language.
pub fn to_regex(expr: &Expr, method: Method, syntax: Syntax, options: &Options) -> Result<String> {
    let given = (syntax == Syntax::Regex).then(|| given(expr)).flatten();
    let given = given.filter(|text| text.chars().count() <= options.max_length);
    match (derive(expr, method, syntax, options), given) {
        (Ok(derived), Some(given)) => Ok(shorter(derived, given)),
        (Err(Error { limit: Some(_), .. }), Some(given)) if is_valid(expr, options) => Ok(given),
        (derived, _) => derived,
    }
}

fn is_valid(expr: &Expr, options: &Options) -> bool {
    language::tree(&mut Context::new(options), expr).is_ok()
}

fn derive(expr: &Expr, method: Method, syntax: Syntax, options: &Options) -> Result<String> {
    let cx = &mut Context::new(options);
    let (nfa, classes) = (language::nfa(cx, expr)?, ClassWriter::new(cx, expr));
    let mut best: Result<(usize, String)> = Err(Limit::Work(options.max_work).into());
    for automaton in [minimal, minimal_backwards, without_looks] {
        // Once there is a result, only a shorter one is of use, though it may pass through longer
        // ones.
        let (limit, share) = match &best {
            Ok((cost, _)) => (options.max_length.min(2 * cost + 64), options.max_work / 50),
            Err(_) => (options.max_length, options.max_work / 3),
        };
        cx.work = Work::new(share);
        let derived = automaton(cx, &nfa).and_then(|graph| {
            let mut terms = Terms::new(cx, &classes, syntax, limit);
            let term = match method {
                Method::Elimination => eliminate::derive(&graph, &mut terms)?,
                Method::Paths => paths::derive(&graph, &mut terms)?,
            };
            Ok((terms.cost(term), terms.print(term)?))
        });
        best = match (best, derived) {
            (Ok(old), Ok(new)) => Ok(if new.0 < old.0 { new } else { old }),
            (Ok(text), Err(_)) | (Err(_), Ok(text)) => Ok(text),
            (Err(old), Err(Error { limit: Some(Limit::Work(_) | Limit::DfaStates(_)), .. })) => {
                Err(old)
            }
            (Err(_), Err(new)) => Err(new),
        };
    }
    best.map(|(_, text)| text).map_err(|error| error.or_at(expr.origin))
}

fn minimal(cx: &mut Context, nfa: &Nfa) -> Result<Graph> {
    let (alphabet, max_states) = (
        Alphabet::new(cx, cx.domain(), &[nfa])?,
        cx.options.max_states.unwrap_or(DEFAULT_MAX_STATES),
    );
    MinimalDfa::within(nfa, &alphabet, max_states, &mut cx.work)?.graph(
        cx,
        RuleId(0),
        |cx, symbols| Ok(Node::Set(cx.sets.intern(symbols))),
    )
}

/// The minimal DFA of the reversed language, with its arrows turned round.
fn minimal_backwards(cx: &mut Context, nfa: &Nfa) -> Result<Graph> {
    let reversed = thompson::build(&without_looks(cx, nfa)?.reversed().into(), &mut cx.work)?;
    Ok(minimal(cx, &reversed)?.reversed())
}

/// Derives a regex from `machine`, and proves that very text equivalent to `claim`.
pub fn prove_kleene(machine: &Expr, claim: &Expr, method: Method, options: &Options) -> Result<()> {
    let derived = Text::Str(to_regex(machine, method, Syntax::Regex, options)?);
    let reread = Form::Pattern(derived.clone()).at(machine.origin);
    let Some((word, side)) = distinguish(&mut Context::for_proof(options), &reread, claim)? else {
        return Ok(());
    };
    let (has, lacks) = match side {
        Side::First => ("machine", "claim"),
        Side::Second => ("claim", "machine"),
    };
    Err(Error::at(
        claim.origin,
        format!(
            "the machine is not equivalent to the claim\n{word} matches the {has} but not the {lacks}\nthe machine's regex is {derived}"
        ),
    ))
}
