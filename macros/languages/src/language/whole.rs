//! The whole strings of a tree: what is left once its assertions have seen both ends of the text.

use crate::product::Conjunction;
use kleene_automata::alphabet::Domain;
use kleene_automata::around::whole_strings;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::nfa::{Nfa, annotation, looks, thompson};
use kleene_automata::tree::{Graph, Node};

/// An NFA of the node's whole strings, without assertions.
pub fn closed_nfa(cx: &mut Context, node: &Node) -> Result<Nfa> {
    let nfa = thompson::build(node, &mut cx.work)?;
    if !nfa.has_assertions() {
        return Ok(nfa);
    }
    thompson::build(&without_looks(cx, &nfa)?.into(), &mut cx.work)
}

/// The node's whole strings, in a form whose anchors cannot see what is put around it.
pub(crate) fn close(cx: &mut Context, node: Node) -> Result<Node> {
    let nfa = thompson::build(&node, &mut cx.work)?;
    Ok(if nfa.has_assertions() { without_looks(cx, &nfa)?.into() } else { node })
}

/// The node's whole strings, as an operand of a product.
pub(crate) fn operand(cx: &mut Context, node: &Node) -> Result<Conjunction> {
    let nfa = closed_nfa(cx, node)?;
    Conjunction::of(cx, cx.domain(), nfa)
}

/// A graph of the NFA's language whose labels are all sets or empty.
pub(crate) fn without_looks(cx: &mut Context, nfa: &Nfa) -> Result<Graph> {
    truthfully(cx, nfa, if nfa.arounds.is_empty() { looks::remove } else { whole_strings })
}

/// What `remove` makes of the NFA, over symbols that show all that its assertions see.
pub(crate) fn truthfully(
    cx: &mut Context,
    nfa: &Nfa,
    remove: fn(&mut Context, Domain, &Nfa) -> Result<Graph>,
) -> Result<Graph> {
    if cx.domain() != Domain::Bytes || !nfa.looks.contains_word_unicode() {
        return remove(cx, cx.domain(), nfa);
    }
    // The automaton guesses what each boundary sees, and only truthful guesses are kept.
    let (mut nfa, domain) = (nfa.clone(), Domain::AnnotatedBytes);
    annotation::widen(cx, &mut nfa);
    let annotated = |cx: &mut Context, node: Node| {
        let nfa = thompson::build(&node, &mut cx.work)?;
        Conjunction::of(cx, domain, nfa)
    };
    let guessing = remove(cx, domain, &nfa).and_then(|graph| annotated(cx, graph.into()))?;
    let truthful = annotation::truthful(cx).and_then(|node| annotated(cx, node))?;
    let both = guessing.and(&truthful).graph(cx, domain)?;
    Ok(annotation::erase(cx, both))
}
