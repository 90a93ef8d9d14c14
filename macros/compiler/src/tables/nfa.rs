//! The table of an NFA, and the bounds on the memory that simulating it takes.

use super::{Section, bit_set};
use crate::alphabet::{Kind, holds};
use crate::id::{NfaState, SetId};
use crate::intern::Interner;
use crate::nfa::State;
use crate::search::Plan;

/// Groups are found in as few passes as fit this many words, or those that a span needs anyway.
const GROUP_WORDS: usize = 4096;

pub(super) struct NfaTable {
    pub(super) section: Section,
    /// The words of scratch that finding a span takes, and finding groups.
    pub(super) words: [usize; 2],
}

pub(super) fn write(plan: &Plan, columns: &[usize], slots: usize) -> NfaTable {
    let (nfa, alphabet) = (&plan.nfa, &plan.alphabet);
    let mut ways_in = vec![0_u32; nfa.states.len()];
    nfa.states
        .iter()
        .flat_map(|state| state.successors())
        .chain([nfa.start])
        .for_each(|next| ways_in[next.index()] += 1);
    let (joins, others): (Vec<usize>, Vec<usize>) =
        (0..nfa.states.len()).partition(|&state| ways_in[state] > 1);
    let mut numbers = vec![0; nfa.states.len()];
    (0..).zip(joins.iter().chain(&others)).for_each(|(number, &state)| numbers[state] = number);
    let number = |state: NfaState| -> u32 { numbers[state.index()] };

    let looks: Vec<_> = nfa.looks.iter().collect();
    // The sets in the order of their places in the table, and how many steps read each.
    let (mut sets, mut steps) = (Interner::default(), Vec::new());
    let (mut code, mut most_pending) = (Vec::new(), 0);
    for &state in joins.iter().chain(&others) {
        let (operation, argument, next, pending) = match nfa.states[state] {
            State::Step { set, next } => {
                let place = sets.intern(&[set.0]);
                steps.resize(sets.len(), 0);
                steps[place] += 1;
                (0, place * columns.len().div_ceil(8), number(next), 0)
            }
            State::Fork(first, second) => (1, number(first) as usize, number(second), 1),
            State::Look { look, next } => {
                (2, 8 * looks.iter().take_while(|&&other| other != look).count(), number(next), 0)
            }
            State::Save { slot, next } => (3, slot.index(), number(next), 2),
            State::Accept(_) => (4, 0, 0, 0),
            State::Fail => (5, 0, 0, 0),
        };
        code.extend([(argument as u32) << 3 | operation, next]);
        most_pending += pending;
    }

    // A thread survives only through a step that reads the symbol at hand.
    let (mut readers, mut bitmaps) = (vec![0; alphabet.len()], vec![Vec::new(); sets.len()]);
    for (place, steps) in steps.into_iter().enumerate() {
        let set = SetId(sets.get(place)[0]);
        alphabet.members(set).iter().for_each(|class| readers[class.index()] += steps);
        bitmaps[place] = bit_set(
            columns.len(),
            alphabet.members(set).iter().map(|class| columns[class.index()]),
        );
    }
    let most_threads = readers.into_iter().max().unwrap_or(0);
    let words = |cargo: usize| joins.len() + most_pending + 2 * (most_threads + 1) * (1 + cargo);
    let per_pass = (1..=slots).take_while(|&cargo| words(cargo) <= GROUP_WORDS).last().unwrap_or(1);

    let ahead_for = |look, behind| {
        Kind::ALL
            .iter()
            .filter(|&&ahead| holds(look, behind, ahead))
            .map(|&ahead| 1 << ahead as u8)
            .sum()
    };
    let truths: Vec<u8> = looks
        .iter()
        .flat_map(|&look| Kind::ALL.map(|behind| ahead_for(look, behind)).into_iter().chain([0]))
        .collect();
    let mut kinds = vec![Kind::Edge as u8 * 0x11; if looks.is_empty() { 0 } else { columns.len() }];
    for class in (0..alphabet.len()).filter(|_| !looks.is_empty()) {
        kinds[columns[class]] = (alphabet.behind[class] as u8) << 4 | alphabet.ahead[class] as u8;
    }

    let mut section = Section::default();
    section.cells(&code, 4).bytes(&bitmaps.concat()).bytes(&truths).bytes(&kinds);
    for value in [
        number(nfa.start) as usize,
        joins.len(),
        most_threads,
        most_pending,
        slots,
        per_pass,
        plan.is_anchored.into(),
    ] {
        section.number(value);
    }
    NfaTable { section, words: [words(1), words(per_pass)] }
}
