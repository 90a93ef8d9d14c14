//! Lengths, examples, and the pumping lemma.

use crate::alphabet::{Symbol, SymbolSet};
use crate::context::Context;
use crate::dfa::MinimalDfa;
use crate::error::{Error, Result};
use crate::expr::{Expr, Text};
use crate::id::{DfaState, Origin};
use crate::language::{formula, minimal_dfa, nfa};
use crate::limits::Limit;
use crate::nfa::State;
use crate::options::Options;
use crate::product::pumpable_word;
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

/// The first `count` words, or all if there are fewer: shortest first, and then by their symbols.
pub fn examples(expr: &Expr, count: usize, options: &Options) -> Result<Vec<Text>> {
    let cx = &mut Context::new(options);
    let minimal = minimal_dfa(cx, expr)?;
    let edges: Vec<_> = minimal.dfa.states().map(|state| minimal.edges(state)).collect();
    // `finishers[n]` tells which states accept some word of exactly `n` symbols.
    let mut finishers: Vec<Vec<bool>> =
        vec![minimal.dfa.states().map(|state| minimal.dfa.accepts(state)).collect()];
    let (mut words, mut length) = (Vec::new(), 0);
    while let Some(last) =
        finishers.last().filter(|last| words.len() < count && last.contains(&true))
    {
        cx.work.spend(edges.iter().map(|edges| 4 + 4 * edges.len()).sum())?;
        let longer =
            edges.iter().map(|edges| edges.iter().any(|(_, next)| last[next.index()])).collect();
        for word in words_of_length(&minimal, &edges, &finishers).take(count - words.len()) {
            length += word.len() + 1;
            if length > options.max_length {
                return Err(Limit::Length(options.max_length).into());
            }
            words.push(cx.domain().spell(&word));
        }
        finishers.push(longer);
    }
    Ok(words)
}

/// The words of `finishers.len() - 1` symbols, in order. No step leads into a dead end.
fn words_of_length(
    minimal: &MinimalDfa,
    edges: &[Vec<(SymbolSet, DfaState)>],
    finishers: &[Vec<bool>],
) -> impl Iterator<Item = Vec<Symbol>> {
    let (len, start) = (finishers.len() - 1, minimal.start());
    // The lowest symbol from `lowest` on that can come after `path`.
    let step = move |path: &[(Symbol, DfaState)], lowest: Symbol| {
        let viable = edges[path.last().map_or(start, |last| last.1).index()]
            .iter()
            .filter(|edge| finishers[len - path.len() - 1][edge.1.index()]);
        viable.filter_map(|(symbols, next)| Some((symbols.first_from(lowest)?, *next))).min()
    };
    let complete = move |mut path: Vec<(Symbol, DfaState)>| {
        while path.len() < len {
            path.push(step(&path, 0)?);
        }
        Some(path)
    };
    let first = if finishers[len][start.index()] { complete(Vec::new()) } else { None };
    let paths = std::iter::successors(first, move |path| {
        let (kept, turned) =
            (0..len).rev().find_map(|kept| Some((kept, step(&path[..kept], path[kept].0 + 1)?)))?;
        complete([&path[..kept], &[turned]].concat())
    });
    paths.map(|path| path.into_iter().map(|(symbol, _)| symbol).collect())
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
