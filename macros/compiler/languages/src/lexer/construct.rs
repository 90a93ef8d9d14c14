//! One minimal DFA for all of a lexer's rules.

use super::rule::RuleTree;
use super::rule_dfa::RuleDfa;
use crate::language::{close, truthfully};
use kleene_automata::collect::CollectVec;
use kleene_automata::context::Context;
use kleene_automata::dfa::{LexerDfa, MinimalDfa};
use kleene_automata::error::Result;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::options::Anchors;
use kleene_automata::tree::Node;

/// The rules, with what their anchors may not see taken out of their sight.
pub(super) fn confined(
    cx: &mut Context,
    rules: &[RuleTree],
    anchors: Anchors,
) -> Result<Vec<RuleTree>> {
    if anchors == Anchors::Text && rules.iter().any(|rule| rule.has_looks) {
        return Ok(rules.to_vec());
    }
    let mut words = |RuleTree { node, is_lazy, has_looks }: &RuleTree| {
        let node = match (is_lazy, has_looks) {
            (true, _) => {
                let nfa = thompson::build(node, &mut cx.work)?;
                truthfully(cx, &nfa, RuleDfa::first_matches)?.into()
            }
            (false, true) => close(cx, node.clone())?,
            (false, false) => node.clone(),
        };
        Ok(RuleTree { node, is_lazy: false, has_looks: false })
    };
    rules.iter().map(&mut words).collect()
}

/// For rules that are [`confined`].
pub(super) fn construct(cx: &mut Context, rules: &[RuleTree]) -> Result<LexerDfa> {
    if rules.iter().any(|rule| rule.has_looks) {
        return Ok(LexerDfa::Text(Box::new(RuleDfa::new(cx, rules)?.minimal(cx)?)));
    }
    let nodes: Vec<Node> = rules.iter().map(|rule| rule.node.clone()).collect_vec();
    let nfa = thompson::build_rules(&nodes, Direction::Forward, &mut cx.work)?;
    MinimalDfa::new(cx, &nfa).map(LexerDfa::Token)
}
