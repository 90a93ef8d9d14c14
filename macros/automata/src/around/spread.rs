//! Gives each state of an NFA what the states that it leads to have.

use crate::error::Result;
use crate::nfa::State;
use crate::work::Work;

/// Each state has a bit set of so many `words`. One that `inherits` gains the bits of its successors, and theirs in turn.
pub(super) fn spread_back(
    states: &[State],
    inherits: &dyn Fn(&State) -> bool,
    (bits, words): (&mut [u64], usize),
    work: &mut Work,
) -> Result<()> {
    work.spend(30 * states.len())?;
    let mut heirs = vec![Vec::new(); states.len()];
    for (at, state) in states.iter().enumerate().filter(|state| inherits(state.1)) {
        state.successors().for_each(|next| heirs[next.index()].push(at));
    }
    // A state is mostly made after those that it leads to, so most are taken once.
    let (mut pending, mut is_pending) =
        (Vec::from_iter((0..states.len()).rev()), vec![true; states.len()]);
    while let Some(state) = pending.pop() {
        is_pending[state] = false;
        for &heir in &heirs[state] {
            work.spend(8 + 4 * words)?;
            let mut gained = 0;
            for word in 0..words {
                gained |= bits[state * words + word] & !bits[heir * words + word];
                bits[heir * words + word] |= bits[state * words + word];
            }
            if gained != 0 && !std::mem::replace(&mut is_pending[heir], true) {
                pending.push(heir);
            }
        }
    }
    Ok(())
}
