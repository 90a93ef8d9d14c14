//! State elimination.
//!
//! Edges carry expressions. To remove a state, every edge into it is joined to every edge out of
//! it, with the star of its loop between. What is left from start to end is the answer. The state
//! removed next is always the one that adds least text, after Delgado and Morais.
//!
//! With `p -a→ q`, `q -b→ q`, `q -c→ r` and `p -d→ r`, removing `q` leaves `p -ab*c|d→ r`.

use super::terms::{NOTHING, Term, Terms};
use kleene_automata::error::Result;
use kleene_automata::id::{TermId, Vertex};
use kleene_automata::tree::Graph;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A union with more alternatives is simplified when it is used, and not each time it grows.
const WIDE_UNION: usize = 256;

/// The neighbours on one side of a state.
#[derive(Clone, Default)]
struct Edges {
    /// Each one, and the label that links it.
    list: Vec<(Vertex, TermId)>,
    /// The size of all the labels.
    size: i64,
}

/// `START` and `END` are never removed, and may be linked to every state. So an edge between one of
/// them and another state is listed only at that state.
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
        for vertex in changed.drain(..).filter(|&vertex| is_removable(vertex)) {
            let links = &links[vertex.index()];
            terms.cx.work.spend(200)?;
            queue.push(Reverse((*weights[vertex.index()].insert(weight(links, terms)), vertex)));
        }
        let Some(Reverse((weight, vertex))) = queue.pop() else { break };
        if weights[vertex.index()].take_if(|present| *present == weight).is_none() {
            continue;
        }
        let Links { mut into, mut out, around } = std::mem::take(&mut links[vertex.index()]);
        for &(from, _) in &into.list {
            links[from.index()].out.take(vertex, terms)?;
        }
        for &(to, _) in &out.list {
            links[to.index()].into.take(vertex, terms)?;
        }
        for (neighbour, label) in into.list.iter_mut().chain(&mut out.list) {
            terms.replace(*label, NOTHING)?;
            *label = simplified(*label, terms)?;
            changed.push(*neighbour);
        }
        for &(from, first) in &into.list {
            for &(to, last) in &out.list {
                let path = terms.through(first, around, last)?;
                add(&mut links, from, path, to, terms)?;
            }
        }
    }
    let whole = links[Graph::START.index()].out.take(Graph::END, terms)?;
    simplified(whole, terms)
}

fn is_removable(vertex: Vertex) -> bool {
    vertex != Graph::START && vertex != Graph::END
}

impl Edges {
    fn push(&mut self, neighbour: Vertex, label: TermId, terms: &Terms) {
        self.list.push((neighbour, label));
        self.size += terms.size(label).max(1) as i64;
    }

    /// Removes the edge that links `neighbour`, and gives its label.
    fn take(&mut self, neighbour: Vertex, terms: &mut Terms) -> Result<TermId> {
        // From the back, where the edge that changed last is.
        let (edges, mut end) = (self.list.as_slice(), self.list.len());
        while end > 0 && edges[end - 1].0.0 != neighbour.0 {
            end -= 1;
        }
        terms.cx.work.spend(edges.len() - end)?;
        if end == 0 {
            return Ok(NOTHING);
        }
        let label = self.list.swap_remove(end - 1).1;
        self.size -= terms.size(label).max(1) as i64;
        Ok(label)
    }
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
        let listed_at_source = is_removable(from) || !is_removable(to);
        let old = if listed_at_source {
            links[from.index()].out.take(to, terms)?
        } else {
            links[to.index()].into.take(from, terms)?
        };
        let label = if old == NOTHING { label } else { either(old, label, terms)? };
        terms.replace(old, label)?;
        if listed_at_source {
            if old != NOTHING {
                links[to.index()].into.take(from, terms)?;
            }
            links[from.index()].out.push(to, label, terms);
        }
        if is_removable(to) {
            links[to.index()].into.push(from, label, terms);
        }
    }
    Ok(())
}

fn either(old: TermId, new: TermId, terms: &mut Terms) -> Result<TermId> {
    match terms.get(old) {
        // Only while the text is sure to fit: the rules may be what keeps it within the limit.
        Term::Union(wide)
            if wide.len() > WIDE_UNION
                && !terms.is_nullable(new)
                && terms.size(old) + terms.size(new) < terms.limit =>
        {
            let mut all = [&wide[..], &terms.alternatives(new)].concat();
            // The oldest are bracketed together, so that each addition copies a short list.
            if all.len() > 2 * WIDE_UNION {
                let mut newest = all.split_off(all.len() - WIDE_UNION);
                newest.insert(0, terms.intern(Term::Union(all.into()))?);
                all = newest;
            }
            terms.intern(Term::Union(all.into()))
        }
        _ => terms.union(&[old, new]),
    }
}

fn simplified(label: TermId, terms: &mut Terms) -> Result<TermId> {
    match terms.get(label) {
        Term::Union(wide) if wide.len() > WIDE_UNION => terms.union(&[label]),
        _ => Ok(label),
    }
}

/// The text that removing a state would add. Ties go to short labels, which joins a chain evenly.
fn weight(links: &Links, terms: &Terms) -> (i64, i64) {
    let (into, out) = (links.into.list.len() as i64, links.out.list.len() as i64);
    let (entering, leaving) = (links.into.size, links.out.size);
    let around = terms.size(links.around) as i64;
    (entering * (out - 1) + leaving * (into - 1) + around * (into * out - 1), entering + leaving)
}
