//! Owns the arrays of the tables, so that a header can borrow them as the runtime does.

use std::cell::{Cell, OnceCell};

/// Keeps arrays until it is dropped. Leaking them instead would fill an editor's memory.
#[derive(Default)]
pub struct Arena {
    root: HeapEntry,
    len: Cell<usize>,
}

/// A binary heap's shape keeps the paths short.
#[derive(Default)]
struct HeapEntry {
    bytes: OnceCell<Vec<u8>>,
    children: OnceCell<Box<[HeapEntry; 2]>>,
}

impl Arena {
    pub fn keep(&self, bytes: Vec<u8>) -> &[u8] {
        self.len.set(self.len.get() + 1);
        let (mut node, mut path) = (&self.root, self.len.get());
        while path > 1 {
            (node, path) = (&node.children.get_or_init(Box::default)[path % 2], path / 2);
        }
        node.bytes.get_or_init(|| bytes)
    }

    pub fn keep_array<const N: usize>(&self, bytes: [u8; N]) -> &[u8; N] {
        &self.keep(bytes.to_vec()).as_chunks().0[0]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_array_is_kept_apart() {
        let arena = super::Arena::default();
        let kept: Vec<&[u8]> = (0..=255).map(|byte| arena.keep(vec![byte])).collect();
        assert!(kept.concat().into_iter().eq(0..=255));
    }
}
