//! The product of an NFA with the memories and the conditions of its assertions.

use super::asserted::Asserted;
use super::assertion_dfa::minimal;
use super::futures::{FALSE, TRUE};
use super::memories::{AssertionSet, BLANK, Memories};
use super::prune::{FAIL, prune};
use super::spread::spread_back;
use super::{Unfolder, check_size};
use crate::context::Context;
use crate::dfa::{DEAD, Dfa, Output};
use crate::error::Result;
use crate::id::{ConditionId, DfaState, MemoryId, NfaState, RuleId, SetId};
use crate::intern::Interner;
use crate::limits::{Limit, MAX_NFA_STATES};
use crate::nfa::{Mark, Nfa, State};
use crate::work::Work;
use regex_syntax::hir::LookSet;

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
    /// Reads the text from its start. A state accepts, for its rule, the place of a row of entries.
    pub contexts: Dfa,
    /// Each row has one for each of the states that the NFA was unfolded from.
    entries: Vec<NfaState>,
    pub(super) starts: usize,
    /// For each state, the one that it was made from.
    pub sources: Vec<NfaState>,
}

impl Unfolded {
    /// Where to begin after a text that leads to `context`, unless no match can start there.
    pub fn entry(&self, context: DfaState) -> Option<NfaState> {
        self.entry_for(0, context)
    }

    /// Likewise, for the `nth` of several starts.
    pub(super) fn entry_for(&self, nth: usize, context: DfaState) -> Option<NfaState> {
        let row = self.contexts.rule(context)?.index();
        Some(self.entries[row * self.starts + nth]).filter(|&entry| entry != FAIL)
    }

    /// Whether a match can start only at the start of the text.
    pub fn is_anchored(&self) -> bool {
        self.contexts.row(self.contexts.starts[0]).iter().all(|&next| next == DEAD)
    }
}

impl Unfolder {
    /// The alphabet must respect the NFA's sets and assertions.
    pub fn unfold(&mut self, cx: &mut Context, nfa: &Nfa, origins: Origins) -> Result<Unfolded> {
        self.unfold_from(cx, nfa, &[nfa.start], origins)
    }

    /// Likewise, from each of several states.
    pub fn unfold_from(
        &mut self,
        cx: &mut Context,
        nfa: &Nfa,
        starts: &[NfaState],
        origins: Origins,
    ) -> Result<Unfolded> {
        let starts = Vec::from_iter(starts.iter().map(|&state| Start { state, empty_passes: 0 }));
        let asserted = self.asserted(cx, nfa)?;
        self.product(cx, &asserted, &starts, origins)
    }

    pub(super) fn product(
        &mut self,
        cx: &mut Context,
        nfa: &Asserted,
        starts: &[Start],
        origins: Origins,
    ) -> Result<Unfolded> {
        let mut builder = ProductBuilder {
            memories: Memories::new(&nfa.assertions, self.alphabet.len()),
            unfolder: self,
            nfa,
            reachable: reachable_assertions(nfa, &mut cx.work)?,
            keys: Interner::default(),
            places: Vec::new(),
            states: vec![State::Fail],
            sources: vec![starts[0].state],
            conclusions: Vec::new(),
        };
        let (next, mut entries) = builder.enter(cx, starts, origins)?;
        builder.explore(cx)?;
        let ProductBuilder { states, sources, conclusions, .. } = builder;
        cx.work.spend(100 * states.len() + 40 * next.len())?;
        let (states, kept) = prune(&states, &mut entries);

        let (mut distinct, mut outputs) = (Interner::default(), Vec::new());
        for row in entries.chunks(starts.len()) {
            let numbers = Vec::from_iter(row.iter().map(|entry| entry.0));
            let mut place = || Output::Accept(RuleId::new(distinct.intern(&numbers)));
            outputs.push(if row.iter().all(|&entry| entry == FAIL) {
                Output::None
            } else {
                place()
            });
        }
        Ok(Unfolded {
            nfa: Nfa::new(states, entries[0], LookSet::empty()),
            conclusions,
            contexts: minimal(self.alphabet.len(), &next, outputs, &[DfaState(0)]),
            entries: (0..distinct.len())
                .flat_map(|row| distinct.get(row))
                .map(|&entry| NfaState(entry))
                .collect(),
            starts: starts.len(),
            sources: kept.iter().map(|state| nfa.sources[sources[state.index()].index()]).collect(),
        })
    }
}

/// For each state, the assertions that it can reach.
fn reachable_assertions(nfa: &Asserted, work: &mut Work) -> Result<Vec<u64>> {
    let needed_at = |state: &State| match *state {
        State::Mark { mark: Mark::Around(first), .. } => {
            let all = first.index()..=first.index() + nfa.variants[first.index()] as usize;
            all.fold(0, |set, assertion| set | AssertionSet::only(assertion).0)
        }
        _ => 0,
    };
    let mut reachable = Vec::from_iter(nfa.states.iter().map(needed_at));
    spread_back(&nfa.states, &|_| true, (&mut reachable, 1), work)?;
    Ok(reachable)
}

/// Where the paths of a product begin.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub(super) state: NfaState,
    pub(super) empty_passes: u32,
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
    nfa: &'a Asserted,
    memories: Memories<'a>,
    /// The [`AssertionSet`] that each of the NFA's states can reach.
    reachable: Vec<u64>,
    keys: Interner,
    /// The state that each key has in the result.
    places: Vec<NfaState>,
    states: Vec<State>,
    sources: Vec<NfaState>,
    conclusions: Vec<Conclusion>,
}

impl ProductBuilder<'_> {
    /// The table of the memories that a text can lead to, the first first, and a row of entries for each.
    fn enter(
        &mut self,
        cx: &mut Context,
        starts: &[Start],
        origins: Origins,
    ) -> Result<(Vec<DfaState>, Vec<NfaState>)> {
        let (mut found, mut next, mut entries) = (Interner::default(), Vec::new(), Vec::new());
        found.intern(&[self.memories.first.0]);
        while entries.len() < found.len() * starts.len() {
            check_size(cx, found.len())?;
            let memory = MemoryId(found.get(entries.len() / starts.len())[0]);
            for &Start { state, empty_passes } in starts {
                let start = Configuration { state, memory, condition: TRUE, empty_passes };
                entries.push(self.place(start, &mut cx.work)?);
            }
            if origins == Origins::Start {
                entries.resize(2 * starts.len(), FAIL);
                return Ok((vec![DfaState(1); 2 * self.unfolder.alphabet.len()], entries));
            }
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
            if let State::Mark { mark: Mark::Around(first), .. } = state {
                let variant = configuration.empty_passes.min(self.nfa.variants[first.index()]);
                let future =
                    self.memories.future(configuration.memory, (first.0 + variant) as usize);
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
            let State::Mark { next, .. } = state else { break };
            configuration.state = next;
        }
        let memory = self.memories.narrow(
            configuration.memory,
            AssertionSet(self.reachable[configuration.state.index()]),
        );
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
