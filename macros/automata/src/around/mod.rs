//! Removes look-around from an NFA, keeping its priorities and its groups.
//!
//! Take `(?<!-)(?!ab)\w\w`. Whether an assertion holds depends on the text before a position and the text
//! after it. So each becomes a DFA that reads the text before, and whose states each name a *future*: the
//! regular language that the text after must be in.
//!
//! ```text
//! assertion   state of its DFA     future
//! (?<!-)      just after a `-`     no text at all
//!             anywhere else        any text
//! (?!ab)      its only one         any text that does not begin with `ab`
//! ```
//!
//! Anchors, word boundaries and the choices of atomic groups are treated alike. A state of the result has three parts: a state of the NFA;
//! a *memory*, which is the states of those DFAs whose assertions it may still meet; and a *condition*, which
//! is the futures that its path has promised. Each step moves all three. From offset 1:
//!
//! ```text
//! text    memory          at the assertions     after one letter       after two
//! " ac"   anywhere else   promises "not `ab`"   `a` leaves "not `b`"   `c` leaves nothing: a match
//! " ab"   anywhere else   promises "not `ab`"   `a` leaves "not `b`"   `b` breaks the promise
//! "-ac"   after a `-`     fails
//! ```
//!
//! What is still promised when the NFA accepts is a condition on the text after the match, as it is for
//! `\w(?!ab)`. A whole string must meet it with no text at all. A search must read on to find out, by the
//! DFA that is called the *oracle*.

mod asserted;
mod assertion_dfa;
mod assertions;
mod body;
mod futures;
mod guards;
mod haystack;
mod inner_groups;
mod memories;
mod oracle;
mod product;
mod prune;
mod spread;
mod whole;

pub use haystack::HaystackNfa;
pub use inner_groups::{InnerGroup, Marked};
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
        error.message += "\nlook-around and atomic groups are followed without backtracking, so there is a state for each \
            combination of the conditions that can be open at once: use fewer, or lower the counts inside them";
    }
    error
}
