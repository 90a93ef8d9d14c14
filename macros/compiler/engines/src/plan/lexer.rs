//! The plan of a `lexer!`. A small target gets the compact table alone.

use super::choice::first;
use super::dfa::encode;
use crate::kernel::{EncodedDfa, Failures};
use kleene_automata::collect::CollectVec;
use kleene_automata::context::Context;
use kleene_automata::dfa::{ContextDfa, DEAD, Dfa, LexerDfa};
use kleene_automata::engine::{Engine, Role};
use kleene_automata::id::{DfaState, RuleId};

/// The most states of a DFA that gets a row of 256 cells for each.
const MAX_BYTE_ROWS: usize = 1024;

pub struct LexerPlan {
    pub(crate) automaton: Automaton,
    pub(crate) rules: usize,
    /// Whether the text is a `str`.
    pub(crate) is_utf8: bool,
    pub(crate) patience: Option<usize>,
    pub(crate) has_byte_rows: bool,
    /// A rule that can fail in more ways at once than a lexer can remember.
    pub quadratic_rule: Option<RuleId>,
}

pub(crate) enum Automaton {
    Token(Box<EncodedDfa>),
    Text(Box<ContextDfa>),
}

impl LexerPlan {
    pub fn new(cx: &Context, dfa: LexerDfa, rules: usize) -> Self {
        let automaton = match dfa {
            LexerDfa::Token(minimal) => Automaton::Token(encode(cx, minimal, Some(rules)).into()),
            LexerDfa::Text(own) => Automaton::Text(own),
        };
        let dfa = automaton.dfa();
        let is_sure = |state| automaton.winners(state).iter().all(Option::is_some);
        let failures = Failures::of(dfa, &dfa.states().map(is_sure).collect_vec());
        let fits = dfa.len() <= MAX_BYTE_ROWS && dfa.starts.iter().any(|&start| start != DEAD);
        let has_byte_rows = first(Role::Lexer, &cx.options.forced, &mut |engine| match engine {
            Engine::ByteRows => fits.then_some(true),
            _ => Some(false),
        });
        Self {
            is_utf8: !cx.options.bytes,
            patience: failures.as_ref().map(|own| own.patience),
            has_byte_rows: has_byte_rows == Some(true),
            quadratic_rule: failures.and_then(|own| automaton.nearest_rule(own.excess?)),
            rules,
            automaton,
        }
    }
}

impl Automaton {
    fn dfa(&self) -> &Dfa {
        match self {
            Self::Token(encoded) => &encoded.minimal.dfa,
            Self::Text(own) => &own.dfa,
        }
    }

    /// The rule that wins in `state`, before each kind of symbol that can make a difference.
    fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        match self {
            Self::Token(encoded) => vec![encoded.minimal.dfa.rule(state)],
            Self::Text(own) => own.winners(state),
        }
    }

    /// The rule that a run in `state` is on its way to.
    fn nearest_rule(&self, state: DfaState) -> Option<RuleId> {
        let (dfa, mut found, mut place) = (self.dfa(), vec![state], 0);
        let mut is_found = vec![false; dfa.len()];
        while let Some(&state) = found.get(place) {
            if let Some(rule) = self.winners(state).into_iter().flatten().next() {
                return Some(rule);
            }
            let is_new = |next: &&DfaState| !std::mem::replace(&mut is_found[next.index()], true);
            found.extend(dfa.row(state).iter().filter(is_new));
            place += 1;
        }
        None
    }
}
