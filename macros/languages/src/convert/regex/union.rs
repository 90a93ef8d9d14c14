//! The rules that shorten a union.

use super::concat::MAX_REWRITES;
use super::terms::{EMPTY, Power, Term, Terms};
use kleene_automata::alphabet::SymbolSet;
use kleene_automata::error::Result;
use kleene_automata::id::TermId;
use kleene_automata::sort::{pair, sort_by};

#[derive(Clone, Copy, PartialEq)]
enum End {
    Front,
    Back,
}

impl Terms<'_, '_> {
    pub(super) fn union(&mut self, operands: &[TermId]) -> Result<TermId> {
        // The empty string is set aside, and comes back at the end as a `?`.
        let (mut pending, mut alternatives, mut is_optional) =
            (operands.to_vec(), Vec::new(), false);
        while let Some(id) = pending.pop() {
            self.cx.work.spend(200)?;
            match *self.get(id) {
                _ if id == EMPTY => is_optional = true,
                Term::Union(ref inner) => pending.extend_from_slice(inner),
                Term::Repeat(power @ Power { min: 0, .. }) if !self.is_nullable(power.base) => {
                    pending.extend([EMPTY, self.repeat(Power { min: 1, ..power })?]);
                }
                _ => alternatives.push(id),
            }
        }
        self.rewrites += 1;
        if self.rewrites < MAX_REWRITES {
            alternatives = self.merge_counts(alternatives)?;
            alternatives = self.merge_sets(alternatives)?;
            alternatives = self.factor(alternatives, End::Front)?;
            alternatives = self.factor(alternatives, End::Back)?;
        }
        self.rewrites -= 1;
        sort_by(&mut alternatives, |&id| pair(self.first_symbol(id).unwrap_or(0), id.0));
        alternatives.dedup();
        // `a+|b|` is shorter as `a*|b` than as `(?:a+|b)?`.
        let repeated = alternatives
            .iter()
            .position(|&id| matches!(self.power(id), Power { min: 1, max: 2.., .. }));
        if let (true, Some(at)) = (is_optional, repeated) {
            alternatives[at] = self.repeat(Power { min: 0, ..self.power(alternatives[at]) })?;
        }
        let base = self.intern(Term::Union(alternatives.into()))?;
        self.repeat(Power { base, min: (!is_optional).into(), max: 1 })
    }

    /// Orders alternatives as a person would.
    fn first_symbol(&self, mut id: TermId) -> Option<u32> {
        loop {
            id = match self.get(id) {
                Term::Set(set) => return self.cx.sets[*set].first(),
                Term::Concat(ids) | Term::Union(ids) => *ids.first()?,
                Term::Repeat(power) => power.base,
            };
        }
    }

    /// `x|x{2,4}` is `x{1,4}`.
    fn merge_counts(&mut self, alternatives: Vec<TermId>) -> Result<Vec<TermId>> {
        let mut powers: Vec<Power> = alternatives.into_iter().map(|id| self.power(id)).collect();
        sort_by(&mut powers, |power| pair(power.base.0, power.min));
        powers.dedup_by(|later, earlier| {
            let joins = later.base == earlier.base && later.min <= earlier.max.saturating_add(1);
            earlier.max = if joins { earlier.max.max(later.max) } else { earlier.max };
            joins
        });
        powers
            .into_iter()
            .map(
                |power| {
                    if power.max == 1 && power.min == 1 {
                        Ok(power.base)
                    } else {
                        self.repeat(power)
                    }
                },
            )
            .collect()
    }

    /// `a|b` is `[ab]`.
    fn merge_sets(&mut self, mut alternatives: Vec<TermId>) -> Result<Vec<TermId>> {
        let set = |id: &TermId| {
            if let Term::Set(set) = *self.get(*id) { Some(&self.cx.sets[set]) } else { None }
        };
        if alternatives.iter().filter_map(set).nth(1).is_some() {
            let merged = SymbolSet::union_of(alternatives.iter().filter_map(set));
            alternatives.retain(|id| set(id).is_none());
            alternatives.push(self.set(merged)?);
        }
        Ok(alternatives)
    }

    /// `xy|xz` is `x(?:y|z)`, and likewise at the back, where that is no longer.
    fn factor(&mut self, mut alternatives: Vec<TermId>, end: End) -> Result<Vec<TermId>> {
        // In `y|z|x(?:y|z)`, the first two are the shared part.
        for outermost in alternatives.iter().map(|&id| self.outermost(id, end)).collect::<Vec<_>>()
        {
            if let Term::Union(members) = self.get(outermost).clone() {
                self.cx.work.spend(4 * alternatives.len())?;
                if members.iter().all(|member| alternatives.contains(member)) {
                    alternatives.retain(|id| !members.contains(id));
                    alternatives.push(outermost);
                }
            }
        }
        let shared = |terms: &Self, id| {
            let outermost = terms.outermost(id, end);
            if terms.power(outermost).min > 0 { terms.power(outermost).base } else { outermost }
        };
        sort_by(&mut alternatives, |&id| shared(self, id).0.into());
        let mut factored = Vec::new();
        for group in
            alternatives.chunk_by(|&a, &b| shared(self, a) == shared(self, b)).collect::<Vec<_>>()
        {
            let apart = group.iter().map(|&id| self.size(id) + 1).sum::<usize>();
            match if group.len() > 1 { self.factor_group(group, end)? } else { None } {
                // Alone, the factored form also saves the brackets that its union would need.
                Some(together) if self.size(together) <= apart + 3 => factored.push(together),
                _ => factored.extend(group.iter().flat_map(|&id| self.alternatives(id))),
            }
        }
        Ok(factored)
    }

    fn outermost(&self, id: TermId, end: End) -> TermId {
        match self.get(id) {
            Term::Concat(parts) => parts[if end == End::Front { 0 } else { parts.len() - 1 }],
            _ => id,
        }
    }

    pub(super) fn alternatives(&self, id: TermId) -> Vec<TermId> {
        match self.get(id) {
            Term::Union(alternatives) => alternatives.to_vec(),
            _ => vec![id],
        }
    }

    fn factor_group(&mut self, group: &[TermId], end: End) -> Result<Option<TermId>> {
        // Each sequence is a stack, with the end that is factored on top.
        let oriented = |mut parts: Vec<TermId>| {
            if end == End::Front {
                parts.reverse();
            }
            parts
        };
        let mut stacks: Vec<Vec<TermId>> =
            group.iter().map(|&id| oriented(self.parts(id))).collect();
        let mut shared = Vec::new();
        while let Some(tops) =
            stacks.iter().map(|stack| stack.last().copied()).collect::<Option<Vec<TermId>>>()
        {
            let base = self.power(tops[0]).base;
            let count = tops
                .iter()
                .map(|&top| self.power(top))
                .map(|power| if power.base == base { power.min } else { 0 })
                .min();
            if tops.iter().all(|&top| top == tops[0]) {
                shared.push(tops[0]);
                for stack in &mut stacks {
                    _ = stack.pop();
                }
            } else if let Some(count @ 1..) = count {
                shared.push(self.repeat(Power { base, min: count, max: count })?);
                for (stack, top) in stacks.iter_mut().zip(tops) {
                    let left = self.repeat(self.power(top).less(count))?;
                    stack.pop();
                    stack.extend(Some(left).filter(|&left| left != EMPTY));
                }
            } else {
                break;
            }
        }
        if shared.is_empty() {
            return Ok(None);
        }
        let rests = stacks
            .into_iter()
            .map(|stack| self.concat(&oriented(stack)))
            .collect::<Result<Vec<_>>>()?;
        shared.push(self.union(&rests)?);
        shared.reverse();
        self.concat(&oriented(shared)).map(Some)
    }
}
