//! Seeded inputs.

use std::ops::RangeInclusive;

pub struct Random(u64);

impl Random {
    pub fn new() -> Self {
        Self(1956)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A string of `letters`, with a length in `lengths`.
    pub fn word(&mut self, letters: &str, lengths: RangeInclusive<usize>) -> String {
        let letters: Vec<char> = letters.chars().collect();
        let len = lengths.start() + self.below(lengths.end() - lengths.start() + 1);
        (0..len).map(|_| self.pick(&letters)).collect()
    }
}
