//! For long inputs and DFAs of any size: several parts of the input are walked at once.
//!
//! One walk waits for each load before it can start the next, and eight overlap their waits. All
//! but the first start from a guess: the state that the bytes just before their part lead to, since
//! most DFAs soon forget where they began. A part whose guess proves wrong is walked again.

use super::table::{self, Progress};
use crate::compact::Table;
use crate::tuning::{LONGEST_PART, RUN_UP, SHORTEST_PART, TRIES};
use kleene_format::cells::{malformed, tail};
use kleene_format::dfa::DEAD;

const STREAMS: usize = 8;

/// Stops early if the guesses keep failing, as they do for a DFA that counts.
pub(super) fn advance<'a, const WIDTH: usize>(
    table: &Table,
    (mut state, mut bytes): Progress<'a>,
) -> Progress<'a> {
    let (mut part_len, mut patience) = (SHORTEST_PART, 2);
    while state != DEAD && patience > 0 && bytes.len() >= STREAMS * SHORTEST_PART {
        // An odd length keeps the streams from sharing the cache's sets.
        let len = (part_len + 63).min(bytes.len() / STREAMS);
        let Some((round, rest)) = bytes.split_at_checked(len * STREAMS) else { break };
        let wrong_guesses;
        (state, wrong_guesses) = walk_round::<WIDTH>(table, state, round, len);
        patience = if wrong_guesses > STREAMS / 2 { patience - 1 } else { 2 };
        (bytes, part_len) = (rest, LONGEST_PART.min(part_len.saturating_mul(4)));
    }
    (state, bytes)
}

fn walk_round<const WIDTH: usize>(
    table: &Table,
    mut state: usize,
    round: &[u8],
    len: usize,
) -> (usize, usize) {
    // Checked here, in plain code, the lengths need no check in the loop.
    let mut parts: [&[u8]; STREAMS] = [&[]; STREAMS];
    for (nth, slot) in parts.iter_mut().enumerate() {
        let Some(part) = tail(round, nth * len).get(..len) else { return malformed((DEAD, 0)) };
        *slot = part;
    }
    let guesses: [usize; STREAMS] = core::array::from_fn(|nth| {
        if nth == 0 { state } else { guess::<WIDTH>(table, state, parts[nth - 1]) }
    });
    let mut ends = guesses;
    for at in 0..len {
        for (end, part) in ends.iter_mut().zip(parts) {
            *end = table.step_byte::<WIDTH>(*end, part.get(at).copied().unwrap_or_default());
        }
    }
    let mut wrong_guesses = 0;
    for ((guess, end), part) in guesses.into_iter().zip(ends).zip(parts) {
        wrong_guesses += usize::from(guess != state);
        state = if guess == state { end } else { table::advance::<WIDTH>(table, state, part) };
    }
    (state, wrong_guesses)
}

/// Where the end of `before` leads from the first state that survives it.
fn guess<const WIDTH: usize>(table: &Table, likely: usize, before: &[u8]) -> usize {
    let run_up = before.last_chunk::<RUN_UP>().map_or(before, |bytes| bytes);
    let others = (1..table.rows()).take(TRIES).map(|row| row * table.columns);
    let survive = |state| {
        run_up.iter().try_fold(state, |state, &byte| {
            Some(table.step_byte::<WIDTH>(state, byte)).filter(|&next| next != DEAD)
        })
    };
    core::iter::once(likely).chain(others).find_map(survive).unwrap_or(DEAD)
}
