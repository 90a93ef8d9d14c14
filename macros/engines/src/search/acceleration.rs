//! Finds the loops that most bytes stay in, which vectors can skip through.

use super::byte_set::{ByteSet, nibble_set};
use super::pattern::Pattern;
use crate::tuning::loops::{EXIT_RATE, MAX_ACCELERATED};
use kleene_automata::alphabet::{Domain, SymbolSet};
use kleene_automata::dfa::{DEAD, Dfa, Output};
use kleene_automata::id::DfaState;
use kleene_format::prefilter::NibbleSet;

/// Each such state of a DFA, with the bytes that may change it.
pub(super) fn accelerated_states(dfa: &Dfa, pattern: &Pattern) -> Vec<(DfaState, NibbleSet)> {
    let loops = |&state: &DfaState| {
        state != DEAD
            && dfa.outputs[state.index()] != Output::Idle
            && dfa.row(state).contains(&state)
    };
    let mut classes = None;
    let exits = |state: DfaState| {
        let classes = classes.get_or_insert_with(|| first_bytes(pattern));
        let leaving = classes.iter().zip(dfa.row(state)).filter(|(_, next)| **next != state);
        let exits = leaving.fold(ByteSet::default(), |all, (bytes, _)| all.union(*bytes));
        (exits.frequency(pattern.expects_non_ascii) <= EXIT_RATE).then(|| (state, buckets(exits)))
    };
    dfa.states().filter(loops).filter_map(exits).take(MAX_ACCELERATED).collect()
}

/// The bytes that may end a run of the classes `passed`, if they are rare. Where its symbols are `counted`, each of
/// the other bytes must be one.
pub(crate) fn run_exits(pattern: &Pattern, passed: &[u32], is_counted: bool) -> Option<NibbleSet> {
    let (domain, mut classes) = (pattern.alphabet.domain, first_bytes(pattern));
    passed.iter().for_each(|&class| classes[class as usize] = ByteSet::default());
    let mut exits = classes.into_iter().fold(ByteSet::default(), ByteSet::union);
    if is_counted && !domain.is_bytes() {
        exits = exits.union(ByteSet::range(0x80, 0xFF));
    }
    (exits.frequency(pattern.expects_non_ascii) <= EXIT_RATE).then(|| buckets(exits))
}

/// The bytes that each class's symbols can begin with, and perhaps more.
pub(super) fn first_bytes(pattern: &Pattern) -> Vec<ByteSet> {
    let narrow =
        SymbolSet::range(0, if pattern.alphabet.domain == Domain::Bytes { 0xFF } else { 0x7F });
    let bytes_of = |class: &SymbolSet| {
        let narrow = class.intersection(&narrow);
        let wide = if narrow == *class { ByteSet::default() } else { ByteSet::range(0x80, 0xFF) };
        let ranges = narrow.ranges().iter();
        ranges.fold(wide, |all, range| all.union(ByteSet::range(range[0] as u8, range[1] as u8)))
    };
    pattern.alphabet.classes.iter().map(bytes_of).collect()
}

/// Eight buckets that hold `bytes`, and few others. A false exit only stops a skip early.
pub(crate) fn buckets(bytes: ByteSet) -> NibbleSet {
    let mut rows = bytes.rows();
    while rows.len() > 8 {
        let last = rows.remove(8);
        rows[7] = rows[7].union(last);
    }
    nibble_set(rows)
}
