//! Kleene's recursion. `R(i, j, k)` is the set of paths from `i` to `j` that stop only at the first
//! `k` states on the way:
//!
//! ```text
//! R(i, j, k + 1) = R(i, j, k) | R(i, k, k) R(k, k, k)* R(k, j, k)
//! ```
//!
//! One table is updated in place as `k` grows, and only where a later step will read it.

use super::terms::{NOTHING, Terms};
use kleene_automata::error::Result;
use kleene_automata::id::{TermId, Vertex};
use kleene_automata::sort::sort_by;
use kleene_automata::tree::Graph;

/// Any numbering of the states is right. Two are tried, and the shorter result wins.
pub(super) fn derive(graph: &Graph, terms: &mut Terms) -> Result<TermId> {
    // Farthest first closes inner loops before outer ones.
    let farthest_first: Vec<usize> = (0..graph.vertices).rev().collect();
    // From both ends inwards takes the square root of the size, where many edges run forwards.
    let mut inwards = farthest_first.clone();
    sort_by(&mut inwards[..graph.vertices - 2], |&vertex| {
        (vertex - 1).min(graph.vertices - vertex) as u64
    });
    let first = recurse(graph, &farthest_first, terms);
    (terms.rewrites, terms.growth) = (0, 0);
    match (first, recurse(graph, &inwards, terms)) {
        (Ok(first), Ok(second)) => {
            Ok(if terms.cost(second) < terms.cost(first) { second } else { first })
        }
        (first, second) => first.or(second),
    }
}

fn recurse(graph: &Graph, order: &[usize], terms: &mut Terms) -> Result<TermId> {
    let count = graph.vertices;
    terms.cx.work.spend(count.saturating_mul(count).saturating_mul(4))?;
    let mut places = vec![0; count];
    for (place, &vertex) in order.iter().enumerate() {
        places[vertex] = place;
    }
    let place = |vertex: Vertex| places[vertex.index()];
    let mut paths = vec![vec![NOTHING; count]; count];
    for edge in &graph.edges {
        let (label, cell) =
            (terms.label(&edge.label)?, &mut paths[place(edge.from)][place(edge.to)]);
        *cell = terms.union(&[*cell, label])?;
    }
    // `START` and `END` come last, and no path stops at them.
    for k in 0..count - 2 {
        let ends: Vec<usize> = (k + 1..count).filter(|&j| paths[k][j] != NOTHING).collect();
        ends.iter().try_for_each(|&j| terms.replace(paths[k][j], NOTHING))?;
        for i in (k + 1..count).filter(|&i| paths[i][k] != NOTHING).collect::<Vec<_>>() {
            terms.replace(paths[i][k], NOTHING)?;
            for &j in &ends {
                let through = terms.through(paths[i][k], paths[k][k], paths[k][j])?;
                let either = terms.union(&[paths[i][j], through])?;
                terms.replace(std::mem::replace(&mut paths[i][j], either), either)?;
            }
        }
    }
    Ok(paths[place(Graph::START)][place(Graph::END)])
}
