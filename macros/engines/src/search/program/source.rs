//! What a program needs to know of a pattern's tree.

use kleene_automata::alphabet::Domain;
use kleene_automata::tree::{Node, lengths};

/// Bytes after a position that its column or an assertion can depend on, and some more to cut a text at a character.
const MARGIN: usize = 8;

/// Facts about the tree that its NFA does not show.
pub(crate) struct TreeFacts {
    /// For each slot, whether going back past its mark must undo it.
    pub(super) is_undone: Vec<bool>,
    /// The most bytes after a match that its path depends on, or `usize::MAX`.
    pub(crate) reach: usize,
}

/// How often one path can pass a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Passes {
    Once,
    AtMostOnce,
    Many,
}

impl TreeFacts {
    pub(crate) fn of(tree: &Node, domain: Domain, slots: usize) -> Self {
        let mut facts = Self { is_undone: vec![false; slots], reach: 0 };
        let symbols = facts.visit(tree, Passes::Once);
        let reach = symbols.saturating_mul(if domain.is_bytes() { 1 } else { 4 });
        Self { reach: reach.saturating_add(MARGIN), ..facts }
    }

    /// Returns the most symbols that the node's look-arounds can read after a position.
    fn visit(&mut self, node: &Node, passes: Passes) -> usize {
        let mut most = |nodes: &[Node], passes| {
            nodes.iter().fold(0, |most, node| self.visit(node, passes).max(most))
        };
        match node {
            Node::Empty | Node::Set(_) | Node::Look(_) | Node::Graph(_) => 0,
            Node::Concat(parts) => most(parts, passes),
            Node::Union(alternatives) => most(alternatives, passes.max(Passes::AtMostOnce)),
            Node::Repeat(repeat) => {
                let own = if repeat.max == Some(1) { Passes::AtMostOnce } else { Passes::Many };
                self.visit(&repeat.inner, passes.max(own))
            }
            // A look-behind's body reads forwards too, and may overshoot.
            Node::Around(around) => {
                self.visit(&around.body, passes).saturating_add(lengths(&around.body)[1])
            }
            // Its first match may be one that ends far on. That of a run never ends sooner than another that reads as far.
            Node::Atomic(atomic) => {
                let own = if is_run(&atomic.body) { 1 } else { lengths(&atomic.body)[1] };
                self.visit(&atomic.body, passes).saturating_add(own)
            }
            Node::Group(number, inner) => {
                // Only its end tells whether a group took part, and a path that does pass it writes both anew.
                let start = 2 * *number as usize - 2;
                self.is_undone[start] |= passes == Passes::Many;
                self.is_undone[start + 1] |= passes != Passes::Once;
                self.visit(inner, passes)
            }
        }
    }
}

/// Whether the node is one class, repeated.
fn is_run(node: &Node) -> bool {
    match node {
        Node::Group(_, inner) => is_run(inner),
        Node::Repeat(repeat) => matches!(repeat.inner, Node::Set(_) | Node::Graph(_)),
        _ => false,
    }
}
