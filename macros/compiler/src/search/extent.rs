//! What a part of a pattern looks like in bytes: how many, and which.

use super::byte_set::ByteSet;
use crate::alphabet::{Domain, Sets, SymbolSet};
use crate::id::SetId;
use crate::tree::Node;
use std::rc::Rc;

/// A set with more ranges than this is spelt as if it held every character of the same lengths.
const DETAILED_RANGES: usize = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) min: usize,
    /// `usize::MAX` if there is no bound.
    pub(super) max: usize,
    /// The most symbols, likewise.
    pub(super) symbols: usize,
    pub(super) bytes: ByteSet,
}

impl Extent {
    pub(super) fn fixed_len(self) -> Option<u32> {
        (self.min == self.max && self.max < u32::MAX as usize).then_some(self.max as u32)
    }

    pub(super) fn then(self, next: Self) -> Self {
        Self {
            min: self.min.saturating_add(next.min),
            max: self.max.saturating_add(next.max),
            symbols: self.symbols.saturating_add(next.symbols),
            bytes: self.bytes.union(next.bytes),
        }
    }
}

/// The bytes that one position can hold, and how often a haystack's byte is one of them.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ByteClass {
    pub(super) bytes: ByteSet,
    pub(super) frequency: f32,
}

/// For each length of encoding that a set has, what each of its bytes can be.
pub(super) type Spellings = Rc<[Vec<ByteClass>]>;

pub(super) struct Extents<'a> {
    sets: &'a Sets,
    domain: Domain,
    spellings: Vec<Option<Spellings>>,
    pub(super) expects_non_ascii: bool,
}

impl<'a> Extents<'a> {
    pub(super) fn new(sets: &'a Sets, domain: Domain, expects_non_ascii: bool) -> Self {
        Self { sets, domain, spellings: vec![None; sets.len()], expects_non_ascii }
    }

    pub(super) fn of(&mut self, node: &Node) -> Extent {
        let either = |a: Extent, b: Extent| Extent {
            min: a.min.min(b.min),
            max: a.max.max(b.max),
            symbols: a.symbols.max(b.symbols),
            bytes: a.bytes.union(b.bytes),
        };
        match node {
            Node::Empty | Node::Look(_) => Extent::default(),
            &Node::Set(set) => {
                let [min, max] = self.domain.byte_lengths(&self.sets[set]);
                let bytes = self
                    .spellings(set)
                    .iter()
                    .flatten()
                    .fold(ByteSet::default(), |all, class| all.union(class.bytes));
                Extent { min, max, symbols: 1, bytes }
            }
            Node::Concat(parts) => {
                parts.iter().fold(Extent::default(), |all, part| all.then(self.of(part)))
            }
            Node::Union(alternatives) => {
                alternatives.iter().map(|node| self.of(node)).reduce(either).unwrap_or_default()
            }
            Node::Repeat(repeat) => {
                let once = self.of(&repeat.inner);
                let times = repeat.max.map_or(usize::MAX, |max| max as usize);
                let [max, symbols] =
                    [once.max, once.symbols].map(|most| most.saturating_mul(times));
                Extent { min: once.min.saturating_mul(repeat.min as usize), max, symbols, ..once }
            }
            Node::Group(_, inner) => self.of(inner),
            // In a search, a graph is one character spelt out in bytes.
            Node::Graph(_) => Extent { min: 1, max: 4, symbols: 4, bytes: ByteSet::ALL },
        }
    }

    /// Whether a mask and a value for each byte tell exactly whether `node` matches.
    pub(super) fn is_maskable(&mut self, node: &Node) -> bool {
        let &Node::Set(set) = node else { return false };
        let fitting = |classes: &Vec<ByteClass>| {
            classes
                .iter()
                .map(|class| 1 << class.bytes.common_bits().0.count_zeros())
                .product::<usize>()
        };
        matches!(&self.spellings(set)[..], [only] if fitting(only) == self.sets[set].len())
    }

    pub(super) fn class(&self, bytes: ByteSet) -> ByteClass {
        ByteClass { bytes, frequency: bytes.frequency(self.expects_non_ascii) }
    }

    pub(super) fn spellings(&mut self, set: SetId) -> Spellings {
        if let Some(known) = &self.spellings[set.index()] {
            return known.clone();
        }
        let lengths: &[[u32; 2]] = match self.domain.is_bytes() {
            true => &[[0, 0xFF]],
            false => &[[0, 0x7F], [0x80, 0x7FF], [0x800, 0xFFFF], [0x1_0000, 0x10_FFFF]],
        };
        let parts = (1..).zip(lengths).map(|(len, &[first, last])| {
            (len, self.sets[set].intersection(&SymbolSet::range(first, last)))
        });
        let spell = |(len, part): (u32, SymbolSet)| {
            (0..len).map(|nth| self.class(nth_bytes(&part, len, nth))).collect()
        };
        let spellings: Spellings = parts.filter(|(_, part)| !part.is_empty()).map(spell).collect();
        self.spellings[set.index()].insert(spellings).clone()
    }
}

/// Whether some set has no ASCII in it.
pub(super) fn names_non_ascii(sets: &Sets) -> bool {
    (0..sets.len()).any(|set| sets[SetId::new(set)].first() >= Some(0x80))
}

/// The bytes at place `nth` in the encodings of `set`, which all have `len` bytes.
fn nth_bytes(set: &SymbolSet, len: u32, nth: u32) -> ByteSet {
    let hull = [[set.first().unwrap_or(0), set.ranges().last().map_or(0, |range| range[1])]];
    let ranges =
        if len > 1 && set.ranges().len() > DETAILED_RANGES { &hull[..] } else { set.ranges() };
    let bytes = ranges.iter().map(|range| {
        let [first, last] = range.map(|symbol| symbol >> (6 * (len - 1 - nth)));
        let lead = |bits: u32| [0, 0xC0, 0xE0, 0xF0][len as usize - 1] | bits as u8;
        match nth {
            0 => ByteSet::range(lead(first), lead(last)),
            _ => (first..=last).take(64).map(|bits| 0x80 | (bits as u8 & 0x3F)).collect(),
        }
    });
    bytes.fold(ByteSet::default(), ByteSet::union)
}
