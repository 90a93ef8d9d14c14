//! The DFA of rules with look-around, in which a rule may accept on a condition.
//!
//! A lazy rule that does so cannot yet cut off its threads of lower priority. It puts a *guard* before
//! them: the state of the oracle, which moves along with them, and ends them if it comes to a yes.

use super::rule::{RuleTree, nfa_in_text};
use super::ties::{Tie, ties};
use super::verdicts::{Clause, Verdicts};
use kleene_automata::alphabet::{Domain, Kind};
use kleene_automata::around::{OracleDfa, Origins, Unfolded, Unfolder};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::{
    DEAD, Move, Output, SparseDfa, check_states, minimize_sparse, with_room,
};
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, NfaState, RuleId};
use kleene_automata::intern::Interner;
use kleene_automata::lexer::AroundLexerDfa;
use kleene_automata::limits::Limit;
use kleene_automata::nfa::{Closure, Priority, State, Step};
use kleene_automata::sort::{pair, sort_by};
use kleene_automata::work::Work;

/// It knows every rule that may accept in a state.
pub(super) struct ConditionalDfa {
    alphabet: Alphabet,
    unfolded: Unfolded,
    oracle: OracleDfa,
    /// Its outputs are the numbers of lists of clauses.
    dfa: SparseDfa,
    verdicts: Verdicts,
}

impl ConditionalDfa {
    pub(super) fn new(cx: &mut Context, rules: &[RuleTree]) -> Result<Self> {
        let (nfa, domain) = nfa_in_text(cx, rules)?;
        let mut unfolder = Unfolder::new(Alphabet::new(cx, domain, &[&nfa])?);
        let unfolded = unfolder.unfold(cx, &nfa, Origins::Anywhere)?;
        let (oracle, alphabet) = (unfolder.oracle(cx, &unfolded)?, unfolder.alphabet);
        // Thompson's construction puts each rule's states together, the accepting one first.
        let mut owners = Vec::<RuleId>::new();
        for state in &nfa.states {
            owners.push(if let State::Accept(rule) = *state {
                rule
            } else {
                owners[owners.len() - 1]
            });
        }
        let mut subsets = GuardedSubsets {
            rules,
            alphabet: &alphabet,
            unfolded: &unfolded,
            oracle: &oracle,
            owners: unfolded.sources.iter().map(|source| owners[source.index()]).collect(),
            closure: Closure::new(&unfolded.nfa, Priority::Ignored),
            keys: Interner::default(),
        };
        let mut verdicts = Verdicts::new(rules.len());
        let dfa = with_room(cx, |room, work| subsets.determinize(&mut verdicts, room, work))?;
        Ok(Self { alphabet, unfolded, oracle, dfa, verdicts })
    }

    pub(super) fn minimal(mut self, cx: &mut Context) -> Result<AroundLexerDfa> {
        let Verdicts { places, rows, winners, questions, .. } = self.verdicts;
        for output in &mut self.dfa.outputs {
            if let Output::Accept(list) = output {
                *list = places[list.index()];
            }
        }
        let minimal = minimize_sparse(&self.dfa);
        check_states(cx, minimal.len() - 1)?;
        cx.work.spend((minimal.len() + rows.len()).saturating_mul(2 * self.alphabet.len()))?;
        Ok(AroundLexerDfa {
            alphabet: self.alphabet,
            dfa: minimal.to_table(),
            contexts: self.unfolded.contexts,
            oracle: self.oracle,
            verdicts: rows,
            winners,
            questions,
        })
    }

    pub(super) fn ties(&self, domain: Domain) -> Vec<Tie> {
        ties(&self.dfa, &self.alphabet, domain, &|state| match self.dfa.outputs[state.index()] {
            Output::Accept(list) => self.verdicts.outcomes[list.index()].clone(),
            Output::None | Output::Idle => Vec::new(),
        })
    }
}

/// A key is a list of pairs: a thread or a guard, and its rule. This bit marks a guard.
const GUARD: u32 = 1 << 31;

/// What a rule does at a position.
#[derive(Clone, Copy)]
enum Action {
    Step(Step),
    Accept(DfaState),
    Guard(DfaState),
}

struct GuardedSubsets<'a> {
    rules: &'a [RuleTree],
    alphabet: &'a Alphabet,
    unfolded: &'a Unfolded,
    oracle: &'a OracleDfa,
    /// The rule of each of the unfolded NFA's states.
    owners: Vec<RuleId>,
    closure: Closure<'a>,
    keys: Interner,
}

impl GuardedSubsets<'_> {
    fn determinize(
        &mut self,
        verdicts: &mut Verdicts,
        room: usize,
        work: &mut Work,
    ) -> Result<SparseDfa> {
        self.keys.intern(&[]);
        let start = |context| match self.unfolded.entry(context) {
            Some(entry) => DfaState::new(self.keys.intern(&[entry.0, 0])),
            None => DEAD,
        };
        let starts = self.unfolded.contexts.states().map(start).collect::<Vec<_>>();
        let mut dfa = SparseDfa::new(self.alphabet.len() + 1, starts);
        while dfa.len() < self.keys.len() {
            if self.keys.len() > room {
                return Err(Limit::DfaStates(room).into());
            }
            let actions = self.actions(dfa.len());
            work.spend(4 * self.closure.visits + 60 * (actions.len() + self.alphabet.len()))?;
            let output = match &clauses(&actions)[..] {
                [] => Output::None,
                clauses => Output::Accept(RuleId::new(verdicts.add(clauses, self.oracle, work)?)),
            };
            dfa.push(output, &self.moves(&actions, work)?);
        }
        Ok(dfa)
    }

    /// They are in the order of their rules. Those of a lazy rule are in order of priority.
    fn actions(&mut self, state: usize) -> Vec<(RuleId, Action)> {
        let (closure, mut actions) = (&mut self.closure, Vec::new());
        closure.begin(Kind::Other, Kind::Other);
        for &[member, rule] in self.keys.get(state).as_chunks().0 {
            if member & GUARD != 0 {
                actions.push((RuleId(rule), Action::Guard(DfaState(member & !GUARD))));
                continue;
            }
            let (mut steps, accepts) = (closure.steps.len(), closure.accepts.len());
            closure.add(NfaState(member));
            let step = |&step: &Step| (self.owners[step.next.index()], Action::Step(step));
            for &(conclusion, before) in &closure.accepts[accepts..] {
                actions.extend(
                    closure.steps[std::mem::replace(&mut steps, before)..before].iter().map(step),
                );
                let rule = self.unfolded.conclusions[conclusion.index()].rule;
                actions.push((rule, Action::Accept(self.oracle.question(conclusion))));
            }
            actions.extend(closure.steps[steps..].iter().map(step));
        }
        sort_by(&mut actions, |&(rule, action)| {
            let order = match action {
                Action::Step(step) if !self.rules[rule.index()].is_lazy => step.next.0,
                _ => 0,
            };
            pair(rule.0, order)
        });
        actions
    }

    fn moves(&mut self, actions: &[(RuleId, Action)], work: &mut Work) -> Result<Vec<Move>> {
        let mut targets = vec![Vec::new(); self.alphabet.len()];
        for &(rule, action) in actions {
            match action {
                Action::Step(step) => {
                    work.spend(30 * self.alphabet.members(step.set).len())?;
                    for class in self.alphabet.members(step.set) {
                        targets[class.index()].push([step.next.0, rule.0]);
                    }
                }
                Action::Accept(asked) | Action::Guard(asked)
                    if self.rules[rule.index()].is_lazy =>
                {
                    work.spend(30 * targets.len())?;
                    for (target, &next) in targets.iter_mut().zip(self.oracle.dfa.row(asked)) {
                        target.extend((next != DEAD).then_some([GUARD | next.0, rule.0]));
                    }
                }
                Action::Accept(_) | Action::Guard(_) => {}
            }
        }
        let mut moves = Vec::new();
        for (column, target) in (0..).zip(&targets) {
            let to = DfaState::new(self.keys.intern(self.needed(target, work)?.as_flattened()));
            moves.extend((to != DEAD).then_some(Move { column, to }));
        }
        Ok(moves)
    }

    /// Leaves out repeats, what a guard has ended, and the guards that have nothing after them.
    fn needed(&self, members: &[[u32; 2]], work: &mut Work) -> Result<Vec<[u32; 2]>> {
        let mut kept = Vec::new();
        for of_rule in members.chunk_by(|a, b| a[1] == b[1]) {
            let first = kept.len();
            work.spend(of_rule.len() * of_rule.len())?;
            for member in of_rule.iter().take_while(|member| member[0] != GUARD | self.oracle.yes.0)
            {
                if !kept[first..].contains(member) {
                    kept.push(*member);
                }
            }
            while kept.pop_if(|last| last[0] & GUARD != 0).is_some() {}
        }
        Ok(kept)
    }
}

/// A guard counts only if its rule may accept after it.
fn clauses(actions: &[(RuleId, Action)]) -> Vec<Clause> {
    let mut clauses = Vec::<Clause>::new();
    for &(rule, action) in actions.iter().rev() {
        match action {
            Action::Accept(asked) if asked != DEAD => {
                clauses.push(Clause { rule, asked, accepts: true })
            }
            Action::Guard(asked) if clauses.last().is_some_and(|clause| clause.rule == rule) => {
                clauses.push(Clause { rule, asked, accepts: false });
            }
            _ => {}
        }
    }
    clauses.reverse();
    clauses
}
