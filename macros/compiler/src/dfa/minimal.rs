//! A language's canonical form: fewest states, and fewest classes.

use super::{DEAD, Dfa, Goal, Output, Subsets, minimize};
use crate::alphabet::{Symbol, SymbolSet};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::id::{DfaState, RuleId};
use crate::intern::Interner;
use crate::limits::{DEFAULT_MAX_STATES, Limit};
use crate::nfa::Nfa;
use crate::sort::sort_by;
use crate::tree::{Graph, Node};
use crate::work::Work;

pub(crate) struct MinimalDfa {
    pub(crate) dfa: Dfa,
    /// The symbols of each column, in the order of their lowest members.
    pub(crate) classes: Vec<SymbolSet>,
}

impl MinimalDfa {
    /// The minimal DFA of an NFA without assertions, within the option `max_states`.
    pub(crate) fn new(cx: &mut Context, nfa: &Nfa) -> Result<Self> {
        let limit = cx.options.max_states.unwrap_or(DEFAULT_MAX_STATES);
        let too_many = || Error::from(Limit::DfaStates(limit));
        let alphabet = Alphabet::new(cx, cx.domain(), &[nfa])?;
        // The limit is on the result, so leave the subset construction some room above it.
        let room = limit.max(DEFAULT_MAX_STATES).saturating_add(DEFAULT_MAX_STATES / 4);
        match Self::within(nfa, &alphabet, room, &mut cx.work) {
            Ok(minimal) if minimal.state_count() > limit => Err(too_many()),
            Err(Error { limit: Some(Limit::DfaStates(_)), .. }) => Err(too_many()),
            result => result,
        }
    }

    /// The minimal DFA, if the subset construction stays within `max_states`.
    pub(crate) fn within(
        nfa: &Nfa,
        alphabet: &Alphabet,
        max_states: usize,
        work: &mut Work,
    ) -> Result<Self> {
        let subsets =
            Subsets::new(nfa, alphabet, Goal::Membership).determinize(max_states, work)?;
        Ok(Self::merge_columns(minimize(&subsets), &alphabet.classes))
    }

    fn merge_columns(mut dfa: Dfa, classes: &[SymbolSet]) -> Self {
        let (next, width) = (dfa.next.as_slice(), dfa.columns);
        let (mut distinct, mut column) = (Interner::default(), vec![0; dfa.len()]);
        let mut alike: Vec<Vec<usize>> = Vec::new();
        for class in 0..width {
            let (column, mut state) = (column.as_mut_slice(), 0);
            while state < column.len() {
                column[state] = next[state * width + class].0;
                state += 1;
            }
            let number = distinct.intern(column);
            alike.resize(distinct.len(), Vec::new());
            alike[number].push(class);
        }
        if alike.len() < width {
            dfa.next = next
                .chunks(width)
                .flat_map(|row| alike.iter().map(|classes| row[classes[0]]))
                .collect();
            dfa.columns = alike.len();
        }
        let merged = alike
            .iter()
            .map(|alike| SymbolSet::union_of(alike.iter().map(|&class| &classes[class])));
        Self { dfa, classes: merged.collect() }
    }

    pub(crate) fn start(&self) -> DfaState {
        self.dfa.starts[0]
    }

    /// The number of states, the dead one not counted.
    pub(crate) fn state_count(&self) -> usize {
        self.dfa.len() - 1
    }

    /// Where `word` leads from `state`.
    pub(crate) fn run(&self, state: DfaState, word: &[Symbol]) -> DfaState {
        word.iter().fold(state, |state, &symbol| {
            let class = self.classes.iter().position(|class| class.contains(symbol));
            class.map_or(DEAD, |class| self.dfa.row(state)[class])
        })
    }

    /// The live states that `state` moves to, in order, each with the symbols that lead there.
    pub(crate) fn edges(&self, state: DfaState) -> Vec<(SymbolSet, DfaState)> {
        let mut live: Vec<_> = self
            .classes
            .iter()
            .zip(self.dfa.row(state))
            .filter(|(_, next)| **next != DEAD)
            .collect();
        sort_by(&mut live, |(_, next)| next.0.into());
        live.chunk_by(|a, b| a.1 == b.1)
            .map(|edges| (SymbolSet::union_of(edges.iter().map(|edge| edge.0)), *edges[0].1))
            .collect()
    }

    /// The words that `rule` wins, with each edge's symbols replaced by what `label` makes of them.
    pub(crate) fn graph(
        &self,
        cx: &mut Context,
        rule: RuleId,
        mut label: impl FnMut(&mut Context, SymbolSet) -> Result<Node>,
    ) -> Result<Graph> {
        let vertex = |state: DfaState| Graph::vertex(state.index());
        let mut graph = Graph::new();
        graph.connect(Graph::START, Node::Empty, vertex(self.start()))?;
        for state in self.dfa.states() {
            for (symbols, next) in self.edges(state) {
                cx.work.spend(100 + 20 * symbols.ranges().len())?;
                graph.connect(vertex(state), label(cx, symbols)?, vertex(next))?;
            }
            if self.dfa.outputs[state.index()] == Output::Accept(rule) {
                graph.connect(vertex(state), Node::Empty, Graph::END)?;
            }
        }
        Ok(graph)
    }
}
