//! The coarsest partition of the symbols that respects an automaton's sets.
//!
//! `[a-z]+ing` has five classes: `i`, `n`, `g`, the other letters, and everything else. Every later
//! stage works on classes, so `\w` costs no more than `a`.
//!
//! The sets' ends cut the symbols into intervals: `[a-f]` and `[c-d]` give `a-b`, `c-d`, `e-f`, and
//! one at each end. All begin in one block, and each set moves its intervals out of their blocks
//! into new ones. `[a-f]` takes the middle three, and `[c-d]` takes one of those, so `a-b` and
//! `e-f` end as one class.

use crate::alphabet::{Domain, Kind, Symbol, SymbolSet, kinds};
use crate::context::Context;
use crate::error::Result;
use crate::id::{ClassId, SetId};
use crate::intern::Memo;
use crate::limits::{Limit, MAX_CLASSES};
use crate::nfa::Nfa;
use crate::sort::as_set;
use regex_syntax::hir::LookSet;

pub struct Alphabet {
    pub domain: Domain,
    /// The classes, in the order of their lowest symbols.
    pub classes: Vec<SymbolSet>,
    /// Each class's kind from the position before it.
    pub ahead: Vec<Kind>,
    /// Each class's kind from the position after it.
    pub behind: Vec<Kind>,
    members: Vec<Vec<ClassId>>,
    unions: Memo<SetId>,
}

impl Alphabet {
    pub fn new(cx: &mut Context, domain: Domain, nfas: &[&Nfa]) -> Result<Self> {
        let looks = nfas.iter().fold(LookSet::empty(), |looks, nfa| looks.union(nfa.looks));
        let kinds = kinds(looks, domain);
        let kind_sets: Vec<SetId> =
            kinds.iter().map(|part| cx.sets.intern(part.symbols.clone())).collect();
        let universe = cx.sets.intern(domain.universe());

        let mut is_used = vec![false; cx.sets.len()];
        for set in kind_sets.iter().chain([&universe]) {
            is_used[set.index()] = true;
        }
        for nfa in nfas {
            nfa.for_each_set(&mut |set| is_used[set.index()] = true);
        }
        let used: Vec<SetId> =
            (0..is_used.len()).filter(|&set| is_used[set]).map(SetId::new).collect();
        cx.work.spend(
            is_used.len() + used.iter().map(|&set| 40 * cx.sets[set].ranges().len()).sum::<usize>(),
        )?;

        let cuts = cuts(used.iter().map(|&set| &cx.sets[set]));
        let mut intervals_of = vec![Vec::new(); is_used.len()];
        let mut blocks = Refinement::new(cuts.len());
        for &set in &used {
            intervals_of[set.index()] = intervals(&cuts, &cx.sets[set]);
            cx.work.spend(6 * intervals_of[set.index()].len())?;
            blocks.split(&intervals_of[set.index()]);
        }

        let mut classes = Vec::new();
        let mut class_of_block = vec![None; blocks.count];
        for &interval in &intervals_of[universe.index()] {
            let class = *class_of_block[blocks.of_interval[interval]]
                .get_or_insert(ClassId::new(classes.len()));
            if class.index() == classes.len() {
                classes.push(SymbolSet::default());
            }
            classes[class.index()].push(cuts[interval], cuts[interval + 1] - 1);
        }
        if classes.len() > MAX_CLASSES {
            return Err(Limit::Classes.into());
        }

        // A class first appears at its lowest interval, so members come in order and repeats are
        // lower.
        let members: Vec<Vec<ClassId>> = (intervals_of.iter())
            .map(|intervals| {
                let mut members: Vec<ClassId> = Vec::new();
                for class in intervals
                    .iter()
                    .filter_map(|&interval| class_of_block[blocks.of_interval[interval]])
                {
                    if members.last().is_none_or(|last| last.0 < class.0) {
                        members.push(class);
                    }
                }
                members
            })
            .collect();
        let (mut ahead, mut behind) =
            (vec![Kind::Other; classes.len()], vec![Kind::Other; classes.len()]);
        for (part, set) in kinds.iter().zip(kind_sets) {
            for class in &members[set.index()] {
                (ahead[class.index()], behind[class.index()]) = (part.ahead, part.behind);
            }
        }
        Ok(Self { domain, classes, ahead, behind, members, unions: Memo::default() })
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// The set that these classes, which ascend, make up.
    pub(crate) fn union(&mut self, cx: &mut Context, classes: &[u32]) -> Result<SetId> {
        if let Some(&known) = self.unions.get(classes) {
            return Ok(known);
        }
        let parts = classes.iter().map(|&class| &self.classes[class as usize]).collect::<Vec<_>>();
        cx.work.spend(parts.iter().map(|part| 40 * part.ranges().len()).sum())?;
        let set = cx.sets.intern(SymbolSet::union_of(parts));
        self.members.resize(self.members.len().max(set.index() + 1), Vec::new());
        self.members[set.index()] = classes.iter().map(|&class| ClassId(class)).collect();
        Ok(*self.unions.insert(classes, set))
    }

    /// The classes that make up `set`, in order.
    #[inline(always)]
    pub fn members(&self, set: SetId) -> &[ClassId] {
        &self.members.as_slice()[set.index()]
    }
}

/// Every symbol at which some set starts or stops. Interval `n` runs from cut `n` up to cut
/// `n + 1`.
fn cuts<'a>(sets: impl Iterator<Item = &'a SymbolSet>) -> Vec<Symbol> {
    let mut cuts = Vec::new();
    for &[first, last] in sets.flat_map(SymbolSet::ranges) {
        cuts.push(first);
        cuts.push(last + 1);
    }
    as_set(&mut cuts);
    cuts
}

fn intervals(cuts: &[Symbol], set: &SymbolSet) -> Vec<usize> {
    let mut intervals = Vec::new();
    let mut interval = set.first().map_or(0, |first| cuts.partition_point(|&cut| cut < first));
    for &[first, last] in set.ranges() {
        while cuts[interval] <= last {
            if cuts[interval] >= first {
                intervals.push(interval);
            }
            interval += 1;
        }
    }
    intervals
}

/// Two intervals are in one block while every set so far holds both or neither.
struct Refinement {
    of_interval: Vec<usize>,
    /// The block that was last split off each one.
    split_off: Vec<usize>,
    count: usize,
}

impl Refinement {
    fn new(intervals: usize) -> Self {
        Self { of_interval: vec![0; intervals], split_off: vec![0], count: 1 }
    }

    fn split(&mut self, intervals: &[usize]) {
        let first_new = self.count;
        for &interval in intervals {
            let block = self.of_interval[interval];
            if self.split_off[block] < first_new {
                self.split_off[block] = self.count;
                self.split_off.push(0);
                self.count += 1;
            }
            self.of_interval[interval] = self.split_off[block];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nfa::State;
    use crate::options::Options;

    #[test]
    fn intervals_that_no_set_tells_apart_are_one_class() {
        let options = Options::default();
        let cx = &mut Context::new(&options);
        let sets = [[10, 15], [12, 13]].map(|[a, b]| cx.sets.intern(SymbolSet::range(a, b)));
        let states = sets.map(|set| State::Step { set, next: Default::default() }).to_vec();
        let nfa = Nfa::new(states, Default::default(), LookSet::empty());
        let alphabet = Alphabet::new(cx, Domain::Bytes, &[&nfa]).unwrap();
        let classes: Vec<_> = alphabet.classes.iter().map(SymbolSet::ranges).collect();
        assert_eq!(classes, [&[[0, 9], [16, 255]][..], &[[10, 11], [14, 15]], &[[12, 13]]]);
        assert_eq!(alphabet.members(sets[0]), [ClassId(1), ClassId(2)]);
        assert_eq!(alphabet.members(sets[1]), [ClassId(2)]);
    }
}
