//! What a matcher that is made for size trades its tables against.
//!
//! Benchmark: `examples/firmware/run.sh`.

/// Bytes that rows which are not dense must save, to pay for the code that reads them.
pub(crate) const PACKING_BYTES: usize = 96;
/// Cells past which a table is not worth the time to make it sparse. It would fit no microcontroller.
pub(crate) const MOST_SPARSE_CELLS: usize = 200_000;
/// Bytes by which the loop of a compact program is longer than that of a DFA.
pub(crate) const PROGRAM_LOOP_BYTES: usize = 600;
/// Bytes that a DFA may take beyond the tables and the stack of the Pike VM, which is twenty times slower and has a
/// longer loop.
pub(crate) const PIKE_VM_BYTES: usize = 4096;
/// Bytes of table and of stack that the Pike VM is taken to need for each state of its NFA.
pub(crate) const PIKE_VM_BYTES_A_STATE: usize = 24;
/// Bytes that a cell of a search's DFA is taken to need once its rows are sparse, on average.
pub(crate) const SPARSE_CELL_BYTES: f32 = 0.5;
/// Cells up to which a DFA for `is_match`, with its class map and its loop, is smaller than any compact program.
pub(crate) const TESTER_CELLS: usize = 256;
