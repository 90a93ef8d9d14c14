//! The length of a language's longest word.

use super::minimal::MinimalDfa;
use crate::alphabet::Domain;

impl MinimalDfa {
    /// In bytes. `None` if the language is empty or infinite.
    pub fn max_len(&self, domain: Domain) -> Option<usize> {
        let lengths: Vec<usize> =
            self.classes.iter().map(|class| domain.byte_lengths(class)[1]).collect();
        let mut in_degrees = vec![0_u32; self.dfa.len()];
        let counts = in_degrees.as_mut_slice();
        for live in &self.sparse.moves {
            counts[live.to.index()] += 1;
        }

        // In topological order. A cycle leaves its states out, and they all lead to acceptance.
        let (mut longest, mut placed) = (vec![0; self.dfa.len()], 0);
        let is_source = self.state_count() > 0 && counts[self.start().index()] == 0;
        let mut ready = if is_source { vec![self.start()] } else { Vec::new() };
        while let Some(state) = ready.pop() {
            placed += 1;
            for live in self.sparse.moves_from(state) {
                let (next, length) = (live.to.index(), lengths[live.column as usize]);
                longest[next] = longest[next].max(longest[state.index()] + length);
                counts[next] -= 1;
                if counts[next] == 0 {
                    ready.push(live.to);
                }
            }
        }
        longest.into_iter().max().filter(|_| placed > 0 && placed == self.state_count())
    }
}
