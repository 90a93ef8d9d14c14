//! Hopcroft's minimisation, in O(m log n) for m transitions that do not lead to the dead state.
//!
//! States begin in blocks by their output. Each block in turn is a splitter: for each class, the
//! states that enter it on that class part from those that do not. Only the smaller half of a split
//! becomes a new splitter, so a transition is looked at log n times at most.
//!
//! The loops index slices by hand because iterators are slow in an unoptimised macro.

use super::{DEAD, Dfa, Output};
use crate::id::DfaState;

/// The equivalent DFA with fewest states, numbered breadth first, so equal machines come out equal.
pub(crate) fn minimize(dfa: &Dfa) -> Dfa {
    let arrivals = Arrivals::new(dfa);
    let mut blocks = Blocks::new(dfa, &arrivals.live_states(dfa));
    let mut sources = vec![Vec::new(); dfa.columns];
    let (sources, mut columns) = (sources.as_mut_slice(), Vec::new());
    // Block 0 holds the dead states. Being stable under all other blocks implies stability under
    // it.
    let mut splitter = 1;
    while splitter < blocks.count {
        for &state in blocks.members(splitter) {
            let (edges, mut at) = (arrivals.of(state as usize), 0);
            while at < edges.len() {
                let column = edges[at].column as usize;
                if sources[column].is_empty() {
                    columns.push(column);
                }
                sources[column].push(edges[at].from);
                at += 1;
            }
        }
        while let Some(column) = columns.pop() {
            blocks.split(&sources[column]);
            sources[column].clear();
        }
        splitter += 1;
    }
    quotient(dfa, &blocks)
}

fn quotient(dfa: &Dfa, blocks: &Blocks) -> Dfa {
    let block_of = blocks.block_of.as_slice();
    let mut numbers = vec![DEAD; blocks.count];
    let numbers = numbers.as_mut_slice();
    let mut representatives = vec![DEAD];
    let mut renumber = |states: &mut [DfaState], representatives: &mut Vec<DfaState>| {
        let mut at = 0;
        while at < states.len() {
            let block = block_of[states[at].index()] as usize;
            if block != 0 && numbers[block].0 == DEAD.0 {
                numbers[block] = DfaState::new(representatives.len());
                representatives.push(states[at]);
            }
            states[at] = numbers[block];
            at += 1;
        }
    };
    let mut minimal = Dfa {
        columns: dfa.columns,
        next: Vec::new(),
        outputs: Vec::new(),
        starts: dfa.starts.clone(),
    };
    renumber(&mut minimal.starts, &mut representatives);
    while let Some(&state) = representatives.get(minimal.len()) {
        let row_start = minimal.next.len();
        minimal.outputs.push(dfa.outputs[state.index()]);
        minimal.next.extend_from_slice(dfa.row(state));
        renumber(&mut minimal.next[row_start..], &mut representatives);
    }
    minimal
}

#[derive(Clone, Copy)]
struct Arrival {
    from: u32,
    column: u32,
}

/// The transitions, grouped by the state that they enter.
struct Arrivals {
    edges: Vec<Arrival>,
    bounds: Vec<usize>,
}

impl Arrivals {
    fn new(dfa: &Dfa) -> Self {
        let next = dfa.next.as_slice();
        let mut bounds = vec![0; dfa.len() + 1];
        let (ends, mut cell) = (bounds.as_mut_slice(), 0);
        while cell < next.len() {
            ends[next[cell].index()] += 1;
            cell += 1;
        }
        ends[DEAD.index()] = 0;
        (1..ends.len()).for_each(|state| ends[state] += ends[state - 1]);
        let mut edges = vec![Arrival { from: 0, column: 0 }; ends[dfa.len()]];
        let slots = edges.as_mut_slice();
        // Filling each group from its end leaves its bound at its start.
        while cell > 0 {
            cell -= 1;
            let to = next[cell].index();
            if to != DEAD.index() {
                ends[to] -= 1;
                slots[ends[to]] = Arrival {
                    from: (cell / dfa.columns) as u32,
                    column: (cell % dfa.columns) as u32,
                };
            }
        }
        Self { edges, bounds }
    }

    fn of(&self, state: usize) -> &[Arrival] {
        let bounds = self.bounds.as_slice();
        &self.edges[bounds[state]..bounds[state + 1]]
    }

    /// The states that can reach one with an output.
    fn live_states(&self, dfa: &Dfa) -> Vec<bool> {
        let mut live: Vec<bool> =
            dfa.outputs.iter().map(|output| !matches!(output, Output::None)).collect();
        let mut pending: Vec<usize> = (0..live.len()).filter(|&state| live[state]).collect();
        let is_live = live.as_mut_slice();
        while let Some(state) = pending.pop() {
            let (edges, mut at) = (self.of(state), 0);
            while at < edges.len() {
                let from = edges[at].from as usize;
                if !is_live[from] {
                    is_live[from] = true;
                    pending.push(from);
                }
                at += 1;
            }
        }
        live
    }
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    /// During a split, the states from `start` up to here are the marked ones.
    marked: usize,
    end: usize,
}

/// A partition of the live states, each block a range of `order`.
struct Blocks {
    order: Vec<u32>,
    place: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    count: usize,
    touched: Vec<usize>,
}

impl Blocks {
    fn new(dfa: &Dfa, live: &[bool]) -> Self {
        let mut by_output: Vec<Vec<u32>> = Vec::new();
        for (state, output) in dfa.outputs.iter().enumerate().filter(|&(state, _)| live[state]) {
            let group = match output {
                Output::None => 0,
                Output::Idle => 1,
                Output::Accept(rule) => 2 + rule.index(),
            };
            by_output.resize(by_output.len().max(group + 1), Vec::new());
            by_output[group].push(state as u32);
        }
        let mut all = Self {
            order: by_output.concat(),
            place: vec![0; dfa.len()],
            block_of: vec![0; dfa.len()],
            blocks: vec![Block { start: 0, marked: 0, end: 0 }; dfa.len() + 1],
            count: 1,
            touched: Vec::new(),
        };
        let mut start = 0;
        for states in by_output.iter().filter(|states| !states.is_empty()) {
            for (place, &state) in (start..).zip(states) {
                (all.place[state as usize], all.block_of[state as usize]) =
                    (place, all.count as u32);
            }
            all.blocks[all.count] = Block { start, marked: start, end: start + states.len() };
            (start, all.count) = (start + states.len(), all.count + 1);
        }
        all
    }

    fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block];
        &self.order[start..end]
    }

    /// Parts `states` from the others in their blocks.
    fn split(&mut self, states: &[u32]) {
        let (order, place) = (self.order.as_mut_slice(), self.place.as_mut_slice());
        let (blocks, block_of) = (self.blocks.as_mut_slice(), self.block_of.as_mut_slice());
        let mut at = 0;
        while at < states.len() {
            let state = states[at] as usize;
            let block = &mut blocks[block_of[state] as usize];
            if block.marked == block.start {
                self.touched.push(block_of[state] as usize);
            }
            let displaced = order[block.marked];
            (order[place[state]], place[displaced as usize]) = (displaced, place[state]);
            (order[block.marked], place[state]) = (state as u32, block.marked);
            block.marked += 1;
            at += 1;
        }
        while let Some(block) = self.touched.pop() {
            let Block { start, marked, end } = blocks[block];
            let (front, back) =
                (Block { start, marked: start, end: marked }, Block { start: marked, marked, end });
            let (smaller, larger) =
                if marked - start <= end - marked { (front, back) } else { (back, front) };
            blocks[block] = larger;
            if smaller.start < smaller.end {
                let mut at = smaller.start;
                while at < smaller.end {
                    block_of[order[at] as usize] = self.count as u32;
                    at += 1;
                }
                blocks[self.count] = smaller;
                self.count += 1;
            }
        }
    }
}
