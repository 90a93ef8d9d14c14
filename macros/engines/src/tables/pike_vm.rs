//! The program of an NFA, and the bounds on the memory that simulating it takes.

use super::arrays::{bit_set, cells};
use super::looks;
use crate::arena::Arena;
use crate::plan::Profile;
use crate::search::{Pattern, most_threads};
use crate::tuning::budget::GROUP_WORDS;
use kleene_automata::id::NfaState;
use kleene_automata::nfa::{Nfa, State};
use kleene_format::cells::Width;
use kleene_format::pike_vm::{Copies, Instruction, Operation, PikeVm};
use std::ops::Range;

/// Fewer copies than this are listed like any other states.
const FEWEST_COPIES: usize = 4;

/// The states with several ways in come first, and the copies of counted repeats last.
struct Numbering {
    listed: Vec<usize>,
    blocks: Vec<CopyBlock>,
    numbers: Vec<usize>,
    joins: usize,
}

/// States in a row that one of the format's [`Copies`] stands for.
struct CopyBlock {
    states: Range<usize>,
    /// The exit of its forks, and whether they prefer that.
    fork: Option<(NfaState, bool)>,
}

impl Numbering {
    fn new(nfa: &Nfa, profile: Profile) -> Self {
        let (is_join, mut numbers) = (nfa.joins(), vec![0; nfa.states.len()]);
        let (mut listed, mut others, mut blocks, mut state) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        while state < nfa.states.len() {
            if let Some(block) = CopyBlock::at(state, nfa, &is_join).filter(|_| profile.is_large())
            {
                state = block.states.end;
                blocks.push(block);
            } else {
                if is_join[state] { &mut listed } else { &mut others }.push(state);
                state += 1;
            }
        }
        let joins = listed.len();
        listed.extend(others);
        for (number, &state) in listed.iter().enumerate() {
            numbers[state] = number;
        }
        for (nth, block) in blocks.iter().enumerate() {
            for (number, state) in (listed.len() + nth * Copies::BLOCK..).zip(block.states.clone())
            {
                numbers[state] = number;
            }
        }
        Self { listed, blocks, numbers, joins }
    }
}

impl CopyBlock {
    /// The longest that begins with this state, if that is long enough.
    fn at(first: usize, nfa: &Nfa, is_join: &[bool]) -> Option<Self> {
        let (states, mut end) = (nfa.states.as_slice(), first + 1);
        let (State::Step { set, .. }, false) = (states[first], is_join[first]) else { return None };
        let fork_at = |state: usize| match states[state] {
            State::Fork(before, exit) if before.index() + 1 == state => Some((exit, false)),
            State::Fork(exit, before) if before.index() + 1 == state => Some((exit, true)),
            _ => None,
        };
        let fork = if end < states.len() { fork_at(end) } else { None };
        while end < states.len() && end - first < Copies::BLOCK && !is_join[end] {
            let is_copy = match states[end] {
                _ if fork.is_some() && (end - first) % 2 == 1 => fork_at(end) == fork,
                State::Step { set: own, next } => own == set && next.index() + 1 == end,
                _ => false,
            };
            if !is_copy {
                break;
            }
            end += 1;
        }
        (end - first >= FEWEST_COPIES).then_some(Self { states: first..end, fork })
    }
}

/// The numbers that some states have in the program.
pub(super) fn numbers_of(nfa: &Nfa, states: &[NfaState], profile: Profile) -> Vec<u32> {
    let numbers = Numbering::new(nfa, profile).numbers;
    states.iter().map(|state| numbers[state.index()] as u32).collect()
}

/// `nfa` is the pattern's own, or the one that marks its groups.
pub(super) fn write<'a>(
    (pattern, nfa): (&Pattern, &Nfa),
    (columns, profile): (&[usize], Profile),
    arena: &'a Arena,
) -> PikeVm<'a> {
    let alphabet = &pattern.alphabet;
    let Numbering { listed, blocks, numbers, joins } = Numbering::new(nfa, profile);
    let number = |state: NfaState| numbers[state.index()];

    // The sets in the order of their places in the table, and how many steps read each.
    let (mut sets, mut steps) = (Vec::new(), Vec::new());
    let (mut states, mut places) = (Vec::new(), Vec::new());
    let mut instruction = |state: usize, copies: usize| {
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
                steps[place] += copies;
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
        Instruction { operation, argument, next }
    };
    for &state in &listed {
        states.extend_from_slice(&instruction(state, 1).pack());
    }
    for CopyBlock { states: range, fork } in blocks {
        let first = instruction(range.start, range.len().div_ceil(1 + usize::from(fork.is_some())));
        let fork = fork.map(|(exit, is_lazy)| (number(exit), is_lazy));
        states.extend_from_slice(
            Copies::pack(first, fork, range.len()).map(Instruction::pack).as_flattened(),
        );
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
    let is_narrow = states.iter().all(|&number| number <= u16::MAX.into());
    let vm = PikeVm {
        states: arena.keep(cells(&states, if is_narrow { Width::Two } else { Width::Four })),
        is_narrow,
        listed: listed.len() as u32,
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
