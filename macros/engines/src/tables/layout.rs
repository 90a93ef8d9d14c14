//! Where a DFA's states and classes go in its table.

use kleene_automata::dfa::Dfa;
use kleene_automata::id::DfaState;

pub(super) struct Layout {
    /// The state of each row.
    pub(super) rows: Vec<DfaState>,
    /// Each state's value in a cell: the index of its row's first cell.
    pub(super) values: Vec<u32>,
    pub(super) stride: usize,
}

impl Layout {
    /// Orders the rows by `rank`, which must put the dead state first.
    pub(super) fn new(dfa: &Dfa, stride: usize, rank: impl Fn(DfaState) -> usize) -> Self {
        let mut by_rank: Vec<Vec<_>> = Vec::new();
        for state in dfa.states() {
            let rank = rank(state);
            by_rank.resize(by_rank.len().max(rank + 1), Vec::new());
            by_rank[rank].push(state);
        }
        let (rows, mut values) = (by_rank.concat(), vec![0; dfa.len()]);
        rows.iter()
            .enumerate()
            .for_each(|(row, state)| values[state.index()] = (row * stride) as u32);
        Self { rows, values, stride }
    }

    /// The cells, with class `n` in column `columns[n]`. Any other columns are left as zeros.
    pub(super) fn cells(&self, dfa: &Dfa, columns: &[usize]) -> Vec<u32> {
        let mut cells = vec![0; self.rows.len() * self.stride];
        let values = self.values.as_slice();
        for (row, &state) in cells.chunks_mut(self.stride).zip(&self.rows) {
            let (next, mut class) = (dfa.row(state), 0);
            while class < next.len() {
                row[columns[class]] = values[next[class].index()];
                class += 1;
            }
        }
        cells
    }
}
