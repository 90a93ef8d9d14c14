//! How far a tree can read.

use super::Node;

/// The fewest and the most symbols that a node can read.
pub fn lengths(node: &Node) -> [usize; 2] {
    match node {
        Node::Empty | Node::Look(_) | Node::Around(_) => [0, 0],
        Node::Set(_) => [1, 1],
        // In a search, a graph is one character spelt out in bytes.
        Node::Graph(_) => [1, 4],
        Node::Group(_, inner) => lengths(inner),
        Node::Atomic(atomic) => lengths(&atomic.body),
        Node::Concat(parts) => parts.iter().map(lengths).fold([0, 0], |all, part| {
            [all[0].saturating_add(part[0]), all[1].saturating_add(part[1])]
        }),
        Node::Union(alternatives) => (alternatives.iter().map(lengths))
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or_default(),
        Node::Repeat(repeat) => {
            let [fewest, most] = lengths(&repeat.inner);
            let times = repeat.max.map_or(usize::MAX, |max| max as usize);
            [fewest.saturating_mul(repeat.min as usize), most.saturating_mul(times)]
        }
    }
}

/// The most symbols before its start that a node's assertions can see, or `usize::MAX`.
pub fn hindsight(node: &Node) -> usize {
    match node {
        Node::Empty | Node::Set(_) | Node::Graph(_) => 0,
        Node::Look(_) => 1,
        Node::Group(_, inner) => hindsight(inner),
        Node::Repeat(repeat) => hindsight(&repeat.inner),
        Node::Concat(parts) | Node::Union(parts) => parts.iter().map(hindsight).fold(0, usize::max),
        Node::Around(around) if around.kind.is_behind() => {
            lengths(&around.body)[1].saturating_add(hindsight(&around.body))
        }
        Node::Around(around) | Node::Atomic(around) => hindsight(&around.body),
    }
}
