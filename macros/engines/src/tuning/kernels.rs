//! The kernels of `dfa!`, and the tables of `lexer!`.
//!
//! Benchmarks: `short`, `long` and `lexer`.

/// Bytes of table for the functions on states of one or two columns.
pub(crate) const MAP_BYTES: usize = 16 << 10;
/// Bytes of table for the functions on states of four columns.
pub(crate) const QUAD_BYTES: usize = 60 << 10;
/// Bytes in the longest word, up to which tables of several bytes a step gain too little for their size.
pub(crate) const FEW_STEPS: usize = 16;
/// Bytes that a word must be able to have, for a language to get tables for long inputs.
pub(crate) const SHORTEST_LONG_WORD: usize = 1024;
/// Ranges of characters, up to which a DFA is rebuilt over bytes so that it needs no decoding.
pub(crate) const SMALL_RANGES: usize = 24;
/// States of a DFA over characters, up to which it is rebuilt over bytes.
pub(crate) const SMALL_STATES: usize = 128;
/// Cells that a DFA rebuilt over bytes may have.
pub(crate) const SMALL_CELLS: usize = 2048;
/// Units of work that rebuilding a DFA over bytes may take.
pub(crate) const SMALL_WORK: u64 = 500_000;
/// States of a lexer's DFA, up to which each gets a row of 256 cells.
pub(crate) const MAX_BYTE_ROWS: usize = 1024;
