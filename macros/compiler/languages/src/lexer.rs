//! One minimal DFA for all of a lexer's rules, each of which must be able to win.

use crate::language::{close, operand, tree};
use crate::product::shortest_word;
use kleene_automata::context::Context;
use kleene_automata::dfa::{MinimalDfa, Output};
use kleene_automata::error::Error;
use kleene_automata::expr::Expr;
use kleene_automata::id::RuleId;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::tree::Node;

/// One rule of a lexer.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What messages call it.
    pub name: String,
    /// The words that it matches.
    pub language: Expr,
}

/// Reports every faulty rule at once.
pub fn minimal_dfa(cx: &mut Context, rules: &[Rule]) -> Result<MinimalDfa, Vec<Error>> {
    let (mut nodes, mut errors) = (Vec::new(), Vec::new());
    for rule in rules {
        match tree(cx, &rule.language).and_then(|node| close(cx, node)) {
            Ok(node) => nodes.push(node),
            Err(error) if error.limit.is_some() => {
                return Err(vec![error.or_at(rule.language.origin)]);
            }
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let nfa = thompson::build_rules(&nodes, Direction::Forward, &mut cx.work);
    let minimal = nfa.and_then(|nfa| MinimalDfa::new(cx, &nfa)).map_err(|error| vec![error])?;

    let mut wins = vec![false; rules.len()];
    for output in &minimal.dfa.outputs {
        if let Output::Accept(rule) = output {
            wins[rule.index()] = true;
        }
    }
    for (at, rule) in rules.iter().enumerate() {
        let message = if minimal.dfa.outputs[minimal.start().index()]
            == Output::Accept(RuleId::new(at))
        {
            let empty = cx.domain().spell(&[]);
            format!(
                "the rule `{}` matches the empty string {empty}\nmake it read something, as with `+` for `*`",
                rule.name
            )
        } else if !wins[at] {
            explain_loss(cx, &minimal, rules, at, &nodes[at]).map_err(|error| vec![error])?
        } else {
            continue;
        };
        errors.push(Error::at(rule.language.origin, message));
    }
    if errors.is_empty() { Ok(minimal) } else { Err(errors) }
}

fn explain_loss(
    cx: &mut Context,
    minimal: &MinimalDfa,
    rules: &[Rule],
    loser: usize,
    node: &Node,
) -> kleene_automata::error::Result<String> {
    let (name, language) = (&rules[loser].name, operand(cx, node)?.into());
    let word = shortest_word(cx, &language)?;
    let winner =
        word.as_ref().map(|word| minimal.dfa.outputs[minimal.run(minimal.start(), word).index()]);
    Ok(match (word, winner) {
        (Some(word), Some(Output::Accept(winner))) => format!(
            "the rule `{name}` can never win\n\
             earlier rules take all of its words: {} goes to `{}`\nmove it above them, or remove it",
            cx.domain().spell(&word),
            rules[winner.index()].name
        ),
        _ => format!("the rule `{name}` can never win\nit matches nothing at all"),
    })
}
