//! The DFA of a lexer's rules, in the three forms that what they see around a token calls for.

use crate::alphabet::Kind;
use crate::around::OracleDfa;
use crate::classes::Alphabet;
use crate::dfa::{Dfa, MinimalDfa};
use crate::id::{DfaState, QuestionId, RuleId};

/// The minimal DFA of a lexer's rules.
pub enum LexerDfa {
    /// Its anchors see only a token's own text, and so are gone.
    Token(MinimalDfa),
    Text(Box<ContextDfa>),
    Around(Box<AroundLexerDfa>),
}

/// A lexer's DFA whose anchors see the symbols on either side of a token.
pub struct ContextDfa {
    pub alphabet: Alphabet,
    /// Its outputs are places in `verdicts`.
    pub dfa: Dfa,
    /// The rule that wins before each kind of symbol.
    pub verdicts: Vec<[Option<RuleId>; Kind::ALL.len()]>,
}

/// A lexer's DFA whose rules have look-around.
pub struct AroundLexerDfa {
    pub alphabet: Alphabet,
    /// It has a start for each context, and its outputs are places in `verdicts`.
    pub dfa: Dfa,
    pub contexts: Dfa,
    pub oracle: OracleDfa,
    /// What is known of the winner before each column.
    pub verdicts: Vec<Vec<Verdict>>,
    /// What each of those rows can come to.
    pub winners: Vec<Vec<Option<RuleId>>>,
    pub questions: Vec<Question>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    None,
    Rule(RuleId),
    Ask(QuestionId),
}

/// What the oracle must settle for a rule, from just after the next symbol.
#[derive(Clone, Copy)]
pub struct Question {
    pub rule: RuleId,
    pub asked: DfaState,
    pub yes: Verdict,
    pub no: Verdict,
}

impl Verdict {
    /// As a table holds it, in a lexer of so many `rules`.
    pub fn number(self, rules: usize) -> u32 {
        match self {
            Self::None => 0,
            Self::Rule(rule) => 1 + rule.0,
            Self::Ask(question) => 1 + rules as u32 + question.0,
        }
    }
}

impl AroundLexerDfa {
    pub fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        self.dfa.rule(state).map_or(vec![None], |row| self.winners[row.index()].clone())
    }
}

impl LexerDfa {
    pub fn dfa(&self) -> &Dfa {
        match self {
            Self::Token(minimal) => &minimal.dfa,
            Self::Text(in_text) => &in_text.dfa,
            Self::Around(around) => &around.dfa,
        }
    }

    /// The rule that wins in `state`, before each text that can make a difference.
    pub fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        match self {
            Self::Token(minimal) => vec![minimal.dfa.rule(state)],
            Self::Text(in_text) => in_text.winners(state),
            Self::Around(around) => around.winners(state),
        }
    }
}

impl ContextDfa {
    pub fn winners(&self, state: DfaState) -> Vec<Option<RuleId>> {
        self.dfa.rule(state).map_or(vec![None], |verdict| self.verdicts[verdict.index()].to_vec())
    }
}
