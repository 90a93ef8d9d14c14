//! Which engines a pattern gets, on each kind of target. Nothing else makes that choice.

mod choice;
mod dfa;
mod search;

pub use choice::ByTarget;
pub(crate) use choice::Target;
pub use dfa::{DfaPlan, LexerPlan};
pub(crate) use dfa::{KernelPlan, LongPlan, MapsPlan, SteppingPlan, WalkPlan};
pub(crate) use search::{AttemptsPlan, EndPlan, GroupPlan, SearchPlan, StartPlan};
