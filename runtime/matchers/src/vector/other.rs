//! For a target with no vector code of its own.

use super::Task;
use kleene_format::vectors::Vectors;

pub const VECTORS: Vectors = Vectors::None;

#[inline(always)]
pub(crate) fn run<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
    task.run_portably(text)
}

/// Returns the width of the vectors in use, which here is always none.
#[cfg(feature = "std")]
pub fn limit_vectors(_: u8) -> u8 {
    0
}
