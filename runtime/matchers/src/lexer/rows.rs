//! Lexes a token by one load a byte, with nothing to look up before it or after.

use crate::hint::unlikely;
use crate::skip::find_in_set;
use kleene_format::cells::cell;
use kleene_format::lexer::ByteRows;

/// The rule and the end of the token at `at`, if the rows can tell.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn token<const WIDTH: usize, const ROW: usize>(
    speed: &ByteRows,
    bytes: &[u8],
    mut at: usize,
    is_partial: bool,
) -> Option<(usize, usize)> {
    let (rows, exits) = (speed.rows.as_chunks::<ROW>().0, speed.exits.as_chunks().0);
    let plain = rows.get(..rows.len().checked_sub(exits.len())?)?;
    let start = match bytes.get(at.wrapping_sub(1)) {
        Some(&before) if !speed.starts.is_empty() => cell::<WIDTH>(speed.starts, before.into()),
        _ => 0,
    };
    let mut state = cell::<WIDTH>(rows.get(start)?, usize::from(*bytes.get(at)?));
    loop {
        while let Some(row) = plain.get(state) {
            state = run::<WIDTH>(row, state, bytes, &mut at, is_partial)?;
            if state >= plain.len() {
                // A branch of its own, so that where the next token starts need not wait for the load.
                match speed.rule_before(state, rows.len()) {
                    Some(rule) => return Some((rule, at)),
                    None => break,
                }
            }
        }
        if let Some(rule) = speed.rule_with(state, rows.len()) {
            return Some((rule, at + 1));
        }
        at = find_in_set(exits.get(state - plain.len())?, bytes, at + 1) - 1;
        state = run::<WIDTH>(rows.get(state)?, state, bytes, &mut at, is_partial)?;
        if let Some(rule) = speed.rule_before(state, rows.len()) {
            return Some((rule, at));
        }
    }
}

/// Moves `at` on to the first byte that changes `state`, and gives its cell. No load waits for another,
/// so a run goes quickly.
#[inline(always)]
fn run<const WIDTH: usize>(
    row: &[u8],
    state: usize,
    bytes: &[u8],
    at: &mut usize,
    is_partial: bool,
) -> Option<usize> {
    loop {
        *at += 1;
        let Some(&byte) = bytes.get(*at) else {
            unlikely();
            return (!is_partial).then(|| cell::<WIDTH>(row, ByteRows::AT_END));
        };
        match cell::<WIDTH>(row, byte.into()) {
            next if next == state => {}
            next => return Some(next),
        }
    }
}
