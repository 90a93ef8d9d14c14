//! Machines and grammars that are written out, as transition graphs.

pub(crate) mod automaton;
pub(crate) mod grammar;
mod names;
mod stack;
