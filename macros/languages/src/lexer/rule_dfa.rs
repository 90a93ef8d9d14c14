//! The DFA in which a state knows every rule that accepts there, before each kind of symbol.

use super::rule::{RuleTree, nfa_in_text};
use super::ties::{Tie, ties};
use kleene_automata::alphabet::{Domain, Kind};
use kleene_automata::classes::Alphabet;
use kleene_automata::context::Context;
use kleene_automata::dfa::{
    Acceptance, Acceptances, Output, SparseDfa, Subsets, check_states, minimize_sparse, with_room,
};
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, RuleId};
use kleene_automata::intern::Interner;
use kleene_automata::lexer::ContextDfa;
use kleene_automata::nfa::Nfa;
use kleene_automata::tree::{Graph, Node};

pub(super) struct RuleDfa {
    alphabet: Alphabet,
    dfa: SparseDfa,
    acceptances: Acceptances,
    /// The kind that stands for the end of the text. Only assertions can tell it from other kinds.
    edge: Kind,
}

impl RuleDfa {
    /// For rules whose assertions see the whole text.
    pub(super) fn new(cx: &mut Context, rules: &[RuleTree]) -> Result<Self> {
        let (nfa, domain) = nfa_in_text(cx, rules)?;
        Self::over(cx, domain, &nfa, &rules.iter().map(|rule| rule.is_lazy).collect::<Vec<_>>())
    }

    fn over(cx: &mut Context, domain: Domain, nfa: &Nfa, is_lazy: &[bool]) -> Result<Self> {
        let alphabet = Alphabet::new(cx, domain, &[nfa])?;
        let mut subsets = Subsets::for_rules(nfa, &alphabet, is_lazy);
        let dfa = with_room(cx, |room, work| {
            subsets.determinize_sparse(&mut |progress| progress.within(room), work)
        })?;
        let edge = if nfa.looks.is_empty() { Kind::Other } else { Kind::Edge };
        Ok(Self { acceptances: subsets.acceptances(), alphabet, dfa, edge })
    }

    fn acceptances(&self, state: DfaState) -> Vec<Acceptance> {
        match self.dfa.outputs[state.index()] {
            Output::Accept(list) => self.acceptances.list(list).collect(),
            Output::None | Output::Idle => Vec::new(),
        }
    }

    /// The words that are a search's whole first match, when they are the whole text.
    pub(super) fn first_matches(cx: &mut Context, domain: Domain, nfa: &Nfa) -> Result<Graph> {
        let built = Self::over(cx, domain, nfa, &[true])?;
        let (mut graph, vertex) = (Graph::new(), |state: DfaState| Graph::vertex(state.index()));
        let labels: Vec<Node> = built
            .alphabet
            .classes
            .iter()
            .map(|class| Node::Set(cx.sets.intern(class.clone())))
            .collect();
        graph.connect(Graph::START, Node::Empty, vertex(built.dfa.starts[built.alphabet.len()]))?;
        for state in (0..built.dfa.len()).map(DfaState::new) {
            for live in built.dfa.moves_from(state) {
                graph.connect(
                    vertex(state),
                    labels[live.column as usize].clone(),
                    vertex(live.to),
                )?;
            }
            if built.acceptances(state).iter().any(|accepted| accepted.ahead == built.edge) {
                graph.connect(vertex(state), Node::Empty, Graph::END)?;
            }
        }
        Ok(graph)
    }

    /// The minimal DFA that knows only which rule wins.
    pub(super) fn minimal(mut self, cx: &mut Context) -> Result<ContextDfa> {
        let (mut distinct, mut verdicts) = (Interner::default(), Vec::new());
        for state in (0..self.dfa.len()).map(DfaState::new) {
            let accepted = self.acceptances(state);
            let verdict = Kind::ALL.map(|kind| {
                let kind = if self.alphabet.ahead.contains(&kind) { kind } else { self.edge };
                accepted
                    .iter()
                    .find(|acceptance| acceptance.ahead == kind)
                    .map(|acceptance| acceptance.rule)
            });
            if !accepted.is_empty() {
                let number =
                    distinct.intern(&verdict.map(|rule| rule.map_or(0, |winner| winner.0 + 1)));
                verdicts.extend((number == verdicts.len()).then_some(verdict));
                self.dfa.outputs[state.index()] = Output::Accept(RuleId::new(number));
            }
        }
        let minimal = minimize_sparse(&self.dfa);
        check_states(cx, minimal.len() - 1)?;
        cx.work.spend(minimal.len().saturating_mul(2 * self.alphabet.len()))?;
        Ok(ContextDfa { alphabet: self.alphabet, dfa: minimal.to_table(), verdicts })
    }

    pub(super) fn ties(&self, domain: Domain) -> Vec<Tie> {
        ties(&self.dfa, &self.alphabet, domain, &|state| {
            let rules = |alike: &[Acceptance]| {
                alike.iter().map(|acceptance| acceptance.rule).collect::<Vec<_>>()
            };
            self.acceptances(state).chunk_by(|a, b| a.ahead == b.ahead).map(rules).collect()
        })
    }
}
