//! What a part of a pattern looks like in bytes: how many, and which.

use super::byte_set::ByteSet;
use crate::tuning::prefilters::BROAD;
use kleene_automata::alphabet::{Domain, Sets, SymbolSet};
use kleene_automata::id::{ByteClassId, SetId};
use kleene_automata::intern::Interner;
use kleene_automata::tree::Node;
use std::rc::Rc;

/// A set with more ranges than this is spelt as if it held every character of the same lengths.
const DETAILED_RANGES: usize = 32;
/// A set of up to this many long characters has a spelling for each.
const SPELT_SINGLY: usize = 64;

#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) min: usize,
    /// `usize::MAX` if there is no bound.
    pub(super) max: usize,
    /// The most symbols, likewise.
    pub(super) symbols: usize,
    pub(super) bytes: ByteSet,
    /// Those that a repeat with no bound can read.
    pub(super) looping: ByteSet,
    /// The most repeats on one path through it that are of a broad class, and whose count can vary.
    pub(super) gaps: usize,
    /// Whether it has any repeat, which a list of words has not.
    pub(super) has_repeat: bool,
    /// The classes in it as it is written, and the most copies that a counted repeat in it makes.
    pub(super) written: usize,
    pub(super) copies: usize,
}

impl Extent {
    pub(super) fn fixed_len(self) -> Option<u32> {
        (self.min == self.max && self.max < u32::MAX as usize).then_some(self.max as u32)
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            symbols: self.symbols.max(other.symbols),
            bytes: self.bytes.union(other.bytes),
            looping: self.looping.union(other.looping),
            gaps: self.gaps.max(other.gaps),
            has_repeat: self.has_repeat || other.has_repeat,
            written: self.written.saturating_add(other.written),
            copies: self.copies.max(other.copies),
        }
    }

    pub(super) fn then(self, next: Self) -> Self {
        Self {
            min: self.min.saturating_add(next.min),
            max: self.max.saturating_add(next.max),
            symbols: self.symbols.saturating_add(next.symbols),
            bytes: self.bytes.union(next.bytes),
            looping: self.looping.union(next.looping),
            gaps: self.gaps.saturating_add(next.gaps),
            has_repeat: self.has_repeat || next.has_repeat,
            written: self.written.saturating_add(next.written),
            copies: self.copies.max(next.copies),
        }
    }
}

/// The bytes that one position can hold.
#[derive(Clone, Copy)]
pub(super) struct ByteClass {
    pub(super) bytes: ByteSet,
    /// How often a haystack's byte is one of them, given that those before it were as expected. Text
    /// repeats itself, so that is more often than at large.
    pub(super) likelihood: f32,
    /// The bits on which they all agree, and their values.
    pub(super) common_bits: (u8, u8),
}

/// The class of all bytes.
pub(super) const ANY_BYTE: ByteClassId = ByteClassId(0);

/// For each length of encoding that a set has, or each member, what each of its bytes can be.
pub(super) type Spellings = Rc<[Vec<ByteClassId>]>;

pub(super) struct Extents<'a> {
    sets: &'a Sets,
    domain: Domain,
    spellings: Vec<Option<Spellings>>,
    of_sets: Vec<Option<Extent>>,
    numbers: Interner,
    pub(super) classes: Vec<ByteClass>,
    pub(super) expects_non_ascii: bool,
}

impl<'a> Extents<'a> {
    pub(super) fn new(sets: &'a Sets, domain: Domain, expects_non_ascii: bool) -> Self {
        let mut extents = Self {
            sets,
            domain,
            spellings: vec![None; sets.len()],
            of_sets: vec![None; sets.len()],
            numbers: Interner::default(),
            classes: Vec::new(),
            expects_non_ascii,
        };
        extents.class(ByteSet::ALL);
        extents
    }

    pub(super) fn of(&mut self, node: &Node) -> Extent {
        match node {
            Node::Empty | Node::Look(_) | Node::Around(_) => Extent::default(),
            &Node::Set(set) => match self.of_sets[set.index()] {
                Some(known) => known,
                None => {
                    let [min, max] = self.domain.byte_lengths(&self.sets[set]);
                    let spellings = self.spellings(set);
                    let classes = spellings.iter().flatten();
                    let bytes = classes
                        .fold(ByteSet::default(), |all, &class| all.union(self[class].bytes));
                    *self.of_sets[set.index()].insert(Extent {
                        min,
                        max,
                        symbols: 1,
                        written: 1,
                        bytes,
                        ..Extent::default()
                    })
                }
            },
            Node::Concat(parts) => {
                parts.iter().fold(Extent::default(), |all, part| all.then(self.of(part)))
            }
            Node::Union(alternatives) => {
                alternatives.iter().map(|node| self.of(node)).reduce(Extent::or).unwrap_or_default()
            }
            Node::Repeat(repeat) => {
                let once = self.of(&repeat.inner);
                let times = repeat.max.map_or(usize::MAX, |max| max as usize);
                let [max, symbols] =
                    [once.max, once.symbols].map(|most| most.saturating_mul(times));
                let is_gap = times - repeat.min as usize > 1
                    && once.bytes.frequency(self.expects_non_ascii) > BROAD;
                let gaps = once
                    .gaps
                    .saturating_mul(times.min(repeat.min as usize + 64))
                    .saturating_add(is_gap.into());
                let min = once.min.saturating_mul(repeat.min as usize);
                let copies = once.copies.max(repeat.max.unwrap_or(repeat.min) as usize);
                let looping = if repeat.max.is_none() { once.bytes } else { once.looping };
                Extent { min, max, symbols, looping, gaps, has_repeat: true, copies, ..once }
            }
            Node::Group(_, inner) => self.of(inner),
            Node::Atomic(atomic) => self.of(&atomic.body),
            // In a search, a graph is one character spelt out in bytes.
            Node::Graph(_) => Extent {
                min: 1,
                max: 4,
                symbols: 4,
                written: 4,
                bytes: ByteSet::ALL,
                ..Extent::default()
            },
        }
    }

    /// Whether every match of a node has a symbol with none of these bytes.
    pub(super) fn must_leave(&mut self, node: &Node, bytes: ByteSet) -> bool {
        match node {
            Node::Set(_) => self.of(node).bytes.is_disjoint(bytes),
            Node::Concat(parts) => parts.iter().any(|part| self.must_leave(part, bytes)),
            Node::Union(alternatives) => {
                alternatives.iter().all(|node| self.must_leave(node, bytes))
            }
            Node::Repeat(repeat) => repeat.min > 0 && self.must_leave(&repeat.inner, bytes),
            Node::Group(_, inner) => self.must_leave(inner, bytes),
            _ => false,
        }
    }

    /// The bytes of a set, if it has one spelling and every way to pick them is a member.
    pub(super) fn exact_spelling(&mut self, set: SetId) -> Option<Vec<ByteClassId>> {
        let [only] = &self.spellings(set)[..] else { return None };
        let ways: usize = only.iter().map(|&class| self[class].bytes.len()).product();
        (ways == self.sets[set].len()).then(|| only.clone())
    }

    pub(super) fn class(&mut self, bytes: ByteSet) -> ByteClassId {
        let number = self.numbers.intern(&bytes.to_words());
        if number == self.classes.len() {
            let root = bytes.frequency(self.expects_non_ascii).sqrt();
            self.classes.push(ByteClass {
                bytes,
                likelihood: root * root.sqrt(),
                common_bits: bytes.common_bits(),
            });
        }
        ByteClassId::new(number)
    }

    pub(super) fn spellings(&mut self, set: SetId) -> Spellings {
        if let Some(known) = &self.spellings[set.index()] {
            return known.clone();
        }
        let lengths: &[[u32; 2]] = match self.domain.is_bytes() {
            true => &[[0, 0xFF]],
            false => &[[0, 0x7F], [0x80, 0x7FF], [0x800, 0xFFFF], [0x1_0000, 0x10_FFFF]],
        };
        let sets = self.sets;
        // The bytes of a few long characters would mix into many others.
        if !self.domain.is_bytes()
            && sets[set].first() >= Some(0x800)
            && sets[set].len() <= SPELT_SINGLY
        {
            let spell = |character: char| {
                character
                    .to_string()
                    .bytes()
                    .map(|byte| self.class(ByteSet::range(byte, byte)))
                    .collect()
            };
            let spellings =
                sets[set].symbols().filter_map(char::from_u32).map(spell).collect::<Vec<_>>();
            return self.spellings[set.index()].insert(spellings.into()).clone();
        }
        let parts = (1..).zip(lengths).map(|(len, &[first, last])| {
            (len, sets[set].intersection(&SymbolSet::range(first, last)))
        });
        let spell = |(len, part): (u32, SymbolSet)| {
            (0..len).map(|nth| self.class(nth_bytes(&part, len, nth))).collect()
        };
        let spellings: Spellings = parts.filter(|(_, part)| !part.is_empty()).map(spell).collect();
        self.spellings[set.index()].insert(spellings).clone()
    }
}

impl std::ops::Index<ByteClassId> for Extents<'_> {
    type Output = ByteClass;

    #[inline(always)]
    fn index(&self, class: ByteClassId) -> &ByteClass {
        &self.classes.as_slice()[class.index()]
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
