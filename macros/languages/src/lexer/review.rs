//! Finds the rules that cannot do what their author wanted of them.

use super::construct::{confined, construct, ties_among};
use super::rule::{Rule, RuleTree, without_look_around};
use super::rule_dfa::RuleDfa;
use super::ties::Tie;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result, is_enough};
use kleene_automata::id::{DfaState, RuleId};
use kleene_automata::lexer::LexerDfa;
use kleene_automata::nfa::{State, thompson};
use kleene_automata::options::Anchors;
use kleene_automata::tree::Node;

pub(super) struct Review<'a> {
    pub(super) rules: &'a [Rule],
    pub(super) trees: &'a [RuleTree],
    pub(super) anchors: Anchors,
    pub(super) errors: Vec<Error>,
    pub(super) warnings: Vec<Error>,
}

impl Review<'_> {
    /// `dfa` is that of the `confined` rules.
    pub(super) fn run(
        &mut self,
        cx: &mut Context,
        confined: &[RuleTree],
        dfa: &LexerDfa,
    ) -> Result<()> {
        let wins = self.winners(dfa, dfa.dfa().states());
        let is_empty = self.winners(dfa, dfa.dfa().starts.iter().copied());
        let (has_losers, mut ties) = (wins.contains(&false), Vec::new());
        if has_losers || !cx.options.allows_overlap {
            ties = ties_among(cx, confined)?;
        }
        let mut wins_otherwise = |has_cause: fn(&RuleTree) -> bool, anchors, is_lazy| {
            let change =
                |tree: &RuleTree| RuleTree { is_lazy: tree.is_lazy && is_lazy, ..tree.clone() };
            let trees: Vec<RuleTree> = self.trees.iter().map(change).collect();
            let is_wanted = has_losers && self.trees.iter().any(has_cause);
            is_wanted.then(|| cx.aside(|cx| self.winners_among(cx, &trees, anchors))).flatten()
        };
        let in_text = wins_otherwise(|tree| tree.has_looks, Anchors::Text, true);
        let if_greedy = wins_otherwise(|tree| tree.is_lazy, self.anchors, false);

        for (number, Rule { name, language, .. }) in self.rules.iter().enumerate() {
            if is_enough(&self.errors) {
                break;
            }
            let (id, say) = (RuleId::new(number), |message| Error::at(language.origin, message));
            let would_win =
                |others: &Option<Vec<bool>>| others.as_ref().is_some_and(|wins| wins[number]);
            if is_empty[number] {
                let empty = cx.domain().spell(&[]);
                self.errors.push(say(format!(
                    "the rule `{name}` matches the empty string {empty}\n\
                     make it read something, as with `+` for `*`"
                )));
            } else if wins[number] {
                self.errors.extend(self.overlap(cx, &ties, id).map(say));
            } else if would_win(&if_greedy) {
                // With its repeat read as a greedy one, this has always compiled.
                let loss = self.loss(
                    cx,
                    &ties,
                    id,
                    Some("a lazy repeat ends as soon as it can: drop its `?`"),
                );
                self.warnings.push(say(loss));
            } else {
                let cause = "an anchor or `\\b` is why, since it sees only the token's own text: \
                    add the option `anchors = text`";
                let loss = self.loss(cx, &ties, id, would_win(&in_text).then_some(cause));
                self.errors.push(say(loss));
            }
        }
        if cx.options.anchors.is_none() && self.errors.is_empty() {
            cx.aside(|cx| self.warn_of_anchors(cx));
        }
        Ok(())
    }

    /// Whether each rule wins in one of `states`.
    fn winners(&self, dfa: &LexerDfa, states: impl Iterator<Item = DfaState>) -> Vec<bool> {
        let mut wins = vec![false; self.rules.len()];
        states
            .flat_map(|state| dfa.winners(state))
            .flatten()
            .for_each(|rule| wins[rule.index()] = true);
        wins
    }

    fn winners_among(
        &self,
        cx: &mut Context,
        trees: &[RuleTree],
        anchors: Anchors,
    ) -> Result<Vec<bool>> {
        let dfa = confined(cx, trees, anchors).and_then(|trees| construct(cx, &trees))?;
        Ok(self.winners(&dfa, dfa.dfa().states()))
    }

    fn loss(&self, cx: &mut Context, ties: &[Tie], loser: RuleId, cause: Option<&str>) -> String {
        let tree = &self.trees[loser.index()];
        let (reason, advice) = match ties.iter().find(|tie| tie.rules.contains(&loser)) {
            Some(Tie { rules, word }) => {
                let (word, winner) = (cx.domain().spell(word), &self.rules[rules[0].index()].name);
                let reason =
                    format!("earlier rules take all of its words: {word} goes to `{winner}`");
                (reason, Some("move it above them, or remove it"))
            }
            None => {
                let is_why = (tree.has_looks || tree.looks_around)
                    && cx.aside(|cx| has_path(cx, &tree.node)) == Some(true);
                let advice = match tree.looks_around {
                    true => {
                        "its look-around, atomic groups and anchors cannot all hold where they stand"
                    }
                    false => "an anchor or `\\b` is why, since it cannot hold where it stands",
                };
                ("it matches nothing at all".to_owned(), is_why.then_some(advice))
            }
        };
        let advice = cause.or(advice).map(|advice| format!("\n{advice}")).unwrap_or_default();
        format!("the rule `{}` can never win\n{reason}{advice}", self.rules[loser.index()].name)
    }

    /// An earlier rule may share words with `later` only as a special case of it.
    fn overlap(&self, cx: &Context, ties: &[Tie], later: RuleId) -> Option<String> {
        let shared =
            ties.iter().filter(|tie| !cx.options.allows_overlap && tie.rules.contains(&later));
        let (earlier, both, only) = shared
            .flat_map(|tie| {
                tie.rules.iter().filter(|&&rule| rule < later).map(move |rule| (rule, tie))
            })
            .find_map(|(earlier, both)| {
                let is_own =
                    |tie: &&Tie| tie.rules.contains(earlier) && !tie.rules.contains(&later);
                Some((earlier, both, ties.iter().find(is_own)?))
            })?;
        let [earlier, later] = [*earlier, later].map(|rule| &self.rules[rule.index()].name);
        let [both, only] = [both, only].map(|tie| cx.domain().spell(&tie.word));
        Some(format!(
            "the rules `{earlier}` and `{later}` overlap: {both} matches both\n\
             `{earlier}` comes first, and is no special case of `{later}`, since it alone matches {only}\n\
             take the shared words out of one of them, as `-` does"
        ))
    }

    fn warn_of_anchors(&mut self, cx: &mut Context) -> Result<()> {
        for (rule, tree) in self.rules.iter().zip(self.trees).filter(|pair| pair.1.has_looks) {
            let bare = RuleTree { node: without_look_around(&tree.node), ..*tree };
            let alone = RuleDfa::new(cx, &[bare])?.minimal(cx)?;
            let is_blind = alone.dfa.starts.iter().all(|&start| start == alone.dfa.starts[0])
                && alone.verdicts.iter().flatten().all(Option::is_some);
            if !is_blind {
                let message = format!(
                    "an anchor or `\\b` at the edge of the rule `{}` sees only the token's own text, and \
                     would mean something else in the whole text\n\
                     add the option `anchors = text` for that meaning, or `anchors = token` to keep this one",
                    rule.name
                );
                self.warnings.push(Error::at(rule.language.origin, message));
            }
        }
        Ok(())
    }
}

/// Whether it would match something, if all its assertions held.
fn has_path(cx: &mut Context, node: &Node) -> Result<bool> {
    let nfa = thompson::build(node, &mut cx.work)?;
    let (mut is_seen, mut pending) = (vec![false; nfa.states.len()], vec![nfa.start]);
    while let Some(state) = pending.pop() {
        match nfa.states[state.index()] {
            _ if std::mem::replace(&mut is_seen[state.index()], true) => {}
            State::Accept(_) => return Ok(true),
            State::Step { set, .. } if cx.sets[set].is_empty() => {}
            other => pending.extend(other.successors()),
        }
    }
    Ok(false)
}
