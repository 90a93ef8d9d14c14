//! The table of a tagged DFA.

use super::Section;
use super::search_dfa::by_context;
use crate::dfa::DEAD;
use crate::intern::Interner;
use crate::search::tagged::{Register, TaggedDfa, Transition};

/// `None` if the records do not fit their 16-bit offsets.
pub(super) fn write(dfa: &TaggedDfa, columns: &[usize], is_anchored: bool) -> Option<Section> {
    let (mut records, mut known, mut offsets) = (Vec::new(), Interner::default(), Vec::new());
    let mut encoded = Vec::new();
    for transition in &dfa.transitions {
        let (cell, record) = encode(transition, columns.len());
        let number = known.intern_bytes(&record);
        if number == offsets.len() {
            offsets.push(records.len());
            records.extend_from_slice(&record);
        }
        encoded.push((cell, u32::from(u16::try_from(offsets[number]).ok()?)));
    }
    let (mut cells, mut offsets) = (vec![0; dfa.cells.len()], vec![0; dfa.cells.len()]);
    for (at, &transition) in dfa.cells.iter().enumerate() {
        let place = at - at % columns.len() + columns[at % columns.len()];
        (cells[place], offsets[place]) = encoded[transition];
    }
    let starts = by_context(dfa.starts.iter().map(|start| start.0 * columns.len() as u32), columns);
    let mut section = Section::default();
    section.cells(&cells, 4).cells(&offsets, 2).bytes(&records).cells(&starts, 2);
    section.number(dfa.spare_registers).number(is_anchored.into());
    Some(section)
}

/// A transition's cell and its record.
fn encode(Transition { next, copies, finishing }: &Transition, stride: usize) -> (u32, Vec<u8>) {
    let [low, high] = ((next.index() * stride) as u16).to_le_bytes();
    let is_simple = *next != DEAD
        && copies.len() <= 2
        && copies.iter().all(|[to, from]| to.is_slot() && *from == Register::HERE);
    let [first, second] =
        [copies.first(), copies.get(1)].map(|copy| copy.map_or(0, |copy| copy[0].0));
    let (cell, next, copies) = if is_simple {
        ([low, high, first, second], [0, 0], &[][..])
    } else {
        ([0; 4], [low, high], &copies[..])
    };
    let header = [
        next[0],
        next[1],
        copies.len() as u8,
        finishing.as_ref().map_or(0, |copies| copies.len() as u8 + 1),
    ];
    let registers =
        copies.iter().chain(finishing.iter().flatten()).flatten().map(|register| register.0);
    (u32::from_le_bytes(cell), header.into_iter().chain(registers).collect())
}
