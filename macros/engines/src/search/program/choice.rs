//! Turns a tree of forks into a test of the next symbol.
//!
//! Each class goes to just the alternatives that could read it, which are tried in their order. In
//! `ab|[a-c]d|` an `a` goes to all three, a `b` to the last two, and most classes to the last alone.

use super::assemble::Assembler;
use super::class_sets::ANY_CLASS;
use super::command::{ClassRun, Command, CommandKind, FAILURE, RunOrder};
use super::flow::FlowMove;
use kleene_automata::id::{CommandId, FlowState};
use kleene_automata::sort::{as_set, pair, sort_by};

/// With more classes than this, a set of them takes more room than a switch.
const FEW_CLASSES: usize = 256;
/// The most forks that one choice may add for the sake of its test.
const MOST_FORKS: usize = 20_000;

/// The command for the fork at `state`.
pub(super) fn choose(assembler: &mut Assembler, state: FlowState) -> Command {
    let (alternatives, shares): (Vec<_>, Vec<_>) =
        alternatives(assembler, state).into_iter().unzip();
    // Each class with an alternative that could read it, and the alternatives that could read any.
    let (mut readers, mut universal) = (Vec::new(), Vec::new());
    for (nth, &alternative) in (0..).zip(&alternatives) {
        match assembler.paths.ahead(alternative, ANY_CLASS) {
            ANY_CLASS => universal.push(nth),
            set => readers.extend(
                assembler.paths.flow.sets.members(set).into_iter().map(|class| [class, nth]),
            ),
        }
    }
    if universal.len() * readers.len().min(assembler.alphabet.len()) > MOST_FORKS {
        (readers, universal) = (Vec::new(), (0..alternatives.len() as u32).collect());
    }
    sort_by(&mut readers, |reader| pair(reader[0], reader[1]));

    let states =
        |numbers: &[u32]| Vec::from_iter(numbers.iter().map(|&nth| alternatives[nth as usize]));
    let (mut cases, mut looping) = (Vec::new(), Vec::new());
    let mut last = (universal.clone(), chain(assembler, &states(&universal)));
    let otherwise = last.1;
    for group in readers.chunk_by(|a, b| a[0] == b[0]) {
        let mut numbers = Vec::from_iter(group.iter().map(|reader| reader[1]));
        if !universal.is_empty() {
            numbers.extend_from_slice(&universal);
            as_set(&mut numbers);
        }
        if let [only] = numbers[..]
            && matches!(assembler.at(alternatives[only as usize]), FlowMove::Read { next, .. } if next == state)
            && !assembler.paths.flow.is_on_empty_loop[state.index()]
        {
            looping.push(group[0][0]);
            continue;
        } else if numbers != last.0 {
            last = (numbers.clone(), chain(assembler, &states(&numbers)));
        }
        cases.push((group[0][0], last.1));
    }
    let test = test(assembler, cases, otherwise);
    let first_command = |&state: &FlowState| match (
        assembler.known_number(state),
        assembler.long_repetition(state),
    ) {
        (FAILURE, Some(shared)) => assembler.known_number(shared.next),
        (own, _) => own,
    };
    let shares = alternatives.iter().map(first_command).zip(shares).collect();
    assembler.shares.push((assembler.known_number(state), shares));
    if looping.is_empty() {
        return test;
    }
    // In `(?:[^"\\]|\\.)*"` most symbols can only lead straight back here, so they are read as a run.
    let (set, order) = (assembler.paths.flow.sets.of(looping), RunOrder::Possessive);
    let run = ClassRun { set, required: 0, optional: usize::MAX, order, may_remember: false };
    Command::then(CommandKind::Run(run), assembler.add(test))
}

/// The leaves of a tree of forks that has no other way in, in order of priority. Each has the share of the matches
/// that it would get if the arms of every union were alike.
fn alternatives(assembler: &Assembler, root: FlowState) -> Vec<(FlowState, f32)> {
    let (mut pending, mut leaves) = (vec![(root, 1.0)], Vec::<(FlowState, f32)>::new());
    let mut is_root = true;
    while let Some((mut state, share)) = pending.pop() {
        let mut arms = Vec::new();
        while let FlowMove::Fork(first, second) = assembler.at(state)
            && (std::mem::take(&mut is_root)
                || !(assembler.paths.flow.is_join[state.index()]
                    || assembler.long_repetition(state).is_some()))
        {
            arms.push(first);
            state = second;
        }
        if !arms.is_empty() {
            arms.push(state);
            pending.extend(arms.iter().rev().map(|&arm| (arm, share / arms.len() as f32)));
        } else if leaves.last().is_none_or(|last| last.0 != state) {
            leaves.push((state, share));
        }
    }
    leaves
}

/// The command that tries each of `states` in turn.
fn chain(assembler: &mut Assembler, states: &[FlowState]) -> CommandId {
    // No path gets past one that is sure to match, unless it is cut off as a loop that has read nothing.
    let paths = &assembler.paths;
    let is_last = |state: &FlowState| {
        paths.is_sure[state.index()] && !paths.flow.is_on_empty_loop[state.index()]
    };
    let len = states.iter().position(is_last).map_or(states.len(), |last| last + 1);
    let mut firsts = Vec::new();
    let heads =
        Vec::from_iter(states[..len].iter().map(|&state| (state, assembler.possessive_run(state))));
    for alike in heads.chunk_by(|a, b| a.1.zip(b.1).is_some_and(|(a, b)| a.0 == b.0)) {
        firsts.push(match *alike {
            [(_, Some((run, _))), _, ..] => after_one_run(
                assembler,
                run,
                &Vec::from_iter(alike.iter().filter_map(|head| Some(head.1?.1))),
            ),
            _ => assembler.number(alike[0].0),
        });
    }
    forks(assembler, &firsts)
}

/// Alternatives that begin with the same possessive run read it once. Most of the forms of an IPv6 address then
/// fail together, on any text that has no `:` after its first digits.
fn after_one_run(assembler: &mut Assembler, run: ClassRun, rests: &[FlowState]) -> CommandId {
    let follows = Vec::from_iter(rests.iter().map(|&rest| assembler.paths.ahead(rest, ANY_CLASS)));
    let follow = assembler.paths.flow.sets.any_of(&follows);
    let rests = Vec::from_iter(rests.iter().map(|&rest| assembler.number(rest)));
    let rests = forks(assembler, &rests);
    let key = [rests.0, run.set.0, run.required as u32, run.optional as u32];
    assembler.forks.get(&key).copied().unwrap_or_else(|| {
        let test = assembler.add(Command::then(CommandKind::IfAhead(follow), rests));
        let first = assembler.add(Command::then(CommandKind::Run(run), test));
        *assembler.forks.insert(&key, first)
    })
}

/// The command that tries each of `commands` in turn.
fn forks(assembler: &mut Assembler, commands: &[CommandId]) -> CommandId {
    let mut otherwise = FAILURE;
    for &next in commands.iter().rev() {
        otherwise = match assembler.forks.get(&[next.0, otherwise.0]) {
            _ if otherwise == FAILURE => next,
            _ if next == FAILURE => otherwise,
            Some(&fork) => fork,
            None => {
                let fork = assembler.add(Command { kind: CommandKind::Fork, next, otherwise });
                *assembler.forks.insert(&[next.0, otherwise.0], fork)
            }
        };
    }
    otherwise
}

/// One or two tests of a set if those will do, and else a switch.
fn test(
    assembler: &mut Assembler,
    mut cases: Vec<(u32, CommandId)>,
    otherwise: CommandId,
) -> Command {
    cases.retain(|case| case.1 != otherwise);
    let mut targets = Vec::new();
    for &(_, to) in &cases {
        if targets.len() < 3 && !targets.contains(&to) {
            targets.push(to);
        }
    }
    let has_few_classes = assembler.alphabet.len() < FEW_CLASSES;
    let test = |assembler: &mut Assembler, next: CommandId, otherwise| {
        let classes = cases.iter().filter(|case| case.1 == next).map(|case| case.0);
        Command {
            kind: CommandKind::IfAhead(assembler.paths.flow.sets.of(classes)),
            next,
            otherwise,
        }
    };
    match targets[..] {
        [] => {
            Command { kind: CommandKind::IfAhead(ANY_CLASS), next: otherwise, otherwise: FAILURE }
        }
        [only] if has_few_classes => test(assembler, only, otherwise),
        // Each alternative tests its own first symbol, so the last needs no test before it.
        [first, second] if has_few_classes && otherwise == FAILURE => {
            test(assembler, first.min(second), first.max(second))
        }
        [first, second] if has_few_classes => {
            let rest = test(assembler, second, otherwise);
            let rest = assembler.add(rest);
            test(assembler, first, rest)
        }
        _ => Command { kind: CommandKind::Switch(cases), next: FAILURE, otherwise },
    }
}
