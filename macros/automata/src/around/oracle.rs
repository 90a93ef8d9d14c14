//! The DFA that reads on from the end of a match, to learn whether its condition is met.

use super::assertion_dfa::{acceptance, minimal};
use super::futures::{FALSE, TRUE};
use super::{Unfolded, Unfolder, check_size};
use crate::context::Context;
use crate::dfa::Dfa;
use crate::error::Result;
use crate::id::{ConditionId, DfaState, RuleId};
use crate::intern::Interner;

/// The dead state means no, and the one accepting state yes. The last column, which is for the end of
/// the text, always leads to one of the two.
pub struct OracleDfa {
    /// It has a start for each conclusion.
    pub dfa: Dfa,
    pub yes: DfaState,
}

impl OracleDfa {
    /// What is asked of the text after a conclusion.
    pub fn question(&self, conclusion: RuleId) -> DfaState {
        self.dfa.starts[conclusion.index()]
    }
}

impl Unfolder {
    pub fn oracle(&mut self, cx: &mut Context, unfolded: &Unfolded) -> Result<OracleDfa> {
        let (mut found, mut next, mut outputs) = (Interner::default(), Vec::new(), Vec::new());
        let state = |found: &mut Interner, condition: ConditionId| {
            DfaState::new(found.intern(&[condition.0]))
        };
        let asked = unfolded.conclusions.iter().map(|conclusion| conclusion.condition);
        let starts =
            asked.chain([TRUE]).map(|condition| state(&mut found, condition)).collect::<Vec<_>>();
        while outputs.len() < found.len() {
            check_size(cx, found.len())?;
            cx.work.spend(70 * self.alphabet.len())?;
            let condition = ConditionId(found.get(outputs.len())[0]);
            let at_end = if self.futures.holds_at_end(condition) { TRUE } else { FALSE };
            for &left in self.futures.row(condition, &mut cx.work)?.iter().chain([&at_end]) {
                next.push(state(&mut found, left));
            }
            outputs.push(acceptance(condition == TRUE));
        }
        let mut dfa = minimal(self.alphabet.len() + 1, &next, outputs, &starts);
        Ok(OracleDfa { yes: dfa.starts.pop().unwrap_or_default(), dfa })
    }
}
