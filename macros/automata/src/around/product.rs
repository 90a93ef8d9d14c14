//! The product of an NFA with the memories and the conditions of its assertions.

use super::assertion_dfa::minimal;
use super::futures::{FALSE, TRUE};
use super::memories::{AssertionSet, BLANK, Memories};
use super::prune::{FAIL, prune};
use super::{Unfolder, check_size};
use crate::context::Context;
use crate::dfa::{DEAD, Dfa, Output};
use crate::error::Result;
use crate::id::{ConditionId, DfaState, MemoryId, NfaState, RuleId, SetId};
use crate::intern::Interner;
use crate::limits::{Limit, MAX_NFA_STATES};
use crate::nfa::{Mark, Nfa, State};
use crate::work::Work;
use regex_syntax::hir::{Look, LookSet};

/// Where in a text the NFA may be entered.
#[derive(Clone, Copy, PartialEq)]
pub enum Origins {
    Start,
    Anywhere,
}

/// A rule that accepts, provided that the rest of the text meets a condition.
#[derive(Clone, Copy)]
pub struct Conclusion {
    pub rule: RuleId,
    pub(super) condition: ConditionId,
}

/// An NFA whose assertions have become a choice of entry, and conditions on its acceptance.
pub struct Unfolded {
    /// It accepts, for its rule, the place of a conclusion. Its start is the entry at the start of the text.
    pub nfa: Nfa,
    pub conclusions: Vec<Conclusion>,
    /// Reads the text from its start. A state accepts, for its rule, the place of an entry.
    pub contexts: Dfa,
    pub entries: Vec<NfaState>,
    /// For each state, the one that it was made from.
    pub sources: Vec<NfaState>,
}

impl Unfolded {
    /// Where to begin after a text that leads to `context`, unless no match can start there.
    pub fn entry(&self, context: DfaState) -> Option<NfaState> {
        self.contexts.rule(context).map(|place| self.entries[place.index()])
    }

    /// Whether a match can start only at the start of the text.
    pub fn is_anchored(&self) -> bool {
        self.contexts.row(self.contexts.starts[0]).iter().all(|&next| next == DEAD)
    }
}

impl Unfolder {
    /// The alphabet must respect the NFA's sets and assertions.
    pub fn unfold(&mut self, cx: &mut Context, nfa: &Nfa, origins: Origins) -> Result<Unfolded> {
        let (mut assertions, mut looks) = (Vec::new(), Vec::new());
        for around in &nfa.arounds {
            assertions.push(self.dfa_of_around(cx, around)?);
        }
        for state in &nfa.states {
            if let State::Look { look, .. } = *state
                && !looks.contains(&look)
            {
                cx.work.spend(1000 * self.alphabet.len())?;
                looks.push(look);
                assertions.push(self.dfa_of_look(look));
            }
        }
        let mut builder = ProductBuilder {
            memories: Memories::new(assertions, self.alphabet.len()),
            unfolder: self,
            nfa,
            looks,
            reachable: Vec::new(),
            keys: Interner::default(),
            places: Vec::new(),
            states: vec![State::Fail],
            sources: vec![nfa.start],
            conclusions: Vec::new(),
        };
        builder.find_reachable_assertions(&mut cx.work)?;
        let (next, mut entries) = builder.enter(cx, origins)?;
        builder.explore(cx)?;
        let ProductBuilder { states, sources, conclusions, .. } = builder;
        cx.work.spend(100 * states.len() + 40 * next.len())?;
        let (states, kept) = prune(&states, &mut entries);

        let (mut distinct, mut outputs) = (Interner::default(), Vec::new());
        for &entry in &entries {
            let mut place = || Output::Accept(RuleId::new(distinct.intern(&[entry.0])));
            outputs.push(if entry == FAIL { Output::None } else { place() });
        }
        Ok(Unfolded {
            nfa: Nfa::new(states, entries[0], LookSet::empty()),
            conclusions,
            contexts: minimal(self.alphabet.len(), &next, outputs, &[DfaState(0)]),
            entries: (0..distinct.len()).map(|entry| NfaState(distinct.get(entry)[0])).collect(),
            sources: kept.iter().map(|state| sources[state.index()]).collect(),
        })
    }
}

/// A state of the product.
#[derive(Clone, Copy)]
struct Configuration {
    state: NfaState,
    memory: MemoryId,
    condition: ConditionId,
    /// The passes through loops that have begun since the last step.
    empty_passes: u32,
}

struct ProductBuilder<'a> {
    unfolder: &'a mut Unfolder,
    nfa: &'a Nfa,
    /// Their assertions come after those of the look-arounds.
    looks: Vec<Look>,
    memories: Memories,
    /// The assertions that each of the NFA's states can reach.
    reachable: Vec<AssertionSet>,
    keys: Interner,
    /// The state that each key has in the result.
    places: Vec<NfaState>,
    states: Vec<State>,
    sources: Vec<NfaState>,
    conclusions: Vec<Conclusion>,
}

impl ProductBuilder<'_> {
    fn assertion_at(&self, state: State) -> Option<usize> {
        match state {
            State::Mark { mark: Mark::Around(around), .. } => Some(around.index()),
            State::Look { look, .. } => {
                Some(self.nfa.arounds.len() + self.looks.iter().position(|&known| known == look)?)
            }
            _ => None,
        }
    }

    fn find_reachable_assertions(&mut self, work: &mut Work) -> Result<()> {
        let needed_at =
            |&state: &State| self.assertion_at(state).map(AssertionSet::only).unwrap_or_default();
        let (mut reachable, mut has_changed) =
            (self.nfa.states.iter().map(needed_at).collect::<Vec<_>>(), true);
        while std::mem::take(&mut has_changed) {
            work.spend(30 * reachable.len())?;
            // A state is mostly made after those that it leads to.
            for (at, state) in self.nfa.states.iter().enumerate() {
                for next in state.successors() {
                    let both = AssertionSet(reachable[at].0 | reachable[next.index()].0);
                    has_changed |= std::mem::replace(&mut reachable[at], both) != both;
                }
            }
        }
        self.reachable = reachable;
        Ok(())
    }

    /// The table of the memories that a text can lead to, the first first, and the entry for each.
    fn enter(
        &mut self,
        cx: &mut Context,
        origins: Origins,
    ) -> Result<(Vec<DfaState>, Vec<NfaState>)> {
        let first = self.memories.first;
        let start = Configuration {
            state: self.nfa.start,
            memory: first,
            condition: TRUE,
            empty_passes: 0,
        };
        if origins == Origins::Start {
            let next = vec![DfaState(1); 2 * self.unfolder.alphabet.len()];
            return Ok((next, vec![self.place(start, &mut cx.work)?, FAIL]));
        }
        let (mut found, mut next, mut entries) = (Interner::default(), Vec::new(), Vec::new());
        found.intern(&[first.0]);
        while entries.len() < found.len() {
            check_size(cx, found.len())?;
            let memory = MemoryId(found.get(entries.len())[0]);
            entries.push(self.place(Configuration { memory, ..start }, &mut cx.work)?);
            for after in &*self.memories.row(memory, &mut cx.work)? {
                next.push(DfaState::new(found.intern(&[after.0])));
            }
        }
        Ok((next, entries))
    }

    fn add(&mut self, state: State, source: NfaState) -> Result<NfaState> {
        if self.states.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates.into());
        }
        self.states.push(state);
        self.sources.push(source);
        Ok(NfaState::new(self.states.len() - 1))
    }

    /// The state of the result that a configuration comes to, once it is past any assertions.
    fn place(&mut self, mut configuration: Configuration, work: &mut Work) -> Result<NfaState> {
        loop {
            work.spend(60 + 10 * self.memories.size(configuration.memory))?;
            let state = self.nfa.states[configuration.state.index()];
            if let Some(assertion) = self.assertion_at(state) {
                let future = self.memories.future(configuration.memory, assertion);
                configuration.condition =
                    self.unfolder.futures.and(configuration.condition, future);
            }
            match (state, configuration.empty_passes) {
                _ if configuration.condition == FALSE => return Ok(FAIL),
                (State::Mark { mark: Mark::BeginPass, .. }, _) => configuration.empty_passes += 1,
                (State::Mark { mark: Mark::EndEmptyPass, .. }, 1..) => {
                    configuration.empty_passes -= 1
                }
                (State::Mark { mark: Mark::EndEmptyPass, .. }, 0)
                | (State::Mark { mark: Mark::EndFullPass, .. }, 1..)
                | (State::Fail, _) => return Ok(FAIL),
                (State::Step { .. }, _) => configuration.empty_passes = 0,
                _ => {}
            }
            let (State::Look { next, .. } | State::Mark { next, .. }) = state else { break };
            configuration.state = next;
        }
        let memory =
            self.memories.narrow(configuration.memory, self.reachable[configuration.state.index()]);
        let number = self.keys.intern(&[
            configuration.state.0,
            memory.0,
            configuration.condition.0,
            configuration.empty_passes,
        ]);
        if number == self.places.len() {
            let place = self.add(State::Fail, configuration.state)?;
            self.places.push(place);
        }
        Ok(self.places[number])
    }

    fn explore(&mut self, cx: &mut Context) -> Result<()> {
        let mut current = 0;
        while current < self.keys.len() {
            check_size(cx, self.memories.len() / 4)?;
            let key = self.keys.get(current);
            let configuration = Configuration {
                state: NfaState(key[0]),
                memory: MemoryId(key[1]),
                condition: ConditionId(key[2]),
                empty_passes: key[3],
            };
            let state = self.nfa.states[configuration.state.index()];
            let mut at = |state| self.place(Configuration { state, ..configuration }, &mut cx.work);
            let made = match state {
                State::Fork(first, second) => State::Fork(at(first)?, at(second)?),
                State::Save { slot, next } => State::Save { slot, next: at(next)? },
                State::Step { set, next }
                    if configuration.memory == BLANK && configuration.condition == TRUE =>
                {
                    State::Step { set, next: at(next)? }
                }
                State::Step { set, next } => self.steps(cx, configuration, set, next)?,
                State::Accept(rule) => {
                    self.conclusions.push(Conclusion { rule, condition: configuration.condition });
                    State::Accept(RuleId::new(self.conclusions.len() - 1))
                }
                State::Look { .. } | State::Mark { .. } | State::Fail => State::Fail,
            };
            self.states[self.places[current].index()] = made;
            current += 1;
        }
        Ok(())
    }

    /// A step for each part of `set` that leads to a state of its own.
    fn steps(
        &mut self,
        cx: &mut Context,
        configuration: Configuration,
        set: SetId,
        next: NfaState,
    ) -> Result<State> {
        let memories = self.memories.row(configuration.memory, &mut cx.work)?;
        let conditions = self.unfolder.futures.row(configuration.condition, &mut cx.work)?;
        let (mut parts, mut last) = (Vec::<(NfaState, Vec<u32>)>::new(), (BLANK, FALSE, FAIL));
        for class in self.unfolder.alphabet.members(set).to_vec() {
            cx.work.spend(16 + 2 * parts.len())?;
            let (memory, condition) = (memories[class.index()], conditions[class.index()]);
            if (memory, condition) != (last.0, last.1) {
                let after = Configuration { state: next, memory, condition, empty_passes: 0 };
                last = (memory, condition, self.place(after, &mut cx.work)?);
            }
            match parts.iter_mut().find(|part| part.0 == last.2) {
                Some(part) => part.1.push(class.0),
                None => parts.push((last.2, vec![class.0])),
            }
        }
        let mut all = State::Fail;
        for (next, classes) in parts.into_iter().filter(|part| part.0 != FAIL) {
            let step = State::Step { set: self.unfolder.alphabet.union(cx, &classes)?, next };
            all = match all {
                State::Fail => step,
                _ => State::Fork(
                    self.add(step, configuration.state)?,
                    self.add(all, configuration.state)?,
                ),
            };
        }
        Ok(all)
    }
}
