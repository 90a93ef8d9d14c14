//! The table of the symbols that can begin a match.

use super::arrays::bit_set;
use crate::search::{Paths, Pattern};
use kleene_automata::alphabet::Kind;
use kleene_format::looks::KINDS;

/// A set of columns for each kind of symbol that the pattern can tell to be behind its start.
pub(super) fn first_columns(pattern: &Pattern, paths: &mut Paths, columns: &[usize]) -> Vec<u8> {
    let mut sets = Vec::new();
    for kind in 0..if pattern.nfa.looks.is_empty() { 1 } else { KINDS } {
        let behind = Kind::ALL.get(kind..=kind).unwrap_or_default();
        sets.extend(match paths.next_classes(pattern.nfa.start, behind, &mut { usize::MAX }) {
            Some(classes) => {
                bit_set(columns.len(), classes.iter().map(|&class| columns[class as usize]))
            }
            None => bit_set(columns.len(), 0..columns.len()),
        });
    }
    sets
}
