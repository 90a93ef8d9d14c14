//! The inner loop of a forward DFA.
//!
//! It notes two positions without a branch: where it was last idle, and where a match last ended. It
//! is left only for a state that needs more: the dead one, or an accelerated one. For `ab+` in `xabbc`:
//!
//! ```text
//! read    x       a          b          b          c          (the end)
//! state   idle    ordinary   ordinary   matched    matched    dead
//! noted   idle=1                        end=3      end=4
//! ```
//!
//! A match is seen one symbol late, so `end` is the position before the symbol just read.

use crate::decoder::decode;
use crate::hint::unlikely;
use crate::vector::{BLOCK, Buffer, Task, Vector};
use core::hint::select_unpredictable;
use core::ops::ControlFlow;
use kleene_format::cells::{checked_cell, malformed, tail};
use kleene_format::classes::Classes;
use kleene_format::decoder::Decoder;
use kleene_format::dfa::DEAD;
use kleene_format::search_dfa::SearchDfa;

#[derive(Clone, Copy)]
pub(super) struct Steps<'a, const WIDTH: usize> {
    pub(super) dfa: &'a SearchDfa<'a>,
    /// The first state that does not end the loop, and how far the last is from it.
    pub(super) lowest: usize,
    pub(super) uneventful: usize,
    pub(super) state: usize,
    /// The two ends of the last symbol.
    pub(super) before: usize,
    pub(super) at: usize,
    pub(super) idle: usize,
    pub(super) end: usize,
}

/// The inner loop of a DFA, which vectors can decode for.
pub(super) trait InnerLoop: Copy {
    fn position(&self) -> usize;

    /// Takes a symbol that ends at `after`.
    fn take(&mut self, column: usize, after: usize) -> ControlFlow<()>;
}

impl<const WIDTH: usize> InnerLoop for Steps<'_, WIDTH> {
    #[inline(always)]
    fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    fn take(&mut self, column: usize, after: usize) -> ControlFlow<()> {
        let state = step::<WIDTH>(self.dfa, self.state, column);
        (self.state, self.before, self.at) = (state, self.at, after);
        if state.wrapping_sub(self.lowest) >= self.uneventful {
            unlikely();
            return ControlFlow::Break(());
        }
        self.end = select_unpredictable(state >= self.dfa.first_matched, self.before, self.end);
        self.idle = select_unpredictable(state < self.dfa.first_ordinary, after, self.idle);
        ControlFlow::Continue(())
    }
}

/// Reads whole blocks of UTF-8, with no branch on the length of a character, until one is ASCII.
impl<L: InnerLoop> Task<'_> for (&mut L, &Decoder<'_>) {
    /// Whether the loop goes on.
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, text: &[u8]) -> bool {
        let (mut steps, mut columns) = (*self.0, Buffer([0; BLOCK]));
        let goes_on = 'blocks: loop {
            let (base, block) = (steps.position(), tail(text, steps.position()));
            if block.len() < BLOCK {
                break true;
            }
            let decoded = decode(cpu, self.1, block, 0, &mut columns.0);
            let Some(inside) = decoded.filter(|block| block.in_block != 0) else {
                break true;
            };
            // A character that runs past the block is left to the next.
            let mut last_bytes = !(inside.in_block >> 1 | inside.owed << (BLOCK - 1));
            while last_bytes != 0 {
                let column = columns.0[(steps.position() - base) % BLOCK].into();
                if steps.take(column, base + 1 + last_bytes.trailing_zeros() as usize).is_break() {
                    break 'blocks false;
                }
                last_bytes &= last_bytes - 1;
            }
        };
        *self.0 = steps;
        goes_on
    }

    #[inline(always)]
    fn run_portably(self, _: &[u8]) -> bool {
        true
    }
}

/// Goes from an ordinary state over blocks of four bytes, and stops before a byte that is not ASCII or leads
/// to any other kind of state. Returns the state and the bytes read, of which `IS_BACKWARDS` gives the order.
///
/// A read past the rows of the ordinary states is how it learns of one, so it takes half the instructions.
#[inline(always)]
pub(super) fn through_ordinary<'t, const WIDTH: usize, const IS_BACKWARDS: bool>(
    dfa: &SearchDfa,
    classes: &Classes,
    mut state: usize,
    blocks: impl Iterator<Item = &'t [u8; 4]>,
) -> (usize, usize) {
    let rows = dfa
        .table
        .cells
        .get(WIDTH * dfa.first_ordinary..WIDTH * dfa.first_matched)
        .unwrap_or_default();
    let (mut before, mut read) = (state, 0);
    'blocks: for block in blocks.take_while(|block| u32::from_ne_bytes(**block) & 0x8080_8080 == 0)
    {
        for nth in 0..4 {
            let column = classes.of_byte(block[if IS_BACKWARDS { 3 - nth } else { nth }]);
            let index = state.wrapping_add(column.wrapping_sub(dfa.first_ordinary));
            let Some(next) = checked_cell::<WIDTH>(rows, index) else {
                read += nth;
                break 'blocks;
            };
            (before, state) = (state, next);
        }
        read += 4;
    }
    // The last step is not yet checked, and is left to the caller.
    (before, read.saturating_sub(1))
}

#[inline(always)]
pub(super) fn step<const WIDTH: usize>(dfa: &SearchDfa, state: usize, column: usize) -> usize {
    if state + column >= dfa.table.cells.len() / WIDTH {
        unlikely();
        return malformed(DEAD);
    }
    dfa.table.next::<WIDTH>(state, column)
}
