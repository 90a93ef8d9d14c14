//! From the parser's tree to ours, in the symbols of the domain.

use super::{Around, Graph, Node, Repeat, factor::factor};
use crate::alphabet::utf8::{NOTHING, Trie, level_after};
use crate::alphabet::{Domain, Symbol, SymbolSet, members};
use crate::context::Context;
use crate::error::Result;
use crate::id::{SetId, Vertex};
use crate::intern::{Interner, Memo};
use crate::syntax::look_around::{self, AroundKind, Length};
use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, HirKind};
use std::rc::Rc;

/// Factoring deepens the tree, so only unions this near the root are factored, this many levels.
const FACTORED_DEPTH: usize = 8;
const FACTORED_LEVELS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum GroupMode<'a> {
    /// Keeps the groups with these numbers, which ascend, and numbers them anew from 1.
    Keep(&'a [u32]),
    Drop,
}

pub struct Lowering<'a, 'options> {
    cx: &'a mut Context<'options>,
    domain: Domain,
    groups: GroupMode<'a>,
    singles: [Option<SetId>; 256],
    /// What each class of characters became, by its ranges.
    classes: Memo<Node>,
}

impl<'a, 'options> Lowering<'a, 'options> {
    pub fn new(cx: &'a mut Context<'options>, domain: Domain, groups: GroupMode<'a>) -> Self {
        Self { cx, domain, groups, singles: [None; 256], classes: Memo::default() }
    }

    pub fn pattern(&mut self, hir: &Hir) -> Result<Node> {
        self.node(hir, 0)
    }

    pub fn literal(&mut self, text: &[u8]) -> Node {
        Node::concat(self.domain.read(text).into_iter().map(|symbol| self.single(symbol)).collect())
    }

    fn node(&mut self, hir: &Hir, depth: usize) -> Result<Node> {
        Ok(match hir.kind() {
            HirKind::Empty => Node::Empty,
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Class(Class::Unicode(class)) => self.characters(class)?,
            HirKind::Class(class @ Class::Bytes(_)) => self.set(members(class)),
            HirKind::Look(look) => Node::Look(*look),
            HirKind::Repetition(repetition) => Node::Repeat(Rc::new(Repeat {
                inner: self.node(&repetition.sub, depth + 1)?,
                min: repetition.min,
                max: repetition.max,
                greedy: repetition.greedy,
                nullable: repetition.sub.properties().minimum_len().is_none_or(|len| len == 0),
            })),
            HirKind::Capture(group) => self.group(group, depth)?,
            HirKind::Concat(parts) => {
                let mut flat = Vec::new();
                for part in parts {
                    flat.extend_from_slice(self.node(part, depth + 1)?.parts());
                }
                Node::concat(flat)
            }
            HirKind::Alternation(alternatives) => self.union(alternatives, depth)?,
        })
    }

    fn group(&mut self, group: &Capture, depth: usize) -> Result<Node> {
        if let Some((kind, body)) = look_around::unwrap(group) {
            let (length, outer) =
                ((kind == AroundKind::Behind).then(|| Length::of(body)).flatten(), self.groups);
            if kind.is_negated() {
                self.groups = GroupMode::Drop;
            }
            let body = self.node(body, depth + 1)?;
            self.groups = outer;
            return Ok(Around { length, ..Around::new(kind, body) }.into());
        }
        let inner = self.node(&group.sub, depth + 1)?;
        let GroupMode::Keep(kept) = self.groups else { return Ok(inner) };
        Ok(match kept.binary_search(&group.index) {
            Ok(place) => Node::Group(place as u32 + 1, Rc::new(inner)),
            Err(_) => inner,
        })
    }

    fn union(&mut self, alternatives: &[Hir], depth: usize) -> Result<Node> {
        let nodes =
            alternatives.iter().map(|hir| self.node(hir, depth + 1)).collect::<Result<Vec<_>>>()?;
        let sequences: Vec<&[Node]> = nodes.iter().map(Node::parts).collect();
        Ok(factor(
            &sequences,
            &self.cx.sets,
            if depth < FACTORED_DEPTH { FACTORED_LEVELS } else { 0 },
        ))
    }

    fn single(&mut self, symbol: Symbol) -> Node {
        if let Some(&Some(set)) = self.singles.get(symbol as usize) {
            return Node::Set(set);
        }
        let node = self.set(SymbolSet::single(symbol));
        if let (Some(known), &Node::Set(set)) = (self.singles.get_mut(symbol as usize), &node) {
            *known = Some(set);
        }
        node
    }

    fn set(&mut self, set: SymbolSet) -> Node {
        Node::Set(self.cx.sets.intern(set))
    }

    fn characters(&mut self, class: &ClassUnicode) -> Result<Node> {
        let ranges = class.ranges();
        self.cx.work.spend(4 * ranges.len())?;
        let (mut ends, mut at) = (vec![0; 2 * ranges.len()], 0);
        let key = ends.as_mut_slice();
        while at < ranges.len() {
            (key[2 * at], key[2 * at + 1]) = (ranges[at].start() as u32, ranges[at].end() as u32);
            at += 1;
        }
        if let Some(known) = self.classes.get(key) {
            return Ok(known.clone());
        }
        self.cx.work.spend(12 * ranges.len())?;
        let set = members(&Class::Unicode(class.clone())).intersection(&Domain::Chars.universe());
        let node = if !self.domain.is_bytes() || set.is_ascii() {
            self.set(set)
        } else {
            utf8_graph(self.cx, &set)?.into()
        };
        Ok(self.classes.insert(key, node).clone())
    }
}

/// The deterministic graph over bytes that reads the UTF-8 of one of `characters`.
pub fn utf8_graph(cx: &mut Context, characters: &SymbolSet) -> Result<Graph> {
    let trie = Trie::new(&[characters]);
    let counts = trie.levels.each_ref().map(|level| level.len());
    cx.work.spend(2000 + 600 * counts.iter().sum::<usize>())?;
    let vertex = |level: usize, node: u32| {
        Graph::vertex(counts[..level].iter().sum::<usize>() + node as usize)
    };

    let (mut ends, mut bytes) =
        (Interner::default(), vec![characters.intersection(&SymbolSet::range(0, 0x7F))]);
    ends.intern(&[Graph::START.0, Graph::END.0]);
    let mut add = |from: Vertex, byte: u8, to: Vertex| {
        let edge = ends.intern(&[from.0, to.0]);
        bytes.resize(ends.len(), SymbolSet::default());
        bytes[edge].push(byte.into(), byte.into());
    };
    for (lead, &node) in (0xC0..=0xFF).zip(&trie.root).filter(|(_, node)| **node != NOTHING) {
        add(Graph::START, lead, vertex(level_after(lead), node));
    }
    for (level, nodes) in trie.levels.iter().enumerate() {
        for node in 0..nodes.len() {
            for (byte, &entry) in
                (0x80..0xC0).zip(nodes.get(node)).filter(|(_, entry)| **entry != NOTHING)
            {
                let to = if level == 0 { Graph::END } else { vertex(level - 1, entry) };
                add(vertex(level, node as u32), byte, to);
            }
        }
    }
    let mut graph = Graph::new();
    for (edge, set) in bytes.into_iter().enumerate().filter(|(_, set)| !set.is_empty()) {
        let (from, to) = (Vertex(ends.get(edge)[0]), Vertex(ends.get(edge)[1]));
        graph.connect(from, Node::Set(cx.sets.intern(set)), to)?;
    }
    Ok(graph)
}
