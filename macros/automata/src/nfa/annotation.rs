//! Unicode word boundaries in an automaton over bytes.
//!
//! In [`Domain::AnnotatedBytes`] each byte says what a boundary sees on its two sides. A search
//! works that out as it reads. A language instead guesses it: its automaton is intersected with
//! that of the truthful annotations, and then the annotations are dropped.

use super::{Nfa, State};
use crate::alphabet::Neighbour::{self, Invalid, Other, Word};
use crate::alphabet::{Domain, SymbolSet, word_characters};
use crate::context::Context;
use crate::error::Result;
use crate::id::Vertex;
use crate::tree::{Graph, Node, utf8_graph};

/// Lets the steps of an NFA over bytes read them under any annotation.
pub fn widen(cx: &mut Context, nfa: &mut Nfa) {
    let mut widened = vec![None; cx.sets.len()];
    for state in &mut nfa.states {
        if let State::Step { set, .. } = state {
            *set = *widened[set.index()]
                .get_or_insert_with(|| cx.sets.intern(Domain::annotate_freely(&cx.sets[*set])));
        }
    }
    for around in &mut nfa.arounds {
        widen(cx, &mut around.body);
    }
}

/// Turns a graph over annotated bytes into one over plain bytes.
pub fn erase(cx: &mut Context, mut graph: Graph) -> Graph {
    let mut plain = vec![None; cx.sets.len()];
    for edge in &mut graph.edges {
        if let Node::Set(set) = &mut edge.label {
            *set = *plain[set.index()].get_or_insert_with(|| {
                let bytes = cx.sets[*set].symbols().map(|symbol| [Domain::byte(symbol).into(); 2]);
                cx.sets.intern(SymbolSet::from_ranges(bytes.collect()))
            });
        }
    }
    graph
}

/// Every byte string, under its one truthful annotation.
pub fn truthful(cx: &mut Context) -> Result<Node> {
    let mut pieces = broken_sequences(cx);
    for (len, [first, last]) in
        (1..).zip([[0, 0x7F], [0x80, 0x7FF], [0x800, 0xFFFF], [0x1_0000, 0x10_FFFF]])
    {
        let all = Domain::Chars.universe().intersection(&SymbolSet::range(first, last));
        for (kind, set) in [
            (Word, all.intersection(word_characters())),
            (Other, all.difference(word_characters())),
        ] {
            // Looking back, `regex` finds a character behind stray continuation bytes too, if it
            // starts within four bytes.
            let [near, far] =
                [kind, Invalid].map(|behind| annotated(cx, CONTINUATION, Invalid, behind));
            let all_near = near.clone().repeat(4 - len, Some(4 - len));
            let strays =
                [near.repeat(0, Some(4 - len)), Node::concat(vec![all_near, far.repeat(1, None)])];
            pieces
                .push(Node::concat(vec![character(cx, &set, kind)?, Node::union(strays.to_vec())]));
        }
    }
    let leading_strays = annotated(cx, CONTINUATION, Invalid, Invalid).repeat(0, None);
    Ok(Node::concat(vec![leading_strays, Node::union(pieces).repeat(0, None)]))
}

const CONTINUATION: [u8; 2] = [0x80, 0xBF];

fn annotated(
    cx: &mut Context,
    [first, last]: [u8; 2],
    ahead: Neighbour,
    behind: Neighbour,
) -> Node {
    Node::Set(cx.sets.intern(Domain::annotate(
        &SymbolSet::range(first.into(), last.into()),
        ahead,
        behind,
    )))
}

/// One of `characters`, whose first byte shows `kind` ahead and whose last shows it behind.
fn character(cx: &mut Context, characters: &SymbolSet, kind: Neighbour) -> Result<Node> {
    if characters.is_ascii() {
        return Ok(Node::Set(cx.sets.intern(characters.clone())));
    }
    let mut graph = utf8_graph(cx, characters)?;
    let seen = |vertex: Vertex, outside: Vertex| if vertex == outside { kind } else { Invalid };
    for edge in &mut graph.edges {
        if let Node::Set(set) = &mut edge.label {
            let (ahead, behind) = (seen(edge.from, Graph::START), seen(edge.to, Graph::END));
            *set = cx.sets.intern(Domain::annotate(&cx.sets[*set], ahead, behind));
        }
    }
    Ok(graph.into())
}

/// A lead byte and the continuation bytes after it, where they do not begin with a character.
fn broken_sequences(cx: &mut Context) -> Vec<Node> {
    let mut sequence = |start: &[[u8; 2]], most_more: Option<u32>| {
        let mut parts: Vec<Node> =
            start.iter().map(|&bytes| annotated(cx, bytes, Invalid, Invalid)).collect();
        parts.push(annotated(cx, CONTINUATION, Invalid, Invalid).repeat(0, most_more));
        Node::concat(parts)
    };
    vec![
        // Cut short.
        sequence(&[[0xC2, 0xDF]], Some(0)),
        sequence(&[[0xE0, 0xEF]], Some(1)),
        sequence(&[[0xF0, 0xF4]], Some(2)),
        // Overlong, a surrogate, or past the last code point.
        sequence(&[[0xC0, 0xC1]], None),
        sequence(&[[0xE0, 0xE0], [0x80, 0x9F]], None),
        sequence(&[[0xED, 0xED], [0xA0, 0xBF]], None),
        sequence(&[[0xF0, 0xF0], [0x80, 0x8F]], None),
        sequence(&[[0xF4, 0xF4], [0x90, 0xBF]], None),
        sequence(&[[0xF5, 0xFF]], None),
    ]
}
