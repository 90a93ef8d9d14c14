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
use crate::intern::Interner;

/// How many later branches an alternative may be compared with, which keeps the pass linear. Among
/// branches that each begin with one symbol there is no need to compare.
const REACH: usize = 128;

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
    // The last branch with each head, and the number of branches up to the last that may overlap others.
    let (mut heads, mut latest, mut plain_from) = (None, Vec::new(), 0);
    for &alternative in alternatives {
        let head = head(alternative).filter(|_| levels > 0);
        if let (None, Some(last)) = (head, branches.last_mut())
            && levels > 0
            && settled_head(alternative, sets)
                .is_some_and(|head| settled_head(last.alternatives[0], sets) == Some(head))
        {
            last.alternatives.push(alternative);
            continue;
        }
        let place = head
            .filter(|_| alternatives.len() > REACH)
            .map(|set| heads.get_or_insert_with(Interner::default).intern(&[set.0]));
        let known = match (head, place) {
            (_, Some(place)) => latest.get(place).copied(),
            (Some(set), None) => branches
                .iter()
                .rposition(|branch| matches!(branch.head, Some(head) if head.0 == set.0)),
            (None, None) => None,
        };
        if let Some(at) = known.filter(|&at| at >= plain_from || can_join(at, &mut branches, sets))
        {
            branches[at].alternatives.push(alternative);
            continue;
        }
        if let Some(place) = place {
            latest.resize(latest.len().max(place + 1), 0);
            latest[place] = branches.len();
        }
        branches.push(Branch {
            head,
            alternatives: vec![alternative],
            disjoint_until: branches.len() + 1,
        });
        if !head.is_some_and(|set| matches!(sets[set].ranges(), [[first, last]] if first == last)) {
            plain_from = branches.len();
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

/// The first node, if it is no set and yet can end in only one place: an assertion, or a repeated set
/// before one that it has nothing in common with. Neighbours that begin with the same can share it.
fn settled_head<'a>(alternative: &'a [Node], sets: &Sets) -> Option<&'a Node> {
    match alternative {
        [look @ Node::Look(_), ..] => Some(look),
        [node @ Node::Repeat(repeat), Node::Set(next), ..] => {
            matches!(repeat.inner, Node::Set(set) if sets[set].is_disjoint(&sets[*next]))
                .then_some(node)
        }
        _ => None,
    }
}

/// Whether the branches after this one all begin with other symbols than it does.
fn can_join(at: usize, branches: &mut [Branch], sets: &Sets) -> bool {
    let is_disjoint = |other: &Branch| {
        branches[at]
            .head
            .zip(other.head)
            .is_some_and(|(head, other)| sets[head].is_disjoint(&sets[other]))
    };
    let from = branches[at].disjoint_until;
    let apart = branches[from..].iter().take(REACH).take_while(|other| is_disjoint(other)).count();
    branches[at].disjoint_until += apart;
    branches[at].disjoint_until == branches.len()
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
    let shared = 1 + (1..).take_while(is_shared).count();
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
