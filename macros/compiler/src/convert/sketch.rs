//! Automata as a course draws them: named states, and ε-edges in plain sight.

use crate::alphabet::SymbolSet;
use crate::context::Context;
use crate::dfa::MinimalDfa;
use crate::error::Result;
use crate::expr::{Expr, Form, Machine};
use crate::id::NfaState;
use crate::language::tree;
use crate::limits::Limit;
use crate::nfa::{Nfa, State};
use crate::tree::Node;
use regex_syntax::hir::Look;
use std::collections::{BTreeMap, BTreeSet};

/// State 0 starts.
#[derive(Default)]
pub(super) struct Sketch {
    pub(super) states: Vec<SketchState>,
}

pub(super) struct SketchState {
    pub(super) name: String,
    pub(super) accepts: bool,
    pub(super) edges: Vec<(Label, usize)>,
}

pub(super) enum Label {
    Empty,
    Look(Look),
    Symbols(SymbolSet),
}

impl Sketch {
    /// Numbers the states that `start` reaches, as `describe` tells of each.
    fn explore<S: Ord + Clone>(
        start: S,
        max_length: usize,
        mut describe: impl FnMut(&S, usize) -> Result<(String, bool, Vec<(Label, S)>)>,
    ) -> Result<Self> {
        let (mut sketch, mut found, mut numbers) =
            (Self::default(), vec![start.clone()], BTreeMap::from([(start, 0)]));
        let mut length = 0;
        while let Some(state) = found.get(sketch.states.len()) {
            let (name, accepts, moves) = describe(state, sketch.states.len())?;
            // Whatever is drawn takes a line of several characters.
            length += name.len() + 8 * (1 + moves.len());
            if length > max_length {
                return Err(Limit::Length(max_length).into());
            }
            let mut number = |next: S| {
                *numbers.entry(next).or_insert_with_key(|next| {
                    found.push(next.clone());
                    found.len() - 1
                })
            };
            let edges = moves.into_iter().map(|(label, next)| (label, number(next))).collect();
            sketch.states.push(SketchState { name, accepts, edges });
        }
        Ok(sketch)
    }

    pub(super) fn of_dfa(cx: &Context, minimal: &MinimalDfa) -> Result<Self> {
        Self::explore(minimal.start(), cx.options.max_length, |&state, number| {
            let edges = minimal
                .edges(state)
                .into_iter()
                .map(|(symbols, next)| (Label::Symbols(symbols), next));
            Ok((number.to_string(), minimal.dfa.accepts(state), edges.collect()))
        })
    }

    pub(super) fn of_nfa(cx: &Context, nfa: &Nfa) -> Result<Self> {
        Self::explore(nfa.start, cx.options.max_length, |state: &NfaState, number| {
            let state = nfa.states[state.index()];
            let label = || match state {
                State::Step { set, .. } => Label::Symbols(cx.sets[set].clone()),
                State::Look { look, .. } => Label::Look(look),
                _ => Label::Empty,
            };
            Ok((
                number.to_string(),
                matches!(state, State::Accept(_)),
                state.successors().map(|next| (label(), next)).collect(),
            ))
        })
    }

    /// A written-out automaton under its own names, if each label is one symbol or ε.
    pub(super) fn as_written(cx: &mut Context, expr: &Expr) -> Result<Option<Self>> {
        let Form::Machine(Machine { depth: None, start, accept, transitions }) = &expr.form else {
            return Ok(None);
        };
        let mut leaving: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for transition in transitions {
            let symbols = match tree(cx, &transition.label)? {
                Node::Empty => None,
                Node::Set(set) => Some(set),
                _ => return Ok(None),
            };
            leaving
                .entry(&transition.from.text)
                .or_default()
                .push((symbols, transition.to.text.as_str()));
        }
        let sketch = Self::explore(start.text.as_str(), cx.options.max_length, |&name, _| {
            let edges = leaving.get(name).into_iter().flatten();
            let edges = edges.map(|&(set, to)| {
                (set.map_or(Label::Empty, |set| Label::Symbols(cx.sets[set].clone())), to)
            });
            Ok((name.to_owned(), accept.iter().any(|other| other.text == name), edges.collect()))
        });
        sketch.map(Some)
    }

    /// The subset construction by the book, with each state named for its whole ε-closure. The
    /// empty set appears only if a symbol that the automaton reads somewhere leads to it.
    pub(super) fn subsets(&self, cx: &mut Context) -> Result<Self> {
        let steps = |state: usize| {
            self.states[state].edges.iter().filter_map(|(label, to)| {
                if let Label::Symbols(set) = label { Some((set, *to)) } else { None }
            })
        };
        let alphabet = SymbolSet::union_of(
            (0..self.states.len()).flat_map(steps).map(|(set, _)| set).collect::<BTreeSet<_>>(),
        );
        Self::explore(self.closure(vec![0]), cx.options.max_length, |members, _| {
            let mut parts = vec![(alphabet.clone(), Vec::new())];
            for (set, to) in members.iter().flat_map(|&member| steps(member)) {
                cx.work.spend(
                    parts
                        .iter()
                        .map(|part| 50 + 20 * (part.0.ranges().len() + set.ranges().len()))
                        .sum(),
                )?;
                let halves = |(symbols, targets): (SymbolSet, Vec<usize>)| {
                    [
                        (symbols.intersection(set), [&targets[..], &[to]].concat()),
                        (symbols.difference(set), targets),
                    ]
                };
                parts =
                    parts.into_iter().flat_map(halves).filter(|part| !part.0.is_empty()).collect();
            }
            let names: Vec<&str> =
                members.iter().map(|&member| self.states[member].name.as_str()).collect();
            let name = if names.is_empty() {
                "∅".to_owned()
            } else {
                format!("{{{}}}", names.join(","))
            };
            let edges = parts
                .into_iter()
                .filter(|part| !part.0.is_empty())
                .map(|(symbols, targets)| (Label::Symbols(symbols), self.closure(targets)));
            Ok((name, members.iter().any(|&member| self.states[member].accepts), edges.collect()))
        })
    }

    fn closure(&self, mut pending: Vec<usize>) -> BTreeSet<usize> {
        let mut members = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if members.insert(state) {
                pending.extend(
                    self.states[state]
                        .edges
                        .iter()
                        .filter(|edge| matches!(edge.0, Label::Empty))
                        .map(|edge| edge.1),
                );
            }
        }
        members
    }
}
