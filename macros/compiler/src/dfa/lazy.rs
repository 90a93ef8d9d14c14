//! A DFA whose rows are built when they are first asked for, so that a proof pays only for the
//! states that it visits.

use super::{DEAD, Output, Subsets};
use crate::error::Result;
use crate::id::DfaState;
use crate::work::Work;
use std::rc::Rc;

pub(crate) struct LazyDfa<'a> {
    pub(crate) subsets: Subsets<'a>,
    rows: Vec<Option<Rc<Row>>>,
}

pub(crate) struct Row {
    pub(crate) accepts: bool,
    pub(crate) next: Vec<DfaState>,
}

impl<'a> From<Subsets<'a>> for LazyDfa<'a> {
    fn from(subsets: Subsets<'a>) -> Self {
        Self { subsets, rows: Vec::new() }
    }
}

impl LazyDfa<'_> {
    pub(crate) fn row(&mut self, state: DfaState, work: &mut Work) -> Result<Rc<Row>> {
        self.rows.resize(self.rows.len().max(state.index() + 1), None);
        if let Some(row) = &self.rows[state.index()] {
            return Ok(row.clone());
        }
        let mut next = vec![DEAD; self.subsets.columns()];
        let accepts = matches!(self.subsets.expand(state, &mut next, work)?, Output::Accept(_));
        Ok(self.rows[state.index()].insert(Rc::new(Row { accepts, next })).clone())
    }
}
