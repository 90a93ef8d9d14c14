//! The first few bytes of every match of a sequence, as a few alternatives.
//!
//! `(?i)ab|c\d+` gives `[Aa][Bb]` and `[Cc][0-9]`. An alternative may allow more than the pattern
//! does, and never less.

use crate::search::byte_set::ByteSet;
use crate::search::extent::{ByteClass, Extents};
use crate::tree::{Node, Repeat};

/// Past this many, alternatives of one length are merged.
const MAX_ALTERNATIVES: usize = 24;
/// The most nodes visited for one window, each counted once for each alternative.
const EFFORT: usize = 600;

const ANYTHING: ByteClass = ByteClass { bytes: ByteSet::ALL, frequency: 1.0 };

/// Alternatives of equal length.
pub(super) struct Window(pub(super) Vec<Vec<ByteClass>>);

impl Window {
    /// The first `len` bytes of `items`, which never match fewer.
    pub(super) fn new(items: &[Node], len: usize, extents: &mut Extents) -> Self {
        let mut builder = Spelling { extents, len, effort: EFFORT, closed: Vec::new() };
        let open = builder.sequence(items, vec![Vec::new()]);
        let mut alternatives = [builder.closed, open].concat();
        alternatives.iter_mut().for_each(|classes| classes.resize(len, ANYTHING));
        Self(alternatives)
    }

    /// The share of positions at which the window fits.
    pub(super) fn rate(&self) -> f32 {
        self.0
            .iter()
            .map(|classes| classes.iter().map(|class| class.frequency).product::<f32>())
            .sum()
    }

    /// The cost per byte of haystack, where the automaton's is 1, if each window is rewound
    /// from by `rewound` bytes.
    pub(super) fn cost(&self, rewound: f32) -> f32 {
        let is_literal = self.0.len() == 1
            && self.0[0].iter().any(|class| class.bytes.members().nth(2).is_none());
        let scan = if is_literal { 0.01 } else { 0.03 };
        // Real text repeats itself, so a window is never as rare as independent bytes would make
        // it.
        let floor = 0.002
            / (1 + self
                .0
                .first()
                .map_or(0, |classes| classes.iter().filter(|class| class.frequency < 0.2).count()))
            .pow(2) as f32;
        scan + (self.rate() + floor) * (30.0 + 2.0 * rewound)
    }
}

struct Spelling<'a, 'cx> {
    extents: &'a mut Extents<'cx>,
    len: usize,
    effort: usize,
    /// Alternatives that are full, or of which nothing more is known.
    closed: Vec<Vec<ByteClass>>,
}

/// Alternatives that the next node extends.
type Open = Vec<Vec<ByteClass>>;

impl Spelling<'_, '_> {
    fn sequence(&mut self, nodes: &[Node], mut open: Open) -> Open {
        for node in nodes {
            if open.is_empty() {
                break;
            }
            open = self.node(node, open);
        }
        open
    }

    fn node(&mut self, node: &Node, open: Open) -> Open {
        self.effort = self.effort.saturating_sub(open.len());
        let open = match node {
            _ if self.effort == 0 || open.is_empty() => self.close(open),
            Node::Empty | Node::Look(_) => open,
            &Node::Set(set) => {
                let spellings = self.extents.spellings(set);
                self.set(&spellings, open)
            }
            Node::Concat(parts) => self.sequence(parts, open),
            Node::Union(alternatives) if alternatives.len() < self.effort => {
                alternatives.iter().flat_map(|node| self.node(node, open.clone())).collect()
            }
            Node::Repeat(repeat) => self.repeat(repeat, open),
            Node::Group(_, inner) => self.node(inner, open),
            Node::Union(_) | Node::Graph(_) => self.close(open),
        };
        self.thin(open)
    }

    fn set(&mut self, spellings: &[Vec<ByteClass>], open: Open) -> Open {
        // Following each of the encodings of a class such as `\d` would multiply the alternatives.
        let is_broad = spellings.len() > 2 && spellings[0].len() == 1;
        let (followed, others) = spellings.split_at(if is_broad { 1 } else { spellings.len() });
        let lead = self.extents.class(
            others.iter().fold(ByteSet::default(), |all, classes| all.union(classes[0].bytes)),
        );
        let mut extended = Vec::new();
        for mut classes in open {
            if is_broad {
                self.closed.push([&classes[..], &[lead]].concat());
            }
            let Some((last, earlier)) = followed.split_last() else { continue };
            extended.extend(earlier.iter().map(|spelling| [&classes[..], spelling].concat()));
            classes.extend_from_slice(last);
            extended.push(classes);
        }
        self.closed.extend(extended.extract_if(.., |classes| classes.len() >= self.len));
        extended
    }

    fn repeat(&mut self, repeat: &Repeat, mut open: Open) -> Open {
        for _ in 0..(repeat.min as usize).min(self.len) {
            open = self.node(&repeat.inner, open);
        }
        match repeat.max.map(|max| max - repeat.min) {
            _ if repeat.min as usize > self.len => self.close(open),
            Some(optional @ ..=2) => {
                let mut all = open.clone();
                for _ in 0..optional {
                    open = self.node(&repeat.inner, open);
                    all.extend_from_slice(&open);
                }
                all
            }
            _ => {
                let again = self.node(&repeat.inner, open.clone());
                self.close(again);
                open
            }
        }
    }

    fn close(&mut self, open: Open) -> Open {
        self.closed.extend(open);
        Vec::new()
    }

    fn thin(&mut self, open: Open) -> Open {
        if open.len() <= MAX_ALTERNATIVES {
            return open;
        }
        let of_len = |len| open.iter().filter(|classes| classes.len() == len).collect::<Vec<_>>();
        let merge = |group: Vec<&Vec<ByteClass>>| {
            overlay(&group).into_iter().map(|bytes| self.extents.class(bytes)).collect()
        };
        (0..self.len).map(of_len).filter(|group| !group.is_empty()).map(merge).collect()
    }
}

/// What each position can hold in any of some alternatives of one length.
pub(super) fn overlay(alternatives: &[&Vec<ByteClass>]) -> Vec<ByteSet> {
    let at = |offset: usize| {
        alternatives
            .iter()
            .fold(ByteSet::default(), |all, classes| all.union(classes[offset].bytes))
    };
    (0..alternatives.first().map_or(0, |classes| classes.len())).map(at).collect()
}
