//! The program of an NFA, and the bounds on the memory that simulating it takes.

use super::arrays::bit_set;
use super::looks;
use crate::arena::Arena;
use crate::id::{NfaState, SetId};
use crate::intern::Interner;
use crate::nfa::State;
use crate::search::Pattern;
use kleene_format::pike_vm::{Instruction, Operation, PikeVm};

/// Groups are found in as few passes as fit this many words, or those that a span needs anyway.
const GROUP_WORDS: usize = 4096;

pub(super) fn write<'a>(pattern: &Pattern, columns: &[usize], arena: &'a Arena) -> PikeVm<'a> {
    let Pattern { nfa, alphabet, .. } = pattern;
    let mut ways_in = vec![0_u32; nfa.states.len()];
    let targets = nfa.states.iter().flat_map(|state| state.successors()).chain([nfa.start]);
    targets.for_each(|next| ways_in[next.index()] += 1);
    let (joins, others): (Vec<usize>, Vec<usize>) =
        (0..nfa.states.len()).partition(|&state| ways_in[state] > 1);
    let mut numbers = vec![0; nfa.states.len()];
    joins.iter().chain(&others).enumerate().for_each(|(number, &state)| numbers[state] = number);
    let number = |state: NfaState| numbers[state.index()];

    // The sets in the order of their places in the table, and how many steps read each.
    let (mut sets, mut steps) = (Interner::default(), Vec::new());
    let (mut states, mut most_pending) = (Vec::new(), 0);
    for &state in joins.iter().chain(&others) {
        let (operation, argument, next, pending) = match nfa.states[state] {
            State::Step { set, next } => {
                let place = sets.intern(&[set.0]);
                steps.resize(sets.len(), 0);
                steps[place] += 1;
                (Operation::Step, place * columns.len().div_ceil(8), number(next), 0)
            }
            State::Fork(first, second) => (Operation::Fork, number(first), number(second), 1),
            State::Look { look, next } => {
                (Operation::Look, looks::offset(pattern, look), number(next), 0)
            }
            State::Save { slot, next } => (Operation::Save, slot.index(), number(next), 2),
            State::Accept(_) => (Operation::Accept, 0, 0, 0),
            State::Fail => (Operation::Fail, 0, 0, 0),
        };
        states.extend_from_slice(&Instruction { operation, argument, next }.pack());
        most_pending += pending;
    }

    // A thread survives only through a step that reads the symbol at hand.
    let (mut readers, mut bit_sets) = (vec![0; alphabet.len()], Vec::new());
    for (place, steps) in steps.into_iter().enumerate() {
        let classes = alphabet.members(SetId(sets.get(place)[0]));
        classes.iter().for_each(|class| readers[class.index()] += steps);
        bit_sets.extend(bit_set(columns.len(), classes.iter().map(|class| columns[class.index()])));
    }
    let vm = PikeVm {
        states: arena.keep(states),
        sets: arena.keep(bit_sets),
        looks: looks::write(pattern, columns, arena),
        start: number(nfa.start),
        joins: joins.len(),
        most_threads: readers.into_iter().max().unwrap_or(0),
        most_pending,
        slots: pattern.slots,
        slots_per_pass: 1,
        is_anchored: pattern.is_anchored,
    };
    let fitting = (1..=pattern.slots).take_while(|&slots| vm.scratch_words(slots) <= GROUP_WORDS);
    PikeVm { slots_per_pass: fitting.last().unwrap_or(1), ..vm }
}
