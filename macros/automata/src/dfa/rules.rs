//! What the subset construction needs for a lexer's rules, which each have priorities of their own.
//!
//! A lazy rule ends where a search would end it, so its steps keep their order, and are cut off where
//! it accepts. Those of the other rules are sorted, and go on.

use crate::alphabet::Kind;
use crate::id::RuleId;
use crate::intern::Interner;
use crate::nfa::{Closure, Nfa, State};
use crate::sort::sort_by;

/// A rule that accepts before a symbol of some kind.
#[derive(Clone, Copy, PartialEq)]
pub struct Acceptance {
    pub ahead: Kind,
    pub rule: RuleId,
}

/// The distinct lists of acceptances. A state's output is the number of its list.
#[derive(Default)]
pub struct Acceptances(Interner);

impl Acceptances {
    /// For each kind, the rules are in order.
    pub fn list(&self, number: RuleId) -> impl Iterator<Item = Acceptance> {
        let pairs = self.0.get(number.index()).as_chunks().0.iter();
        pairs
            .map(|&[kind, rule]| Acceptance { ahead: Kind::ALL[kind as usize], rule: RuleId(rule) })
    }
}

#[derive(Default)]
pub(super) struct Rules {
    /// For each NFA state of a lazy rule, the rule and its first state.
    lazy: Vec<Option<(RuleId, u32)>>,
    gathered: Vec<u32>,
    pub(super) acceptances: Acceptances,
}

impl Rules {
    /// Thompson's construction puts each rule's states together, the accepting one first.
    pub(super) fn new(nfa: &Nfa, is_lazy: &[bool]) -> Self {
        let (mut lazy, mut current) = (Vec::new(), None);
        for (number, state) in (0..).zip(&nfa.states) {
            if let State::Accept(rule) = *state {
                current = is_lazy[rule.index()].then_some((rule, number));
            }
            lazy.push(current);
        }
        Self { lazy, ..Self::default() }
    }

    /// Notes what accepts in a closure that was taken before `ahead`, and puts its steps in order.
    pub(super) fn settle(&mut self, closure: &mut Closure, ahead: Kind) {
        let Closure { steps, accepts, visits, .. } = closure;
        *visits += steps.len() * (accepts.len() + steps.len().max(1).ilog2() as usize);
        let mut found = 0;
        steps.retain(|step| {
            found += 1;
            self.lazy[step.next.index()].is_none_or(|(rule, _)| {
                accepts.iter().all(|&(other, before)| other != rule || found <= before)
            })
        });
        sort_by(steps, |step| {
            self.lazy[step.next.index()].map_or(step.next.0, |numbered| numbered.1).into()
        });
        sort_by(accepts, |&(rule, _)| rule.0.into());
        self.gathered.extend(accepts.iter().flat_map(|&(rule, _)| [ahead as u32, rule.0]));
    }

    /// The number of the list of all that was noted since the last call, if anything was.
    pub(super) fn take_list(&mut self) -> Option<RuleId> {
        let gathered = std::mem::take(&mut self.gathered);
        (!gathered.is_empty()).then(|| RuleId::new(self.acceptances.0.intern(&gathered)))
    }
}
