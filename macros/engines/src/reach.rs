//! Finds how much of the text before a position decides the state that a DFA is in there.

use kleene_automata::dfa::{DEAD, Dfa};
use kleene_automata::id::DfaState;
use kleene_automata::intern::Interner;

/// The cells that are looked at before a reach is taken to have no bound.
const MAX_CELLS: usize = 2_000_000;

/// The states that some text leads to.
pub(crate) fn met(dfa: &Dfa) -> Vec<DfaState> {
    let can_die = dfa.starts[0] == DEAD || dfa.next[dfa.columns..].contains(&DEAD);
    dfa.states().filter(|&state| state != DEAD || can_die).collect()
}

/// The number of symbols after which it no longer matters what state they were read from.
pub(crate) fn reach(dfa: &Dfa) -> Option<usize> {
    // States are in one block if every text of `symbols` symbols brings them together.
    let (mut blocks, mut members) = ((0..dfa.len() as u32).collect::<Vec<_>>(), met(dfa));
    let (states, mut symbols, mut cells) = (members.clone(), 0, 0);
    while members.len() > 1 {
        let (mut rows, mut merged, mut kept) = (Interner::default(), blocks.clone(), Vec::new());
        for &state in &states {
            let row = dfa.row(state).iter().map(|next| blocks[next.index()]).collect::<Vec<_>>();
            merged[state.index()] = rows.intern(&row) as u32;
            if rows.len() > kept.len() {
                kept.push(state);
            }
        }
        cells += dfa.next.len();
        if kept.len() == members.len() || cells > MAX_CELLS {
            return None;
        }
        (blocks, members, symbols) = (merged, kept, symbols + 1);
    }
    Some(symbols)
}

/// For each class, the state that it leads to, if that is the same from everywhere.
pub(crate) fn resets(dfa: &Dfa) -> Vec<Option<DfaState>> {
    let states = met(dfa);
    let reset = |class: usize| {
        let first = dfa.row(states[0])[class];
        states.iter().all(|&state| dfa.row(state)[class] == first).then_some(first)
    };
    (0..dfa.columns).map(reset).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use kleene_automata::dfa::Output;

    fn dfa(rows: &[[u32; 2]]) -> Dfa {
        let next = rows.as_flattened().iter().map(|&state| DfaState(state)).collect();
        Dfa { columns: 2, next, outputs: vec![Output::None; rows.len()], starts: vec![DfaState(1)] }
    }

    #[test]
    fn a_count_has_a_reach_and_a_parity_has_none() {
        let up_to_two = dfa(&[[0, 0], [2, 1], [3, 1], [3, 1]]);
        assert_eq!(
            (reach(&up_to_two), resets(&up_to_two)),
            (Some(2), vec![None, Some(DfaState(1))])
        );
        assert_eq!(reach(&dfa(&[[0, 0], [2, 1], [1, 1]])), None);
        assert_eq!(reach(&dfa(&[[0, 0], [1, 1]])), Some(0));
    }
}
