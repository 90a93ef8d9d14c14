//! Deterministic automata, and the constructions that make them.

mod labels;
mod lazy;
mod lengths;
mod minimal;
mod minimize;
mod partition;
mod rules;
mod sparse;
mod subset;
mod targets;

pub use lazy::LazyDfa;
pub use minimal::{MinimalDfa, check_states, with_room};
pub use minimize::{minimize, minimize_sparse};
pub use rules::{Acceptance, Acceptances};
pub use sparse::{Move, SparseDfa};
pub use subset::{Goal, Progress, Subsets};

use crate::id::{DfaState, RuleId};

/// The state from which nothing is accepted. Every DFA has it.
pub const DEAD: DfaState = DfaState(0);

/// A Moore machine: a transition table and an output for each state.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// One for each class, and in a search's DFA a last one for the end of the text.
    pub columns: usize,
    /// The table, row by row.
    pub next: Vec<DfaState>,
    pub outputs: Vec<Output>,
    /// One start state, or in a search's DFA one for each column that can come before the start.
    pub starts: Vec<DfaState>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Output {
    None,
    /// A search has no match under way.
    Idle,
    /// The text so far is a word of this rule. In a search, a match ended one symbol ago.
    Accept(RuleId),
}

impl Dfa {
    pub fn len(&self) -> usize {
        self.outputs.len()
    }

    pub fn states(&self) -> impl Iterator<Item = DfaState> + use<> {
        (0..self.len()).map(DfaState::new)
    }

    pub fn row(&self, state: DfaState) -> &[DfaState] {
        &self.next[state.index() * self.columns..][..self.columns]
    }

    pub fn rule(&self, state: DfaState) -> Option<RuleId> {
        if let Output::Accept(rule) = self.outputs[state.index()] { Some(rule) } else { None }
    }

    pub fn accepts(&self, state: DfaState) -> bool {
        matches!(self.outputs[state.index()], Output::Accept(_))
    }
}
