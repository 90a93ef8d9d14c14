//! Lists a language's words in order, one length at a time.
//!
//! Walking backwards from the accepting states gives each state the lengths of the words that it
//! accepts. A word is then spelt forwards, by the lowest symbol that leads to a state with just the
//! length that is left, so no step leads into a dead end.

use crate::language::minimal_dfa;
use kleene_automata::alphabet::{Symbol, SymbolSet};
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::expr::{Expr, Text};
use kleene_automata::id::DfaState;
use kleene_automata::intern::Memo;
use kleene_automata::limits::Limit;
use kleene_automata::options::Options;
use std::rc::Rc;

/// The first `count` words, or all if there are fewer: shortest first, and then by their symbols.
pub fn examples(expr: &Expr, count: usize, options: &Options) -> Result<Vec<Text>> {
    let cx = &mut Context::new(options);
    let minimal = minimal_dfa(cx, expr)?;
    let (mut edges, mut known) = (Vec::new(), Memo::default());
    let mut sources = vec![Vec::new(); minimal.dfa.len()];
    for state in minimal.dfa.states() {
        let leaving = minimal.labelled_edges(state, &mut known, &mut |symbols| {
            cx.work.spend(4 * symbols.ranges().len())?;
            Ok(Rc::new(symbols))
        })?;
        for (_, next) in &leaving {
            sources[next.index()].push(state);
        }
        edges.push(leaving);
    }

    // The states that accept some word of `len` symbols, and each state's lengths up to `len`.
    let mut frontier: Vec<DfaState> =
        minimal.dfa.states().filter(|&state| minimal.dfa.accepts(state)).collect();
    let mut lengths = vec![Vec::new(); minimal.dfa.len()];
    for state in &frontier {
        lengths[state.index()].push(0);
    }
    let (mut words, mut len, mut total) = (Vec::new(), 0, 0);
    while words.len() < count && !frontier.is_empty() {
        for word in
            words_of_length(len, minimal.start(), &edges, &lengths).take(count - words.len())
        {
            total += word.len() + 1;
            if total > options.max_length {
                return Err(Limit::Length(options.max_length).into());
            }
            words.push(cx.domain().spell(&word));
        }
        len += 1;
        let (sources, lengths) = (sources.as_slice(), lengths.as_mut_slice());
        for state in std::mem::take(&mut frontier) {
            let (sources, mut at) = (sources[state.index()].as_slice(), 0);
            cx.work.spend(4 + 4 * sources.len())?;
            while at < sources.len() {
                let known = &mut lengths[sources[at].index()];
                if !matches!(known.as_slice(), [.., last] if *last == len) {
                    known.push(len);
                    frontier.push(sources[at]);
                }
                at += 1;
            }
        }
    }
    Ok(words)
}

/// The words of `len` symbols, in order.
fn words_of_length(
    len: u32,
    start: DfaState,
    edges: &[Vec<(Rc<SymbolSet>, DfaState)>],
    lengths: &[Vec<u32>],
) -> impl Iterator<Item = Vec<Symbol>> {
    let len = len as usize;
    let has_length =
        |state: DfaState, len: usize| lengths[state.index()].binary_search(&(len as u32)).is_ok();
    // The lowest symbol from `lowest` on that can come after `path`.
    let step = move |path: &[(Symbol, DfaState)], lowest: Symbol| {
        let viable = edges[path.last().map_or(start, |last| last.1).index()]
            .iter()
            .filter(|edge| has_length(edge.1, len - path.len() - 1));
        viable.filter_map(|(symbols, next)| Some((symbols.first_from(lowest)?, *next))).min()
    };
    let complete = move |mut path: Vec<(Symbol, DfaState)>| {
        while path.len() < len {
            path.push(step(&path, 0)?);
        }
        Some(path)
    };
    let first = if has_length(start, len) { complete(Vec::new()) } else { None };
    let paths = std::iter::successors(first, move |path| {
        let (kept, turned) =
            (0..len).rev().find_map(|kept| Some((kept, step(&path[..kept], path[kept].0 + 1)?)))?;
        complete([&path[..kept], &[turned]].concat())
    });
    paths.map(|path| path.into_iter().map(|(symbol, _)| symbol).collect())
}
