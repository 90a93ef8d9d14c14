//! What can be decided of a `grammar` or a `pushdown` with no bound on its nesting.
//!
//! Either becomes a `network` of procedures that call each other. `earley` tests a word, `inclusion`
//! finds a shortest sentence that a regular language has too, and `pumping` a part that repeats.

mod earley;
mod inclusion;
mod network;
mod phrases;
mod pumping;
mod yields;

pub(crate) use earley::derives_each;
pub(crate) use inclusion::shortest_sentence;
pub(crate) use network::{Network, is_context_free};
pub(crate) use pumping::pumpable_sentence;
