//! Leftmost-first search, in three parts that are linked only if they are called.
//!
//! A search goes from candidates (where a match may be), to an engine that decides, to the groups.
//! [`EndFinder`] does the first two, and so finds where a match ends, [`StartFinder`] where it starts, and [`GroupFinder`] its
//! groups. Each holds the one engine that the compiler chose for it. An engine is its tables and
//! the instance of its loop that reads them, so a program links only the loops that it uses.

mod account;
mod around;
mod around_dfa;
mod attempts;
mod compact_dfa;
mod compact_program;
mod each_start;
mod effort;
mod end;
mod forward_dfa;
mod groups;
mod overrun;
mod packed_dfa;
mod parts;
mod pike_vm;
mod plain_dfa;
mod prefilter;
pub mod program;
mod request;
mod reverse_dfa;
mod scratch;
mod sequence;
mod set;
mod simulation;
mod skipper;
mod start;
mod steps;
mod streaming;
mod tagged_dfa;
mod verifier;

pub use around::{AroundFinder, AroundGroups};
pub use attempts::Attempts;
pub use compact_program::CompactProgram;
pub use end::{EndFinder, SearchState};
pub use forward_dfa::ForwardDfa;
pub use groups::{GroupFinder, Guess};
pub use overrun::OverrunGuard;
pub use parts::Parts;
pub use pike_vm::{GroupVm, SpanVm, StartVm};
pub use prefilter::Prefilter;
pub use request::{Ending, Span, UNSET};
pub use reverse_dfa::ReverseDfa;
pub use scratch::Scratch;
pub use sequence::Sequence;
pub use set::{Pass, SetFinder};
pub use skipper::Skipper;
pub use start::StartFinder;
pub use streaming::{AroundStream, Cursor, Finders, Step, StreamFinder};
pub use tagged_dfa::TaggedDfa;
