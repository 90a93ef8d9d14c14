//! The masks of Glushkov's automaton.

use super::arrays::bit_set;
use crate::arena::Arena;
use crate::search::{Glushkov, Pattern};
use kleene_format::bit_parallel::{BitParallel, Moves};

pub(super) fn write<'a>(
    nfa: &Glushkov,
    pattern: &Pattern,
    columns: &[usize],
    arena: &'a Arena,
) -> BitParallel<'a> {
    let Glushkov { words, sets, first, last, shifting, looping, jumps } = nfa;
    let mut readers = vec![Vec::new(); pattern.alphabet.len()];
    for (bit, &set) in sets.iter().enumerate() {
        pattern
            .alphabet
            .members(set)
            .iter()
            .for_each(|class| readers[columns[class.index()]].push(bit));
    }
    let mask = |steps: &Vec<usize>| bit_set(64 * words, steps.iter().copied());
    BitParallel {
        words: *words,
        moves: arena
            .keep(Moves { first, last, shifting, looping, jumps }.pack().flat_map(mask).collect()),
        readers: arena.keep(readers.iter().flat_map(mask).collect()),
        is_exact: pattern.nfa.looks.is_empty(),
    }
}
