//! Looks for a text on which the winning paths of two searches leave a slot with different values.
//!
//! It guesses each winner's choices. A guess is right if every choice that it passed over fails, so
//! the states of those *rivals* are followed too, as one set. It also guesses the slot: from a position
//! at which just one winner writes it, the two differ in it until both write it at once.
//!
//! Two things keep the walk small. Winners that are in one state, and have not differed yet, never will.
//! And a visit is dropped if an earlier one had the same winners and only some of its rivals.

use super::haystacks::{Haystacks, Witness};
use super::ranked::{Choice, MATCHED, Ranked};
use crate::product::is_subset;
use kleene_automata::dfa::DEAD;
use kleene_automata::error::Result;
use kleene_automata::id::DfaState;
use kleene_automata::intern::Interner;
use kleene_automata::sort::sort_distinct;
use kleene_automata::work::Work;

/// The most visits that a new one is compared with.
const MAX_ANTICHAIN: usize = 16;

/// In the place of a slot: the winners have not differed.
const AGREEING: u32 = u32::MAX;
/// In the place of a slot: the match has not begun, and contexts stand for the winners.
const BEFORE_OFFSET: u32 = u32::MAX - 1;

/// The slot, the two winners, and the state of the DFA of haystacks. In a key the rivals follow.
type Head = [u32; 4];

pub(super) fn difference(
    ranked: &Ranked,
    haystacks: &Haystacks,
    work: &mut Work,
) -> Result<Option<Witness>> {
    let mut walk = WinnerWalk {
        ranked,
        keys: Interner::default(),
        parents: Vec::new(),
        heads: Interner::default(),
        antichains: Vec::new(),
        is_rival: vec![false; ranked.rows.len()],
        work,
    };
    let Some(last) = walk.run(haystacks)? else { return Ok(None) };
    let steps = std::iter::successors(walk.parents[last], |&(parent, _)| walk.parents[parent]);
    let path = steps.collect::<Vec<_>>();
    let start = path.iter().filter(|step| walk.keys.get(step.0)[0] == BEFORE_OFFSET).count();
    let classes = path.iter().rev().map(|step| step.1).collect::<Vec<_>>();
    let mut from = |offset| {
        let mut search = |side| ranked.search(side, &classes, offset, work);
        Result::Ok(Witness { classes: classes.clone(), offset, groups: [search(0)?, search(1)?] })
    };
    let plain = from(0)?;
    Ok(Some(if plain.groups[0] != plain.groups[1] { plain } else { from(start)? }))
}

struct WinnerWalk<'a> {
    ranked: &'a Ranked,
    /// The visits, in the order of their texts' lengths.
    keys: Interner,
    /// For each, the visit before it and the class that was read.
    parents: Vec<Option<(usize, usize)>>,
    heads: Interner,
    antichains: Vec<Vec<usize>>,
    /// All are false between steps.
    is_rival: Vec<bool>,
    work: &'a mut Work,
}

impl WinnerWalk<'_> {
    /// The first visit at which the text may end with the two differing.
    fn run(&mut self, haystacks: &Haystacks) -> Result<Option<usize>> {
        let (mut texts, entrances) = (haystacks.dfa(), &self.ranked.entrances);
        self.enter([entrances[0].first, entrances[1].first], texts.subsets.start(0))?;
        self.parents.resize(self.keys.len(), None);
        let mut current = 0;
        while current < self.keys.len() {
            self.work.check_product(self.keys.len())?;
            self.work.spend(100 + 12 * haystacks.order.len())?;
            let key = self.keys.get(current).to_vec();
            let text_row = texts.row(DfaState(key[3]), self.work)?;
            if key[0] != BEFORE_OFFSET && text_row.accepts && self.differs_at_end(&key) {
                return Ok(Some(current));
            }
            for &class in &haystacks.order {
                match (text_row.next(class), key[0]) {
                    (DEAD, _) => {}
                    (text, BEFORE_OFFSET) => self.enter(
                        [0, 1].map(|side| entrances[side].after(key[1 + side], class)),
                        text,
                    )?,
                    (text, _) => self.step(&key, class, text)?,
                }
                self.parents.resize(self.keys.len(), Some((current, class)));
            }
            current += 1;
        }
        Ok(None)
    }

    /// A search that finds nothing has its root for a rival, and a winner that writes no end.
    fn enter(&mut self, contexts: [u32; 2], text: DfaState) -> Result<()> {
        let [first, second] =
            [0, 1].map(|side| self.ranked.entrances[side].roots[contexts[side] as usize].0);
        if first != second {
            self.offer([AGREEING, first, second, text.0], &[])?;
            self.offer([AGREEING, first, MATCHED.0, text.0], &[second])?;
            self.offer([AGREEING, MATCHED.0, second, text.0], &[first])?;
        }
        self.offer([BEFORE_OFFSET, contexts[0], contexts[1], text.0], &[])
    }

    fn choices(ranked: &Ranked, state: u32, column: usize) -> &[Choice] {
        ranked.rows[state as usize].on(column)
    }

    fn differs_at_end(&self, key: &[u32]) -> bool {
        let at_end = |&state: &u32| Self::choices(self.ranked, state, self.ranked.classes).first();
        let (Some(&first), Some(&second)) = (at_end(&key[1]), at_end(&key[2])) else {
            return false;
        };
        key[4..].iter().all(|rival| at_end(rival).is_none())
            && self.slots_after(key[0], first, second).iter().any(|&slot| slot != AGREEING)
    }

    /// What may stand for `slot` after these two choices.
    fn slots_after(&self, slot: u32, first: Choice, second: Choice) -> Vec<u32> {
        let [ours, theirs] = [first, second].map(|choice| self.ranked.slots(choice.writes));
        let is_shared = |slot: &u32| ours.contains(slot) && theirs.contains(slot);
        let mut slots = Vec::from_iter((!is_shared(&slot)).then_some(slot));
        if slot == AGREEING && first.writes != second.writes {
            slots.extend(ours.iter().chain(theirs).copied().filter(|slot| !is_shared(slot)));
        }
        slots
    }

    fn step(&mut self, key: &[u32], class: usize, text: DfaState) -> Result<()> {
        let ranked = self.ranked;
        let [ours, theirs] = [key[1], key[2]].map(|winner| Self::choices(ranked, winner, class));
        if ours.is_empty() || theirs.is_empty() {
            return Ok(());
        }
        let mut rivals = Vec::new();
        for &rival in &key[4..] {
            self.work.spend(8 + 8 * Self::choices(ranked, rival, class).len())?;
            Self::choices(ranked, rival, class)
                .iter()
                .for_each(|&rival| self.add_rival(&mut rivals, rival));
        }
        for &first in ours {
            let before = rivals.len();
            for &second in theirs {
                self.work.spend(30)?;
                if self.is_rival[MATCHED.index()] || self.is_rival[first.to.index()] {
                    break;
                } else if !self.is_rival[second.to.index()] {
                    self.work.spend(60 + 12 * rivals.len())?;
                    let mut sorted = rivals.clone();
                    sort_distinct(&mut sorted, ranked.rows.len());
                    for slot in self.slots_after(key[0], first, second) {
                        if slot != AGREEING || first.to != second.to {
                            self.offer([slot, first.to.0, second.to.0, text.0], &sorted)?;
                        }
                    }
                }
                self.add_rival(&mut rivals, second);
            }
            rivals.drain(before..).for_each(|rival| self.is_rival[rival as usize] = false);
            self.add_rival(&mut rivals, first);
        }
        rivals.into_iter().for_each(|rival| self.is_rival[rival as usize] = false);
        Ok(())
    }

    fn add_rival(&mut self, rivals: &mut Vec<u32>, Choice { to, .. }: Choice) {
        if !std::mem::replace(&mut self.is_rival[to.index()], true) {
            rivals.push(to.0);
        }
    }

    fn offer(&mut self, head: Head, rivals: &[u32]) -> Result<()> {
        self.work.spend(60)?;
        let place = self.heads.intern(&head);
        self.antichains.resize(self.heads.len(), Vec::new());
        let (antichain, keys) = (&mut self.antichains[place], &mut self.keys);
        for &earlier in antichain.iter().rev() {
            self.work.spend(15 + rivals.len() / 2)?;
            if is_subset(&keys.get(earlier)[head.len()..], rivals) {
                return Ok(());
            }
        }
        self.work.spend(100 + (4 + antichain.len() / 2) * rivals.len())?;
        let visit = keys.len();
        if keys.intern(&[&head, rivals].concat()) == visit {
            antichain.retain(|&earlier| !is_subset(rivals, &keys.get(earlier)[head.len()..]));
            antichain.extend((antichain.len() < MAX_ANTICHAIN).then_some(visit));
        }
        Ok(())
    }
}
