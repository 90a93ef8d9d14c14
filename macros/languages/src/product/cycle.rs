//! Finds why a language is infinite: a cycle on some path to acceptance.

use super::formula::Formula;
use kleene_automata::alphabet::{Symbol, readable};
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::sort::sort_by;
use kleene_automata::work::Work;
use std::collections::VecDeque;

/// For each state, the states that it is linked to and on which symbol, most readable first.
type Adjacency = Vec<Vec<(Symbol, usize)>>;

/// A short word `xyz` such that `y` is not empty and all of `xy*z` is in the language.
pub(crate) fn pumpable_word(
    cx: &mut Context,
    formula: &Formula,
) -> Result<Option<[Vec<Symbol>; 3]>> {
    let mut words = Vec::new();
    for conjunction in &formula.0 {
        let alphabet = conjunction.alphabet(cx, cx.domain())?;
        let spelling = alphabet
            .classes
            .iter()
            .map(|class| readable::pick(class, cx.domain()))
            .collect::<Vec<_>>();
        let (mut product, mut forward, mut accepting) =
            (conjunction.product(&alphabet), Adjacency::new(), Vec::new());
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
    forward: &Adjacency,
    accepting: &[usize],
    work: &mut Work,
) -> Result<Option<[Vec<Symbol>; 3]>> {
    let mut backward = vec![Vec::new(); forward.len()];
    for (state, links) in forward.iter().enumerate() {
        for &(symbol, next) in links {
            backward[next].push((symbol, state));
        }
    }
    let (from_start, to_end) =
        (ShortestPaths::new(forward, &[0]), ShortestPaths::new(&backward, accepting));
    // Each candidate costs a search, so the long paths into and out of the cycles are ruled out.
    let (is_after, is_before) = (after_cycles(forward), after_cycles(&backward));
    let mut candidates: Vec<usize> = (0..forward.len())
        .filter(|&state| is_after[state] && is_before[state] && to_end.lengths[state].is_some())
        .collect();
    sort_by(&mut candidates, |&state| {
        from_start.lengths[state].zip(to_end.lengths[state]).map_or(0, |(x, z)| (x + z) as u64)
    });
    for state in candidates {
        work.spend(10 * forward.iter().map(|links| 1 + links.len()).sum::<usize>())?;
        let back = ShortestPaths::new(&backward, &[state]);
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

/// Which states a topological sort cannot place: those on a cycle or after one.
fn after_cycles(forward: &Adjacency) -> Vec<bool> {
    let mut in_degrees = vec![0; forward.len()];
    for &(_, next) in forward.iter().flatten() {
        in_degrees[next] += 1;
    }
    let mut free: Vec<usize> = (0..forward.len()).filter(|&state| in_degrees[state] == 0).collect();
    while let Some(state) = free.pop() {
        for &(_, next) in &forward[state] {
            in_degrees[next] -= 1;
            free.extend((in_degrees[next] == 0).then_some(next));
        }
    }
    in_degrees.into_iter().map(|count| count > 0).collect()
}

/// Shortest paths from some roots.
struct ShortestPaths {
    lengths: Vec<Option<usize>>,
    parents: Vec<Option<(Symbol, usize)>>,
}

impl ShortestPaths {
    fn new(links: &Adjacency, roots: &[usize]) -> Self {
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
