//! Proofs about languages. Each one is a search for a word in a product of automata.

mod claim;
mod cycle;
mod formula;
mod product;
mod same_matches;
mod shortest;

pub use claim::{Claim, prove};
pub(crate) use claim::{Side, distinguish};
pub(crate) use cycle::pumpable_word;
pub(crate) use formula::{Formula, Term};
pub(crate) use shortest::shortest_word;
