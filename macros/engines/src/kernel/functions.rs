//! The functions on states that columns stand for, alone and one after another.

use super::EncodedDfa;
use kleene_automata::intern::Interner;

/// Each has an entry for every row, and they stand `stride` bytes apart.
pub(crate) struct Functions {
    pub(crate) entries: Vec<u8>,
    pub(crate) rows: usize,
    pub(crate) stride: usize,
}

impl Functions {
    /// One for each class, in the DFA's own numbering, and a last that changes no state.
    pub(crate) fn of_classes(encoded: &EncodedDfa) -> Self {
        let dfa = &encoded.minimal.dfa;
        let next =
            |class: usize, state| dfa.row(state).get(class).copied().unwrap_or(state).0 as u8;
        let mut entries = Vec::new();
        (0..=dfa.columns)
            .for_each(|class| entries.extend(dfa.states().map(|state| next(class, state))));
        Self { entries, rows: dfa.len(), stride: dfa.len() }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len() / self.stride
    }

    /// For each two of them, the first and then the second.
    pub(crate) fn in_pairs(&self) -> Self {
        let Self { rows, stride, .. } = *self;
        let (count, singles) = (self.len(), self.entries.as_slice());
        let mut entries = vec![0; count * singles.len()];
        for (pair, function) in entries.chunks_mut(stride).enumerate() {
            let (first, second, mut row) = (pair / count * stride, pair % count * stride, 0);
            while row < rows {
                function[row] = singles[second + singles[first + row] as usize];
                row += 1;
            }
        }
        Self { entries, rows, stride }
    }

    /// The distinct ones, and the number of each among those.
    pub(crate) fn distinct(&self) -> (Self, Vec<u8>) {
        let (mut known, mut entries, mut numbers) = (Interner::default(), Vec::new(), Vec::new());
        for function in self.entries.chunks(self.stride) {
            let number = known.intern_bytes(function);
            if number * self.stride == entries.len() {
                entries.extend_from_slice(function);
            }
            numbers.push(number as u8);
        }
        (Self { entries, ..*self }, numbers)
    }
}
