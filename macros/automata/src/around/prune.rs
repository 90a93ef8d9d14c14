//! Drops the states of an NFA that cannot accept, and the forks that are left with one way.

use crate::id::NfaState;
use crate::nfa::State;

/// The one state that fails, before and after.
pub(super) const FAIL: NfaState = NfaState(0);

/// The states that `entries`, which are renumbered, need. Each comes after those that it leads to,
/// unless it closes a loop. With them is the old number of each.
pub(super) fn prune(states: &[State], entries: &mut [NfaState]) -> (Vec<State>, Vec<NfaState>) {
    let stands_for = shortcuts(states);
    let resolve = |state: NfaState| stands_for[state.index()];
    let (mut numbers, mut kept) = (vec![None; states.len()], vec![FAIL]);
    numbers[FAIL.index()] = Some(FAIL);
    let mut pending = entries.iter().map(|&entry| (resolve(entry), false)).collect::<Vec<_>>();
    while let Some((state, is_done)) = pending.pop() {
        if is_done {
            numbers[state.index()] = Some(NfaState::new(kept.len()));
            kept.push(state);
        } else if numbers[state.index()].is_none() {
            numbers[state.index()] = Some(FAIL);
            pending.push((state, true));
            pending.extend(states[state.index()].successors().map(|next| (resolve(next), false)));
        }
    }
    let number = |state: NfaState| numbers[resolve(state).index()].unwrap_or(FAIL);
    entries.iter_mut().for_each(|entry| *entry = number(*entry));
    let renumbered = |old: &NfaState| states[old.index()].with_successors(number);
    (kept.iter().map(renumbered).collect(), kept)
}

/// For each state, the first from it that does something: `FAIL` if it cannot accept.
fn shortcuts(states: &[State]) -> Vec<NfaState> {
    let (mut before, mut live) = (vec![Vec::new(); states.len()], Vec::new());
    let mut stands_for = vec![FAIL; states.len()];
    for (at, state) in states.iter().enumerate() {
        state.successors().for_each(|next| before[next.index()].push(NfaState::new(at)));
        if let State::Accept(_) = state {
            stands_for[at] = NfaState::new(at);
            live.push(NfaState::new(at));
        }
    }
    let mut place = 0;
    while let Some(&state) = live.get(place) {
        for &earlier in &before[state.index()] {
            if std::mem::replace(&mut stands_for[earlier.index()], earlier) == FAIL {
                live.push(earlier);
            }
        }
        place += 1;
    }
    // In this order, a fork's one live way comes before it.
    for state in live {
        if let State::Fork(first, second) = states[state.index()] {
            match (stands_for[first.index()], stands_for[second.index()]) {
                (FAIL, only) | (only, FAIL) => stands_for[state.index()] = only,
                (only, same) if only == same => stands_for[state.index()] = only,
                _ => {}
            }
        }
    }
    stands_for
}
