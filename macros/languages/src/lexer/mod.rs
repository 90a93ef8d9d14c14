//! From a lexer's rules to its DFA. Each rule must be able to win.

mod around;
mod construct;
mod review;
mod rule;
mod rule_dfa;
mod ties;
mod verdicts;

pub use rule::Rule;

use construct::{confined, construct};
use kleene_automata::context::Context;
use kleene_automata::error::{Error, is_enough};
use kleene_automata::lexer::LexerDfa;
use kleene_automata::options::Anchors;
use kleene_automata::tree::hindsight;
use review::Review;
use rule::RuleTree;

/// What a lexer's rules come to.
pub struct LexerRules {
    /// One DFA for them all.
    pub dfa: LexerDfa,
    /// The most symbols before a token that they can see, or `usize::MAX`.
    pub hindsight: usize,
    /// What compiles, but is probably not what was meant.
    pub warnings: Vec<Error>,
}

/// Those, or else an error for each of the first faulty rules.
pub fn minimal_dfa(cx: &mut Context, rules: &[Rule]) -> Result<LexerRules, Vec<Error>> {
    let (mut trees, mut errors, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for rule in rules {
        match RuleTree::new(cx, &rule.language, &mut warnings) {
            Ok(tree) => trees.push(tree),
            Err(error) => errors.push(error.or_at(rule.language.origin)),
        }
        if is_enough(&errors) {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let anchors = cx.options.anchors.unwrap_or(Anchors::Token);
    let mut review = Review { rules, trees: &trees, anchors, errors, warnings };
    let built = confined(cx, &trees, anchors).and_then(|confined| {
        let dfa = construct(cx, &confined)?;
        review.run(cx, &confined, &dfa).map(|()| dfa)
    });
    match built {
        Ok(dfa) if review.errors.is_empty() => {
            let each = trees.iter().map(|tree| hindsight(&tree.node));
            // A DFA with a context starts by the symbol before, whatever that tells it.
            let hindsight =
                if matches!(dfa, LexerDfa::Token(_)) { 0 } else { each.fold(1, usize::max) };
            Ok(LexerRules { dfa, hindsight, warnings: review.warnings })
        }
        Ok(_) => Err(review.errors),
        Err(error) => Err(vec![error]),
    }
}
