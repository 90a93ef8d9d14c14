//! Which engines a pattern gets, on each kind of target. Nothing else makes that choice.

mod choice;
mod dfa;
mod lexer;
mod search;

pub use choice::ByTarget;
pub(crate) use choice::Target;
pub use dfa::DfaPlan;
pub(crate) use dfa::{KernelPlan, LongPlan, MapsPlan, SteppingPlan, WalkPlan};
pub(crate) use lexer::Automaton;
pub use lexer::LexerPlan;
pub(crate) use search::{AttemptsPlan, EndPlan, GroupPlan, SearchPlan, StartPlan};
