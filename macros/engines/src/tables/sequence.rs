//! The tables of a sequence of classes.

use super::decoder;
use crate::arena::Arena;
use crate::search::{Members, Pattern, Sequence};
use kleene_format::classes::Classes;
use kleene_format::decoder::Decoder;
use kleene_format::sequence::{self as format, Step};

pub(super) fn write<'a>(
    sequence: &Sequence,
    pattern: &Pattern,
    classes: &Classes<'a>,
    columns: &[usize],
    arena: &'a Arena,
) -> format::Sequence<'a> {
    let Sequence { not_after, not_before, not_after_filter, .. } = *sequence;
    let (alphabet, values) = (&pattern.alphabet, values(&sequence.classes, columns));
    let pack =
        |steps: &[Step]| arena.keep(steps.iter().flat_map(|step| step.pack()).collect::<Vec<_>>());
    format::Sequence {
        decoder: match alphabet.domain.is_bytes() {
            true => Decoder { values: of_bytes(classes, &values, arena), characters: None },
            false => decoder::write(classes, &alphabet.classes, values, 0, arena),
        },
        classes: sequence.classes.len() as u8,
        not_after,
        not_before,
        filter: pack(&sequence.filter),
        not_after_filter,
        steps: pack(&sequence.steps),
    }
}

/// For each column but the edge's, a bit for each class that holds it.
fn values(classes: &[Members], columns: &[usize]) -> Vec<u8> {
    let mut values = vec![0; columns.len() - 1];
    for (number, members) in classes.iter().enumerate() {
        for (&column, &is_member) in columns.iter().zip(members) {
            values[column] |= u8::from(is_member) << number;
        }
    }
    values
}

fn of_bytes<'a>(classes: &Classes, values: &[u8], arena: &'a Arena) -> &'a [u8; 256] {
    arena.keep_array(std::array::from_fn(|byte| values[classes.of_byte(byte as u8)]))
}
