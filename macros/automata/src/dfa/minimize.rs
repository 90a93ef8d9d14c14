//! Hopcroft's minimisation, in O(m log n) for m transitions that do not lead to the dead state.
//!
//! States begin in blocks by their output. Each block in turn is a splitter: for each class, the
//! states that enter it on that class part from those that do not. Only the smaller half of a split
//! becomes a new splitter, so a transition is looked at log n times at most.
//!
//! Take `1 -a→ 2 -b→ 4` and `1 -c→ 3 -b→ 4`, where 4 accepts. The blocks are {1,2,3} and {4}. Only
//! 1 enters the first on `a`, which splits it into {1} and {2,3}. Both 2 and 3 enter {4} on `b`, so
//! they stay together, and become one state.
//!
//! The loops index slices by hand because iterators are slow in an unoptimised macro.

use super::partition::Partition;
use super::sparse::{Move, SparseDfa};
use super::{DEAD, Dfa, Output};
use crate::id::DfaState;

/// The end of a linked list.
const NONE: u32 = u32::MAX;

/// The equivalent DFA with fewest states, numbered breadth first, so equal machines come out equal.
pub fn minimize(dfa: &Dfa) -> Dfa {
    minimize_sparse(&SparseDfa::from_table(dfa)).to_table()
}

pub fn minimize_sparse(dfa: &SparseDfa) -> SparseDfa {
    let incoming = Incoming::new(dfa);
    let mut partition = Partition::new(dfa.len(), &by_output(dfa, &incoming.live_states(dfa)));
    refine(&mut partition, &incoming, dfa.columns);
    quotient(dfa, &partition)
}

/// The first blocks. The states that are not live are in none, and so count as block 0.
fn by_output(dfa: &SparseDfa, live: &[bool]) -> Vec<Vec<u32>> {
    let mut blocks: Vec<Vec<u32>> = Vec::new();
    for (state, output) in dfa.outputs.iter().enumerate().filter(|&(state, _)| live[state]) {
        let block = match output {
            Output::None => 0,
            Output::Idle => 1,
            Output::Accept(rule) => 2 + rule.index(),
        };
        if blocks.len() <= block {
            blocks.resize(block + 1, Vec::new());
        }
        blocks[block].push(state as u32);
    }
    blocks
}

fn refine(partition: &mut Partition, incoming: &Incoming, column_count: usize) {
    let (sources, columns, bounds) =
        (incoming.sources.as_slice(), incoming.columns.as_slice(), incoming.bounds.as_slice());
    // The transitions into the splitter, as a linked list for each column.
    let (mut heads, mut links) = (vec![NONE; column_count], vec![0; sources.len()]);
    let (mut used, mut marked) = (vec![0; column_count], vec![0; bounds.len()]);
    let (heads, links) = (heads.as_mut_slice(), links.as_mut_slice());
    let (used, marked) = (used.as_mut_slice(), marked.as_mut_slice());
    // Being stable under all other blocks implies stability under block 0.
    let mut splitter = 1;
    while splitter < partition.block_count {
        let (members, is_alone) = (partition.members(splitter), partition.is_alone.as_slice());
        let (mut member, mut used_count) = (0, 0);
        while member < members.len() {
            let state = members[member] as usize;
            let (mut at, end) = (bounds[state], bounds[state + 1]);
            while at < end {
                if !is_alone[sources[at] as usize] {
                    let column = columns[at] as usize;
                    if heads[column] == NONE {
                        used[used_count] = column;
                        used_count += 1;
                    }
                    (links[at], heads[column]) = (heads[column], at as u32);
                }
                at += 1;
            }
            member += 1;
        }
        while used_count > 0 {
            used_count -= 1;
            let (mut at, mut count) = (heads[used[used_count]], 0);
            heads[used[used_count]] = NONE;
            while at != NONE {
                marked[count] = sources[at as usize];
                (at, count) = (links[at as usize], count + 1);
            }
            partition.split(marked, count);
        }
        splitter += 1;
    }
}

/// The DFA with one state for each block.
fn quotient(dfa: &SparseDfa, partition: &Partition) -> SparseDfa {
    let block_of = partition.block_of.as_slice();
    let (mut numbers, mut buffer) =
        (vec![DEAD; partition.block_count], vec![Move::BLANK; dfa.columns]);
    let (numbers, kept) = (numbers.as_mut_slice(), buffer.as_mut_slice());
    let mut representatives = vec![DEAD];
    let mut number = |state: DfaState, representatives: &mut Vec<DfaState>| {
        let block = block_of[state.index()] as usize;
        if block != 0 && numbers[block].0 == DEAD.0 {
            numbers[block] = DfaState::new(representatives.len());
            representatives.push(state);
        }
        numbers[block]
    };
    let starts =
        dfa.starts.iter().map(|&start| number(start, &mut representatives)).collect::<Vec<_>>();
    let mut minimal = SparseDfa::new(dfa.columns, starts);
    while let Some(&state) = representatives.get(minimal.len()) {
        let (moves, mut at, mut count) = (dfa.moves_from(state), 0, 0);
        while at < moves.len() {
            let to = number(moves[at].to, &mut representatives);
            if to.0 != DEAD.0 {
                kept[count] = Move { column: moves[at].column, to };
                count += 1;
            }
            at += 1;
        }
        minimal.push(dfa.outputs[state.index()], &kept[..count]);
    }
    minimal
}

/// The transitions, grouped by the state that they enter.
struct Incoming {
    sources: Vec<u32>,
    columns: Vec<u32>,
    /// Those into state `n` are from `bounds[n]` up to `bounds[n + 1]`.
    bounds: Vec<usize>,
}

impl Incoming {
    fn new(dfa: &SparseDfa) -> Self {
        let (moves, firsts) = (dfa.moves.as_slice(), dfa.bounds.as_slice());
        let mut all = Self {
            sources: vec![0; moves.len()],
            columns: vec![0; moves.len()],
            bounds: vec![0; dfa.len() + 1],
        };
        let (sources, columns) = (all.sources.as_mut_slice(), all.columns.as_mut_slice());
        let (ends, mut at) = (all.bounds.as_mut_slice(), 0);
        while at < moves.len() {
            ends[moves[at].to.0 as usize] += 1;
            at += 1;
        }
        for state in 1..ends.len() {
            ends[state] += ends[state - 1];
        }
        // Filling each group from its end leaves its bound at its start.
        for source in (0..dfa.len()).rev() {
            while at > firsts[source] {
                at -= 1;
                let end = &mut ends[moves[at].to.0 as usize];
                *end -= 1;
                (sources[*end], columns[*end]) = (source as u32, moves[at].column);
            }
        }
        all
    }

    /// The states that can reach one with an output.
    fn live_states(&self, dfa: &SparseDfa) -> Vec<bool> {
        let mut live: Vec<bool> =
            dfa.outputs.iter().map(|output| !matches!(output, Output::None)).collect();
        let mut pending: Vec<usize> = (0..live.len()).filter(|&state| live[state]).collect();
        let (is_live, sources, bounds) =
            (live.as_mut_slice(), self.sources.as_slice(), self.bounds.as_slice());
        while let Some(state) = pending.pop() {
            let (mut at, end) = (bounds[state], bounds[state + 1]);
            while at < end {
                let source = sources[at] as usize;
                if !is_live[source] {
                    is_live[source] = true;
                    pending.push(source);
                }
                at += 1;
            }
        }
        live
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::id::RuleId;

    /// The minimal table of a DFA over three classes, which starts in state 1.
    fn minimal_rows(rows: &[[u32; 3]], rules: &[(usize, u32)]) -> Vec<Vec<u32>> {
        let mut outputs = vec![Output::None; rows.len()];
        for &(state, rule) in rules.iter() {
            outputs[state] = Output::Accept(RuleId(rule));
        }
        let next = rows.as_flattened().iter().map(|&state| DfaState(state)).collect();
        let minimal = minimize(&Dfa { columns: 3, next, outputs, starts: vec![DfaState(1)] });
        minimal.states().map(|state| minimal.row(state).iter().map(|to| to.0).collect()).collect()
    }

    #[test]
    fn states_with_the_same_future_merge() {
        let rows = [[0, 0, 0], [2, 0, 3], [0, 4, 0], [0, 4, 0], [0, 0, 0]];
        assert_eq!(minimal_rows(&rows, &[(4, 0)]), [[0, 0, 0], [2, 0, 2], [0, 3, 0], [0, 0, 0]]);
    }

    #[test]
    fn a_cycle_merges_though_no_two_rows_are_equal() {
        let rows = [[0, 0, 0], [2, 0, 0], [1, 0, 0]];
        assert_eq!(minimal_rows(&rows, &[(1, 0), (2, 0)]), [[0, 0, 0], [1, 0, 0]]);
        assert_eq!(minimal_rows(&rows, &[(1, 0), (2, 1)]), rows);
    }

    #[test]
    fn a_state_that_cannot_accept_is_the_dead_one() {
        let rows = [[0, 0, 0], [2, 3, 0], [2, 2, 2], [0, 0, 2]];
        assert_eq!(minimal_rows(&rows, &[(3, 0)]), [[0, 0, 0], [0, 2, 0], [0, 0, 0]]);
    }
}
