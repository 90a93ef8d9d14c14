//! What several assertions remember together. A state keeps only the memory of those that it can reach.

use super::assertion_dfa::AssertionDfa;
use super::futures::NEVER;
use crate::error::Result;
use crate::id::{DfaState, FutureId, MemoryId};
use crate::intern::Interner;
use crate::work::Work;
use std::rc::Rc;

/// The memory of no assertion at all.
pub(super) const BLANK: MemoryId = MemoryId(0);

/// A set of assertions, by their places. Those 64 apart share a bit, and so are forgotten together.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct AssertionSet(pub(super) u64);

impl AssertionSet {
    pub(super) fn only(assertion: usize) -> Self {
        Self(1 << (assertion % 64))
    }

    fn has(self, assertion: u32) -> bool {
        self.0 >> (assertion % 64) & 1 != 0
    }
}

/// A memory is a list of pairs: the place of an assertion that depends on the past, and its DFA's state.
pub(super) struct Memories<'a> {
    assertions: &'a [AssertionDfa],
    classes: usize,
    lists: Interner,
    rows: Vec<Option<Rc<[MemoryId]>>>,
    /// The memory of every assertion, at the start of the text.
    pub(super) first: MemoryId,
}

impl<'a> Memories<'a> {
    pub(super) fn new(assertions: &'a [AssertionDfa], classes: usize) -> Self {
        let (mut lists, mut first) = (Interner::default(), Vec::new());
        for (place, assertion) in
            (0..).zip(assertions).filter(|numbered| !numbered.1.ignores_past())
        {
            first.extend_from_slice(&[place, assertion.past.starts[0].0]);
        }
        lists.intern(&[]);
        let first = MemoryId::new(lists.intern(&first));
        Self { assertions, classes, lists, rows: Vec::new(), first }
    }

    pub(super) fn len(&self) -> usize {
        self.lists.len()
    }

    /// The work of looking through one.
    pub(super) fn size(&self, memory: MemoryId) -> usize {
        self.pairs(memory).len()
    }

    fn pairs(&self, memory: MemoryId) -> &[[u32; 2]] {
        self.lists.get(memory.index()).as_chunks().0
    }

    /// What an assertion asks of the rest of the text.
    pub(super) fn future(&self, memory: MemoryId, assertion: usize) -> FutureId {
        let past = &self.assertions[assertion].past;
        let known = self.pairs(memory).iter().find(|pair| pair[0] as usize == assertion);
        let state = known.map_or(past.starts[0], |pair| DfaState(pair[1]));
        past.rule(state).map_or(NEVER, |future| FutureId(future.0))
    }

    pub(super) fn narrow(&mut self, memory: MemoryId, kept: AssertionSet) -> MemoryId {
        if memory == BLANK || kept.0 == 0 {
            return BLANK;
        }
        let mut list = Vec::new();
        for pair in self.pairs(memory).iter().filter(|pair| kept.has(pair[0])) {
            list.extend_from_slice(pair);
        }
        MemoryId::new(self.lists.intern(&list))
    }

    /// What it becomes after each class.
    pub(super) fn row(&mut self, memory: MemoryId, work: &mut Work) -> Result<Rc<[MemoryId]>> {
        if let Some(Some(known)) = self.rows.get(memory.index()) {
            return Ok(known.clone());
        }
        let (pairs, mut row) = (self.pairs(memory).to_vec(), Vec::new());
        work.spend(self.classes * (30 + 14 * pairs.len()))?;
        let mut moved = pairs.clone();
        for class in 0..self.classes {
            for (to, &[assertion, state]) in moved.iter_mut().zip(&pairs) {
                to[1] = self.assertions[assertion as usize].past.row(DfaState(state))[class].0;
            }
            row.push(MemoryId::new(self.lists.intern(moved.as_flattened())));
        }
        self.rows.resize(self.lists.len(), None);
        Ok(self.rows[memory.index()].insert(row.into()).clone())
    }
}
