//! Drops the barrier and the cut of an atomic group that leaves no choice to cut.
//!
//! The run in `(?>\d+)` gives nothing back, since the end of its group is sure to be reached. So it is all that is left.

use super::command::{ChoiceShares, Command, CommandKind, FAILURE};
use kleene_automata::id::CommandId;
use kleene_format::program::Cut;

/// Returns the command that `entry` has become.
pub(super) fn drop_needless(
    commands: &mut [Command],
    shares: &mut [ChoiceShares],
    entry: CommandId,
) -> CommandId {
    let (mut is_dropped, mut is_met) = (vec![false; commands.len()], vec![false; commands.len()]);
    for (barrier, command) in commands.iter().enumerate() {
        if let CommandKind::Barrier { cut, .. } = command.kind
            && matches!(commands[cut.index()].kind, CommandKind::Cut(Cut::Stay))
            && !leaves_choice(commands, [command.next, cut], &mut is_met)
        {
            (is_dropped[barrier], is_dropped[cut.index()]) = (true, true);
        }
    }
    if !is_dropped.contains(&true) {
        return entry;
    }
    let onward = Vec::from_iter(commands.iter().map(|command| command.next));
    let past = |mut command: CommandId| {
        while is_dropped[command.index()] {
            command = onward[command.index()];
        }
        command
    };
    for Command { kind, next, otherwise } in commands {
        (*next, *otherwise) = (past(*next), past(*otherwise));
        if let CommandKind::Switch(cases) = kind {
            cases.iter_mut().for_each(|case| case.1 = past(case.1));
        }
    }
    shares.iter_mut().flat_map(|choice| &mut choice.1).for_each(|way| way.0 = past(way.0));
    past(entry)
}

/// Whether a path from `first` can come to `cut` with a frame. A group within this one takes its own frames away.
fn leaves_choice(commands: &[Command], [first, cut]: [CommandId; 2], is_met: &mut [bool]) -> bool {
    let mut pending = vec![first];
    while let Some(number) = pending.pop() {
        let command = &commands[number.index()];
        match command.kind {
            _ if number == cut
                || number == FAILURE
                || std::mem::replace(&mut is_met[number.index()], true) => {}
            CommandKind::Barrier { cut, .. } => {
                pending.extend([commands[cut.index()].next, command.otherwise])
            }
            _ if command.leaves_choice() => return true,
            _ => pending.extend(command.successors()),
        }
    }
    false
}
