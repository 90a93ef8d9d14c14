//! Boolean combinations of automata, and the searches for a word in their product.

mod cycle;
mod formula;
mod lazy_nfa;
mod membership;
mod shortest;
mod walk;

pub(crate) use cycle::pumpable_word;
pub(crate) use formula::{Conjunction, Formula};
pub(crate) use membership::contains_each;
pub(crate) use shortest::shortest_word;
pub(crate) use walk::{Product, is_subset};
