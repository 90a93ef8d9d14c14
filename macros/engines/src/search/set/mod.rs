//! What a set of patterns offers its plan: DFAs that each look for several of them at once.

mod keys;
mod linked;

pub(crate) use linked::LinkedDfa;

use super::extent::{Extents, names_non_ascii};
use super::pattern::{Bounds, Pattern, lower};
use keys::Shapes;
use kleene_automata::alphabet::Domain;
use kleene_automata::context::Context;
use kleene_automata::error::Result;
use kleene_automata::id::RuleId;
use kleene_automata::syntax::look_around;
use kleene_automata::tree::{GroupMode, Node, trimmed};
use kleene_automata::work::Work;
use regex_syntax::hir::Hir;

pub(crate) struct SetPatterns<'a, 'options> {
    pub(crate) cx: &'a mut Context<'options>,
    domain: Domain,
    trees: Vec<Node>,
    bounds: Vec<Bounds>,
    /// Whether each has look-around, which keeps it out of every pass.
    pub(crate) looks_around: Vec<bool>,
    /// Empty until they are asked for.
    outlines: Vec<Outline>,
}

/// How hard a pattern is on a DFA that it shares.
#[derive(Clone)]
pub(crate) struct Outline {
    /// Whether it is nothing but strings, whose DFA grows only as they do.
    pub(crate) is_plain: bool,
    /// Whether it has no gap and few classes.
    pub(crate) is_short: bool,
    /// Rare strings, of which each match holds one.
    pub(crate) key: Option<Node>,
}

/// What a DFA looks for on behalf of one pattern.
#[derive(Clone)]
pub(crate) struct Sought {
    pub(crate) pattern: RuleId,
    /// Without this it is the pattern itself.
    pub(crate) key: Option<Node>,
}

/// One pass over the haystack.
pub(crate) struct Pass {
    /// One for each of the rules of the other two.
    pub(crate) sought: Vec<Sought>,
    pub(crate) union: Pattern,
    pub(crate) dfa: LinkedDfa,
}

impl<'a, 'options> SetPatterns<'a, 'options> {
    pub(crate) fn new(cx: &'a mut Context<'options>, hirs: &[Hir]) -> Result<Self> {
        let looks_around = hirs.iter().map(look_around::occurs_in).collect::<Vec<_>>();
        let shared = |(hir, &is_apart): (&Hir, _)| if is_apart { Hir::fail() } else { hir.clone() };
        let without = looks_around
            .contains(&true)
            .then(|| hirs.iter().zip(&looks_around).map(shared).collect::<Vec<_>>());
        let (domain, trees) = lower(cx, without.as_deref().unwrap_or(hirs), GroupMode::Drop)?;
        let (trees, bounds) = (
            trees.iter().map(trimmed).collect::<Vec<_>>(),
            hirs.iter().map(Bounds::of).collect::<Vec<_>>(),
        );
        Ok(Self { cx, domain, trees, bounds, looks_around, outlines: Vec::new() })
    }

    pub(crate) fn len(&self) -> usize {
        self.trees.len()
    }

    pub(crate) fn outlines(&mut self) -> &[Outline] {
        if self.outlines.is_empty() {
            let sets = &self.cx.sets;
            let mut shapes =
                Shapes::new(sets, Extents::new(sets, self.domain, names_non_ascii(sets)));
            for (tree, key) in self.trees.iter().zip(shapes.keys(&self.trees)) {
                let (is_plain, is_short) = (shapes.is_plain(tree), shapes.is_short(tree));
                self.outlines.push(Outline { is_plain, is_short, key });
            }
        }
        &self.outlines
    }

    /// A pass for all that is `sought`, unless its DFA explodes. Each try has the whole budget of work,
    /// since giving up only leads to smaller ones.
    pub(crate) fn pass(&mut self, sought: &[Sought]) -> Option<Pass> {
        self.cx.work = Work::new(self.cx.options.max_work);
        let rule =
            |one: &Sought| one.key.as_ref().unwrap_or(&self.trees[one.pattern.index()]).clone();
        let bounds = |one: &Sought| match (self.bounds[one.pattern.index()], &one.key) {
            (bounds, None) => bounds,
            (bounds, Some(_)) => Bounds { is_anchored: false, ends_at_end: false, ..bounds },
        };
        let (rules, bounds) = (
            sought.iter().map(rule).collect::<Vec<_>>(),
            sought.iter().map(bounds).reduce(Bounds::or)?,
        );
        let union = Pattern::of_rules(self.cx, self.domain, rules, bounds, 0).ok()?;
        let dfa = LinkedDfa::new(self.cx, &union, sought.len()).ok()?;
        Some(Pass { sought: sought.to_vec(), union, dfa })
    }
}
