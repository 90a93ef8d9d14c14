//! Takes off the ends of a pattern that make no difference to whether it is found.
//!
//! A haystack has a match of `\s*a+b(?:c|\d{2,})` just if it has one of `ab(?:c|\d\d)`, whose DFA is
//! smaller and stops sooner.

use super::{Node, Repeat};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
enum Extremity {
    Start,
    End,
}

/// For a tree without groups.
pub fn trimmed(node: &Node) -> Node {
    trim(&trim(node, Extremity::Start), Extremity::End)
}

/// It is `Empty` just if `node` matches the empty string everywhere.
fn trim(node: &Node, side: Extremity) -> Node {
    match node {
        Node::Concat(parts) => {
            let mut parts = &parts[..];
            while let Some((outer, others)) =
                if side == Extremity::Start { parts.split_first() } else { parts.split_last() }
            {
                match (trim(outer, side), side) {
                    (Node::Empty, _) => parts = others,
                    (trimmed, Extremity::Start) => {
                        return Node::concat([trimmed.parts(), others].concat());
                    }
                    (trimmed, Extremity::End) => {
                        return Node::concat([others, trimmed.parts()].concat());
                    }
                }
            }
            Node::Empty
        }
        Node::Union(alternatives) => {
            let all: Vec<Node> = alternatives.iter().map(|branch| trim(branch, side)).collect();
            if all.contains(&Node::Empty) { Node::Empty } else { Node::union(all) }
        }
        Node::Repeat(repeat) => match repeat.min {
            0 => Node::Empty,
            1 => trim(&repeat.inner, side),
            _ if trim(&repeat.inner, side) == Node::Empty => Node::Empty,
            min => Node::Repeat(Rc::new(Repeat {
                inner: repeat.inner.clone(),
                max: Some(min),
                ..**repeat
            })),
        },
        _ => node.clone(),
    }
}
