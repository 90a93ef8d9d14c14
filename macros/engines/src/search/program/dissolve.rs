//! Makes an ordinary group of an atomic one whose cut changes nothing.
//!
//! Inside `(?>[0-9]+(?:\.[0-9]+)?),` a dot does not decide the choice: without a digit after it, the group must still end
//! before the dot. That costs a barrier, a frame and a cut. But the comma would then fail, as it would with no cut at all.
//! As an ordinary group, the dot decides.

use super::class_sets::{ANY_CLASS, NO_CLASS};
use super::flow::{FlowMove, Within};
use super::paths::Paths;
use kleene_automata::id::FlowState;
use kleene_format::program::Cut;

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
        if paths.is_sure[next.index()] || only_the_first_path_goes_on(&mut paths, [cut, end]) {
            has_changed = true;
        } else {
            (paths.flow.moves[barrier], paths.flow.moves[cut.index()]) = (opening, closing);
        }
    }
    if has_changed { Paths::new(paths.flow) } else { paths }
}

/// It is so if the preferred way of each fork reads a symbol which the other cannot, within the group or after it.
fn only_the_first_path_goes_on(paths: &mut Paths, [cut, end]: [FlowState; 2]) -> bool {
    (cut.0..end.0).all(|state| match paths.flow.at(FlowState(state)) {
        FlowMove::Fork(first, second) => {
            let [preferred, other] = [first, second].map(|way| paths.ahead(way, ANY_CLASS));
            paths.flow.sets.both(preferred, other) == NO_CLASS && reads_before(paths, first, cut)
        }
        FlowMove::Barrier { .. } => false,
        _ => true,
    })
}

/// Whether every path from `first` is shown to read a symbol before it comes to `cut`.
fn reads_before(paths: &Paths, first: FlowState, cut: FlowState) -> bool {
    const EFFORT: usize = 64;
    let mut pending = vec![first];
    for _ in 0..EFFORT {
        let Some(state) = pending.pop() else { return true };
        match paths.flow.at(state) {
            _ if state == cut => return false,
            FlowMove::Read { .. } | FlowMove::Fail => {}
            FlowMove::Fork(yes, no) | FlowMove::IfBehind { yes, no, .. } => {
                pending.extend([yes, no])
            }
            FlowMove::Save { next, .. } | FlowMove::Peek { next, .. } => pending.push(next),
            _ => return false,
        }
    }
    false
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
