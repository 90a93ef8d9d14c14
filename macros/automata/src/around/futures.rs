//! The languages that the rest of a text may have to be in, and their intersections.

use crate::dfa::{DEAD, Dfa};
use crate::error::Result;
use crate::id::{ConditionId, DfaState, FutureId};
use crate::intern::{Interner, Memo};
use crate::sort::as_set;
use crate::work::Work;
use std::rc::Rc;

pub(super) const NEVER: FutureId = FutureId(0);
pub(super) const ALWAYS: FutureId = FutureId(1);

/// The condition that no text meets.
pub(super) const FALSE: ConditionId = ConditionId(0);
/// The condition that every text meets.
pub(super) const TRUE: ConditionId = ConditionId(1);

/// With more conditions than this, each new one drops the futures that its others imply.
const MANY_CONDITIONS: usize = 500;

/// A future is a state of one DFA over the classes, and a condition is a sorted list of them.
pub(super) struct Futures {
    classes: usize,
    next: Vec<FutureId>,
    accepts: Vec<bool>,
    conditions: Interner,
    /// What is left of each condition after each class, once that has been asked.
    rows: Vec<Option<Rc<[ConditionId]>>>,
    implications: Memo<bool>,
}

impl Futures {
    pub(super) fn new(classes: usize) -> Self {
        let mut conditions = Interner::default();
        conditions.intern(&[NEVER.0]);
        conditions.intern(&[]);
        let next = [vec![NEVER; classes], vec![ALWAYS; classes]].concat();
        Self {
            classes,
            next,
            accepts: vec![false, true],
            conditions,
            rows: Vec::new(),
            implications: Memo::default(),
        }
    }

    /// Adds the states of a minimal DFA, and gives the future of each of its starts.
    pub(super) fn add(&mut self, dfa: &Dfa) -> Vec<FutureId> {
        let (mut ids, mut added) = (vec![NEVER], Vec::new());
        for state in dfa.states().filter(|&state| state != DEAD) {
            if dfa.accepts(state) && dfa.row(state).iter().all(|&next| next == state) {
                ids.push(ALWAYS);
            } else {
                ids.push(FutureId::new(self.accepts.len()));
                self.accepts.push(dfa.accepts(state));
                added.push(state);
            }
        }
        let id = |state: &DfaState| ids[state.index()];
        for state in added {
            self.next.extend(dfa.row(state).iter().map(id));
        }
        dfa.starts.iter().map(id).collect()
    }

    pub(super) fn and(&mut self, condition: ConditionId, future: FutureId) -> ConditionId {
        let mut all = self.conditions.get(condition.index()).to_vec();
        all.push(future.0);
        self.all_of(&mut all)
    }

    fn all_of(&mut self, futures: &mut Vec<u32>) -> ConditionId {
        if futures.contains(&NEVER.0) {
            return FALSE;
        }
        futures.retain(|&future| future != ALWAYS.0);
        as_set(futures);
        ConditionId::new(self.conditions.intern(futures))
    }

    fn thin(&mut self, futures: &mut Vec<u32>, work: &mut Work) -> Result<()> {
        for at in (0..futures.len()).rev() {
            for other in (0..futures.len()).filter(|&other| other != at) {
                if self.implies([futures[other], futures[at]], work)? {
                    futures.remove(at);
                    break;
                }
            }
        }
        Ok(())
    }

    /// Whether each text of the first future is in the second.
    fn implies(&mut self, pair: [u32; 2], work: &mut Work) -> Result<bool> {
        work.spend(25)?;
        if let Some(&known) = self.implications.get(&pair) {
            return Ok(known);
        }
        let (mut found, mut place) = (Interner::default(), 0);
        found.intern(&pair);
        while let Some(&[first, second]) = (place < found.len()).then(|| found.get(place)) {
            place += 1;
            let known = self.implications.get(&[first, second]).copied();
            if known == Some(false)
                || (self.accepts[first as usize] && !self.accepts[second as usize])
            {
                return Ok(*self.implications.insert(&pair, false));
            } else if known.is_none() && first != second && first != NEVER.0 && second != ALWAYS.0 {
                work.spend(40 * self.classes)?;
                for class in 0..self.classes {
                    found.intern(
                        &[first, second]
                            .map(|operand| self.next[operand as usize * self.classes + class].0),
                    );
                }
            }
        }
        for place in 0..found.len() {
            self.implications.insert(found.get(place), true);
        }
        Ok(true)
    }

    /// Whether the end of the text meets it.
    pub(super) fn holds_at_end(&self, condition: ConditionId) -> bool {
        self.conditions.get(condition.index()).iter().all(|&future| self.accepts[future as usize])
    }

    /// What is left of it after each class.
    pub(super) fn row(
        &mut self,
        condition: ConditionId,
        work: &mut Work,
    ) -> Result<Rc<[ConditionId]>> {
        if let Some(Some(known)) = self.rows.get(condition.index()) {
            return Ok(known.clone());
        }
        let futures = self.conditions.get(condition.index()).to_vec();
        work.spend(self.classes * (40 + 12 * futures.len()))?;
        let (mut row, mut moved) = (Vec::new(), Vec::new());
        for class in 0..self.classes {
            moved.clear();
            for &future in &futures {
                moved.push(self.next[future as usize * self.classes + class].0);
            }
            if self.conditions.len() > MANY_CONDITIONS {
                self.thin(&mut moved, work)?;
            }
            row.push(self.all_of(&mut moved));
        }
        self.rows.resize(self.conditions.len(), None);
        Ok(self.rows[condition.index()].insert(row.into()).clone())
    }
}
