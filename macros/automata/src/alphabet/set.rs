//! Sets of symbols, as sorted ranges.

use crate::id::SetId;
use crate::intern::Interner;
use crate::sort::sort_by;

/// A code point or a byte, as the [`Domain`](super::Domain) says.
pub type Symbol = u32;

/// Inclusive ranges in order, none touching the next, so that equal sets are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet(Vec<[Symbol; 2]>);

impl SymbolSet {
    pub fn range(first: Symbol, last: Symbol) -> Self {
        Self(vec![[first, last]])
    }

    pub(crate) fn single(symbol: Symbol) -> Self {
        Self::range(symbol, symbol)
    }

    /// The union of ranges in any order.
    pub(crate) fn from_ranges(mut ranges: Vec<[Symbol; 2]>) -> Self {
        sort_by(&mut ranges, |range| range[0] as u64);
        let mut set = Self::default();
        for [first, last] in ranges {
            set.push(first, last);
        }
        set
    }

    /// Adds a range that starts no earlier than the last one added.
    pub fn push(&mut self, first: Symbol, last: Symbol) {
        match self.0.last_mut() {
            Some(previous) if first <= previous[1] + 1 => previous[1] = previous[1].max(last),
            _ => self.0.push([first, last]),
        }
    }

    pub fn ranges(&self) -> &[[Symbol; 2]] {
        &self.0
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter().flat_map(|&[first, last]| first..=last)
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|[first, last]| (last - first) as usize + 1).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn first(&self) -> Option<Symbol> {
        self.0.first().map(|range| range[0])
    }

    pub fn is_ascii(&self) -> bool {
        self.0.last().is_none_or(|range| range[1] < 0x80)
    }

    /// The lowest member that is `symbol` or above.
    pub fn first_from(&self, symbol: Symbol) -> Option<Symbol> {
        let at = self.0.partition_point(|range| range[1] < symbol);
        self.0.get(at).map(|range| range[0].max(symbol))
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        self.first_from(symbol) == Some(symbol)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        match (self.ranges(), other.ranges()) {
            ([left], [right]) => left[1] < right[0] || right[1] < left[0],
            _ => self.intersection(other).is_empty(),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut ranges = Vec::new();
        for set in sets {
            ranges.extend_from_slice(&set.0);
        }
        Self::from_ranges(ranges)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (left, right) = (self.ranges(), other.ranges());
        let (mut i, mut j, mut common) = (0, 0, Vec::new());
        while i < left.len() && j < right.len() {
            let (first, last) = (left[i][0].max(right[j][0]), left[i][1].min(right[j][1]));
            if first <= last {
                common.push([first, last]);
            }
            if left[i][1] < right[j][1] { i += 1 } else { j += 1 }
        }
        Self(common)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let (mut gaps, mut from) = (Vec::new(), 0);
        for &[first, last] in &other.0 {
            if from < first {
                gaps.push([from, first - 1]);
            }
            from = last + 1;
        }
        gaps.push([from, Symbol::MAX]);
        self.intersection(&Self(gaps))
    }
}

/// The sets of one compilation. `\w{50}` stores `\w` once.
#[derive(Default)]
pub struct Sets {
    numbers: Interner,
    sets: Vec<SymbolSet>,
}

impl Sets {
    pub fn intern(&mut self, set: SymbolSet) -> SetId {
        let number = self.numbers.intern(set.0.as_flattened());
        if number == self.sets.len() {
            self.sets.push(set);
        }
        SetId::new(number)
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }
}

impl std::ops::Index<SetId> for Sets {
    type Output = SymbolSet;

    fn index(&self, id: SetId) -> &SymbolSet {
        &self.sets[id.index()]
    }
}
