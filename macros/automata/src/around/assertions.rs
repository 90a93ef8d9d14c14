//! Turns one assertion into its DFA.
//!
//! A look-ahead's futures are the subsets of its body's states. A look-behind's past is those
//! subsets, with the body started anew at each position. Its futures are trivial, unless an assertion
//! inside it looks further than it does.

use super::assertion_dfa::{AssertionDfa, acceptance, minimal};
use super::body::{BodySubsets, FINISHED};
use super::futures::{FALSE, TRUE};
use super::product::{Origins, Unfolded};
use super::{Unfolder, check_size};
use crate::alphabet::{Kind, holds};
use crate::classes::Alphabet;
use crate::context::Context;
use crate::error::Result;
use crate::id::{ConditionId, DfaState, FutureId};
use crate::intern::Interner;
use crate::nfa::AroundNfa;
use crate::sort::as_set;
use regex_syntax::hir::Look;

impl Unfolder {
    pub(super) fn dfa_of_look(&mut self, look: Look) -> AssertionDfa {
        let (Alphabet { ahead, behind, .. }, classes) = (&self.alphabet, self.alphabet.len());
        // There is a state for each kind behind, and then one for each answer.
        let (answers, mut next, mut outputs) = (Kind::ALL.len(), Vec::new(), Vec::new());
        for before in Kind::ALL {
            let answer = |&kind| DfaState::new(answers + usize::from(holds(look, before, kind)));
            next.extend(ahead.iter().map(answer));
            outputs.push(acceptance(holds(look, before, Kind::Edge)));
        }
        for answer in [false, true] {
            next.resize(next.len() + classes, DfaState::new(outputs.len()));
            outputs.push(acceptance(answer));
        }
        let state = |kind: &Kind| DfaState(*kind as u32);
        let starts = Kind::ALL.each_ref().map(state);
        let futures = self.futures.add(&minimal(classes, &next, outputs, &starts));
        let next = behind.iter().map(state).collect::<Vec<_>>().repeat(Kind::ALL.len());
        AssertionDfa::new(classes, &next, &futures, state(&Kind::Edge))
    }

    pub(super) fn dfa_of_around(
        &mut self,
        cx: &mut Context,
        around: &AroundNfa,
    ) -> Result<AssertionDfa> {
        let body = self.unfold(cx, &around.body, Origins::Anywhere)?;
        let kind = around.tree.kind;
        if !kind.is_behind() {
            return Ok(self.dfas_of_look_ahead(cx, &body, kind.is_negated())?.remove(0));
        }
        let mut subsets = BodySubsets::new(&body, self.alphabet.len());
        let (next, seeds, start) = self.pasts(cx, &mut subsets)?;
        let futures = self.futures_of(cx, &mut subsets, &seeds, kind.is_negated())?;
        cx.work.spend(40 * next.len())?;
        Ok(AssertionDfa::new(self.alphabet.len(), &next, &futures, start))
    }

    /// One for each start of the body.
    pub(super) fn dfas_of_look_ahead(
        &mut self,
        cx: &mut Context,
        body: &Unfolded,
        is_negated: bool,
    ) -> Result<Vec<AssertionDfa>> {
        let (contexts, classes, mut seeds) = (&body.contexts, self.alphabet.len(), Vec::new());
        cx.work.spend(body.starts * (400 + 40 * contexts.next.len()))?;
        for nth in 0..body.starts {
            let seed = |context| Vec::from_iter(body.entry_for(nth, context).map(|entry| entry.0));
            seeds.extend(contexts.states().map(seed));
        }
        let futures =
            self.futures_of(cx, &mut BodySubsets::new(body, classes), &seeds, is_negated)?;
        let dfa = |futures| AssertionDfa::new(classes, &contexts.next, futures, contexts.starts[0]);
        Ok(futures.chunks(contexts.len()).map(dfa).collect())
    }

    /// The table of the subsets that a past leads to, the paths that finish in each, and the first.
    fn pasts(
        &mut self,
        cx: &mut Context,
        subsets: &mut BodySubsets,
    ) -> Result<(Vec<DfaState>, Vec<Vec<u32>>, DfaState)> {
        let (body, mut keys) = (subsets.body, Interner::default());
        let (mut next, mut seeds) = (Vec::new(), Vec::new());
        // A key is the members, and then the body's own context.
        keys.intern(&[body.contexts.starts[0].0]);
        while seeds.len() < keys.len() {
            check_size(cx, keys.len())?;
            let mut members = keys.get(seeds.len()).to_vec();
            let context = DfaState(members.pop().unwrap_or_default());
            members.extend(body.entry(context).map(|entry| entry.0));
            seeds.push(subsets.spread(&members, &self.alphabet, &mut cx.work)?);
            for (target, context) in subsets.targets.iter_mut().zip(body.contexts.row(context)) {
                target.push(context.0);
                next.push(DfaState::new(keys.intern(target)));
            }
        }
        Ok((next, seeds, DfaState(0)))
    }

    /// For each seed, the texts in which some path from it finishes, or else those in which none does.
    fn futures_of(
        &mut self,
        cx: &mut Context,
        subsets: &mut BodySubsets,
        seeds: &[Vec<u32>],
        is_negated: bool,
    ) -> Result<Vec<FutureId>> {
        let (mut keys, mut next, mut outputs) = (Interner::default(), Vec::new(), Vec::new());
        let sure = DfaState::new(keys.intern(&[FINISHED | TRUE.0]));
        let starts = seeds.iter().map(|seed| DfaState::new(keys.intern(seed))).collect::<Vec<_>>();
        while outputs.len() < keys.len() {
            check_size(cx, keys.len())?;
            let finished = subsets.spread(keys.get(outputs.len()), &self.alphabet, &mut cx.work)?;
            let conditions =
                finished.iter().map(|code| ConditionId(code & !FINISHED)).collect::<Vec<_>>();
            let accepts = conditions.iter().any(|&condition| self.futures.holds_at_end(condition));
            outputs.push(acceptance(accepts != is_negated));
            if conditions.contains(&TRUE) {
                next.resize(next.len() + self.alphabet.len(), sure);
                continue;
            }
            for condition in conditions {
                cx.work.spend(10 * self.alphabet.len())?;
                let row = self.futures.row(condition, &mut cx.work)?;
                for (target, &left) in subsets.targets.iter_mut().zip(&*row) {
                    target.extend((left != FALSE).then_some(FINISHED | left.0));
                }
            }
            for target in &mut subsets.targets {
                as_set(target);
                next.push(DfaState::new(keys.intern(target)));
            }
        }
        Ok(self.futures.add(&minimal(self.alphabet.len(), &next, outputs, &starts)))
    }
}
