//! Finds the states of a DFA that most bytes leave unchanged, which vectors can skip through.

use super::byte_set::{ByteSet, nibble_set};
use super::pattern::Pattern;
use crate::alphabet::{Domain, SymbolSet};
use crate::dfa::{DEAD, Dfa, Output};
use crate::id::DfaState;
use kleene_format::prefilter::NibbleSet;

const MAX_STATES: usize = 16;
/// A loop that is left at more than this share of bytes is too short to be worth a vector.
const MAX_EXIT_RATE: f32 = 0.035;

/// Each such state, with the bytes that may change it.
pub(super) fn accelerated_states(dfa: &Dfa, pattern: &Pattern) -> Vec<(DfaState, NibbleSet)> {
    let domain = pattern.alphabet.domain;
    let bytes_of = |class: &SymbolSet| {
        let narrow = class
            .intersection(&SymbolSet::range(0, if domain == Domain::Bytes { 0xFF } else { 0x7F }));
        let wide = if narrow == *class { ByteSet::default() } else { ByteSet::range(0x80, 0xFF) };
        narrow
            .ranges()
            .iter()
            .fold(wide, |all, range| all.union(ByteSet::range(range[0] as u8, range[1] as u8)))
    };
    let classes: Vec<ByteSet> = pattern.alphabet.classes.iter().map(bytes_of).collect();
    let exits = |state: DfaState| {
        let leaving = classes.iter().zip(dfa.row(state)).filter(|(_, next)| **next != state);
        let exits = leaving.fold(ByteSet::default(), |all, (bytes, _)| all.union(*bytes));
        (exits.frequency(pattern.expects_non_ascii) <= MAX_EXIT_RATE)
            .then(|| (state, nibble_set(buckets(exits))))
    };
    let loops = |&state: &DfaState| {
        state != DEAD
            && dfa.outputs[state.index()] != Output::Idle
            && dfa.row(state).contains(&state)
    };
    dfa.states().filter(loops).filter_map(exits).take(MAX_STATES).collect()
}

/// Eight buckets that hold `bytes`, and few others. A false exit only stops a skip early.
fn buckets(bytes: ByteSet) -> [ByteSet; 8] {
    // The bytes with one high nibble fit a bucket exactly.
    let row = |high: u8| bytes.members().filter(|byte| byte / 16 == high).collect::<ByteSet>();
    let wide = (8..16).map(row).fold(ByteSet::default(), ByteSet::union);
    let mut rows: Vec<ByteSet> =
        (0..8).map(row).chain([wide]).filter(|row| !row.is_empty()).collect();
    if rows.len() > 8 {
        rows[1] = rows[0].union(rows[1]);
        rows.remove(0);
    }
    std::array::from_fn(|bucket| rows.get(bucket).copied().unwrap_or_default())
}
