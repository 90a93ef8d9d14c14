//! Shares the beginnings of alternatives: `cat|dog|cow` becomes `c(?:at|ow)|dog`.
//!
//! A search starts every alternative at every position, so a list of words would otherwise cost its
//! whole length per symbol. Priorities are kept: an alternative only moves past ones that begin
//! with other symbols, and so cannot match where it does.

use super::Node;
use crate::alphabet::Sets;
use crate::id::SetId;

/// How many branches back an alternative looks for its like, which keeps the pass linear.
const REACH: usize = 64;

/// The union of `alternatives`, nested at most `levels` unions deeper.
pub(super) fn factor(alternatives: &[&[Node]], sets: &Sets, levels: usize) -> Node {
    let mut branches: Vec<Vec<&[Node]>> = Vec::new();
    for &alternative in alternatives {
        match head(alternative)
            .filter(|_| levels > 0)
            .and_then(|set| find_like(set, &branches, sets))
        {
            Some(branch) => branches[branch].push(alternative),
            None => branches.push(vec![alternative]),
        }
    }
    Node::union(branches.iter().map(|branch| merge(branch, sets, levels)).collect())
}

fn head(alternative: &[Node]) -> Option<SetId> {
    match alternative {
        [Node::Set(set), ..] => Some(*set),
        _ => None,
    }
}

fn find_like(set: SetId, branches: &[Vec<&[Node]>], sets: &Sets) -> Option<usize> {
    let nearest = branches.len().saturating_sub(REACH);
    let like =
        nearest + branches[nearest..].iter().rposition(|branch| head(branch[0]) == Some(set))?;
    let is_apart = |other: SetId| sets[set].is_disjoint(&sets[other]);
    branches[like + 1..].iter().all(|branch| head(branch[0]).is_some_and(is_apart)).then_some(like)
}

fn merge(branch: &[&[Node]], sets: &Sets, levels: usize) -> Node {
    let first = branch[0];
    if branch.len() == 1 {
        return Node::concat(first.to_vec());
    }
    let is_shared = |&at: &usize| {
        head(&first[at..])
            .is_some_and(|set| branch.iter().all(|other| head(&other[at..]) == Some(set)))
    };
    let shared = (0..).take_while(is_shared).count();
    let tails: Vec<&[Node]> = branch.iter().map(|alternative| &alternative[shared..]).collect();
    let mut parts = first[..shared].to_vec();
    parts.push(factor(&tails, sets, levels - 1));
    Node::concat(parts)
}
