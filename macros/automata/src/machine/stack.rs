//! Bounded stacks as small numbers, so that a stack can be part of a finite state.

use crate::intern::Interner;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stack(pub(super) u32);

/// Every stack met so far, each as its height, its top, and the stack beneath.
pub(super) struct Stacks {
    known: Interner,
    depth: u32,
}

impl Stacks {
    pub(super) const EMPTY: Stack = Stack(0);

    pub(super) fn new(depth: u32) -> Self {
        let mut known = Interner::default();
        known.intern(&[0]);
        Self { known, depth }
    }

    /// `None` if the stack is full.
    pub(super) fn push(&mut self, stack: Stack, top: u32) -> Option<Stack> {
        let height = self.known.get(stack.0 as usize)[0];
        (height < self.depth).then(|| Stack(self.known.intern(&[height + 1, top, stack.0]) as u32))
    }

    pub(super) fn pop(&self, stack: Stack) -> Option<(u32, Stack)> {
        match *self.known.get(stack.0 as usize) {
            [_, top, beneath] => Some((top, Stack(beneath))),
            _ => None,
        }
    }
}
