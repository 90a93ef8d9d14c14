//! Proves that a search is linear if it tries each start in turn, given that each attempt is.
//!
//! Attempts that read far and fail could read the same text again and again: `a.*b` does on `aaa…`. But in
//! `id=[0-9]+;` each must read an `i` before its run, and no run can pass one. So few attempts overlap anywhere. A
//! symbol that no long run can read is called a *fence*.

use super::bound::Bound;
use super::class_sets::{ANY_CLASS, ClassSets, NO_CLASS};
use super::command::{CommandKind, FAILURE};
use super::order::CommandGraph;
use kleene_automata::id::CommandId;

/// `leading_run` is left out, since the starts within it are passed over together. `ascii` has the class of each byte.
pub(super) fn is_bounded(
    graph: &CommandGraph,
    (bound, leading_run): (&Bound, Option<CommandId>),
    (sets, ascii): (&mut ClassSets, &[u32; 0x80]),
) -> bool {
    let is_long = |command: CommandId| {
        bound.reads_in_vain[command.index()]
            && (Some(command) != leading_run || bound.is_in_loop[command.index()])
    };
    let mut passed = NO_CLASS;
    for &command in &graph.forwards {
        let set = match &graph.commands[command.index()].kind {
            CommandKind::Back { most: usize::MAX, .. } => return false,
            _ if !is_long(command) => NO_CLASS,
            CommandKind::Symbol(set) => *set,
            CommandKind::Run(run) => run.set,
            CommandKind::Literal { bytes, .. } if !bytes.is_ascii() => ANY_CLASS,
            CommandKind::Literal { bytes, .. } => {
                sets.of(bytes.iter().flat_map(|&byte| either_case(ascii, byte)))
            }
            _ => NO_CLASS,
        };
        passed = sets.either(passed, set);
    }
    let (mut pending, mut is_met) = (vec![graph.forwards[0]], vec![false; graph.commands.len()]);
    while let Some(number) = pending.pop() {
        if number == FAILURE || std::mem::replace(&mut is_met[number.index()], true) {
            continue;
        } else if is_long(number) {
            return false;
        }
        let command = &graph.commands[number.index()];
        let reads_fence = match &command.kind {
            CommandKind::Symbol(set) => sets.both(*set, passed) == NO_CLASS,
            CommandKind::Run(run) => run.required > 0 && sets.both(run.set, passed) == NO_CLASS,
            CommandKind::Literal { bytes, .. } => bytes.iter().any(|&byte| {
                byte.is_ascii()
                    && !either_case(ascii, byte).iter().any(|&class| sets.has(passed, class))
            }),
            _ => false,
        };
        match reads_fence {
            true => pending.push(command.otherwise),
            false => pending.extend_from_slice(&graph.successors[number.index()]),
        }
    }
    true
}

/// The classes that a byte of a literal may stand for, if that is caseless.
fn either_case(ascii: &[u32; 0x80], byte: u8) -> [u32; 2] {
    [byte, byte.to_ascii_uppercase()].map(|byte| ascii[usize::from(byte)])
}
