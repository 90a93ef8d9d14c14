//! Finds whether a DFA can read ever further past a match, to rule out a better one.

use crate::cycles::near_cycles;
use kleene_automata::dfa::{DEAD, Dfa};

/// The states in which it can do so. `.*[^A-Z]|[A-Z]` has one: that of `.*` after a match.
pub(super) fn overrunning_states(dfa: &Dfa) -> usize {
    let mut pending = dfa.states().filter(|&state| dfa.accepts(state)).collect::<Vec<_>>();
    let (mut is_found, mut edges) = (vec![false; dfa.len()], Vec::new());
    while let Some(state) = pending.pop() {
        let (row, mut column, mut last) = (dfa.row(state), 0, DEAD);
        while column < row.len() {
            let next = row[column];
            column += 1;
            if next.0 == DEAD.0 || next.0 == last.0 || dfa.accepts(next) {
                continue;
            }
            last = next;
            edges.push([state.0, next.0]);
            if !std::mem::replace(&mut is_found[next.index()], true) {
                pending.push(next);
            }
        }
    }
    if edges.is_empty() {
        return 0;
    }
    near_cycles(dfa.len(), &edges).into_iter().filter(|&is_near| is_near).count()
}
