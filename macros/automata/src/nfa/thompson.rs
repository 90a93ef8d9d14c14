//! Thompson's construction: a few states for each operator.
//!
//! It works backwards. Each node is given the state that follows it and returns its own first
//! state, so nothing needs patching but the fork that closes a loop. `ab*` before state 0 becomes
//! `3: a → 1`, `1: fork 2, 0`, `2: b → 1`.
//!
//! The shapes of the repeats decide which match wins when an iteration can be empty, so they are
//! the shapes whose answers `regex` gives. A pattern with look-around or an atomic group takes PCRE2's
//! answers instead: an empty pass through a loop counts, and is the last.

use super::{AroundNfa, Mark, Nfa, State};
use crate::error::Result;
use crate::id::{AroundId, NfaState, RuleId, Slot};
use crate::limits::{Limit, MAX_NFA_STATES};
use crate::tree::{Around, Graph, Node, Repeat};
use crate::work::Work;
use regex_syntax::hir::LookSet;
use std::rc::Rc;

/// The order in which an automaton reads the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The NFA of one expression.
pub fn build(node: &Node, work: &mut Work) -> Result<Nfa> {
    build_rules(std::slice::from_ref(node), Direction::Forward, work)
}

/// The NFA of a union whose accepting states say which rule matched.
pub fn build_rules(rules: &[Node], direction: Direction, work: &mut Work) -> Result<Nfa> {
    Ok(build_each(rules, direction, false, work)?.0)
}

/// The NFA of some parts of a pattern that has look-around, and the first state of each.
pub fn build_parts(parts: &[Node], work: &mut Work) -> Result<(Nfa, Vec<NfaState>)> {
    build_each(parts, Direction::Forward, true, work)
}

fn build_each(
    rules: &[Node],
    direction: Direction,
    marks_passes: bool,
    work: &mut Work,
) -> Result<(Nfa, Vec<NfaState>)> {
    let mut builder = NfaBuilder {
        states: Vec::new(),
        looks: LookSet::empty(),
        arounds: Vec::new(),
        originals: Vec::new(),
        rule: RuleTraits::default(),
        direction,
        work,
    };
    let mut entries = Vec::new();
    for (rule, node) in rules.iter().enumerate() {
        builder.rule = RuleTraits { marks_passes, ..RuleTraits::default() };
        entries.push(builder.rule(node, RuleId::new(rule))?);
    }
    let start = builder.any_of(&entries)?;
    let NfaBuilder { states, looks, arounds, originals, .. } = builder;
    Ok((Nfa { states, start, looks, arounds, originals }, entries))
}

struct NfaBuilder<'a> {
    states: Vec<State>,
    looks: LookSet,
    arounds: Vec<AroundNfa>,
    originals: Vec<NfaState>,
    rule: RuleTraits,
    direction: Direction,
    work: &'a mut Work,
}

/// What is known of the rule that is being built.
#[derive(Default)]
struct RuleTraits {
    has_around: bool,
    has_nullable_loop: bool,
    marks_passes: bool,
}

impl NfaBuilder<'_> {
    fn rule(&mut self, node: &Node, rule: RuleId) -> Result<NfaState> {
        let accept = self.add(State::Accept(rule))?;
        let entry = self.node(node, accept)?;
        if self.rule.marks_passes || !(self.rule.has_around && self.rule.has_nullable_loop) {
            return Ok(entry);
        }
        self.states.truncate(accept.index() + 1);
        self.originals.truncate(accept.index() + 1);
        self.rule.marks_passes = true;
        self.node(node, accept)
    }

    fn add(&mut self, state: State) -> Result<NfaState> {
        let id = self.states.len();
        if id >= MAX_NFA_STATES {
            return Err(Limit::NfaStates.into());
        }
        self.states.push(state);
        Ok(NfaState::new(id))
    }

    fn node(&mut self, node: &Node, next: NfaState) -> Result<NfaState> {
        self.work.spend(8)?;
        match node {
            Node::Empty => Ok(next),
            &Node::Set(set) => self.add(State::Step { set, next }),
            &Node::Look(look) => {
                self.looks.set_insert(look);
                self.add(State::Look { look, next })
            }
            Node::Around(around) | Node::Atomic(around) => self.around(around, next),
            Node::Concat(parts) => self.concat(parts, next),
            Node::Union(alternatives) => self.union(alternatives, next),
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Group(number, inner) => self.group(*number, inner, next),
            Node::Graph(graph) => self.graph(graph, next),
        }
    }

    fn around(&mut self, tree: &Rc<Around>, next: NfaState) -> Result<NfaState> {
        self.work.spend(self.arounds.len())?;
        let known = self.arounds.iter().position(|around| Rc::ptr_eq(&around.tree, tree));
        let around = AroundId::new(known.unwrap_or(self.arounds.len()));
        if known.is_none() {
            let (body, _) = build_parts(std::slice::from_ref(&tree.body), self.work)?;
            // Each body has the limit on states to itself, so only the work bounds their sum.
            self.work.spend(40 * body.states.len())?;
            self.looks.set_union(body.looks);
            self.arounds.push(AroundNfa { tree: tree.clone(), body });
        }
        self.rule.has_around = true;
        self.add(State::Mark { mark: Mark::Around(around), next })
    }

    fn concat(&mut self, parts: &[Node], mut next: NfaState) -> Result<NfaState> {
        for at in 0..parts.len() {
            let last_unbuilt =
                if self.direction == Direction::Forward { parts.len() - 1 - at } else { at };
            next = self.node(&parts[last_unbuilt], next)?;
        }
        Ok(next)
    }

    fn union(&mut self, alternatives: &[Node], next: NfaState) -> Result<NfaState> {
        let mut entries = Vec::new();
        for alternative in alternatives {
            entries.push(self.node(alternative, next)?);
        }
        self.any_of(&entries)
    }

    fn any_of(&mut self, entries: &[NfaState]) -> Result<NfaState> {
        let Some((&last, others)) = entries.split_last() else { return self.add(State::Fail) };
        others.iter().try_rfold(last, |rest, &entry| self.add(State::Fork(entry, rest)))
    }

    fn repeat(&mut self, repeat: &Repeat, next: NfaState) -> Result<NfaState> {
        let Repeat { ref inner, min, max, greedy, nullable } = *repeat;
        let fork = |again| if greedy { State::Fork(again, next) } else { State::Fork(next, again) };
        let (mut entry, mut required) = (next, min);
        if let Some(max) = max {
            // Every optional copy exits straight to `next`: `x{0,2}` is `(?:xx?)?`, not `x?x?`.
            let first = self.states.len();
            for _ in min..max {
                let copy = self.node(inner, entry)?;
                entry = self.add(fork(copy))?;
            }
            if max - min > 1 {
                self.note_copies(first, (max - min) as usize);
            }
        } else {
            let again = self.add(State::Fail)?;
            self.rule.has_nullable_loop |= nullable;
            let body = match nullable && self.rule.marks_passes {
                true => self.marked_pass(inner, again, next)?,
                false => self.node(inner, again)?,
            };
            self.states[again.index()] = fork(body);
            required = min.saturating_sub(1);
            entry = match (min, nullable) {
                (0, false) => again,
                // As `(?:x+)?`, so that an empty pass through `x` can still leave the loop.
                (0, true) => self.add(fork(body))?,
                _ => body,
            };
        }
        for _ in 0..required {
            entry = self.node(inner, entry)?;
        }
        Ok(entry)
    }

    /// The states from `first` on are so many copies of one repeat. Those of a repeat inside it keep their originals.
    fn note_copies(&mut self, first: usize, copies: usize) {
        let (end, known) = (self.states.len(), self.originals.len());
        self.originals.extend((known..end).map(NfaState::new));
        let (len, originals) = ((end - first) / copies, self.originals.as_mut_slice());
        let mut is_inner = vec![false; len];
        for state in first..first + len {
            if originals[state].index() != state {
                is_inner[state - first] = true;
                is_inner[originals[state].index() - first] = true;
            }
        }
        for (original, offset) in originals[first + len..end].iter_mut().zip((0..len).cycle()) {
            if !is_inner[offset] {
                *original = NfaState::new(first + offset);
            }
        }
    }

    fn marked_pass(&mut self, inner: &Node, again: NfaState, exit: NfaState) -> Result<NfaState> {
        let full = self.add(State::Mark { mark: Mark::EndFullPass, next: again })?;
        let empty = self.add(State::Mark { mark: Mark::EndEmptyPass, next: exit })?;
        let end = self.add(State::Fork(full, empty))?;
        let next = self.node(inner, end)?;
        self.add(State::Mark { mark: Mark::BeginPass, next })
    }

    fn group(&mut self, number: u32, inner: &Node, next: NfaState) -> Result<NfaState> {
        if self.direction == Direction::Backward {
            return self.node(inner, next);
        }
        let close = self.add(State::Save { slot: Slot(2 * number - 1), next })?;
        let body = self.node(inner, close)?;
        self.add(State::Save { slot: Slot(2 * number - 2), next: body })
    }

    /// Gives each vertex a state, which forks to its edges.
    fn graph(&mut self, graph: &Graph, next: NfaState) -> Result<NfaState> {
        let base = self.states.len();
        for _ in 0..graph.vertices {
            self.add(State::Fail)?;
        }
        let forward = self.direction == Direction::Forward;
        let oriented = |from, to| if forward { (from, to) } else { (to, from) };
        let (start, end) = oriented(Graph::START, Graph::END);
        self.states[base + end.index()] = State::Fork(next, next);
        for edge in &graph.edges {
            let (from, to) = oriented(edge.from, edge.to);
            let entry = self.node(&edge.label, NfaState::new(base + to.index()))?;
            self.states[base + from.index()] = match self.states[base + from.index()] {
                State::Fail => State::Fork(entry, entry),
                State::Fork(only, same) if only == same => State::Fork(only, entry),
                earlier => State::Fork(self.add(earlier)?, entry),
            };
        }
        Ok(NfaState::new(base + start.index()))
    }
}
