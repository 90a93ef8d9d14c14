//! Orders a lexer's states for its speed table, in which one with nowhere to go needs no row.

use super::EncodedDfa;
use kleene_automata::dfa::DEAD;
use kleene_automata::id::DfaState;
use kleene_automata::sort::sort_by;
use kleene_format::dfa::Encoding;
use kleene_format::lexer::DECODE;

pub(crate) struct ByteRoles {
    /// The rejecting states, the accepting ones that go on, and then the final ones.
    pub(crate) order: Vec<DfaState>,
    pub(crate) rejecting: usize,
    /// The states that are not final.
    pub(crate) rows: usize,
}

impl ByteRoles {
    /// `None` if a byte cannot hold every state and rule.
    pub(crate) fn of(encoded: &EncodedDfa) -> Option<Self> {
        let (dfa, classes) = (&encoded.minimal.dfa, &encoded.minimal.classes);
        if dfa.len().max(encoded.rules?) >= usize::from(DECODE) {
            return None;
        }
        // Such a state still has continuation bytes to read.
        let wide = classes.iter().position(|class| !class.is_ascii());
        let is_entered_mid_character = |state| {
            encoded.encoding == Encoding::Uniform
                && wide.is_some_and(|wide| dfa.states().any(|from| dfa.row(from)[wide] == state))
        };
        let is_final = |state| {
            dfa.accepts(state)
                && dfa.row(state).iter().all(|&next| next == DEAD)
                && !is_entered_mid_character(state)
        };
        let mut order: Vec<DfaState> = dfa.states().collect();
        sort_by(&mut order, |&state| u64::from(dfa.accepts(state)) + u64::from(is_final(state)));
        Some(Self {
            rejecting: order.partition_point(|&state| !dfa.accepts(state)),
            rows: order.partition_point(|&state| !is_final(state)),
            order,
        })
    }
}
