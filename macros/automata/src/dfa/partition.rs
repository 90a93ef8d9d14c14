//! A partition of states that can be split in time proportional to the states that are named.
//!
//! Each block is a range of one list. To split `[1 2 3 4 5]` by {2, 5}, those two are swapped to
//! its front, `[2 5|3 4 1]`, and the smaller side takes a new number.

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    /// During a split, the states from `start` up to here are the marked ones.
    marked: usize,
    end: usize,
}

pub(super) struct Partition {
    order: Vec<u32>,
    /// Each state's index in `order`.
    positions: Vec<usize>,
    blocks: Vec<Block>,
    /// Room for the blocks that a split has marked a state in.
    touched: Vec<usize>,
    pub(super) block_of: Vec<u32>,
    pub(super) block_count: usize,
    /// Whether a state is known to be all of its block, so that no split can affect it.
    pub(super) is_alone: Vec<bool>,
}

impl Partition {
    /// Numbers the blocks that are not empty from 1. The other states are in block 0 for good.
    pub(super) fn new(state_count: usize, blocks: &[Vec<u32>]) -> Self {
        let mut all = Self {
            order: blocks.concat(),
            positions: vec![0; state_count],
            blocks: [Block { start: 0, marked: 0, end: 0 }].repeat(state_count + 1),
            touched: vec![0; state_count],
            block_of: vec![0; state_count],
            block_count: 1,
            is_alone: vec![false; state_count],
        };
        let (positions, block_of) = (all.positions.as_mut_slice(), all.block_of.as_mut_slice());
        let mut end = 0;
        for states in blocks.iter().filter(|states| !states.is_empty()) {
            let start = end;
            for &state in states {
                positions[state as usize] = end;
                block_of[state as usize] = all.block_count as u32;
                end += 1;
            }
            all.blocks[all.block_count] = Block { start, marked: start, end };
            all.block_count += 1;
        }
        all
    }

    pub(super) fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks.as_slice()[block];
        &self.order[start..end]
    }

    /// Parts the first `count` of `states`, which are distinct, from the others in their blocks.
    pub(super) fn split(&mut self, states: &[u32], count: usize) {
        let (order, positions) = (self.order.as_mut_slice(), self.positions.as_mut_slice());
        let (blocks, block_of) = (self.blocks.as_mut_slice(), self.block_of.as_mut_slice());
        let (touched, is_alone) = (self.touched.as_mut_slice(), self.is_alone.as_mut_slice());
        let (mut at, mut touched_count) = (0, 0);
        while at < count {
            let state = states[at] as usize;
            let block = &mut blocks[block_of[state] as usize];
            if block.marked == block.start {
                touched[touched_count] = block_of[state] as usize;
                touched_count += 1;
            }
            let (displaced, position) = (order[block.marked], positions[state]);
            (order[position], positions[displaced as usize]) = (displaced, position);
            (order[block.marked], positions[state]) = (state as u32, block.marked);
            block.marked += 1;
            at += 1;
        }
        while touched_count > 0 {
            touched_count -= 1;
            let block = touched[touched_count];
            let Block { start, marked, end } = blocks[block];
            is_alone[order[start] as usize] = marked - start == 1;
            if marked == end {
                blocks[block].marked = start;
                continue;
            }
            is_alone[order[marked] as usize] = end - marked == 1;
            let (front, back) =
                (Block { start, marked: start, end: marked }, Block { start: marked, marked, end });
            let (smaller, larger) =
                if marked - start <= end - marked { (front, back) } else { (back, front) };
            (blocks[block], blocks[self.block_count]) = (larger, smaller);
            let mut at = smaller.start;
            while at < smaller.end {
                block_of[order[at] as usize] = self.block_count as u32;
                at += 1;
            }
            self.block_count += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_side_takes_the_new_number() {
        for named in [&[2, 5][..], &[1, 3, 4]] {
            let mut partition = Partition::new(6, &[vec![1, 2, 3, 4, 5]]);
            partition.split(named, named.len());
            assert_eq!(partition.block_of, [0, 1, 2, 1, 1, 2]);
        }
    }

    #[test]
    fn a_block_that_is_named_whole_stays_whole() {
        let mut partition = Partition::new(5, &[vec![1, 2], vec![], vec![3, 4]]);
        partition.split(&[2, 1, 4], 3);
        assert_eq!(partition.block_of, [0, 1, 1, 2, 3]);
        assert_eq!(partition.is_alone, [false, false, false, true, true]);
    }
}
