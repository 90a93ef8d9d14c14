//! Leftmost-first search, in three parts that are linked only if they are called.
//!
//! [`EndFinder`] finds where a match ends, [`StartFinder`] where it starts, and [`GroupFinder`] its
//! groups. Each holds the one engine that the compiler chose for it. An engine is its tables and
//! the instance of its loop that reads them, so a program links only the loops that it uses.

mod account;
mod around;
mod around_steps;
mod attempts;
mod backtracker;
mod bit_parallel;
mod compact_dfa;
mod compact_tagged_dfa;
mod end;
mod fields;
mod forward_dfa;
mod group_backtracker;
mod groups;
mod overrun;
mod packed_dfa;
mod pike_vm;
mod prefilter;
mod request;
mod reverse_dfa;
mod scratch;
mod sequence;
mod set;
mod simulation;
mod skipper;
mod start;
mod steps;
mod tagged_dfa;

pub use around::AroundFinder;
pub use end::EndFinder;
pub use end::SearchState;
pub use groups::GroupFinder;
pub use overrun::OverrunGuard;
pub use pike_vm::AroundVm;
pub use request::{Ending, Span, UNSET};
pub use scratch::Scratch;
pub use set::{Pass, SetFinder};
pub use start::StartFinder;
