//! State elimination.
//!
//! Edges carry expressions. To remove a state, every edge into it is joined to every edge out of
//! it, with the star of its loop between. What is left from start to end is the answer. The state
//! removed next is always the one that adds least text, after Delgado and Morais.

use super::terms::{NOTHING, Terms};
use crate::error::Result;
use crate::id::{TermId, Vertex};
use crate::tree::Graph;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The neighbours on one side, and the label that links each.
type Edges = Vec<(Vertex, TermId)>;

#[derive(Clone, Default)]
struct Links {
    into: Edges,
    out: Edges,
    around: TermId,
}

pub(super) fn derive(graph: &Graph, terms: &mut Terms) -> Result<TermId> {
    let mut links = vec![Links::default(); graph.vertices];
    for edge in &graph.edges {
        let label = terms.label(&edge.label)?;
        add(&mut links, edge.from, label, edge.to, terms)?;
        terms.growth = 0;
    }
    // A state's entry in the queue is stale unless it has the state's present weight.
    let (mut weights, mut queue) = (vec![None; graph.vertices], BinaryHeap::new());
    let mut changed: Vec<Vertex> = (0..graph.vertices).map(Vertex::new).collect();
    loop {
        for vertex in
            changed.drain(..).filter(|vertex| ![Graph::START, Graph::END].contains(vertex))
        {
            let links = &links[vertex.index()];
            terms.cx.work.spend(200 + 10 * (links.into.len() + links.out.len()))?;
            queue.push(Reverse((*weights[vertex.index()].insert(weight(links, terms)), vertex)));
        }
        let Some(Reverse((weight, vertex))) = queue.pop() else { break };
        if weights[vertex.index()].take_if(|present| *present == weight).is_none() {
            continue;
        }
        let Links { into, out, around } = std::mem::take(&mut links[vertex.index()]);
        for &(neighbour, label) in into.iter().chain(&out) {
            let links = &mut links[neighbour.index()];
            take(&mut links.into, vertex, terms)?;
            take(&mut links.out, vertex, terms)?;
            terms.replace(label, NOTHING)?;
            changed.push(neighbour);
        }
        for &(from, first) in &into {
            for &(to, last) in &out {
                let path = terms.through(first, around, last)?;
                add(&mut links, from, path, to, terms)?;
            }
        }
    }
    take(&mut links[Graph::START.index()].out, Graph::END, terms)
}

/// Removes the edge that links `neighbour`, and gives its label.
fn take(edges: &mut Edges, neighbour: Vertex, terms: &mut Terms) -> Result<TermId> {
    terms.cx.work.spend(edges.len())?;
    Ok(edges
        .iter()
        .position(|edge| edge.0.0 == neighbour.0)
        .map_or(NOTHING, |at| edges.swap_remove(at).1))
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
        let old = take(&mut links[from.index()].out, to, terms)?;
        let mut label = label;
        if old != NOTHING {
            take(&mut links[to.index()].into, from, terms)?;
            label = terms.union(&[old, label])?;
        }
        terms.replace(old, label)?;
        links[from.index()].out.push((to, label));
        links[to.index()].into.push((from, label));
    }
    Ok(())
}

/// The text that removing a state would add. Ties go to short labels, which joins a chain evenly.
fn weight(links: &Links, terms: &Terms) -> (i64, i64) {
    let size = |id: TermId| terms.size(id) as i64;
    let total = |edges: &Edges| edges.iter().map(|edge| size(edge.1).max(1)).sum::<i64>();
    let (into, out) = (links.into.len() as i64, links.out.len() as i64);
    let (entering, leaving) = (total(&links.into), total(&links.out));
    (
        entering * (out - 1) + leaving * (into - 1) + size(links.around) * (into * out - 1),
        entering + leaving,
    )
}
