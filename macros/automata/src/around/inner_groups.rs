//! Lets an automaton find the groups inside a look-around, in two rounds.
//!
//! The first sets each such group to the empty text at which its look-around last held. The second matches the body by
//! itself from there, which gives the group's true span. For `(?=(\d+))\d` on `a12`:
//!
//! ```text
//! (?=\d+)()\d   matches at 1, and marks group 1 as 1..1
//! (\d+)         from 1, gives group 1 as 1..3
//! ```
//!
//! A group keeps its last value. So within a loop it is marked only where the body's first match passes through it.

use crate::syntax::look_around::{AroundKind, Length};
use crate::tree::{Around, Node, Repeat, Ways};
use std::rc::Rc;

/// A pattern whose groups inside look-around are marked.
pub struct Marked {
    /// The pattern, and then the body of each look-around that has a group. Those are marked too.
    pub trees: Vec<Node>,
    /// What the second round does, in order. A group has an entry for each look-around that it is in, the outer first.
    pub inner: Vec<InnerGroup>,
}

#[derive(Clone, Copy)]
pub struct InnerGroup {
    pub number: u32,
    /// The place of the look-around's body among the trees.
    pub body: usize,
    /// How far before the mark that begins.
    pub back: Length,
}

impl Marked {
    pub fn new(tree: &Node) -> Self {
        let mut marked = Self { trees: vec![Node::Empty], inner: Vec::new() };
        marked.trees[0] = marked.node(tree, false, &mut Vec::new());
        marked.inner.reverse();
        marked
    }

    /// Adds the node's groups to `groups`.
    fn node(&mut self, node: &Node, is_in_loop: bool, groups: &mut Vec<u32>) -> Node {
        let mut each = |parts: &[Node]| {
            Vec::from_iter(parts.iter().map(|part| self.node(part, is_in_loop, groups)))
        };
        match node {
            Node::Empty | Node::Set(_) | Node::Look(_) | Node::Graph(_) => node.clone(),
            Node::Concat(parts) => Node::concat(each(parts)),
            Node::Union(parts) => Node::union(each(parts)),
            Node::Repeat(repeat) => {
                let inner = self.node(&repeat.inner, is_in_loop || repeat.max != Some(1), groups);
                Node::Repeat(Rc::new(Repeat { inner, ..**repeat }))
            }
            Node::Group(number, inner) => {
                groups.push(*number);
                Node::Group(*number, self.node(inner, is_in_loop, groups).into())
            }
            Node::Atomic(atomic) => {
                Around::new(AroundKind::Atomic, self.node(&atomic.body, is_in_loop, groups)).into()
            }
            Node::Around(around) => {
                let (first, mut parts) = (groups.len(), vec![node.clone()]);
                let body = self.node(&around.body, is_in_loop, groups);
                for &number in &groups[first..] {
                    let back = around.length.unwrap_or(Length::Bytes(0));
                    self.inner.push(InnerGroup { number, body: self.trees.len(), back });
                    let mark = Node::Group(number, Node::Empty.into());
                    parts.push(match is_in_loop && !is_certain(&around.body, number) {
                        true => Node::union(vec![unless_set(around.kind, &body, number), mark]),
                        false => mark,
                    });
                }
                self.trees.extend((groups.len() > first).then_some(body));
                Node::concat(parts)
            }
        }
    }
}

/// A look-around that holds where the first match of `body` does not pass through a group.
fn unless_set(kind: AroundKind, body: &Node, group: u32) -> Node {
    let first =
        Around { ways: Ways::Avoiding(group), ..Around::new(AroundKind::Atomic, body.clone()) };
    Around::new(kind, first.into()).into()
}

fn is_certain(node: &Node, group: u32) -> bool {
    match node {
        Node::Empty | Node::Set(_) | Node::Look(_) | Node::Graph(_) | Node::Union(_) => false,
        Node::Concat(parts) => parts.iter().any(|part| is_certain(part, group)),
        Node::Repeat(repeat) => repeat.min > 0 && is_certain(&repeat.inner, group),
        Node::Group(number, inner) => *number == group || is_certain(inner, group),
        Node::Around(around) | Node::Atomic(around) => is_certain(&around.body, group),
    }
}
