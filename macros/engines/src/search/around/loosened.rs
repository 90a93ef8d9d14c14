//! A pattern without assertions that is found wherever one with them is, for a prefilter to go by.
//!
//! A look-ahead at the end and a look-behind of bounded length at the start are read as text, so
//! `(?<=\$)\d+(?!%)` gives `\$\d+`. The others are dropped, and an atomic group is read as its body.

use crate::search::extent::Extents;
use crate::tuning::prefilters::MAX_LEAD;
use kleene_automata::tree::{Node, Repeat};
use std::rc::Rc;

/// Whether nothing is read before a node, and after it.
#[derive(Clone, Copy)]
struct Placing {
    is_first: bool,
    is_last: bool,
}

const INNER: Placing = Placing { is_first: false, is_last: false };

pub(super) struct Loosener<'a> {
    extents: Extents<'a>,
    /// The most bytes in a look-behind that has been read as text.
    pub(super) lead: usize,
}

impl<'a> Loosener<'a> {
    pub(super) fn new(extents: Extents<'a>) -> Self {
        Self { extents, lead: 0 }
    }

    pub(super) fn pattern(&mut self, tree: &Node) -> Node {
        self.node(tree, Placing { is_first: true, is_last: true })
    }

    fn node(&mut self, node: &Node, placing: Placing) -> Node {
        match node {
            Node::Empty | Node::Look(_) => Node::Empty,
            Node::Set(_) | Node::Graph(_) => node.clone(),
            Node::Around(_) | Node::Concat(_) => self.sequence(node.parts(), placing),
            Node::Union(branches) => {
                Node::union(branches.iter().map(|branch| self.node(branch, placing)).collect())
            }
            Node::Repeat(repeat) => match self.node(&repeat.inner, INNER) {
                Node::Empty => Node::Empty,
                inner => Node::Repeat(Rc::new(Repeat { inner, ..**repeat })),
            },
            Node::Group(_, inner) => self.node(inner, placing),
            Node::Atomic(atomic) => self.node(&atomic.body, placing),
        }
    }

    fn sequence(&mut self, parts: &[Node], placing: Placing) -> Node {
        let is_assertion = |part: &&Node| matches!(part, Node::Look(_) | Node::Around(_));
        let leading = parts.iter().take_while(is_assertion).filter(|_| placing.is_first);
        let trailing = parts.iter().rev().take_while(is_assertion).filter(|_| placing.is_last);
        let (behind, ahead) = (self.longest(leading, true), self.longest(trailing, false));

        let mut all = Vec::new();
        if let Some(body) = behind {
            self.lead = self.lead.max(self.extents.of(body).max);
            all.extend_from_slice(self.node(body, INNER).parts());
        }
        let reading = parts.iter().filter(|part| !is_assertion(part)).collect::<Vec<_>>();
        for (at, part) in reading.iter().enumerate() {
            let is_first = placing.is_first && at == 0 && behind.is_none();
            let is_last = placing.is_last && at + 1 == reading.len() && ahead.is_none();
            all.extend_from_slice(self.node(part, Placing { is_first, is_last }).parts());
        }
        if let Some(body) = ahead {
            all.extend_from_slice(self.node(body, Placing { is_last: true, ..INNER }).parts());
        }
        Node::concat(all)
    }

    /// Of the bodies that must match on one side, the one that is sure to read most.
    fn longest<'n>(
        &mut self,
        assertions: impl Iterator<Item = &'n Node>,
        is_behind: bool,
    ) -> Option<&'n Node> {
        let mut best = (0, None);
        for assertion in assertions {
            if let Node::Around(around) = assertion
                && (around.kind.is_behind() == is_behind && !around.kind.is_negated())
                && let extent = self.extents.of(&around.body)
                && (extent.min > best.0 && (!is_behind || extent.max <= MAX_LEAD))
            {
                best = (extent.min, Some(&around.body));
            }
        }
        best.1
    }
}
