//! Lengths, and the pumping lemma.

use crate::language::{formula, minimal_dfa, nfa};
use crate::product::pumpable_word;
use kleene_automata::context::Context;
use kleene_automata::error::{Error, Result};
use kleene_automata::expr::{Expr, Text};
use kleene_automata::id::Origin;
use kleene_automata::limits::Limit;
use kleene_automata::nfa::State;
use kleene_automata::options::Options;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The bytes in the shortest word, if there is a word. Dijkstra's search of the NFA.
pub fn min_len(expr: &Expr, options: &Options) -> Result<Option<usize>> {
    let cx = &mut Context::new(options);
    let nfa = nfa(cx, expr)?;
    let (mut is_settled, mut queue) =
        (vec![false; nfa.states.len()], BinaryHeap::from([Reverse((0, nfa.start))]));
    while let Some(Reverse((len, state))) = queue.pop() {
        if std::mem::replace(&mut is_settled[state.index()], true) {
            continue;
        }
        match nfa.states[state.index()] {
            State::Accept(_) => return Ok(Some(len)),
            State::Step { set, .. } if cx.sets[set].is_empty() => {}
            State::Step { set, next } => {
                queue.push(Reverse((len + cx.domain().byte_lengths(&cx.sets[set])[0], next)))
            }
            other => queue.extend(other.successors().map(|next| Reverse((len, next)))),
        }
    }
    Ok(None)
}

/// The bytes in the longest word, if there is a longest.
pub fn max_len(expr: &Expr, options: &Options) -> Result<Option<usize>> {
    let cx = &mut Context::new(options);
    match minimal_dfa(cx, expr) {
        Ok(minimal) => Ok(minimal.max_len(cx.domain())),
        // A cycle can be found without a DFA.
        Err(error @ Error { limit: Some(Limit::DfaStates(_)), .. }) => {
            let language = formula(cx, expr)?;
            if pumpable_word(cx, &language)?.is_some() { Ok(None) } else { Err(error) }
        }
        Err(error) => Err(error),
    }
}

/// A length from which every word can be pumped: so long a word must visit some state twice.
pub fn pumping_length(expr: &Expr, options: &Options) -> Result<usize> {
    Ok(minimal_dfa(&mut Context::new(options), expr)?.state_count().max(1))
}

/// Cuts a word around the first loop that it makes in the minimal DFA.
pub fn pump(expr: &Expr, word: &Text, origin: Origin, options: &Options) -> Result<[Text; 3]> {
    let cx = &mut Context::new(options);
    let (minimal, symbols) = (minimal_dfa(cx, expr)?, cx.domain().read(word.as_bytes()));
    if !minimal.dfa.accepts(minimal.run(minimal.start(), &symbols)) {
        return Err(Error::at(
            origin,
            format!("{word} is not in the language, so it cannot be pumped"),
        ));
    }
    let (mut state, mut visits) = (minimal.start(), vec![None; minimal.dfa.len()]);
    visits[state.index()] = Some(0);
    for end in 1..=symbols.len() {
        state = minimal.run(state, &symbols[end - 1..end]);
        if let Some(start) = visits[state.index()].replace(end) {
            return Ok([&symbols[..start], &symbols[start..end], &symbols[end..]]
                .map(|part| cx.domain().spell(part)));
        }
    }
    let length = minimal.state_count();
    Err(Error::at(
        origin,
        format!(
            "{word} is too short to pump: it visits no state twice\ngive a word of the pumping length, {length}, or more"
        ),
    ))
}
