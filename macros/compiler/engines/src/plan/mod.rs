//! Which engines a pattern gets, on each kind of target. Nothing else makes that choice.

mod choice;
mod dfa;
mod lexer;
mod search;
mod set;

pub use choice::ByTarget;
pub(crate) use choice::Target;
pub use dfa::{DfaPlan, SwitchPlan};
pub(crate) use dfa::{KernelPlan, LongPlan, MapsPlan, SteppingPlan, WalkPlan};
pub(crate) use lexer::Automaton;
pub use lexer::LexerPlan;
pub(crate) use search::{AttemptsPlan, EndPlan, GroupPlan, Job, SearchPlan, StartPlan};
pub(crate) use set::SetPlan;
