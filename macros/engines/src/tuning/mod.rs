//! The numbers that plans are chosen by. None of them changes an answer: they trade the time of a search
//! against the size of its tables and the time to build them.
//!
//! Each file names the groups of the benchmark that its numbers are to be judged by, and each number's
//! comment gives its unit.

pub(crate) mod budget;
pub(crate) mod flash;
pub(crate) mod kernels;
pub(crate) mod loops;
pub(crate) mod prefilters;
pub(crate) mod programs;
pub(crate) mod sequences;
pub(crate) mod sets;
