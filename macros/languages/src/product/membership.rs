//! Tests given words against a formula, by running each of its automata over them.

use super::formula::{Conjunction, Formula};
use kleene_automata::alphabet::Symbol;
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::{Goal, LazyDfa, Subsets};
use kleene_automata::error::Result;
use kleene_automata::nfa::Nfa;
use kleene_automata::sort::sort_by;
use kleene_automata::work::Work;

/// Whether each word is in the language. `None` if that would take over a tenth of `max_work`,
/// which a very ambiguous NFA can.
pub(crate) fn contains_each(
    cx: &mut Context,
    formula: &Formula,
    words: &[Vec<Symbol>],
) -> Result<Option<Vec<bool>>> {
    let mut alphabets = Vec::new();
    for conjunction in &formula.0 {
        alphabets.push(conjunction.alphabet(cx, cx.domain())?);
    }
    Ok(cx.work.attempt(cx.options.max_work / 10, |work| {
        let mut verdicts = vec![false; words.len()];
        for (conjunction, alphabet) in formula.0.iter().zip(&alphabets) {
            let inside = in_conjunction(conjunction, alphabet, words, work)?;
            for (verdict, inside) in verdicts.iter_mut().zip(inside) {
                *verdict |= inside;
            }
        }
        Ok(verdicts)
    }))
}

fn in_conjunction(
    conjunction: &Conjunction,
    alphabet: &Alphabet,
    words: &[Vec<Symbol>],
    work: &mut Work,
) -> Result<Vec<bool>> {
    let mut range_starts = Vec::new();
    for (class, symbols) in alphabet.classes.iter().enumerate() {
        range_starts.extend(symbols.ranges().iter().map(|range| (range[0], class)));
    }
    sort_by(&mut range_starts, |start| start.0 as u64);
    // The classes cover every symbol from 0 up.
    let class_of =
        |symbol| range_starts[range_starts.partition_point(|start| start.0 <= symbol) - 1].1;

    let mut verdicts = vec![true; words.len()];
    let mut require = |nfa: &Nfa, must_accept: bool| -> Result<()> {
        let mut dfa = LazyDfa::from(Subsets::new(nfa, alphabet, Goal::Membership));
        let start = dfa.subsets.start(0);
        for (word, verdict) in words.iter().zip(&mut verdicts) {
            work.spend(20 + 20 * word.len())?;
            let mut row = dfa.row(start, work)?;
            for &symbol in word {
                row = dfa.row(row.next(class_of(symbol)), work)?;
            }
            *verdict &= row.accepts == must_accept;
        }
        Ok(())
    };
    conjunction.with.iter().try_for_each(|nfa| require(nfa, true))?;
    conjunction.without.iter().try_for_each(|nfa| require(nfa, false))?;
    Ok(verdicts)
}
