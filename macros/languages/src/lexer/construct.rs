//! One minimal DFA for all of a lexer's rules.

use super::around::ConditionalDfa;
use super::rule::RuleTree;
use super::rule_dfa::RuleDfa;
use super::ties::Tie;
use crate::language::{close, truthfully};
use kleene_automata::alphabet::Domain;
use kleene_automata::around::blame;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::{Error, Result};
use kleene_automata::lexer::LexerDfa;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::nfa::{State, looks};
use kleene_automata::options::Anchors;
use kleene_automata::tree::Node;
use regex_syntax::hir::LookSet;

/// The rules, with what their anchors may not see taken out of their sight.
pub(super) fn confined(
    cx: &mut Context,
    rules: &[RuleTree],
    anchors: Anchors,
) -> Result<Vec<RuleTree>> {
    if anchors == Anchors::Text && rules.iter().any(|rule| rule.has_looks) {
        return Ok(rules.to_vec());
    }
    let mut words = |rule @ RuleTree { node, .. }: &RuleTree| {
        let node = match (rule.is_lazy, rule.has_looks) {
            _ if rule.looks_around => return with_only_look_around(cx, rule),
            (true, _) => {
                let nfa = thompson::build(node, &mut cx.work)?;
                truthfully(cx, &nfa, RuleDfa::first_matches)?.into()
            }
            (false, true) => close(cx, node.clone())?,
            (false, false) => node.clone(),
        };
        Ok(RuleTree { node, is_lazy: false, has_looks: false, ..*rule })
    };
    rules.iter().map(&mut words).collect()
}

/// Its look-around and its atomic groups still see the whole text, and so does any anchor inside those.
fn with_only_look_around(cx: &mut Context, rule: &RuleTree) -> Result<RuleTree> {
    if !rule.has_looks {
        return Ok(rule.clone());
    }
    let mut nfa = thompson::build(&rule.node, &mut cx.work)?;
    nfa.looks = nfa.states.iter().fold(LookSet::empty(), |looks, state| match *state {
        State::Look { look, .. } => looks.insert(look),
        _ => looks,
    });
    if cx.domain() == Domain::Bytes && nfa.looks.contains_word_unicode() {
        return Err(Error::at(
            rule.origin,
            "among rules that read invalid UTF-8, a Unicode `\\b` beside look-around must see the whole \
             text\nadd the option `anchors = text`, or write `(?-u:\\b)`",
        ));
    }
    Ok(RuleTree { node: looks::remove(cx, cx.domain(), &nfa)?.into(), has_looks: false, ..*rule })
}

/// For rules that are [`confined`].
pub(super) fn ties_among(cx: &mut Context, rules: &[RuleTree]) -> Result<Vec<Tie>> {
    Ok(match rules.iter().any(|rule| rule.looks_around) {
        true => ConditionalDfa::new(cx, rules)?.ties(cx.domain()),
        false => RuleDfa::new(cx, rules)?.ties(cx.domain()),
    })
}

/// For rules that are [`confined`].
pub(super) fn construct(cx: &mut Context, rules: &[RuleTree]) -> Result<LexerDfa> {
    if rules.iter().any(|rule| rule.looks_around) {
        return Ok(LexerDfa::Around(Box::new(
            ConditionalDfa::new(cx, rules).map_err(blame)?.minimal(cx)?,
        )));
    } else if rules.iter().any(|rule| rule.has_looks) {
        return Ok(LexerDfa::Text(Box::new(RuleDfa::new(cx, rules)?.minimal(cx)?)));
    }
    let nodes: Vec<Node> = rules.iter().map(|rule| rule.node.clone()).collect();
    let nfa = thompson::build_rules(&nodes, Direction::Forward, &mut cx.work)?;
    MinimalDfa::new(cx, &nfa).map(LexerDfa::Token)
}
