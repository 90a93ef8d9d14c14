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

use crate::alphabet::Kind;
use crate::classes::Alphabet;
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

/// The minimal DFA of a lexer's rules.
pub enum LexerDfa {
    /// Its anchors see only a token's own text, and so are gone.
    Token(MinimalDfa),
    Text(Box<ContextDfa>),
}

/// A lexer's DFA whose anchors see the symbols on either side of a token.
pub struct ContextDfa {
    pub alphabet: Alphabet,
    /// Its outputs are places in `verdicts`.
    pub dfa: Dfa,
    /// The rule that wins before each kind of symbol.
    pub verdicts: Vec<[Option<RuleId>; Kind::ALL.len()]>,
}

impl LexerDfa {
    pub fn dfa(&self) -> &Dfa {
        match self {
            Self::Token(minimal) => &minimal.dfa,
            Self::Text(own) => &own.dfa,
        }
    }

    /// The rule that wins in `state`, before each kind of symbol that can make a difference.
    pub fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        match self {
            Self::Token(minimal) => vec![minimal.dfa.rule(state)],
            Self::Text(own) => own.winners(state),
        }
    }
}

impl ContextDfa {
    pub fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        self.dfa.rule(state).map_or(vec![None], |verdict| self.verdicts[verdict.index()].to_vec())
    }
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
