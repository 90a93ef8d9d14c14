//! The plan of a `lexer!`: its tables, and what it must remember to stay linear.
//!
//! With the rules `[a-z]+` and `[0-9]+`, the DFA dies one symbol after each token, so there is nothing to
//! remember. With `a` and `a*b` it can read any distance past a token and fail. That lexer gets a *patience*:
//! a path that fails more bytes than that past its token is remembered. With `a` and `(?:a{13})+b`, thirteen such
//! paths can be under way at once, which is too many, so the rule is named in a warning.
//!
//! A large target also gets a row of 256 cells for each state. A small one has the compact table alone.

use super::dfa::encode;
use crate::engine::{Engine, Role};
use crate::kernel::EncodedDfa;
use crate::long_paths::LongPaths;
use crate::overrides::Overrides;
use crate::tuning::kernels::MAX_BYTE_ROWS;
use kleene_automata::context::Context;
use kleene_automata::dfa::{DEAD, Dfa};
use kleene_automata::id::{DfaState, RuleId};
use kleene_automata::lexer::{AroundLexerDfa, ContextDfa, LexerDfa};

pub(crate) struct LexerPlan {
    pub(crate) automaton: Automaton,
    pub(crate) rules: usize,
    /// The most symbols before a token that its rule can see.
    pub(crate) hindsight: usize,
    /// Whether the text is a `str`.
    pub(crate) is_utf8: bool,
    /// How the paths behave that read past a token and fail, if they can be of any length.
    pub(crate) failures: Option<LongPaths>,
    /// How the paths of the oracle behave, if they can be of any length.
    pub(crate) long_paths: Option<LongPaths>,
    pub(crate) has_byte_rows: bool,
    /// A rule that can fail in more ways at once than a lexer can remember.
    pub(crate) quadratic_rule: Option<RuleId>,
}

pub(crate) enum Automaton {
    Token(Box<EncodedDfa>),
    Text(Box<ContextDfa>),
    Around(Box<AroundLexerDfa>),
}

impl LexerPlan {
    pub(crate) fn new(
        cx: &Context,
        (dfa, hindsight): (LexerDfa, usize),
        rules: usize,
        overrides: Overrides,
    ) -> Self {
        let automaton = match dfa {
            LexerDfa::Token(minimal) => {
                Automaton::Token(encode(cx, minimal, Some(rules), overrides).into())
            }
            LexerDfa::Text(in_text) => Automaton::Text(in_text),
            LexerDfa::Around(around) => Automaton::Around(around),
        };
        let dfa = automaton.dfa();
        let is_sure = |state| automaton.winners(state).iter().all(Option::is_some);
        let failures = LongPaths::of(dfa, &dfa.states().map(is_sure).collect::<Vec<_>>());
        let fits = dfa.len() <= MAX_BYTE_ROWS && dfa.starts.iter().any(|&start| start != DEAD);
        let has_byte_rows = overrides.first(Role::Lexer, &mut |engine| match engine {
            Engine::ByteRows => fits.then_some(true),
            _ => Some(false),
        });
        let long_paths = automaton.long_paths(|_| true);
        let looks_too_far = long_paths.as_ref().and_then(|paths| paths.excess).and_then(|_| {
            let of_rule = |rule| Some((rule, automaton.long_paths(|other| other == rule)?));
            let each = (0..rules).map(RuleId::new).filter_map(of_rule).collect::<Vec<_>>();
            Some(each.iter().find(|candidate| candidate.1.excess.is_some()).or(each.last())?.0)
        });
        Self {
            hindsight,
            is_utf8: !cx.options.bytes,
            failures,
            has_byte_rows: has_byte_rows == Some(true),
            quadratic_rule: failures
                .and_then(|found| automaton.nearest_rule(found.excess?))
                .or(looks_too_far),
            long_paths,
            rules,
            automaton,
        }
    }
}

impl Automaton {
    fn dfa(&self) -> &Dfa {
        match self {
            Self::Token(encoded) => &encoded.minimal.dfa,
            Self::Text(in_text) => &in_text.dfa,
            Self::Around(around) => &around.dfa,
        }
    }

    /// The rule that wins in `state`, before each text that can make a difference.
    fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        match self {
            Self::Token(encoded) => vec![encoded.minimal.dfa.rule(state)],
            Self::Text(in_text) => in_text.winners(state),
            Self::Around(around) => around.winners(state),
        }
    }

    /// How the oracle's long paths behave, when it is asked only for the rules that `counts` picks.
    fn long_paths(&self, counts: impl Fn(RuleId) -> bool) -> Option<LongPaths> {
        let Self::Around(around) = self else { return None };
        let asked = around
            .questions
            .iter()
            .filter(|question| counts(question.rule))
            .map(|question| question.asked);
        LongPaths::of_oracle(&around.oracle, asked.collect())
    }

    /// The rule that a path in `state` is on its way to.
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
