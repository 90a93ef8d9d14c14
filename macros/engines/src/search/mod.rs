//! What a pattern offers each engine of a search.

mod acceleration;
mod arms;
pub(crate) mod around;
mod around_pattern;
mod automata;
pub(crate) mod byte_set;
mod extent;
mod pattern;
pub(crate) mod prefilter;
pub(crate) mod program;
mod sequence;
pub(crate) mod set;
pub(crate) mod tagged;
mod threads;

pub(crate) use acceleration::{buckets, run_exits};
pub(crate) use arms::ArmPrograms;
pub(crate) use around_pattern::{AroundPattern, MarkedNfa};
pub(crate) use automata::{Automata, Budget, ForwardDfa};
pub(crate) use pattern::Pattern;
pub(crate) use sequence::{Members, Sequence};
pub(crate) use threads::most_threads;
