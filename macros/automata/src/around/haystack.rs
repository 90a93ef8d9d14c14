//! A search as one NFA without look-around, which reads the text around the match too.
//!
//! It follows the context up to some position, and prefers to enter the pattern there to going on.
//! After the match it reads until the condition that is left has been met. The ends of the match are
//! two more slots, so the path of highest priority has all that a search reports.

use super::futures::{FALSE, TRUE};
use super::prune::FAIL;
use super::{Unfolded, Unfolder};
use crate::context::Context;
use crate::error::Result;
use crate::id::{ConditionId, NfaState, RuleId, Slot};
use crate::intern::Interner;
use crate::limits::{Limit, MAX_NFA_STATES};
use crate::nfa::{Nfa, State};
use regex_syntax::hir::{Look, LookSet};

pub struct HaystackNfa {
    /// Its only assertion is the end of the text.
    pub nfa: Nfa,
    /// For each context, the state in which to search from there on.
    pub searches: Vec<NfaState>,
    /// And the state in which to try a match just there. Each further start of the unfolded NFA adds another such list.
    pub attempts: Vec<NfaState>,
}

impl Unfolder {
    /// The match's start and end come after so many `slots` of groups.
    pub fn haystack_nfa(
        &mut self,
        cx: &mut Context,
        unfolded: &Unfolded,
        slots: usize,
    ) -> Result<HaystackNfa> {
        let mut builder = HaystackBuilder { unfolder: self, states: unfolded.nfa.states.clone() };
        let [start, end] = [slots, slots + 1].map(Slot::new);
        let accept = builder.add(State::Accept(RuleId(0)))?;

        let (mut conditions, mut tails) = (Interner::default(), Vec::new());
        let mut tail =
            |builder: &mut HaystackBuilder, tails: &mut Vec<_>, condition| match condition {
                FALSE => Ok(FAIL),
                TRUE => Ok(accept),
                ConditionId(number) => {
                    let place = conditions.intern(&[number]);
                    if place == tails.len() {
                        tails.push((builder.add(State::Fail)?, condition));
                    }
                    Result::Ok(tails[place].0)
                }
            };
        for (at, state) in unfolded.nfa.states.iter().enumerate() {
            if let State::Accept(place) = state {
                let next =
                    tail(&mut builder, &mut tails, unfolded.conclusions[place.index()].condition)?;
                builder.states[at] = State::Save { slot: end, next };
            }
        }
        let mut done = 0;
        while let Some(&(state, condition)) = tails.get(done) {
            let mut row = Vec::new();
            for &left in &*builder.unfolder.futures.row(condition, &mut cx.work)? {
                row.push(tail(&mut builder, &mut tails, left)?);
            }
            let at_end = match builder.unfolder.futures.holds_at_end(condition) {
                true => State::Look { look: Look::End, next: accept },
                false => State::Fail,
            };
            builder.states[state.index()] = builder.then_steps(cx, at_end, &row)?;
            done += 1;
        }

        let (mut searches, mut attempts) = (vec![FAIL], vec![FAIL]);
        for _ in 1..unfolded.contexts.len() {
            searches.push(builder.add(State::Fail)?);
        }
        for context in unfolded.contexts.states().skip(1) {
            let entering = unfolded.entry(context).map(|next| State::Save { slot: start, next });
            attempts.push(builder.add(entering.unwrap_or(State::Fail))?);
            let row = unfolded.contexts.row(context).iter().map(|next| searches[next.index()]);
            builder.states[searches[context.index()].index()] = builder.then_steps(
                cx,
                entering.unwrap_or(State::Fail),
                &row.collect::<Vec<_>>(),
            )?;
        }
        for nth in 1..unfolded.starts {
            attempts.extend(
                unfolded
                    .contexts
                    .states()
                    .map(|context| unfolded.entry_for(nth, context).unwrap_or(FAIL)),
            );
        }
        let first = searches[unfolded.contexts.starts[0].index()];
        let nfa = Nfa::new(builder.states, first, LookSet::singleton(Look::End));
        Ok(HaystackNfa { nfa, searches, attempts })
    }
}

struct HaystackBuilder<'a> {
    unfolder: &'a mut Unfolder,
    states: Vec<State>,
}

impl HaystackBuilder<'_> {
    fn add(&mut self, state: State) -> Result<NfaState> {
        if self.states.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates.into());
        }
        self.states.push(state);
        Ok(NfaState::new(self.states.len() - 1))
    }

    /// A state that prefers `first`, and otherwise reads a symbol and goes where `row` says.
    fn then_steps(&mut self, cx: &mut Context, first: State, row: &[NfaState]) -> Result<State> {
        cx.work.spend(60 * row.len())?;
        let (mut targets, mut parts) = (Interner::default(), Vec::<Vec<u32>>::new());
        for (class, next) in (0..).zip(row).filter(|cell| *cell.1 != FAIL) {
            let place = targets.intern(&[next.0]);
            parts.extend((place == parts.len()).then(Vec::new));
            parts[place].push(class);
        }
        let mut all = first;
        for (place, classes) in parts.iter().enumerate() {
            let set = self.unfolder.alphabet.union(cx, classes)?;
            let step = State::Step { set, next: NfaState(targets.get(place)[0]) };
            all = match all {
                State::Fail => step,
                _ => State::Fork(self.add(all)?, self.add(step)?),
            };
        }
        Ok(all)
    }
}
