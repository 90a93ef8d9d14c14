//! State elimination.
//!
//! Edges carry expressions. To remove a state, every edge into it is joined to every edge out of
//! it, with the star of its loop between. What is left from start to end is the answer. The state
//! removed next is always the one that adds least text, after Delgado and Morais.

use super::terms::{NOTHING, Terms};
use crate::error::Result;
use crate::id::{TermId, Vertex};
use crate::tree::Graph;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Default)]
struct Links {
    into: BTreeMap<Vertex, TermId>,
    out: BTreeMap<Vertex, TermId>,
    around: TermId,
}

pub(super) fn derive(graph: &Graph, terms: &mut Terms) -> Result<TermId> {
    let mut links = vec![Links::default(); graph.vertices];
    for edge in &graph.edges {
        let label = terms.label(&edge.label)?;
        add(&mut links, edge.from, label, edge.to, terms)?;
        terms.growth = 0;
    }
    let mut keys: Vec<_> = links.iter().map(|links| weight(links, terms)).collect();
    let inner = (0..graph.vertices)
        .map(Vertex::new)
        .filter(|vertex| ![Graph::START, Graph::END].contains(vertex));
    let mut queue: BTreeSet<_> = inner.map(|vertex| (keys[vertex.index()], vertex)).collect();

    while let Some((_, vertex)) = queue.pop_first() {
        let Links { into, out, around } = std::mem::take(&mut links[vertex.index()]);
        into.values().chain(out.values()).try_for_each(|&label| terms.replace(label, NOTHING))?;
        into.keys().for_each(|from| _ = links[from.index()].out.remove(&vertex));
        out.keys().for_each(|to| _ = links[to.index()].into.remove(&vertex));
        for (&from, &first) in &into {
            for (&to, &last) in &out {
                let path = terms.through(first, around, last)?;
                add(&mut links, from, path, to, terms)?;
            }
        }
        for &neighbour in into.keys().chain(out.keys()) {
            if queue.remove(&(keys[neighbour.index()], neighbour)) {
                let links = &links[neighbour.index()];
                terms.cx.work.spend(200 + 10 * (links.into.len() + links.out.len()))?;
                keys[neighbour.index()] = weight(links, terms);
                queue.insert((keys[neighbour.index()], neighbour));
            }
        }
    }
    Ok(links[Graph::START.index()].out.get(&Graph::END).copied().unwrap_or(NOTHING))
}

fn add(
    links: &mut [Links],
    from: Vertex,
    label: TermId,
    to: Vertex,
    terms: &mut Terms,
) -> Result<()> {
    if from == to {
        links[from.index()].around = terms.union(&[links[from.index()].around, label])?;
    } else if label != NOTHING {
        let label = links[from.index()]
            .out
            .get(&to)
            .map_or(Ok(label), |&old| terms.union(&[old, label]))?;
        terms.replace(links[from.index()].out.insert(to, label).unwrap_or(NOTHING), label)?;
        links[to.index()].into.insert(from, label);
    }
    Ok(())
}

/// The text that removing a state would add. Ties go to short labels, which joins a chain evenly.
fn weight(links: &Links, terms: &Terms) -> (i64, i64) {
    let size = |id: TermId| terms.size(id) as i64;
    let total =
        |edges: &BTreeMap<Vertex, TermId>| edges.values().map(|&id| size(id).max(1)).sum::<i64>();
    let (into, out) = (links.into.len() as i64, links.out.len() as i64);
    let (entering, leaving) = (total(&links.into), total(&links.out));
    (
        entering * (out - 1) + leaving * (into - 1) + size(links.around) * (into * out - 1),
        entering + leaving,
    )
}
