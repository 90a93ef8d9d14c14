//! Sets of a pattern's classes, in which the edge of the haystack is the last class.

use kleene_automata::classes::Alphabet;
use kleene_automata::id::{ClassSetId, SetId};
use kleene_automata::intern::Interner;

pub(super) const NO_CLASS: ClassSetId = ClassSetId(0);
pub(crate) const ANY_CLASS: ClassSetId = ClassSetId(1);

/// The class of each ASCII byte.
pub(super) fn ascii_classes(alphabet: &Alphabet) -> [u32; 0x80] {
    let mut classes = [0; 0x80];
    for (class, symbols) in (0..).zip(&alphabet.classes) {
        for &[first, last] in symbols.ranges().iter().take_while(|range| range[0] < 0x80) {
            classes[first as usize..=last.min(0x7F) as usize].fill(class);
        }
    }
    classes
}

/// Each is interned as a bit set.
pub(crate) struct ClassSets {
    bits: Interner,
    of_symbols: Vec<Option<ClassSetId>>,
}

impl ClassSets {
    pub(super) fn new(columns: usize) -> Self {
        let mut sets = Self { bits: Interner::default(), of_symbols: Vec::new() };
        sets.bits.intern(&vec![0; columns.div_ceil(32)]);
        sets.of(0..columns as u32);
        sets
    }

    pub(crate) fn len(&self) -> usize {
        self.bits.len()
    }

    pub(super) fn of(&mut self, classes: impl IntoIterator<Item = u32>) -> ClassSetId {
        let mut words = self.bits.get(NO_CLASS.index()).to_vec();
        for class in classes {
            words[class as usize / 32] |= 1 << (class % 32);
        }
        ClassSetId::new(self.bits.intern(&words))
    }

    /// The classes that make up a set of symbols.
    pub(super) fn of_symbols(&mut self, alphabet: &Alphabet, set: SetId) -> ClassSetId {
        if self.of_symbols.len() <= set.index() {
            self.of_symbols.resize(set.index() + 1, None);
        }
        self.of_symbols[set.index()].unwrap_or_else(|| {
            let classes = self.of(alphabet.members(set).iter().map(|class| class.0));
            *self.of_symbols[set.index()].insert(classes)
        })
    }

    pub(crate) fn has(&self, set: ClassSetId, class: u32) -> bool {
        self.bits.get(set.index())[class as usize / 32] >> (class % 32) & 1 != 0
    }

    /// In order.
    pub(crate) fn members(&self, set: ClassSetId) -> Vec<u32> {
        let mut members = Vec::new();
        for (first, &(mut word)) in (0..).step_by(32).zip(self.bits.get(set.index())) {
            while word != 0 {
                members.push(first + word.trailing_zeros());
                word &= word - 1;
            }
        }
        members
    }

    pub(super) fn both(&mut self, a: ClassSetId, b: ClassSetId) -> ClassSetId {
        match (a, b) {
            (ANY_CLASS, other) | (other, ANY_CLASS) => other,
            _ => self.combine(a, b, |a, b| a & b),
        }
    }

    pub(super) fn either(&mut self, a: ClassSetId, b: ClassSetId) -> ClassSetId {
        match (a, b) {
            (NO_CLASS, other) | (other, NO_CLASS) => other,
            _ if a == b => a,
            _ => self.combine(a, b, |a, b| a | b),
        }
    }

    pub(super) fn without(&mut self, a: ClassSetId, b: ClassSetId) -> ClassSetId {
        self.combine(a, b, |a, b| a & !b)
    }

    /// The union of many, with nothing interned on the way.
    pub(super) fn any_of(&mut self, sets: &[ClassSetId]) -> ClassSetId {
        let [first, others @ ..] = sets else { return NO_CLASS };
        if others.is_empty() {
            return *first;
        }
        let mut words = self.bits.get(first.index()).to_vec();
        for other in others {
            words
                .iter_mut()
                .zip(self.bits.get(other.index()))
                .for_each(|(word, more)| *word |= more);
        }
        ClassSetId::new(self.bits.intern(&words))
    }

    fn combine(&mut self, a: ClassSetId, b: ClassSetId, word: fn(u32, u32) -> u32) -> ClassSetId {
        let pairs = self.bits.get(a.index()).iter().zip(self.bits.get(b.index()));
        let words = Vec::from_iter(pairs.map(|(&a, &b)| word(a, b)));
        ClassSetId::new(self.bits.intern(&words))
    }
}
