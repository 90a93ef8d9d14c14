//! The DFA in which a state knows every rule that accepts there, before each kind of symbol.

use super::rule::RuleTree;
use kleene_automata::alphabet::{Domain, Kind, Symbol, readable};
use kleene_automata::classes::Alphabet;
use kleene_automata::collect::{CollectVec, PushAll};
use kleene_automata::context::Context;
use kleene_automata::dfa::{
    Acceptance, Acceptances, ContextDfa, DEAD, Output, SparseDfa, Subsets, check_states,
    minimize_sparse, with_room,
};
use kleene_automata::error::Result;
use kleene_automata::id::{DfaState, RuleId};
use kleene_automata::intern::Interner;
use kleene_automata::nfa::thompson::{self, Direction};
use kleene_automata::nfa::{Nfa, State, annotation};
use kleene_automata::sort::sort_by;
use kleene_automata::tree::{Graph, Node};

pub(super) struct RuleDfa {
    alphabet: Alphabet,
    dfa: SparseDfa,
    acceptances: Acceptances,
    /// That of the end of the text, which only assertions can tell from others.
    edge: Kind,
}

/// The rules that accept one word, in order, before one kind of symbol.
pub(super) struct Tie {
    pub(super) rules: Vec<RuleId>,
    pub(super) word: Vec<Symbol>,
}

impl RuleDfa {
    /// For rules whose assertions see the whole text.
    pub(super) fn new(cx: &mut Context, rules: &[RuleTree]) -> Result<Self> {
        let nodes: Vec<Node> = rules.iter().map(|rule| rule.node.clone()).collect_vec();
        let mut nfa = thompson::build_rules(&nodes, Direction::Forward, &mut cx.work)?;
        let reads_ascii =
            |state: &State| !matches!(*state, State::Step { set, .. } if !cx.sets[set].is_ascii());
        let domain = match (cx.domain(), nfa.looks.contains_word_unicode()) {
            (Domain::Bytes, true) => Domain::AnnotatedBytes,
            (Domain::Bytes, false) => Domain::Bytes,
            (_, false) if nfa.states.iter().all(reads_ascii) => Domain::Bytes,
            _ if cx.options.bytes => Domain::LossyChars,
            _ => Domain::Chars,
        };
        if domain == Domain::AnnotatedBytes {
            annotation::widen(cx, &mut nfa);
        }
        Self::over(cx, domain, &nfa, &rules.iter().map(|rule| rule.is_lazy).collect_vec())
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
            Output::Accept(list) => self.acceptances.list(list).collect_vec(),
            Output::None | Output::Idle => Vec::new(),
        }
    }

    /// The words that are a search's whole first match, when they are the whole text.
    pub(super) fn first_matches(cx: &mut Context, domain: Domain, nfa: &Nfa) -> Result<Graph> {
        let own = Self::over(cx, domain, nfa, &[true])?;
        let (mut graph, vertex) = (Graph::new(), |state: DfaState| Graph::vertex(state.index()));
        let labels: Vec<Node> = own
            .alphabet
            .classes
            .iter()
            .map(|class| Node::Set(cx.sets.intern(class.clone())))
            .collect_vec();
        graph.connect(Graph::START, Node::Empty, vertex(own.dfa.starts[own.alphabet.len()]))?;
        for state in (0..own.dfa.len()).map(DfaState::new) {
            for live in own.dfa.moves_from(state) {
                graph.connect(
                    vertex(state),
                    labels[live.column as usize].clone(),
                    vertex(live.to),
                )?;
            }
            if own.acceptances(state).iter().any(|accepted| accepted.ahead == own.edge) {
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
                accepted.iter().find(|own| own.ahead == kind).map(|own| own.rule)
            });
            if !accepted.is_empty() {
                let number = distinct.intern(&verdict.map(|rule| rule.map_or(0, |own| own.0 + 1)));
                verdicts.push_all((number == verdicts.len()).then_some(verdict));
                self.dfa.outputs[state.index()] = Output::Accept(RuleId::new(number));
            }
        }
        let minimal = minimize_sparse(&self.dfa);
        check_states(cx, minimal.len() - 1)?;
        cx.work.spend(minimal.len().saturating_mul(2 * self.alphabet.len()))?;
        Ok(ContextDfa { alphabet: self.alphabet, dfa: minimal.to_table(), verdicts })
    }

    /// Each distinct tie, with a shortest and most readable word. Those come first, too.
    pub(super) fn ties(&self, domain: Domain) -> Vec<Tie> {
        let picks =
            self.alphabet.classes.iter().map(|class| readable::pick(class, domain)).collect_vec();
        // The states in the order in which they are found, each with the one before and a symbol.
        let mut found: Vec<(DfaState, Option<(usize, Symbol)>)> = Vec::new();
        let mut is_found = vec![false; self.dfa.len()];
        let mut add = |found: &mut Vec<_>, state: DfaState, from| {
            if state != DEAD && !std::mem::replace(&mut is_found[state.index()], true) {
                found.push((state, from));
            }
        };
        for &start in self.dfa.starts.iter().rev() {
            add(&mut found, start, None);
        }
        let (mut ties, mut distinct, mut place) = (Vec::new(), Interner::default(), 0);
        while let Some(&(state, from)) = found.get(place) {
            for alike in self.acceptances(state).chunk_by(|a, b| a.ahead == b.ahead) {
                let rules: Vec<u32> = alike.iter().map(|own| own.rule.0).collect_vec();
                if distinct.intern(&rules) == ties.len() {
                    let steps = std::iter::successors(from, |&(before, _)| found[before].1);
                    let mut word: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect_vec();
                    word.reverse();
                    ties.push(Tie { rules: rules.into_iter().map(RuleId).collect_vec(), word });
                }
            }
            let mut moves = self.dfa.moves_from(state).to_vec();
            sort_by(&mut moves, |live| readable::order(picks[live.column as usize]));
            for live in moves {
                add(&mut found, live.to, Some((place, picks[live.column as usize].1)));
            }
            place += 1;
        }
        ties
    }
}
