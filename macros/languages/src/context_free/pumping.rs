//! Finds why a context-free language is infinite: a vertex whose words hold others of its own.
//!
//! An edge is a rule, `from → label to`. It gives a *descent* to each vertex on its right, beside which
//! stands a word of the other part. The language is infinite if some cycle of descents gains a letter.

use super::network::{Network, Passage};
use super::phrases::{EMPTY, Phrases};
use super::yields::Yields;
use kleene_automata::alphabet::Symbol;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::{PhraseId, Vertex};

/// `uvxyz`, such that `vy` is not empty and every `uvⁿxyⁿz` is a sentence. `None` if it is too long to show.
type Parts = Option<[Vec<Symbol>; 5]>;

#[derive(Clone, Copy)]
struct Descent {
    to: Vertex,
    /// What comes before it, and after.
    sides: [PhraseId; 2],
}

pub(crate) fn pumpable_sentence(cx: &mut Context, network: &Network) -> Result<Option<Parts>> {
    let mut yields = Yields::new(cx, network)?;
    let mut descents = vec![Vec::new(); network.edges.len()];
    for (from_here, edges) in descents.iter_mut().zip(&network.edges) {
        for &(label, to) in edges {
            let parts = yields.of_label(network, label).longest().zip(yields.of(to).longest());
            let Some((head, tail)) = parts else { continue };
            from_here.push(Descent { to, sides: [head, EMPTY] });
            if let Passage::Call(callee) = label {
                from_here.push(Descent { to: network.entry(callee), sides: [EMPTY, tail] });
            }
        }
    }
    let (root, components) = (network.entry(network.main), components(&descents));
    let (order, from_root) = reach(&descents, root, &mut yields.phrases);
    let gains = |&from: &Vertex| {
        let is_cyclic =
            |descent: &&Descent| components[descent.to.index()] == components[from.index()];
        let mut cyclic = descents[from.index()].iter().filter(is_cyclic);
        Some((from, *cyclic.find(|descent| descent.sides != [EMPTY; 2])?))
    };
    let Some((vertex, first)) = order.iter().find_map(gains) else { return Ok(None) };
    let (x, phrases) = (yields.of(vertex).shortest().unwrap_or(EMPTY), &mut yields.phrases);
    let back = reach(&descents, first.to, phrases).1[vertex.index()].unwrap_or_default();
    let ([u, z], [v, y]) =
        (from_root[vertex.index()].unwrap_or_default(), nest(first.sides, back, phrases));
    let parts = [u, v, x, y, z].iter().filter_map(|&part| phrases.spell(part)).collect::<Vec<_>>();
    Ok(Some(parts.try_into().ok()))
}

fn nest(outer: [PhraseId; 2], inner: [PhraseId; 2], phrases: &mut Phrases) -> [PhraseId; 2] {
    [phrases.join(outer[0], inner[0]), phrases.join(inner[1], outer[1])]
}

/// The vertices that descend from `root`, nearest first, and what stands on either side of each.
fn reach(
    descents: &[Vec<Descent>],
    root: Vertex,
    phrases: &mut Phrases,
) -> (Vec<Vertex>, Vec<Option<[PhraseId; 2]>>) {
    let (mut order, mut sides, mut place) = (vec![root], vec![None; descents.len()], 0);
    sides[root.index()] = Some([EMPTY; 2]);
    while let Some(&from) = order.get(place) {
        for descent in &descents[from.index()] {
            if sides[descent.to.index()].is_none() {
                sides[descent.to.index()] =
                    sides[from.index()].map(|outer| nest(outer, descent.sides, phrases));
                order.push(descent.to);
            }
        }
        place += 1;
    }
    (order, sides)
}

/// For each vertex, one of its strongly connected component, by Kosaraju's two passes.
fn components(descents: &[Vec<Descent>]) -> Vec<Option<usize>> {
    let (mut sources, mut finished) = (vec![Vec::new(); descents.len()], Vec::new());
    let mut is_seen = vec![false; descents.len()];
    let mut pending = (0..descents.len()).map(|vertex| (vertex, false)).collect::<Vec<_>>();
    while let Some((vertex, is_done)) = pending.pop() {
        if is_done {
            finished.push(vertex);
        } else if !std::mem::replace(&mut is_seen[vertex], true) {
            pending.push((vertex, true));
            for descent in &descents[vertex] {
                sources[descent.to.index()].push(vertex);
                pending.push((descent.to.index(), false));
            }
        }
    }
    let mut components = vec![None; descents.len()];
    let mut pending = finished.into_iter().map(|vertex| (vertex, vertex)).collect::<Vec<_>>();
    while let Some((vertex, leader)) = pending.pop() {
        if components[vertex].is_none() {
            components[vertex] = Some(leader);
            pending.extend(sources[vertex].iter().map(|&source| (source, leader)));
        }
    }
    components
}
