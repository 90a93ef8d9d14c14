//! Makes an ordinary group of an atomic one whose cut changes nothing.
//!
//! Inside `(?>[0-9]+(?:\.[0-9]+)?),` a dot does not decide the choice: without a digit after it, the group must still end
//! before the dot. That costs a barrier, a frame and a cut. But the comma would then fail, as it would with no cut at all.
//! As an ordinary group, the dot decides.

use super::class_sets::{ANY_CLASS, NO_CLASS};
use super::flow::{DEAD_END, Flow, FlowMove, Within};
use super::paths::Paths;
use kleene_automata::id::{ClassSetId, FlowState};
use kleene_format::program::Cut;
use std::collections::HashSet;

/// The steps that weighing a group may take, for each of its states.
const EFFORT_A_STATE: usize = 64;

pub(super) fn dissolve_atomic_groups(mut paths: Paths) -> Paths {
    let mut has_changed = false;
    // A group's states come after those of the group around it.
    for barrier in (0..paths.flow.moves.len()).rev() {
        let flow = &mut paths.flow;
        let opening @ FlowMove::Barrier { body, cut, end, .. } = flow.moves[barrier] else {
            continue;
        };
        let closing @ FlowMove::Cut { kind: Cut::Stay, next } = flow.at(cut) else { continue };
        // A cut also forgets the notes of empty loops, and the end of a look-behind depends on where that began.
        let is_noting = |state: usize| {
            flow.is_on_empty_loop[state] || matches!(flow.moves[state], FlowMove::BeginPass { .. })
        };
        if flow.within[barrier] == Within::LookBehind
            || (cut.index()..end.index()).chain([barrier]).any(is_noting)
        {
            continue;
        }
        flow.moves[barrier] = FlowMove::Peek { set: ANY_CLASS, next: body };
        flow.moves[cut.index()] = FlowMove::Peek { set: ANY_CLASS, next };
        if paths.is_sure[next.index()] || only_the_first_path_goes_on(flow, [cut, end]).is_some() {
            has_changed = true;
        } else {
            (paths.flow.moves[barrier], paths.flow.moves[cut.index()]) = (opening, closing);
        }
    }
    if has_changed { Paths::new(paths.flow) } else { paths }
}

/// It is so if no text takes the preferred way of a fork to the cut, while the other way is still alive.
fn only_the_first_path_goes_on(flow: &mut Flow, [cut, end]: [FlowState; 2]) -> Option<()> {
    let (mut pending, mut seen) = (Vec::new(), HashSet::new());
    for state in &flow.moves[cut.index()..end.index()] {
        match *state {
            FlowMove::Fork(first, second) => pending.push([first, second]),
            FlowMove::Barrier { .. } => return None,
            _ => {}
        }
    }
    let effort = &mut (EFFORT_A_STATE * (end.index() - cut.index()));
    while let Some([preferred, other]) = pending.pop() {
        let others = next_reads(flow, [other, DEAD_END], effort)?;
        for (set, next) in next_reads(flow, [preferred, cut], effort)? {
            *effort = effort.checked_sub(others.len())?;
            for &(_, other) in
                others.iter().filter(|other| flow.sets.both(set, other.0) != NO_CLASS)
            {
                let pair = [next?, other?];
                pending.extend(seen.insert(pair.map(|state| state.0)).then_some(pair));
            }
        }
    }
    Some(())
}

/// Each set that a path from `first` can read next, and the state after it. There is none at `last`, or where the path's end is
/// reached.
fn next_reads(
    flow: &mut Flow,
    [first, last]: [FlowState; 2],
    effort: &mut usize,
) -> Option<Vec<(ClassSetId, Option<FlowState>)>> {
    let (mut pending, mut reads) = (vec![(first, ANY_CLASS)], Vec::new());
    while let Some((state, allowed)) = pending.pop() {
        *effort = effort.checked_sub(1)?;
        match flow.at(state) {
            FlowMove::Fail => {}
            _ if state == last => reads.push((allowed, None)),
            FlowMove::Read { set, next } => reads.push((flow.sets.both(set, allowed), Some(next))),
            FlowMove::Peek { set, next } => pending.push((next, flow.sets.both(set, allowed))),
            FlowMove::Fork(yes, no) | FlowMove::IfBehind { yes, no, .. } => {
                pending.extend([(yes, allowed), (no, allowed)])
            }
            FlowMove::Save { next, .. } | FlowMove::Barrier { guide: next, .. } => {
                pending.push((next, allowed))
            }
            _ => reads.push((allowed, None)),
        }
    }
    Some(reads)
}

#[cfg(test)]
mod tests {
    use super::super::flow::{Flow, FlowMove};
    use super::{Paths, dissolve_atomic_groups};
    use crate::search::pattern::example;

    #[test]
    fn a_group_is_dissolved_only_if_its_cut_changes_nothing() {
        for (pattern, is_dissolved) in [
            (r"(?>[0-9]+(?:\.[0-9]+)?),", true),
            (r"(?>[0-9]+(?:\.[0-9]+)?)\.", false),
            (r"(?>\[\S+, \d+\])? ", true),
            ("(?>(?:ab)+)$", true),
            ("(?>a|ab)", true),
            ("(?>a|ab)c", false),
            ("(?>(?:ab)*?)c", false),
            ("(?>(?>ab|c)+)d", true),
        ] {
            let paths = example(pattern, |_, pattern| {
                Paths::new(Flow::new(pattern.thompson(), &pattern.alphabet, true).unwrap())
            });
            let moves = dissolve_atomic_groups(paths).flow.moves;
            assert_eq!(
                !moves.iter().any(|at| matches!(at, FlowMove::Barrier { .. })),
                is_dissolved,
                "{pattern}"
            );
        }
    }
}
