//! Proofs about languages. Each one is a search for a word in a product of automata.

mod caveat;
mod claim;
mod possessive;
mod searches;

pub use caveat::caveat;
pub use claim::{Claim, prove};
pub(crate) use claim::{Side, distinguish};
pub use possessive::{PossessiveReview, Usage};
