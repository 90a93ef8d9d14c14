//! The tables that let a search skip text: a prefilter, and the exits of looping states.

use super::Section;
use crate::alphabet::{Domain, SymbolSet};
use crate::dfa::{DEAD, Dfa, Output};
use crate::id::DfaState;
use crate::search::Plan;
use crate::search::byte_set::ByteSet;
use crate::search::prefilter::{Prefilter, nibble_tables};

const MAX_LOOPING_STATES: usize = 16;
/// A loop that is left at more than this share of bytes is too short to be worth a vector.
const MAX_EXIT_RATE: f32 = 0.035;

/// The states that most bytes leave unchanged, each with the nibble tables of the other bytes.
pub(super) fn looping_states(dfa: &Dfa, plan: &Plan, domain: Domain) -> Vec<(DfaState, [u8; 32])> {
    let bytes_of = |class: &SymbolSet| {
        let narrow = class
            .intersection(&SymbolSet::range(0, if domain == Domain::Bytes { 0xFF } else { 0x7F }));
        let wide = if narrow == *class { ByteSet::default() } else { ByteSet::range(0x80, 0xFF) };
        narrow
            .ranges()
            .iter()
            .fold(wide, |all, range| all.union(ByteSet::range(range[0] as u8, range[1] as u8)))
    };
    let classes: Vec<ByteSet> = plan.alphabet.classes.iter().map(bytes_of).collect();
    let exits = |state: DfaState| {
        let leaving = classes.iter().zip(dfa.row(state)).filter(|(_, next)| **next != state);
        let exits = leaving.fold(ByteSet::default(), |all, (bytes, _)| all.union(*bytes));
        (exits.frequency(plan.is_foreign) <= MAX_EXIT_RATE)
            .then(|| (state, nibble_tables(buckets(exits))))
    };
    let loops = |&state: &DfaState| {
        state != DEAD
            && dfa.outputs[state.index()] != Output::Idle
            && dfa.row(state).contains(&state)
    };
    dfa.states().filter(loops).filter_map(exits).take(MAX_LOOPING_STATES).collect()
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

pub(super) fn write(exits: &[[u8; 32]], prefilter: Option<&Prefilter>) -> Section {
    const AT_THE_END: usize = 3;
    let mut section = Section::default();
    section.bytes(exits.as_flattened());
    let Some(Prefilter { probes, is_exact, approach }) = prefilter else { return section };
    match probes {
        Some(probes) => {
            let offsets: [u8; 8] =
                std::array::from_fn(|nth| probes.offsets.get(nth).copied().unwrap_or(0));
            section
                .number(1 + probes.test as usize)
                .number(probes.window_len)
                .number(probes.offsets.len());
            section
                .bytes(&offsets)
                .bytes(&probes.tables)
                .bytes(probes.checks.as_flattened().as_flattened())
        }
        None => section.number(AT_THE_END).number(0).number(0).bytes(&[]).bytes(&[]).bytes(&[]),
    };
    section.number((*is_exact).into());
    let step = |&(bytes, most): &(ByteSet, usize)| {
        bytes.to_bits().into_iter().chain(u32::try_from(most).unwrap_or(u32::MAX).to_le_bytes())
    };
    section.bytes(&approach.iter().flat_map(step).collect::<Vec<u8>>());
    section
}
