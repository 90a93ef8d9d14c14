//! Which rule wins where a token may end, when that rests on the text further on.

use kleene_automata::around::OracleDfa;
use kleene_automata::dfa::DEAD;
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, QuestionId, RuleId};
use kleene_automata::intern::Interner;
use kleene_automata::lexer::{Question, Verdict};
use kleene_automata::work::Work;

/// A rule is settled by the first of its clauses to which the oracle says yes.
#[derive(Clone, Copy)]
pub(super) struct Clause {
    pub(super) rule: RuleId,
    pub(super) asked: DfaState,
    /// If not, the rule is lazy, and has ended earlier.
    pub(super) accepts: bool,
}

/// The distinct lists of clauses, and what each comes to.
#[derive(Default)]
pub(super) struct Verdicts {
    lists: Interner,
    /// For each list, the sets of rules that some text makes accept.
    pub(super) outcomes: Vec<Vec<Vec<RuleId>>>,
    /// For each list, the place of its row.
    pub(super) places: Vec<RuleId>,
    row_keys: Interner,
    pub(super) rows: Vec<Vec<Verdict>>,
    /// What each row can come to.
    pub(super) winners: Vec<Vec<Option<RuleId>>>,
    question_keys: Interner,
    pub(super) questions: Vec<Question>,
    rules: usize,
}

impl Verdicts {
    pub(super) fn new(rules: usize) -> Self {
        Self { rules, ..Self::default() }
    }

    /// The number of a list of clauses, which are in the order of their rules.
    pub(super) fn add(
        &mut self,
        clauses: &[Clause],
        oracle: &OracleDfa,
        work: &mut Work,
    ) -> Result<usize> {
        let key =
            clauses.iter().map(|clause| [clause.rule.0, clause.asked.0, clause.accepts.into()]);
        let number = self.lists.intern(key.collect::<Vec<_>>().as_flattened());
        if number == self.outcomes.len() {
            let (outcomes, columns) = (outcomes(clauses, oracle, work)?, 0..oracle.dfa.columns);
            let row =
                columns.map(|column| self.verdict(clauses, oracle, column)).collect::<Vec<_>>();
            let key = row.iter().map(|verdict| verdict.number(self.rules)).collect::<Vec<_>>();
            let place = self.row_keys.intern(&key);
            if place == self.rows.len() {
                self.rows.push(row);
                self.winners.push(outcomes.iter().map(|rules| rules.first().copied()).collect());
            }
            self.places.push(RuleId::new(place));
            self.outcomes.push(outcomes);
        }
        Ok(number)
    }

    fn verdict(&mut self, clauses: &[Clause], oracle: &OracleDfa, column: usize) -> Verdict {
        let mut verdict = Verdict::None;
        for of_rule in clauses.chunk_by(|a, b| a.rule == b.rule).rev() {
            let otherwise = verdict;
            for &Clause { rule, asked, accepts } in of_rule.iter().rev() {
                let yes = if accepts { Verdict::Rule(rule) } else { otherwise };
                verdict = match oracle.dfa.row(asked)[column] {
                    DEAD => verdict,
                    asked if asked == oracle.yes || yes == verdict => yes,
                    asked => self.ask(Question { rule, asked, yes, no: verdict }),
                };
            }
        }
        verdict
    }

    fn ask(&mut self, question: Question) -> Verdict {
        let key =
            [question.asked.0, question.yes.number(self.rules), question.no.number(self.rules)];
        let number = self.question_keys.intern(&key);
        self.questions.extend((number == self.questions.len()).then_some(question));
        Verdict::Ask(QuestionId::new(number))
    }
}

/// Runs the oracle for all the clauses at once, on every text.
fn outcomes(clauses: &[Clause], oracle: &OracleDfa, work: &mut Work) -> Result<Vec<Vec<RuleId>>> {
    let (mut found, mut place, mut all) = (Interner::default(), 0, Vec::new());
    found.intern(&clauses.iter().map(|clause| clause.asked.0).collect::<Vec<_>>());
    while place < found.len() {
        work.spend(oracle.dfa.columns * (40 + 20 * clauses.len()))?;
        let states = found.get(place).iter().map(|&state| DfaState(state)).collect::<Vec<_>>();
        place += 1;
        if states.iter().any(|&state| state != DEAD && state != oracle.yes) {
            for column in 0..oracle.dfa.columns {
                found.intern(
                    &states
                        .iter()
                        .map(|&state| oracle.dfa.row(state)[column].0)
                        .collect::<Vec<_>>(),
                );
            }
            continue;
        }
        let held = clauses
            .iter()
            .zip(states)
            .filter(|live| live.1 != DEAD)
            .map(|live| live.0)
            .collect::<Vec<_>>();
        let deciding = held.chunk_by(|a, b| a.rule == b.rule).map(|of_rule| of_rule[0]);
        all.push(deciding.filter(|clause| clause.accepts).map(|clause| clause.rule).collect());
    }
    Ok(all)
}
