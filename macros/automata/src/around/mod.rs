//! Removes look-around from an NFA, keeping its priorities and its groups.
//!
//! Whether an assertion holds depends on the text before a position and the text after it. A DFA
//! reads the first, and its state there names a *future*: the regular language that the second must
//! be in. An anchor, a word boundary and each kind of look-around all come to such a *sight*.
//!
//! A state of the result is one of the NFA's, the *memory* of the sights that it may still meet, and
//! a *condition*: the futures that it has promised on its way. Each step moves all three. In
//! `(?!ab)\w\w`, reading `a` leaves the promise "not `b`", and reading anything else leaves none.
//!
//! What is still promised when the NFA accepts is a condition on the text after the match. A whole
//! string must meet it with no text at all, and a search must read on to find out.

mod assertions;
mod body;
mod futures;
mod haystack;
mod memories;
mod oracle;
mod product;
mod prune;
mod sight;
mod whole;

pub use haystack::HaystackNfa;
pub use oracle::OracleDfa;
pub use product::{Conclusion, Origins, Unfolded};
pub use whole::whole_strings;

use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::limits::{DEFAULT_MAX_STATES, Limit};
use futures::Futures;

/// What the NFAs over one alphabet share while their assertions are removed.
pub struct Unfolder {
    /// It gains the sets of the new steps.
    pub alphabet: Alphabet,
    futures: Futures,
}

impl Unfolder {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { futures: Futures::new(alphabet.len()), alphabet }
    }
}

/// There is no other engine to fall back on, so a low `max_states` does not lower this limit.
fn check_size(cx: &Context, states: usize) -> Result<()> {
    let limit = cx.options.max_states.unwrap_or(0).max(DEFAULT_MAX_STATES);
    if states > limit { Err(Limit::LookAround(limit).into()) } else { Ok(()) }
}

/// Says that look-around is why a limit was reached, where the limit's own message does not.
pub fn blame(mut error: Error) -> Error {
    if let Some(Limit::Work(_) | Limit::NfaStates) = error.limit {
        error.message += "\nlook-around is followed without backtracking, so there is a state for each \
            combination of the conditions that can be open at once: use fewer, or lower the counts inside them";
    }
    error
}
