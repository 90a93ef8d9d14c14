//! The sets of rules that share a word.

use kleene_automata::alphabet::{Domain, Symbol, readable};
use kleene_automata::classes::Alphabet;
use kleene_automata::dfa::{DEAD, SparseDfa};
use kleene_automata::id::{DfaState, RuleId};
use kleene_automata::intern::Interner;
use kleene_automata::sort::sort_by;

/// The rules that accept one word, in order, amid one text.
pub(super) struct Tie {
    pub(super) rules: Vec<RuleId>,
    pub(super) word: Vec<Symbol>,
}

/// Each distinct tie, with a shortest and most readable word. Those come first, too. `accepting` gives
/// the lists of rules that can accept together in a state.
pub(super) fn ties(
    dfa: &SparseDfa,
    alphabet: &Alphabet,
    domain: Domain,
    accepting: &dyn Fn(DfaState) -> Vec<Vec<RuleId>>,
) -> Vec<Tie> {
    let picks =
        alphabet.classes.iter().map(|class| readable::pick(class, domain)).collect::<Vec<_>>();
    // The states in the order in which they are found, each with the one before and a symbol.
    let mut found: Vec<(DfaState, Option<(usize, Symbol)>)> = Vec::new();
    let mut is_found = vec![false; dfa.len()];
    let mut add = |found: &mut Vec<_>, state: DfaState, from| {
        if state != DEAD && !std::mem::replace(&mut is_found[state.index()], true) {
            found.push((state, from));
        }
    };
    for &start in dfa.starts.iter().rev() {
        add(&mut found, start, None);
    }
    let (mut ties, mut distinct, mut place) = (Vec::new(), Interner::default(), 0);
    while let Some(&(state, from)) = found.get(place) {
        for rules in accepting(state) {
            if distinct.intern(&rules.iter().map(|rule| rule.0).collect::<Vec<_>>()) == ties.len() {
                let steps = std::iter::successors(from, |&(before, _)| found[before].1);
                let mut word: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
                word.reverse();
                ties.push(Tie { rules, word });
            }
        }
        let mut moves = dfa.moves_from(state).to_vec();
        sort_by(&mut moves, |live| readable::order(picks[live.column as usize]));
        for live in moves {
            add(&mut found, live.to, Some((place, picks[live.column as usize].1)));
        }
        place += 1;
    }
    ties
}
