//! The plan of a `regex_set!`: the fewest passes over a haystack whose DFAs do not explode.
//!
//! | Tried | A pass looks for |
//! | --- | --- |
//! | first | the short patterns, and the keys of the others |
//! | then | the plain patterns, and the keys of the others |
//! | last | half as many of those, and so on down to a pattern alone |
//!
//! Where a key is found, its pattern's own engine decides. Patterns with no key get passes of their own.
//!
//! Take `cat`, `dog` and `id=.{0,40};`. One DFA for all three would explode on the gap. So the pass looks for
//! `cat`, `dog` and the key `id=`, and only a haystack with `id=` in it is searched for the third pattern.

use super::search::prefilter;
use crate::engine::{Engine, Role};
use crate::overrides::Overrides;
use crate::search::Automata;
use crate::search::prefilter::Prefilter;
use crate::search::set::{Outline, Pass, SetPatterns, Sought};
use kleene_automata::id::RuleId;

#[derive(Default)]
pub(crate) struct SetPlan {
    /// The prefilters are for a large target.
    pub(crate) passes: Vec<(Pass, Option<Prefilter>)>,
    /// The patterns that are in no pass.
    pub(crate) alone: Vec<RuleId>,
}

impl SetPlan {
    pub(crate) fn new(patterns: &mut SetPatterns, overrides: Overrides) -> Self {
        let (options, mut plan) = (patterns.cx.options, Self::default());
        let (apart, together): (Vec<RuleId>, Vec<RuleId>) = (0..patterns.len())
            .map(RuleId::new)
            .partition(|pattern| patterns.looks_around[pattern.index()]);
        let all = together.iter().copied();
        plan.alone = apart;
        overrides.first(Role::Set, &mut |engine| {
            let is_whole: fn(&Outline) -> bool = match engine {
                Engine::OneByOne => {
                    plan.alone.extend(all.clone());
                    return Some(());
                }
                _ if options.max_states == Some(0) => return None,
                Engine::ShortPatterns => {
                    |outline| outline.is_short && outline.key.is_some() || outline.is_plain
                }
                _ => |outline| outline.is_plain,
            };
            let (mut keyed, mut others) = (Vec::new(), Vec::new());
            let outlines = patterns.outlines();
            for (pattern, outline) in
                all.clone().map(|pattern| (pattern, &outlines[pattern.index()]))
            {
                let key = outline.key.clone().filter(|_| !is_whole(outline));
                let list = if outline.key.is_some() || outline.is_plain {
                    &mut keyed
                } else {
                    &mut others
                };
                list.push(Sought { pattern, key });
            }
            let is_done = plan.add(patterns, overrides, &[&keyed[..], &others].concat());
            if !is_done && engine == Engine::Keys {
                plan.add_in_parts(patterns, overrides, &keyed);
            } else if !is_done && (others.is_empty() || !plan.add(patterns, overrides, &keyed)) {
                return None;
            }
            plan.add_in_parts(patterns, overrides, if is_done { &[] } else { &others });
            Some(())
        });
        plan
    }

    /// Returns whether one pass, or none, could take them all.
    fn add(&mut self, patterns: &mut SetPatterns, overrides: Overrides, sought: &[Sought]) -> bool {
        if sought.len() < 2 {
            self.alone.extend(sought.iter().map(|one| one.pattern));
            return true;
        }
        let Some(pass) = patterns.pass(sought) else { return false };
        let automata = Automata::new(patterns.cx, &pass.union);
        let prefilter =
            (!pass.union.is_anchored).then(|| prefilter(&automata, overrides, true)).flatten();
        // Knowing a match from its window alone would not tell whose it is.
        self.passes.push((pass, prefilter.map(|filter| Prefilter { literals: None, ..filter })));
        true
    }

    fn add_in_parts(
        &mut self,
        patterns: &mut SetPatterns,
        overrides: Overrides,
        sought: &[Sought],
    ) {
        if !self.add(patterns, overrides, sought) {
            let (earlier, later) = sought.split_at(sought.len() / 2);
            self.add_in_parts(patterns, overrides, earlier);
            self.add_in_parts(patterns, overrides, later);
        }
    }

    /// The patterns that need an engine of their own: those that are alone, and then those with keys.
    pub(crate) fn members(&self) -> Vec<RuleId> {
        let keyed =
            self.passes.iter().flat_map(|(pass, _)| &pass.sought).filter(|one| one.key.is_some());
        self.alone.iter().copied().chain(keyed.map(|one| one.pattern)).collect()
    }
}
