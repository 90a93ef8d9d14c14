//! The length of a language's longest word.

use super::{DEAD, MinimalDfa};
use crate::alphabet::Domain;

impl MinimalDfa {
    /// In bytes. `None` if the language is empty or infinite.
    pub(crate) fn max_len(&self, domain: Domain) -> Option<usize> {
        let lengths: Vec<usize> =
            self.classes.iter().map(|class| domain.byte_lengths(class)[1]).collect();
        let mut arrivals = vec![0_u32; self.dfa.len()];
        let counts = arrivals.as_mut_slice();
        self.dfa.next.iter().for_each(|next| counts[next.index()] += 1);

        // In topological order. A cycle leaves its states out, and they all lead to acceptance.
        let (mut longest, mut placed) = (vec![0; self.dfa.len()], 0);
        let mut ready =
            if counts[self.start().index()] == 0 { vec![self.start()] } else { Vec::new() };
        while let Some(state) = ready.pop() {
            placed += 1;
            let (row, mut class) = (self.dfa.row(state), 0);
            while class < row.len() {
                let next = row[class].index();
                if next != DEAD.index() {
                    longest[next] = longest[next].max(longest[state.index()] + lengths[class]);
                    counts[next] -= 1;
                    ready.extend((counts[next] == 0).then_some(row[class]));
                }
                class += 1;
            }
        }
        longest.into_iter().max().filter(|_| placed > 0 && placed == self.state_count())
    }
}
