//! Which engines a pattern gets. Nothing else makes that choice.

mod dfa;
mod lexer;
mod search;
mod set;
mod switch;
mod target;

pub(crate) use dfa::{DfaPlan, KernelPlan, LongPlan, MapsPlan, SteppingPlan, WalkPlan};
pub(crate) use lexer::{Automaton, LexerPlan};
pub(crate) use search::{AttemptsPlan, EndPlan, GroupPlan, Job, SearchPlan, StartPlan};
pub(crate) use set::SetPlan;
pub(crate) use switch::SwitchPlan;
pub use target::{Profile, Target};
