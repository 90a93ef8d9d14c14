//! Automata as a course draws them: named states, and ε-edges in plain sight.

use crate::language::{expect_regular, tree};
use kleene_automata::alphabet::SymbolSet;
use kleene_automata::context::Context;
use kleene_automata::dfa::MinimalDfa;
use kleene_automata::error::Result;
use kleene_automata::expr::{Expr, Form, Machine};
use kleene_automata::id::DfaState;
use kleene_automata::intern::Interner;
use kleene_automata::limits::Limit;
use kleene_automata::machine::automaton;
use kleene_automata::nfa::{Nfa, State};
use kleene_automata::sort::sort_by;
use kleene_automata::tree::Node;
use regex_syntax::hir::Look;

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

/// A state's name, whether it accepts, and its moves.
type Description = (String, bool, Vec<(Label, Vec<u32>)>);

impl Sketch {
    /// Numbers the states that `start` reaches, as `describe` tells of each. A state is a list of
    /// ids.
    fn explore(
        start: &[u32],
        max_length: usize,
        describe: &mut dyn FnMut(&[u32], usize) -> Result<Description>,
    ) -> Result<Self> {
        let (mut sketch, mut found, mut length) = (Self::default(), Interner::default(), 0);
        found.intern(start);
        while sketch.states.len() < found.len() {
            let (name, accepts, moves) =
                describe(found.get(sketch.states.len()), sketch.states.len())?;
            // Whatever is drawn takes a line of several characters.
            length += name.len() + 8 * (1 + moves.len());
            if length > max_length {
                return Err(Limit::Length(max_length).into());
            }
            let edges = moves
                .into_iter()
                .map(|(label, next)| (label, found.intern(&next)))
                .collect::<Vec<_>>();
            sketch.states.push(SketchState { name, accepts, edges });
        }
        Ok(sketch)
    }

    pub(super) fn of_dfa(cx: &Context, minimal: &MinimalDfa) -> Result<Self> {
        Self::explore(&[minimal.start().0], cx.options.max_length, &mut |state, number| {
            let state = DfaState(state[0]);
            let edges = minimal
                .edges(state)
                .into_iter()
                .map(|(symbols, next)| (Label::Symbols(symbols), vec![next.0]));
            Ok((number.to_string(), minimal.dfa.accepts(state), edges.collect()))
        })
    }

    pub(super) fn of_nfa(cx: &Context, nfa: &Nfa) -> Result<Self> {
        Self::explore(&[nfa.start.0], cx.options.max_length, &mut |state, number| {
            let state = nfa.states[state[0] as usize];
            let label = || match state {
                State::Step { set, .. } => Label::Symbols(cx.sets[set].clone()),
                State::Look { look, .. } => Label::Look(look),
                _ => Label::Empty,
            };
            Ok((
                number.to_string(),
                matches!(state, State::Accept(_)),
                state.successors().map(|next| (label(), vec![next.0])).collect(),
            ))
        })
    }

    /// A written-out automaton under its own names, if each label is one symbol or ε.
    pub(super) fn as_written(cx: &mut Context, expr: &Expr) -> Result<Option<Self>> {
        let Form::Machine(machine @ Machine { depth: None, start, accept, transitions }) =
            &expr.form
        else {
            return Ok(None);
        };
        expect_regular(expr)?;
        let (names, _) = automaton::check(machine)?;
        let number = |name| names.number(name).unwrap_or_default();
        let mut leaving = vec![Vec::new(); names.len()];
        for transition in transitions {
            let symbols = match tree(cx, &transition.label)? {
                Node::Empty => None,
                Node::Set(set) => Some(set),
                _ => return Ok(None),
            };
            leaving[number(&transition.from) as usize].push((symbols, number(&transition.to)));
        }
        let sketch = Self::explore(&[number(start)], cx.options.max_length, &mut |state, _| {
            let label = |set: Option<_>| {
                set.map_or(Label::Empty, |set| Label::Symbols(cx.sets[set].clone()))
            };
            let edges = leaving[state[0] as usize].iter().map(|&(set, to)| (label(set), vec![to]));
            Ok((
                names.text(state[0]).to_owned(),
                accept.iter().any(|name| number(name) == state[0]),
                edges.collect(),
            ))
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
        let alphabet =
            SymbolSet::union_of((0..self.states.len()).flat_map(steps).map(|(set, _)| set));
        Self::explore(&self.closure(vec![0]), cx.options.max_length, &mut |members, _| {
            let members: Vec<usize> = members.iter().map(|&member| member as usize).collect();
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

    fn closure(&self, mut pending: Vec<usize>) -> Vec<u32> {
        let (mut members, mut is_member) = (Vec::new(), vec![false; self.states.len()]);
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_member[state], true) {
                members.push(state as u32);
                pending.extend(
                    self.states[state]
                        .edges
                        .iter()
                        .filter(|edge| matches!(edge.0, Label::Empty))
                        .map(|edge| edge.1),
                );
            }
        }
        sort_by(&mut members, |&member| member.into());
        members
    }
}
