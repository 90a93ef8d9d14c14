//! Regular expressions over sets of symbols: the input of Thompson's construction.

mod factor;
mod lengths;
mod lower;
mod trim;

pub use lengths::{hindsight, lengths};
pub use lower::{GroupMode, Lowering, utf8_graph};
pub use trim::trimmed;

use crate::error::Result;
use crate::id::{SetId, Vertex};
use crate::limits::{Limit, MAX_NFA_STATES};
use crate::syntax::look_around::{AroundKind, Length};
use regex_syntax::hir::Look;
use std::rc::Rc;

/// Children are shared, so a clone is cheap.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Empty,
    Set(SetId),
    Look(Look),
    Around(Rc<Around>),
    Atomic(Rc<Around>),
    Concat(Rc<[Node]>),
    /// Earlier alternatives are preferred. With none, nothing matches.
    Union(Rc<[Node]>),
    Repeat(Rc<Repeat>),
    /// A capture group and its number.
    Group(u32, Rc<Node>),
    Graph(Rc<Graph>),
}

/// A look-around or an atomic group.
#[derive(Debug, PartialEq)]
pub struct Around {
    pub kind: AroundKind,
    pub body: Node,
    /// Of a look-behind's body, if it has only one.
    pub length: Option<Length>,
    pub ways: Ways,
}

/// What the first match of an atomic group must be like. If it is not, the group fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ways {
    All,
    Empty,
    NotEmpty,
    /// It does not pass through the group with this number.
    Avoiding(u32),
}

impl Around {
    pub fn new(kind: AroundKind, body: Node) -> Self {
        Self { kind, body, length: None, ways: Ways::All }
    }
}

impl From<Around> for Node {
    fn from(around: Around) -> Self {
        match around.kind {
            AroundKind::Atomic => Self::Atomic(around.into()),
            _ => Self::Around(around.into()),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Repeat {
    pub inner: Node,
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
    /// Whether `inner` may read nothing, which changes the priorities of a star.
    pub nullable: bool,
}

impl Node {
    pub fn concat(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            0 => Self::Empty,
            1 => parts.remove(0),
            _ => Self::Concat(parts.into()),
        }
    }

    pub fn union(mut alternatives: Vec<Self>) -> Self {
        if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            Self::Union(alternatives.into())
        }
    }

    /// A repeat within a language, where priorities play no part.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat(Rc::new(Repeat { inner: self, min, max, greedy: true, nullable: false }))
    }

    /// The node as a sequence.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Empty => &[],
            Self::Concat(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }
}

/// A transition graph: its words are read along the paths from `START` to `END`.
#[derive(Debug, PartialEq)]
pub struct Graph {
    pub vertices: usize,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub from: Vertex,
    pub label: Node,
    pub to: Vertex,
}

impl Graph {
    pub const START: Vertex = Vertex(0);
    pub const END: Vertex = Vertex(1);

    pub fn new() -> Self {
        Self { vertices: 2, edges: Vec::new() }
    }

    /// The vertex for the state that a construction numbers `state`, counting from 0.
    pub fn vertex(state: usize) -> Vertex {
        Vertex::new(state + 2)
    }

    pub fn connect(&mut self, from: Vertex, label: Node, to: Vertex) -> Result<()> {
        // Each edge becomes at least one state, so stopping here refuses nothing that would fit.
        if self.edges.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates.into());
        }
        self.vertices = self.vertices.max(from.max(to).index() + 1);
        self.edges.push(Edge { from, label, to });
        Ok(())
    }

    /// The reversed language, provided that each label reads one symbol at most.
    pub fn reversed(mut self) -> Self {
        let flip = |vertex| match vertex {
            Self::START => Self::END,
            Self::END => Self::START,
            other => other,
        };
        for edge in &mut self.edges {
            (edge.from, edge.to) = (flip(edge.to), flip(edge.from));
        }
        self
    }
}

impl From<Graph> for Node {
    fn from(graph: Graph) -> Self {
        Self::Graph(Rc::new(graph))
    }
}
