//! Owns the arrays of the tables, so that a header can borrow them as the runtime does.

/// Keeps arrays until it is dropped. Leaking them instead would fill an editor's memory.
#[derive(Default)]
pub struct Arena(typed_arena::Arena<Vec<u8>>);

impl Arena {
    pub(crate) fn keep(&self, bytes: Vec<u8>) -> &[u8] {
        self.0.alloc(bytes)
    }

    pub(crate) fn keep_array<const N: usize>(&self, bytes: [u8; N]) -> &[u8; N] {
        &self.keep(bytes.to_vec()).as_chunks().0[0]
    }
}
