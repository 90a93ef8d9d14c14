//! Finds a pattern's *key*: a few rare strings, of which each match holds one.
//!
//! `Mozilla.{1,200}(?:Ddg|DuckDuckGo)/\d+` offers `Mozilla` and `(?:Ddg|DuckDuckGo)/`. Both look rare.
//! But what many patterns of a set have is likely to be in its haystacks too, so the second is taken.

use crate::search::extent::Extents;
use crate::tuning::sets::{MAX_KEY_RATE, PLAIN_OPTIONAL, PLAIN_SYMBOLS, SHARED, SHORT_CLASSES};
use kleene_automata::alphabet::Sets;
use kleene_automata::intern::Interner;
use kleene_automata::tree::{Node, trimmed};

pub(super) struct Shapes<'a> {
    sets: &'a Sets,
    extents: Extents<'a>,
}

#[derive(Clone)]
struct Key {
    node: Node,
    rate: f32,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(sets: &'a Sets, extents: Extents<'a>) -> Self {
        Self { sets, extents }
    }

    pub(super) fn is_plain(&mut self, node: &Node) -> bool {
        self.rate(node).is_some()
    }

    pub(super) fn is_short(&mut self, node: &Node) -> bool {
        self.classes(node) <= SHORT_CLASSES && self.extents.of(node).gaps == 0
    }

    pub(super) fn keys(&mut self, trees: &[Node]) -> Vec<Option<Node>> {
        let (mut distinct, mut counts, mut offers) = (Interner::default(), Vec::new(), Vec::new());
        for tree in trees {
            let mut offered = Vec::new();
            for key in self.offers(tree) {
                let mut code = Vec::new();
                encode(&key.node, &mut code);
                let number = distinct.intern(&code);
                counts.resize(distinct.len(), -1.0);
                counts[number] += 1.0;
                offered.push((key, number));
            }
            offers.push(offered);
        }
        let cost = |(key, number): &(Key, usize)| key.rate + SHARED * counts[*number];
        let best = |offered: Vec<(Key, usize)>| {
            let rare = offered.into_iter().filter(|(key, _)| key.rate <= MAX_KEY_RATE);
            rare.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|(key, _)| trimmed(&key.node))
        };
        offers.into_iter().map(best).collect()
    }

    /// Each stretch of plain parts, and what the other parts offer.
    fn offers(&mut self, node: &Node) -> Vec<Key> {
        let (mut offers, mut stretch, mut rate) = (Vec::new(), Vec::new(), 1.0);
        for part in node.parts() {
            if let Some(part_rate) = self.rate(part) {
                stretch.push(part.clone());
                rate *= part_rate;
                continue;
            }
            offers.push(Key { node: Node::concat(std::mem::take(&mut stretch)), rate });
            rate = 1.0;
            match part {
                Node::Repeat(repeat) if repeat.min > 0 => {
                    offers.append(&mut self.offers(&repeat.inner))
                }
                Node::Union(alternatives) => offers.push(self.of_each(alternatives)),
                Node::Concat(_) => offers.append(&mut self.offers(part)),
                _ => {}
            }
        }
        offers.push(Key { node: Node::concat(stretch), rate });
        offers
    }

    fn of_each(&mut self, alternatives: &[Node]) -> Key {
        let (mut nodes, mut rate) = (Vec::new(), 0.0);
        for alternative in alternatives {
            let rarest =
                self.offers(alternative).into_iter().min_by(|a, b| a.rate.total_cmp(&b.rate));
            let chosen = rarest.unwrap_or(Key { node: Node::Empty, rate: 1.0 });
            nodes.push(chosen.node);
            rate += chosen.rate;
        }
        Key { node: Node::union(nodes), rate }
    }

    /// The share of positions at which it fits, if it is plain.
    fn rate(&mut self, node: &Node) -> Option<f32> {
        match node {
            Node::Empty | Node::Look(_) => Some(1.0),
            &Node::Set(set) if self.sets[set].len() <= PLAIN_SYMBOLS => {
                let spellings = self.extents.spellings(set);
                let of_last =
                    |bytes: &Vec<_>| bytes.last().map(|&class| self.extents[class].likelihood);
                Some(spellings.iter().filter_map(of_last).sum())
            }
            Node::Concat(parts) => {
                parts.iter().try_fold(1.0, |rate, part| Some(rate * self.rate(part)?))
            }
            Node::Union(all) => {
                all.iter().try_fold(0.0, |rate, branch| Some(rate + self.rate(branch)?))
            }
            Node::Repeat(repeat) if repeat.max? - repeat.min <= PLAIN_OPTIONAL => {
                // A run is hardly rarer than its first two.
                Some(self.rate(&repeat.inner)?.powi(repeat.min.min(2) as i32))
            }
            _ => None,
        }
    }

    /// The most sets on one path that are not plain, where a loop counts once more than it must be taken.
    fn classes(&self, node: &Node) -> usize {
        match node {
            &Node::Set(set) => usize::from(self.sets[set].len() > PLAIN_SYMBOLS),
            Node::Concat(parts) => {
                parts.iter().fold(0, |sum, part| sum.saturating_add(self.classes(part)))
            }
            Node::Union(all) => all.iter().map(|branch| self.classes(branch)).max().unwrap_or(0),
            Node::Repeat(repeat) => {
                let times = repeat.max.map_or(repeat.min as usize + 1, |max| max as usize);
                self.classes(&repeat.inner).saturating_mul(times)
            }
            Node::Graph(_) => 1,
            Node::Empty | Node::Look(_) | Node::Around(_) | Node::Atomic(_) | Node::Group(..) => 0,
        }
    }
}

/// The sets of a plain node in order, which tells it from nearly all others.
fn encode(node: &Node, code: &mut Vec<u32>) {
    match node {
        Node::Set(set) => code.push(set.0),
        Node::Concat(parts) | Node::Union(parts) => {
            parts.iter().for_each(|part| encode(part, code))
        }
        Node::Repeat(repeat) => encode(&repeat.inner, code),
        _ => {}
    }
}
