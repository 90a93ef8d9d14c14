//! The one place where a DFA's kernel is chosen, and its speed tables are built.

use super::Section;
use super::machine::{Encoding, Machine};
use super::runs::Runs;
use crate::dfa::DEAD;
use std::ops::RangeInclusive;

/// The runtime numbers these in the same order.
enum Kind {
    Table,
    Shift,
    Decode,
    Positional,
}

/// Six bits for each of ten states fit a `u64`.
const SHIFT_STATES: usize = 10;
const SHIFT_BITS: usize = 6;
const POSITIONAL_LENS: RangeInclusive<usize> = 4..=64;
const POSITIONAL_RANGES: usize = 4;
/// The most bytes of state maps: for pairs of classes, and else for single ones.
const PAIR_MAP_BYTES: usize = 8 << 10;
const MAP_BYTES: usize = 16 << 10;

pub(super) fn for_matching(machine: &Machine, runs: Option<Runs>) -> Section {
    let max_len = machine.minimal.max_len(machine.domain);
    let (kind, rows) = if machine.encoding == Encoding::Chars {
        (Kind::Decode, Vec::new())
    } else if let Some(rows) = max_len.and_then(|len| positions(machine, len)) {
        (Kind::Positional, rows)
    } else if machine.layout.rows.len() <= SHIFT_STATES {
        (Kind::Shift, shifts(machine))
    } else {
        (Kind::Table, Vec::new())
    };
    let mut section = Section::default();
    // A finite language has no long words.
    write_maps(machine, max_len.is_none(), &mut section);
    section.bytes(&rows);
    match runs.filter(|_| matches!(kind, Kind::Table | Kind::Shift)) {
        Some(runs) => section.bytes(&runs.class_bits).bytes(runs.steps.as_flattened()),
        None => section.bytes(&[]).bytes(&[]),
    };
    section.number(max_len.is_some().into()).number(max_len.unwrap_or(0)).number(kind as usize);
    section
}

/// If every word has `len` bytes, each from a few ranges of ASCII whatever came before: for each
/// eight positions and each range, what to add to test its two ends.
fn positions(machine: &Machine, len: usize) -> Option<Vec<u8>> {
    let minimal = &machine.minimal;
    if machine.encoding != Encoding::Bytes
        || !POSITIONAL_LENS.contains(&len)
        || minimal.state_count() != len + 1
    {
        return None;
    }
    let (mut state, mut sets) = (minimal.start(), Vec::new());
    while sets.len() < len && state != DEAD && !minimal.dfa.accepts(state) {
        let [(set, next)] = <[_; 1]>::try_from(minimal.edges(state)).ok()?;
        sets.push(Some(set).filter(|set| set.is_ascii())?);
        state = next;
    }
    let ranges = sets
        .iter()
        .map(|set| set.ranges().len())
        .max()
        .filter(|&most| most <= POSITIONAL_RANGES && sets.len() == len)?;
    // The last word overlaps the one before it, and the halves of a single word overlap each other.
    let word =
        |nth: usize| {
            (0..8).map(move |at| {
                if len <= 8 { at % 4 + at / 4 * (len - 4) } else { at + (8 * nth).min(len - 8) }
            })
        };
    let mut rows = Vec::new();
    for (nth_word, nth) in
        (0..len.div_ceil(8)).flat_map(|word| (0..ranges).map(move |nth| (word, nth)))
    {
        let range = || word(nth_word).map(|at| sets[at].ranges()[nth % sets[at].ranges().len()]);
        rows.extend(range().map(|[first, _]| 0x80 - first as u8));
        rows.extend(range().map(|[_, last]| 0x7F - last as u8));
    }
    Some(rows)
}

/// For each byte, the bit offset of every state's successor, at that state's own bit offset.
fn shifts(machine: &Machine) -> Vec<u8> {
    let packed = |column| -> u64 {
        (0..machine.layout.rows.len())
            .map(|row| ((machine.next_row(row, column) * SHIFT_BITS) as u64) << (row * SHIFT_BITS))
            .sum()
    };
    let columns: Vec<[u8; 8]> =
        (0..machine.layout.stride).map(|column| packed(column).to_le_bytes()).collect();
    machine.classes.map.map(|column| columns[usize::from(column)]).concat()
}

/// The function from states to states of each pair of columns, or of each column.
fn write_maps(machine: &Machine, is_wanted: bool, section: &mut Section) {
    let (states, columns) = (machine.layout.rows.len(), machine.layout.stride);
    let pairs_fit = |size| columns * columns * size <= PAIR_MAP_BYTES;
    // No vector composes maps of 256 states, so those are of use only in pairs.
    let fits = |&size: &usize| {
        states <= size && (pairs_fit(size) || (size <= 64 && columns * size <= MAP_BYTES))
    };
    let Some(size) = [16, 64, 256].into_iter().find(fits).filter(|_| is_wanted) else {
        section.bytes(&[]).number(0).number(0);
        return;
    };
    let map = |column| {
        (0..size).map(move |row| if row < states { machine.next_row(row, column) as u8 } else { 0 })
    };
    let singles: Vec<Vec<u8>> = (0..columns).map(|column| map(column).collect()).collect();
    let in_pairs = pairs_fit(size);
    let mut rows = Vec::new();
    for first in &singles {
        match in_pairs {
            true => singles
                .iter()
                .for_each(|second| rows.extend(first.iter().map(|&row| second[usize::from(row)]))),
            false => rows.extend_from_slice(first),
        }
    }
    section.bytes(&rows).number(size).number(in_pairs.into());
}
