//! Shares the beginnings of alternatives: `cat|dog|cow` becomes `c(?:at|ow)|dog`.
//!
//! A search starts every alternative at every position, so a list of words would otherwise cost its
//! whole length per symbol. Priorities are kept: an alternative only moves past ones that begin
//! with other symbols, and so cannot match where it does.
//!
//! So `cow` looks back for a branch that begins with `c`, and joins `cat` because `d` is not `c`.
//! In `cat|[a-d]og|cow` it stays where it is. Each branch's tails are then factored in turn.

use super::Node;
use crate::alphabet::Sets;
use crate::id::SetId;

/// How many branches back an alternative looks for one to join, which keeps the pass linear.
const REACH: usize = 64;

/// Alternatives that begin with one set, or else a single alternative.
struct Branch<'a> {
    head: Option<SetId>,
    alternatives: Vec<&'a [Node]>,
    /// The later branches before this index are known to begin with other symbols.
    disjoint_until: usize,
}

/// The union of `alternatives`, nested at most `levels` unions deeper.
pub(super) fn factor(alternatives: &[&[Node]], sets: &Sets, levels: usize) -> Node {
    let mut branches: Vec<Branch> = Vec::new();
    for &alternative in alternatives {
        let head = head(alternative).filter(|_| levels > 0);
        match head.and_then(|set| branch_to_join(set, &mut branches, sets)) {
            Some(branch) => branch.alternatives.push(alternative),
            None => {
                let disjoint_until = branches.len() + 1;
                branches.push(Branch { head, alternatives: vec![alternative], disjoint_until });
            }
        }
    }
    Node::union(branches.iter().map(|branch| merge(&branch.alternatives, sets, levels)).collect())
}

fn head(alternative: &[Node]) -> Option<SetId> {
    match alternative {
        [Node::Set(set), ..] => Some(*set),
        _ => None,
    }
}

fn branch_to_join<'a, 'b>(
    set: SetId,
    branches: &'b mut [Branch<'a>],
    sets: &Sets,
) -> Option<&'b mut Branch<'a>> {
    let (nearest, mut at) = (branches.len().saturating_sub(REACH), branches.len());
    while at > nearest && !matches!(branches[at - 1].head, Some(head) if head.0 == set.0) {
        at -= 1;
    }
    if at == nearest {
        return None;
    }
    let is_disjoint = |other: SetId| sets[set].is_disjoint(&sets[other]);
    let unchecked = &branches[branches[at - 1].disjoint_until..];
    if !unchecked.iter().all(|branch| branch.head.is_some_and(is_disjoint)) {
        return None;
    }
    branches[at - 1].disjoint_until = branches.len();
    Some(&mut branches[at - 1])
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alphabet::SymbolSet;

    /// The words factored, where `.` is any symbol.
    fn factored(words: &[&str]) -> String {
        let mut sets = Sets::default();
        let mut node = |letter: u8| {
            let (first, last) = if letter == b'.' { (0, 0xFF) } else { (letter, letter) };
            Node::Set(sets.intern(SymbolSet::range(first.into(), last.into())))
        };
        let words: Vec<Vec<Node>> =
            words.iter().map(|word| word.bytes().map(&mut node).collect()).collect();
        show(&factor(&words.iter().map(Vec::as_slice).collect::<Vec<_>>(), &sets, 4), &sets)
    }

    fn show(node: &Node, sets: &Sets) -> String {
        let all = |nodes: &[Node]| nodes.iter().map(|node| show(node, sets)).collect::<Vec<_>>();
        match node {
            &Node::Set(set) if sets[set].len() > 1 => ".".to_owned(),
            &Node::Set(set) => sets[set].symbols().filter_map(char::from_u32).collect(),
            Node::Union(alternatives) => format!("({})", all(alternatives).join("|")),
            _ => all(node.parts()).concat(),
        }
    }

    #[test]
    fn beginnings_are_shared_at_each_level() {
        assert_eq!(factored(&["cat", "dog", "cow", "car"]), "(c(a(t|r)|ow)|dog)");
    }

    #[test]
    fn nothing_moves_past_a_branch_that_could_match_there() {
        assert_eq!(factored(&["cat", "cub", ".og", "cow"]), "(c(at|ub)|.og|cow)");
        assert_eq!(factored(&["ab", "a", "ac"]), "a(b||c)");
        assert_eq!(factored(&["ab", "", "ac"]), "(ab||ac)");
    }
}
