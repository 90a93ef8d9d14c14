//! A minimal DFA as a labelled graph: one edge for all the moves between two states.
//!
//! `\w{0,9}` has nine edges with one label, of hundreds of ranges. So a label is known by its
//! columns, and its symbols are gathered once.

use super::Output;
use super::minimal::MinimalDfa;
use crate::alphabet::SymbolSet;
use crate::context::Context;
use crate::error::Result;
use crate::id::{DfaState, RuleId};
use crate::intern::Memo;
use crate::sort::sort_by;
use crate::tree::{Graph, Node};

impl MinimalDfa {
    /// The live states that `state` moves to, in order, each with the symbols that lead there.
    pub fn edges(&self, state: DfaState) -> Vec<(SymbolSet, DfaState)> {
        let edges = self.columns_by_target(state).into_iter();
        edges.map(|(columns, next)| (self.symbols(&columns), next)).collect()
    }

    /// The [`edges`](Self::edges) of `state`, each with what `label` makes of its symbols. `label` is called
    /// only for symbols that are not `known`.
    pub fn labelled_edges<T: Clone>(
        &self,
        state: DfaState,
        known: &mut Memo<T>,
        label: &mut dyn FnMut(SymbolSet) -> Result<T>,
    ) -> Result<Vec<(T, DfaState)>> {
        let mut edges = Vec::new();
        for (columns, next) in self.columns_by_target(state) {
            let label = match known.get(&columns) {
                Some(label) => label,
                None => known.insert(&columns, label(self.symbols(&columns))?),
            };
            edges.push((label.clone(), next));
        }
        Ok(edges)
    }

    /// The words that `rule` wins, with each edge's symbols replaced by what `label` makes of them.
    pub fn graph(
        &self,
        cx: &mut Context,
        rule: RuleId,
        mut label: impl FnMut(&mut Context, SymbolSet) -> Result<Node>,
    ) -> Result<Graph> {
        let vertex = |state: DfaState| Graph::vertex(state.index());
        let (mut graph, mut known) = (Graph::new(), Memo::default());
        graph.connect(Graph::START, Node::Empty, vertex(self.start()))?;
        for state in self.dfa.states() {
            let edges = self.labelled_edges(state, &mut known, &mut |symbols| {
                cx.work.spend(20 * symbols.ranges().len())?;
                label(cx, symbols)
            })?;
            cx.work.spend(100 * edges.len())?;
            for (label, next) in edges {
                graph.connect(vertex(state), label, vertex(next))?;
            }
            if self.dfa.outputs[state.index()] == Output::Accept(rule) {
                graph.connect(vertex(state), Node::Empty, Graph::END)?;
            }
        }
        Ok(graph)
    }

    fn columns_by_target(&self, state: DfaState) -> Vec<(Vec<u32>, DfaState)> {
        let mut moves = self.sparse.moves_from(state).to_vec();
        sort_by(&mut moves, |live| live.to.0 as u64);
        let mut edges: Vec<(Vec<u32>, DfaState)> = Vec::new();
        for live in moves {
            match edges.last_mut() {
                Some((columns, next)) if next.0 == live.to.0 => columns.push(live.column),
                _ => edges.push((vec![live.column], live.to)),
            }
        }
        edges
    }

    fn symbols(&self, columns: &[u32]) -> SymbolSet {
        match *columns {
            [only] => self.classes[only as usize].clone(),
            _ => SymbolSet::union_of(columns.iter().map(|&column| &self.classes[column as usize])),
        }
    }
}
