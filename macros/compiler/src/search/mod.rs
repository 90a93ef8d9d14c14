//! What a pattern offers each engine of a search.

mod acceleration;
mod automata;
pub(crate) mod byte_set;
mod extent;
mod glushkov;
mod pattern;
pub(crate) mod prefilter;
pub(crate) mod tagged;

pub(crate) use automata::{Automata, Budget, ForwardDfa};
pub(crate) use glushkov::Glushkov;
pub(crate) use pattern::Pattern;
