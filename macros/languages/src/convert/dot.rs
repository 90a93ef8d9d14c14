//! Graphviz source for each stage of the pipeline.

use super::Bounded;
use super::class::ClassWriter;
use super::sketch::{Label, Sketch};
use crate::language::{closed_nfa, tree};
use kleene_automata::alphabet::SymbolSet;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::Result;
use kleene_automata::expr::Expr;
use kleene_automata::intern::Memo;
use kleene_automata::nfa::thompson;
use kleene_automata::options::Options;
use kleene_automata::sort::sort_by;
use regex_syntax::hir::Hir;

/// A label longer than this is cut, since a class can have hundreds of ranges.
const MAX_LABEL: usize = 48;

/// Which automaton to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Thompson's NFA, or an automaton as it was written.
    Nfa,
    /// The result of the subset construction.
    Subset,
    /// The minimal DFA.
    Minimal,
}

/// Draws one stage of a language's automaton.
pub fn to_dot(expr: &Expr, stage: Stage, options: &Options) -> Result<String> {
    let cx = &mut Context::new(options);
    let node = tree(cx, expr)?;
    let mut nfa = thompson::build(&node, &mut cx.work)?;
    // A look-around is a whole automaton, and so no label for an edge.
    if stage != Stage::Nfa || !nfa.arounds.is_empty() {
        nfa = closed_nfa(cx, &node)?;
    }
    let sketch = if stage == Stage::Minimal {
        let minimal = MinimalDfa::new(cx, &nfa)?;
        Sketch::of_dfa(cx, &minimal)?
    } else {
        let sketch = Sketch::as_written(cx, expr)?.map_or_else(|| Sketch::of_nfa(cx, &nfa), Ok)?;
        if stage == Stage::Subset { sketch.subsets(cx)? } else { sketch }
    };
    let (classes, mut known) = (ClassWriter::new(cx, expr), Memo::default());

    let mut text = Bounded::new(options.max_length);
    text.push("digraph {\n    rankdir=LR;\n    start [shape=point];\n    start -> 0;\n")?;
    for (number, state) in sketch.states.iter().enumerate() {
        let shape = if state.accepts { "doublecircle" } else { "circle" };
        text.push(&format!("    {number} [shape={shape}, label={}];\n", quote(&state.name)))?;
    }
    for (from, state) in sketch.states.iter().enumerate() {
        let mut edges = state.edges.iter().collect::<Vec<_>>();
        sort_by(&mut edges, |edge| edge.1 as u64);
        for parallel in edges.chunk_by(|a, b| a.1 == b.1) {
            let (to, labels): (_, Vec<_>) =
                (parallel[0].1, parallel.iter().map(|edge| &edge.0).collect());
            text.push(&format!(
                "    {from} -> {to} [label={}];\n",
                quote(&merge(cx, &labels, &classes, &mut known)?)
            ))?;
        }
    }
    text.push("}\n")?;
    Ok(text.text)
}

/// The text of parallel edges. `known` has that of the classes so far, by their ranges.
fn merge(
    cx: &mut Context,
    labels: &[&Label],
    classes: &ClassWriter,
    known: &mut Memo<String>,
) -> Result<String> {
    let (mut others, mut sets) = (Vec::new(), Vec::new());
    for label in labels {
        match label {
            Label::Empty => others.push("ε".to_owned()),
            Label::Look(look) => others.push(Hir::look(*look).to_string()),
            Label::Symbols(set) => sets.push(set),
        }
    }
    others.dedup();
    let mut key = Vec::new();
    for set in &sets {
        key.extend_from_slice(set.ranges().as_flattened());
    }
    cx.work.spend(2 * key.len())?;
    let class = match known.get(&key) {
        _ if sets.is_empty() => None,
        Some(class) => Some(class.clone()),
        None => {
            cx.work.spend(148 * key.len())?;
            Some(known.insert(&key, shown(classes.write(&SymbolSet::union_of(sets)))).clone())
        }
    };
    Ok(class.into_iter().chain(others).collect::<Vec<_>>().join(", "))
}

fn shown(class: String) -> String {
    // Bare, a space would not show, and the letter would pass for an ε-move.
    if class == " " || class == "ε" {
        format!("[{class}]")
    } else if class.chars().count() > MAX_LABEL {
        class.chars().take(MAX_LABEL - 2).chain("…]".chars()).collect()
    } else {
        class
    }
}

/// Graphviz reads escapes after a backslash, and entities after an ampersand.
fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
