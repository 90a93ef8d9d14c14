//! Regular expressions with shared subterms, simplified as they are made.
//!
//! Equal terms have equal ids, so the rules compare in constant time, and an expression that would
//! print exponentially long is seen to be so while it is still small in memory.

use super::Syntax;
use crate::convert::class::ClassWriter;
use kleene_automata::alphabet::SymbolSet;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::{SetId, TermId};
use kleene_automata::intern::Interner;
use kleene_automata::limits::{Limit, MAX_NESTING};
use kleene_automata::tree::Node;
use std::rc::Rc;

pub(super) const NOTHING: TermId = TermId(0);
pub(super) const EMPTY: TermId = TermId(1);
/// The count of a repeat that has no most.
pub(super) const MANY: u32 = u32::MAX;

#[derive(Clone)]
pub(super) enum Term {
    Set(SetId),
    /// With no parts, the empty string.
    Concat(Rc<[TermId]>),
    /// With no alternatives, the empty language.
    Union(Rc<[TermId]>),
    Repeat(Power),
}

/// `base{min,max}`. Any term is a power of itself.
#[derive(Clone, Copy)]
pub(super) struct Power {
    pub(super) base: TermId,
    pub(super) min: u32,
    pub(super) max: u32,
}

impl Power {
    /// With `count` of its required copies taken away.
    pub(super) fn less(self, count: u32) -> Self {
        Self {
            min: self.min - count,
            max: if self.max == MANY { MANY } else { self.max - count },
            ..self
        }
    }
}

struct Entry {
    term: Term,
    nullable: bool,
    /// About as many characters as it prints.
    size: usize,
    /// As deep as a parser will find it.
    depth: usize,
    /// The most unbounded repeats that lie within one another.
    star_height: usize,
}

pub(super) struct Terms<'a, 'options> {
    pub(super) cx: &'a mut Context<'options>,
    pub(super) classes: &'a ClassWriter,
    pub(super) syntax: Syntax,
    pub(super) limit: usize,
    /// How many rules are being applied within one another.
    pub(super) rewrites: usize,
    /// How much the labels of the states that are left have grown, all together.
    pub(super) growth: isize,
    numbers: Interner,
    entries: Vec<Entry>,
}

impl<'a, 'options> Terms<'a, 'options> {
    pub(super) fn new(
        cx: &'a mut Context<'options>,
        classes: &'a ClassWriter,
        syntax: Syntax,
        limit: usize,
    ) -> Self {
        let entries = [(Term::Union(Rc::new([])), false), (Term::Concat(Rc::new([])), true)];
        let entries = entries
            .into_iter()
            .map(|(term, nullable)| Entry { term, nullable, size: 0, depth: 0, star_height: 0 })
            .collect::<Vec<_>>();
        let mut numbers = Interner::default();
        numbers.intern(&[0]);
        numbers.intern(&[1]);
        Self { cx, classes, syntax, limit, rewrites: 0, growth: 0, numbers, entries }
    }

    pub(super) fn get(&self, id: TermId) -> &Term {
        &self.entries[id.index()].term
    }

    pub(super) fn size(&self, id: TermId) -> usize {
        self.entries[id.index()].size
    }

    /// How hard a term is to read: a few more characters are better than a star within a star.
    pub(super) fn cost(&self, id: TermId) -> usize {
        self.size(id) + 4 * self.entries[id.index()].star_height
    }

    pub(super) fn is_nullable(&self, id: TermId) -> bool {
        self.entries[id.index()].nullable
    }

    pub(super) fn power(&self, id: TermId) -> Power {
        match self.get(id) {
            Term::Repeat(power) => *power,
            _ => Power { base: id, min: 1, max: 1 },
        }
    }

    /// The term as a sequence.
    pub(super) fn parts(&self, id: TermId) -> Vec<TermId> {
        match self.get(id) {
            Term::Concat(parts) => parts.to_vec(),
            _ => vec![id],
        }
    }

    /// The term for an edge, whose label is a set or empty.
    pub(super) fn label(&mut self, label: &Node) -> Result<TermId> {
        match *label {
            Node::Set(set) if self.cx.sets[set].is_empty() => Ok(NOTHING),
            Node::Set(set) => self.intern(Term::Set(set)),
            _ => Ok(EMPTY),
        }
    }

    pub(super) fn set(&mut self, set: SymbolSet) -> Result<TermId> {
        self.cx.work.spend(20 * set.ranges().len())?;
        let set = self.cx.sets.intern(set);
        self.intern(Term::Set(set))
    }

    /// Notes that one label took the place of another. Every label will be part of the result, so a
    /// dense automaton is given up long before any one label is too long.
    pub(super) fn replace(&mut self, old: TermId, new: TermId) -> Result<()> {
        let limit = self.cx.options.max_length;
        self.growth += self.size(new) as isize - self.size(old) as isize;
        if self.growth.max(0) as usize / 2 > limit {
            Err(Limit::Length(limit).into())
        } else {
            Ok(())
        }
    }

    /// `into · around* · out`: the paths that pass through one state.
    pub(super) fn through(&mut self, into: TermId, around: TermId, out: TermId) -> Result<TermId> {
        let loops = self.repeat(Power { base: around, min: 0, max: MANY })?;
        self.concat(&[into, loops, out])
    }

    pub(super) fn repeat(&mut self, Power { base, min, max }: Power) -> Result<TermId> {
        let min = if self.is_nullable(base) { 0 } else { min };
        match self.get(base).clone() {
            _ if max == 0 || base == EMPTY || (base == NOTHING && min == 0) => Ok(EMPTY),
            _ if base == NOTHING || (max == 1 && (min == 1 || self.is_nullable(base))) => Ok(base),
            // `(x{a,b}){c,d}` is one repeat if the counts that it allows have no gap.
            Term::Repeat(inner)
                if min == max
                    || inner.min <= 1
                    || min.saturating_mul(inner.max - inner.min) >= inner.min - 1 =>
            {
                self.repeat(Power {
                    base: inner.base,
                    min: min.saturating_mul(inner.min),
                    max: max.saturating_mul(inner.max),
                })
            }
            // Under a star, `x*|y` and `x*y?` are both `x|y`.
            Term::Union(parts) | Term::Concat(parts)
                if (min, max) == (0, MANY)
                    && (matches!(self.get(base), Term::Union(_)) || self.is_nullable(base))
                    && parts.iter().any(|&part| self.without_repeat(part) != part) =>
            {
                let bare: Vec<TermId> =
                    parts.iter().map(|&part| self.without_repeat(part)).collect();
                let simpler = self.union(&bare)?;
                if self.size(simpler) < self.size(base) {
                    return self.repeat(Power { base: simpler, min, max });
                }
                self.intern(Term::Repeat(Power { base, min, max }))
            }
            _ => self.intern(Term::Repeat(Power { base, min, max })),
        }
    }

    /// `x` for a repeat that can be just one `x`.
    fn without_repeat(&self, id: TermId) -> TermId {
        let power = self.power(id);
        if power.min <= 1 { power.base } else { id }
    }

    /// The id of a term as it is, within the limits.
    pub(super) fn intern(&mut self, term: Term) -> Result<TermId> {
        let key: Vec<u32> = match &term {
            Term::Union(ids) | Term::Concat(ids) if ids.len() == 1 => return Ok(ids[0]),
            Term::Union(ids) => [0].into_iter().chain(ids.iter().map(|id| id.0)).collect(),
            Term::Concat(ids) => [1].into_iter().chain(ids.iter().map(|id| id.0)).collect(),
            Term::Set(set) => vec![2, set.0],
            Term::Repeat(power) => vec![3, power.base.0, power.min, power.max],
        };
        self.cx.work.spend(60 + 12 * key.len())?;
        let id = TermId::new(self.numbers.intern(&key));
        if id.index() == self.entries.len() {
            let entry = self.measure(term)?;
            self.entries.push(entry);
        }
        match &self.entries[id.index()] {
            entry if entry.size > self.limit => Err(Limit::Length(self.limit).into()),
            entry if entry.depth >= MAX_NESTING => Err(Limit::DerivedNesting.into()),
            _ => Ok(id),
        }
    }

    fn measure(&mut self, term: Term) -> Result<Entry> {
        let depth = |id: &TermId| self.entries[id.index()].depth;
        let is_union = |id: TermId| usize::from(matches!(self.get(id), Term::Union(_)));
        let brackets = if self.syntax == Syntax::Regex { 4 } else { 2 };
        let (nullable, size, depth) = match &term {
            &Term::Set(set) => (false, self.set_size(set)?, 2),
            Term::Concat(parts) => (
                parts.iter().all(|&part| self.is_nullable(part)),
                parts.iter().map(|&part| self.size(part) + brackets * is_union(part)).sum(),
                1 + parts.iter().map(|part| depth(part) + is_union(*part)).max().unwrap_or(0),
            ),
            Term::Union(alternatives) => (
                alternatives.iter().any(|&id| self.is_nullable(id)),
                alternatives.iter().map(|&id| self.size(id) + 1).sum::<usize>() - 1,
                1 + alternatives.iter().map(depth).max().unwrap_or(0),
            ),
            Term::Repeat(power) => {
                (power.min == 0, self.repeat_size(*power), 2 + depth(&power.base))
            }
        };
        let height = |id: &TermId| self.entries[id.index()].star_height;
        let star_height = match &term {
            Term::Set(_) => 0,
            Term::Concat(ids) | Term::Union(ids) => ids.iter().map(height).max().unwrap_or(0),
            Term::Repeat(power) => height(&power.base) + usize::from(power.max == MANY),
        };
        Ok(Entry { term, nullable, size, depth, star_height })
    }
}
