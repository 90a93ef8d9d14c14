//! Machines and grammars that are written out, as transition graphs.

pub mod automaton;
pub mod grammar;
mod names;
mod stack;
