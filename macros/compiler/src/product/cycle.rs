//! Finds why a language is infinite: a cycle on some path to acceptance.

use super::Formula;
use crate::alphabet::{Symbol, readable};
use crate::context::Context;
use crate::error::Result;
use crate::sort::sort_by;
use crate::work::Work;
use std::collections::VecDeque;

/// For each state, the states that it is linked to and on which symbol, most readable first.
type Links = Vec<Vec<(Symbol, usize)>>;

/// A short word `xyz` such that `y` is not empty and all of `xy*z` is in the language.
pub(crate) fn pumpable_word(
    cx: &mut Context,
    formula: &Formula,
) -> Result<Option<[Vec<Symbol>; 3]>> {
    let mut words = Vec::new();
    for term in &formula.0 {
        let alphabet = term.alphabet(cx, cx.domain())?;
        let spelling: Vec<_> =
            alphabet.classes.iter().map(|class| readable::pick(class, cx.domain())).collect();
        let (mut product, mut forward, mut accepting) =
            (term.product(&alphabet), Links::new(), Vec::new());
        while forward.len() < product.len() {
            let (accepts, mut moves) = product.expand(forward.len(), &mut cx.work)?;
            accepting.extend(accepts.then_some(forward.len()));
            sort_by(&mut moves, |(class, _)| readable::order(spelling[class.index()]));
            forward.push(
                moves.into_iter().map(|(class, next)| (spelling[class.index()].1, next)).collect(),
            );
        }
        words.extend(in_graph(&forward, &accepting, &mut cx.work)?);
    }
    Ok(words.into_iter().min_by_key(|parts| parts.iter().map(Vec::len).sum::<usize>()))
}

fn in_graph(
    forward: &Links,
    accepting: &[usize],
    work: &mut Work,
) -> Result<Option<[Vec<Symbol>; 3]>> {
    let mut backward = vec![Vec::new(); forward.len()];
    for (state, links) in forward.iter().enumerate() {
        links.iter().for_each(|&(symbol, next)| backward[next].push((symbol, state)));
    }
    let (from_start, to_end) = (Paths::new(forward, &[0]), Paths::new(&backward, accepting));
    let mut candidates = after_cycles(forward);
    candidates.retain(|&state| to_end.lengths[state].is_some());
    sort_by(&mut candidates, |&state| {
        from_start.lengths[state].zip(to_end.lengths[state]).map_or(0, |(x, z)| (x + z) as u64)
    });
    for state in candidates {
        work.spend(10 * forward.iter().map(|links| 1 + links.len()).sum::<usize>())?;
        let back = Paths::new(&backward, &[state]);
        let rounds = forward[state]
            .iter()
            .filter_map(|&(symbol, next)| Some((back.lengths[next]?, symbol, next)));
        if let Some((_, symbol, next)) = rounds.min_by_key(|round| round.0) {
            let mut x = from_start.trace(state);
            x.reverse();
            return Ok(Some([x, [vec![symbol], back.trace(next)].concat(), to_end.trace(state)]));
        }
    }
    Ok(None)
}

/// The states that a topological sort cannot place: those on a cycle or after one.
fn after_cycles(forward: &Links) -> Vec<usize> {
    let mut arrivals = vec![0; forward.len()];
    forward.iter().flatten().for_each(|&(_, next)| arrivals[next] += 1);
    let mut free: Vec<usize> = (0..forward.len()).filter(|&state| arrivals[state] == 0).collect();
    while let Some(state) = free.pop() {
        for &(_, next) in &forward[state] {
            arrivals[next] -= 1;
            free.extend((arrivals[next] == 0).then_some(next));
        }
    }
    (0..forward.len()).filter(|&state| arrivals[state] > 0).collect()
}

/// Shortest paths from some roots.
struct Paths {
    lengths: Vec<Option<usize>>,
    parents: Vec<Option<(Symbol, usize)>>,
}

impl Paths {
    fn new(links: &Links, roots: &[usize]) -> Self {
        let mut paths = Self { lengths: vec![None; links.len()], parents: vec![None; links.len()] };
        let mut queue: VecDeque<_> = roots.iter().map(|&root| (root, 0, None)).collect();
        while let Some((state, length, parent)) = queue.pop_front() {
            if paths.lengths[state].is_none() {
                (paths.lengths[state], paths.parents[state]) = (Some(length), parent);
                queue.extend(
                    links[state]
                        .iter()
                        .map(|&(symbol, next)| (next, length + 1, Some((symbol, state)))),
                );
            }
        }
        paths
    }

    /// The symbols on the way from `state` back to its root.
    fn trace(&self, state: usize) -> Vec<Symbol> {
        std::iter::successors(self.parents[state], |&(_, parent)| self.parents[parent])
            .map(|link| link.0)
            .collect()
    }
}
