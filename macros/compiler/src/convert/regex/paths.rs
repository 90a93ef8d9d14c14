//! Kleene's recursion. `R(i, j, k)` is the set of paths from `i` to `j` that stop only at the first `k`
//! states on the way:
//!
//! ```text
//! R(i, j, k + 1) = R(i, j, k) | R(i, k, k) R(k, k, k)* R(k, j, k)
//! ```
//!
//! One table is updated in place as `k` grows, and only where a later step will read it.

use super::terms::{NOTHING, Terms};
use crate::error::Result;
use crate::id::{TermId, Vertex};
use crate::tree::Graph;

pub(super) fn derive(graph: &Graph, terms: &mut Terms) -> Result<TermId> {
    let count = graph.vertices;
    terms.cx.work.spend(count.saturating_mul(count).saturating_mul(4))?;
    // The states farthest from the start come first, so that inner loops are closed before outer ones.
    let place = |vertex: Vertex| count - 1 - vertex.index();
    let mut paths = vec![vec![NOTHING; count]; count];
    for edge in &graph.edges {
        let (label, cell) =
            (terms.label(&edge.label)?, &mut paths[place(edge.from)][place(edge.to)]);
        *cell = terms.union(&[*cell, label])?;
    }
    // `START` and `END` come last, and no path stops at them.
    for k in 0..count - 2 {
        let ends: Vec<usize> = (k + 1..count).filter(|&j| paths[k][j] != NOTHING).collect();
        for i in (k + 1..count).filter(|&i| paths[i][k] != NOTHING).collect::<Vec<_>>() {
            for &j in &ends {
                let through = terms.through(paths[i][k], paths[k][k], paths[k][j])?;
                paths[i][j] = terms.union(&[paths[i][j], through])?;
            }
        }
    }
    Ok(paths[place(Graph::START)][place(Graph::END)])
}
