//! The program of an NFA, and the bounds on the memory that simulating it takes.

use super::arrays::bit_set;
use super::looks;
use crate::arena::Arena;
use crate::search::{Pattern, most_threads};
use kleene_automata::id::NfaState;
use kleene_automata::nfa::{Nfa, State};
use kleene_format::pike_vm::{Instruction, Operation, PikeVm};

/// Groups are found in as few passes as fit this many words, or those that a span needs anyway.
const GROUP_WORDS: usize = 4096;

/// The states with several ways in come first.
struct Numbering {
    order: Vec<usize>,
    numbers: Vec<usize>,
    joins: usize,
}

impl Numbering {
    fn new(nfa: &Nfa) -> Self {
        let is_join = nfa.joins();
        let (mut order, others): (Vec<usize>, Vec<usize>) =
            (0..nfa.states.len()).partition(|&state| is_join[state]);
        let (joins, mut numbers) = (order.len(), vec![0; nfa.states.len()]);
        order.extend(others);
        for (number, &state) in order.iter().enumerate() {
            numbers[state] = number;
        }
        Self { order, numbers, joins }
    }
}

/// The numbers that some states have in the program.
pub(super) fn numbers_of(nfa: &Nfa, states: &[NfaState]) -> Vec<u32> {
    let numbers = Numbering::new(nfa).numbers;
    states.iter().map(|state| numbers[state.index()] as u32).collect()
}

/// `nfa` is the pattern's own, or the one that marks its groups.
pub(super) fn write<'a>(
    (pattern, nfa): (&Pattern, &Nfa),
    columns: &[usize],
    arena: &'a Arena,
) -> PikeVm<'a> {
    let alphabet = &pattern.alphabet;
    let Numbering { order, numbers, joins } = Numbering::new(nfa);
    let number = |state: NfaState| numbers[state.index()];

    // The sets in the order of their places in the table, and how many steps read each.
    let (mut sets, mut steps) = (Vec::new(), Vec::new());
    let (mut states, mut places) = (Vec::new(), Vec::new());
    for state in order {
        let (operation, argument, next) = match nfa.states[state] {
            State::Step { set, next } => {
                if places.len() <= set.index() {
                    places.resize(set.index() + 1, None);
                }
                let place = *places[set.index()].get_or_insert_with(|| {
                    sets.push(set);
                    steps.push(0);
                    sets.len() - 1
                });
                steps[place] += 1;
                (Operation::Step, place * columns.len().div_ceil(8), number(next))
            }
            State::Fork(first, second) => (Operation::Fork, number(first), number(second)),
            State::Look { look, next } => {
                (Operation::Look, looks::offset(pattern, look), number(next))
            }
            State::Save { slot, next } => (Operation::Save, slot.index(), number(next)),
            State::Accept(_) => (Operation::Accept, 0, 0),
            State::Fail | State::Mark { .. } => (Operation::Fail, 0, 0),
        };
        states.extend_from_slice(&Instruction { operation, argument, next }.pack());
    }

    // A thread survives only through a step that reads the symbol at hand.
    let (mut readers, mut bit_sets) = (vec![0; alphabet.len()], Vec::new());
    for (set, steps) in sets.into_iter().zip(steps) {
        let classes = alphabet.members(set);
        for class in classes {
            readers[class.index()] += steps;
        }
        bit_sets.extend(bit_set(columns.len(), classes.iter().map(|class| columns[class.index()])));
    }
    let vm = PikeVm {
        states: arena.keep(states),
        sets: arena.keep(bit_sets),
        looks: looks::write(pattern, columns, arena),
        start: number(nfa.start),
        joins,
        most_threads: readers.into_iter().max().unwrap_or(0).min(most_threads(pattern)),
        most_pending: most_pending(nfa),
        slots: pattern.slots,
        slots_per_pass: 1,
        is_anchored: pattern.is_anchored,
    };
    let fitting = (1..=pattern.slots).take_while(|&slots| vm.scratch_words(slots) <= GROUP_WORDS);
    PikeVm { slots_per_pass: fitting.last().unwrap_or(1), ..vm }
}

/// The most words that any path of ε-moves puts aside: one while a fork's first branch is followed,
/// and two for a slot.
///
/// States come after those that they lead to, but for a few that close a loop or begin a graph. A
/// path takes each of those moves once at most, and between them is no longer than the longest without.
fn most_pending(nfa: &Nfa) -> usize {
    let (mut depths, mut all, mut moves_up) = (vec![0_usize; nfa.states.len()], 0, 0);
    for (number, state) in nfa.states.iter().enumerate() {
        let mut after = |next: NfaState| {
            moves_up += usize::from(next.index() >= number);
            depths[next.index()]
        };
        let (set_aside, depth) = match *state {
            State::Fork(first, second) => (1, after(second).max(1 + after(first))),
            State::Save { next, .. } => (2, 2 + after(next)),
            State::Look { next, .. } => (0, after(next)),
            State::Step { .. } | State::Accept(_) | State::Mark { .. } | State::Fail => (0, 0),
        };
        (depths[number], all) = (depth, all + set_aside);
    }
    all.min(depths.into_iter().max().unwrap_or(0).saturating_mul(1 + moves_up))
}
