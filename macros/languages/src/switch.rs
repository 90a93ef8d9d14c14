//! From the arms of a `switch!` to its DFA. Each arm must be able to win, and some arm must.

use crate::language::{close, minimal_dfa, tree};
use kleene_automata::alphabet::{Symbol, readable};
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::{Error, Result, is_enough};
use kleene_automata::expr::Expr;
use kleene_automata::id::{DfaState, Origin};
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::sort::sort_by;

/// One arm of a `switch!`.
#[derive(Clone, Debug)]
pub struct Arm {
    /// What messages call it.
    pub label: String,
    /// Where its language, or its `_`, was written.
    pub origin: Origin,
    /// `None` for `_`.
    pub language: Option<Expr>,
}

/// The DFA of the arms before any `_`, or else an error for each of the first faults. One that is of no arm has no origin.
pub fn minimal_dfa_of(
    cx: &mut Context,
    arms: &[Arm],
) -> std::result::Result<MinimalDfa, Vec<Error>> {
    let (mut trees, mut errors) = (Vec::new(), Vec::new());
    for language in arms.iter().map_while(|arm| arm.language.as_ref()) {
        match tree(cx, language).and_then(|node| close(cx, node)) {
            Ok(node) => trees.push(node),
            Err(error) => errors.push(error.or_at(language.origin)),
        }
        if is_enough(&errors) {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let nfa = thompson::build_rules(&trees, Direction::Forward, &mut cx.work);
    let minimal = nfa.and_then(|nfa| MinimalDfa::new(cx, &nfa)).map_err(|error| vec![error])?;
    let missed = shortest(cx, &minimal, false);
    // A DFA over characters sends all that is not UTF-8 to the `_`.
    let misses_bytes = cx.options.bytes && !cx.domain().is_bytes();
    let mut wins = vec![false; arms.len() + 1];
    minimal
        .dfa
        .states()
        .filter_map(|state| minimal.dfa.rule(state))
        .for_each(|rule| wins[rule.index()] = true);
    wins[trees.len()] = missed.is_some() || misses_bytes;
    for (number, arm) in arms.iter().enumerate().filter(|numbered| !wins[numbered.0]) {
        let winner = |word: &[Symbol]| {
            let rule = minimal.dfa.rule(minimal.run(minimal.start(), word));
            &arms[rule.map_or(trees.len().min(number), |rule| rule.index())]
        };
        errors.push(loss(cx, arm, &winner).unwrap_or_else(|error| error).or_at(arm.origin));
        if is_enough(&errors) {
            break;
        }
    }
    if let Some(word) = missed.filter(|_| trees.len() == arms.len()) {
        let word = cx.domain().spell(&word);
        let message = format!(
            "the arms do not cover every string: none matches {word}\nadd an arm for it, or a last one as `_ => ..`"
        );
        errors.push(Error::unplaced(message));
    }
    if errors.is_empty() { Ok(minimal) } else { Err(errors) }
}

fn loss<'a>(cx: &mut Context, arm: &Arm, winner: &dyn Fn(&[Symbol]) -> &'a Arm) -> Result<Error> {
    let word = match &arm.language {
        Some(language) => minimal_dfa(cx, language).map(|dfa| shortest(cx, &dfa, true))?,
        None => Some(Vec::new()),
    };
    let Some(word) = word else {
        return Ok(Error::at(arm.origin, "this arm can never win\nit matches nothing at all"));
    };
    let (winner, word) = (&winner(&word).label, cx.domain().spell(&word));
    let advice =
        if arm.language.is_some() { "move it above them, or remove it" } else { "remove it" };
    Ok(Error::at(
        arm.origin,
        format!(
            "this arm can never win\nearlier arms take all of its words: {word} goes to {winner}\n{advice}"
        ),
    ))
}

/// A shortest and most readable word that is accepted, or that is not.
fn shortest(cx: &Context, minimal: &MinimalDfa, is_accepted: bool) -> Option<Vec<Symbol>> {
    let pick = |(column, class)| (readable::pick(class, cx.domain()), column);
    let mut picks = minimal.classes.iter().enumerate().map(pick).collect::<Vec<_>>();
    sort_by(&mut picks, |pick| readable::order(pick.0));
    // The states in the order in which they are found, each with the one before and a symbol.
    let mut found: Vec<(DfaState, Option<(usize, Symbol)>)> = vec![(minimal.start(), None)];
    let (mut is_found, mut place) = (vec![false; minimal.dfa.len()], 0);
    loop {
        let (state, from) = *found.get(place)?;
        if minimal.dfa.accepts(state) == is_accepted {
            let steps = std::iter::successors(from, |&(before, _)| found[before].1);
            let mut word: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
            word.reverse();
            return Some(word);
        }
        for &((_, symbol), column) in &picks {
            let next = minimal.dfa.row(state)[column];
            if !std::mem::replace(&mut is_found[next.index()], true) {
                found.push((next, Some((place, symbol))));
            }
        }
        place += 1;
    }
}
