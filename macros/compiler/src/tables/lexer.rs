//! A lexer's speed table: a row of 256 next states for each state, with no classes to look up.

use super::Section;
use super::machine::{Encoding, Machine};
use crate::dfa::{DEAD, Output};
use crate::sort::sort_by;

/// Past 32 KiB of rows, the cache loses what the look-up saves.
const MAX_ROWS: usize = 128;
/// Stands for a state where a character needs decoding. The compact table then lexes that token.
const DECODE: u8 = u8::MAX;

/// The order of the states. One with nowhere to go needs no row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Rejecting,
    Accepting,
    Final,
}

/// Absent if the lexer is too large for it.
pub(super) fn write(machine: &Machine, rule_count: usize) -> Section {
    let (dfa, states) = (&machine.minimal.dfa, &machine.layout.rows);
    if states.len().max(rule_count) >= usize::from(DECODE) {
        return Section::default();
    }
    let role = |row: usize| match dfa.accepts(states[row]) {
        false => Role::Rejecting,
        true if dfa.row(states[row]).iter().all(|&next| next == DEAD)
            && !is_entered_mid_character(machine, row) =>
        {
            Role::Final
        }
        true => Role::Accepting,
    };
    let mut order: Vec<(Role, usize)> = (0..states.len()).map(|row| (role(row), row)).collect();
    sort_by(&mut order, |entry| entry.0 as u64);
    let first = |role| order.partition_point(|entry| entry.0 < role);
    if first(Role::Final) > MAX_ROWS {
        return Section::default();
    }
    let mut numbers = vec![0; states.len()];
    (0..).zip(&order).for_each(|(number, &(_, row))| numbers[row] = number);

    let (mut rows, mut rules) = (Vec::new(), Vec::new());
    for &(role, row) in &order {
        let reads_wide = (0..machine.classes.wide.len())
            .any(|nth| machine.next_row(row, machine.classes.first_wide + nth) != 0);
        let next = |byte: usize| match machine.encoding {
            Encoding::Chars if byte >= 0x80 => DECODE * u8::from(reads_wide),
            _ => numbers[machine.next_row(row, machine.classes.map[byte].into())],
        };
        if role != Role::Final {
            rows.extend((0..256).map(next));
        }
        rules.push(if let Output::Accept(rule) = dfa.outputs[states[row].index()] {
            rule.0
        } else {
            0
        });
    }
    let start = numbers
        [machine.layout.values[machine.minimal.start().index()] as usize / machine.layout.stride];
    let mut section = Section::default();
    section.bytes(&rows).cells(&rules, 1).number(start.into()).number(first(Role::Accepting));
    section
}

fn is_entered_mid_character(machine: &Machine, row: usize) -> bool {
    machine.encoding == Encoding::Uniform
        && (0..machine.layout.rows.len())
            .any(|from| machine.next_row(from, machine.classes.first_wide) == row)
}
