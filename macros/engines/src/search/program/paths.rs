//! What can be known of the paths from a state before they are tried.

use super::class_sets::{ANY_CLASS, ClassSets, NO_CLASS};
use super::flow::{Flow, FlowMove};
use kleene_automata::id::{ClassSetId, FlowState};
use kleene_format::program::Cut;

/// States that looking ahead may visit from one state, and from all of them beside a few for each.
const EFFORT_EACH: usize = 4096;
const EFFORT: usize = 500_000;

/// States that read one set, as the copies of a repeat do.
#[derive(Clone, Copy)]
pub(super) struct Repetition {
    pub(super) set: ClassSetId,
    pub(super) required: usize,
    /// `usize::MAX` if there is no bound.
    pub(super) optional: usize,
    pub(super) is_greedy: bool,
    pub(super) next: FlowState,
}

/// The classes that can be on each side of a position.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Sides {
    pub(crate) behind: ClassSetId,
    pub(crate) ahead: ClassSetId,
}

const ANYWHERE: Sides = Sides { behind: ANY_CLASS, ahead: ANY_CLASS };

pub(super) struct Paths {
    pub(super) flow: Flow,
    /// Whether some path from each state reaches the end of the pattern, or of its look-ahead or atomic group, whatever the text.
    pub(super) is_sure: Vec<bool>,
    /// For each state, the last walk that met it, and where it could then be.
    met: Vec<(u32, Sides)>,
    /// For each cut, the last walk that came through its barrier.
    entered: Vec<u32>,
    walks: u32,
    effort: usize,
}

impl Paths {
    pub(super) fn new(flow: Flow) -> Self {
        let len = flow.moves.len();
        let mut is_sure = vec![false; len];
        // A state is made after those that it leads to, but for the body of a loop.
        for state in 0..len {
            is_sure[state] = match flow.moves[state] {
                FlowMove::Accept | FlowMove::Cut { kind: Cut::Stay | Cut::Return, .. } => true,
                FlowMove::Fork(first, second) => is_sure[first.index()] || is_sure[second.index()],
                FlowMove::Save { next, .. } | FlowMove::Peek { set: ANY_CLASS, next } => {
                    is_sure[next.index()]
                }
                _ => false,
            };
        }
        Self {
            flow,
            is_sure,
            met: vec![(0, ANYWHERE); len],
            entered: vec![0; len],
            walks: 0,
            effort: EFFORT + 8 * len,
        }
    }

    /// The repetition that begins at `state`, if that reads or is the fork of a repeated read.
    pub(super) fn repetition(&self, state: FlowState) -> Option<Repetition> {
        let FlowMove::Read { set, mut next } = self.flow.at(state) else {
            return self.optional_reads(state);
        };
        let mut required = 1;
        while let FlowMove::Read { set: other, next: after } = self.flow.at(next)
            && other.0 == set.0
        {
            (required, next) = (required + 1, after);
        }
        Some(match self.optional_reads(next) {
            Some(rest) if rest.set == set => Repetition { required, ..rest },
            _ => Repetition { set, required, optional: 0, is_greedy: true, next },
        })
    }

    fn optional_reads(&self, fork: FlowState) -> Option<Repetition> {
        let (flow, FlowMove::Fork(first, second)) = (&self.flow, self.flow.at(fork)) else {
            return None;
        };
        let chain = |read: FlowState, exit: FlowState, is_greedy: bool| {
            let FlowMove::Read { set, mut next } = flow.at(read) else { return None };
            let mut optional = if next.0 == fork.0 { usize::MAX } else { 1 };
            while optional != usize::MAX && next.0 != exit.0 {
                let FlowMove::Fork(first, second) = flow.at(next) else { return None };
                let (read, other) = if is_greedy { (first, second) } else { (second, first) };
                match flow.at(read) {
                    FlowMove::Read { set: same, next: after }
                        if same == set
                            && other == exit
                            && after.0 < next.0
                            && !flow.is_on_empty_loop[next.index()] =>
                    {
                        (optional, next) = (optional + 1, after);
                    }
                    _ => return None,
                }
            }
            Some(Repetition { set, required: 0, optional, is_greedy, next: exit })
        };
        chain(first, second, true)
            .or_else(|| chain(second, first, false))
            .filter(|_| !flow.is_on_empty_loop[fork.index()])
    }

    /// Where a match can start.
    pub(super) fn first(&mut self) -> Sides {
        self.sides(self.flow.start, ANY_CLASS, &mut { usize::MAX }).unwrap_or(ANYWHERE)
    }

    /// The classes whose one symbol is a match, as a whole haystack.
    pub(super) fn lone_matches(&mut self, edge: u32) -> ClassSetId {
        self.first();
        let (walk, edge) = (self.walks, self.flow.sets.of([edge]));
        let first = Vec::from_iter(
            self.flow
                .moves
                .iter()
                .zip(&self.met)
                .filter(|(_, met)| met.0 == walk)
                .map(|(read, _)| *read),
        );
        let mut sets = Vec::new();
        for read in first {
            if let FlowMove::Read { set, next } = read
                && let follow = self.ahead(next, set)
                && self.flow.sets.both(follow, edge) == edge
            {
                sets.push(set);
            }
        }
        self.flow.sets.any_of(&sets)
    }

    /// The classes that can come next on a path from `state` after one of `behind`, and perhaps others.
    pub(super) fn ahead(&mut self, state: FlowState, behind: ClassSetId) -> ClassSetId {
        if let FlowMove::Read { set, .. } = self.flow.at(state) {
            return set;
        }
        let allowed = self.effort.min(EFFORT_EACH);
        let mut left = allowed;
        let sides = self.sides(state, behind, &mut left);
        self.effort -= allowed - left;
        sides.unwrap_or(ANYWHERE).ahead
    }

    fn sides(&mut self, state: FlowState, behind: ClassSetId, effort: &mut usize) -> Option<Sides> {
        let mut pending = vec![(state, Sides { behind, ahead: ANY_CLASS })];
        let (mut all_behind, mut all_ahead) = (NO_CLASS, Vec::new());
        self.walks += 1;
        while let Some((state, mut sides)) = pending.pop() {
            *effort = effort.checked_sub(1)?;
            let (sets, (walk, known)) = (&mut self.flow.sets, self.met[state.index()]);
            if sides.behind == NO_CLASS || sides.ahead == NO_CLASS {
                continue;
            } else if walk == self.walks {
                let behind = sets.either(sides.behind, known.behind);
                sides = Sides { behind, ahead: sets.either(sides.ahead, known.ahead) };
                if sides == known {
                    continue;
                }
            }
            self.met[state.index()] = (self.walks, sides);
            let mut reach = |ahead: ClassSetId, sets: &mut ClassSets| {
                if ahead != NO_CLASS {
                    all_behind = sets.either(all_behind, sides.behind);
                    all_ahead.push(ahead);
                }
            };
            match self.flow.moves[state.index()] {
                FlowMove::Fail => {}
                FlowMove::Read { set, .. } => reach(sets.both(set, sides.ahead), sets),
                // A choice within an atomic group cannot depend on what follows the group.
                FlowMove::Cut { kind: Cut::Stay, next }
                    if self.entered[state.index()] == self.walks =>
                {
                    pending.push((next, sides));
                }
                FlowMove::Barrier { cut, guide, .. } => {
                    self.entered[cut.index()] = self.walks;
                    pending.push((guide, sides));
                }
                FlowMove::Accept | FlowMove::Cut { .. } | FlowMove::Back { .. } => {
                    reach(sides.ahead, sets)
                }
                FlowMove::Fork(first, second)
                | FlowMove::EndPass { if_empty: first, if_full: second, .. } => {
                    pending.extend_from_slice(&[(second, sides), (first, sides)]);
                }
                FlowMove::Save { next, .. } | FlowMove::BeginPass { next } => {
                    pending.push((next, sides));
                }
                FlowMove::Peek { set, next } => {
                    pending.push((next, Sides { ahead: sets.both(sides.ahead, set), ..sides }));
                }
                FlowMove::IfBehind { set, yes, no } => {
                    pending.push((no, Sides { behind: sets.without(sides.behind, set), ..sides }));
                    pending.push((yes, Sides { behind: sets.both(sides.behind, set), ..sides }));
                }
            }
        }
        Some(Sides { behind: all_behind, ahead: self.flow.sets.any_of(&all_ahead) })
    }

    /// The first state from this one on that does more than record the position.
    pub(super) fn past_saves(&self, mut state: FlowState) -> FlowState {
        while let FlowMove::Save { next, .. } = self.flow.at(state) {
            state = next;
        }
        state
    }
}

#[cfg(test)]
mod tests {
    use super::{Flow, Paths};
    use crate::search::pattern::example;

    fn paths(pattern: &str) -> Paths {
        example(pattern, |_, pattern| {
            Paths::new(Flow::new(&pattern.nfa, &pattern.alphabet, true).unwrap())
        })
    }

    #[test]
    fn the_copies_of_a_repeat_are_one_repetition() {
        let unbounded = usize::MAX;
        for (pattern, expected) in [
            ("a{2,5}b", Some((2, 3, true))),
            ("a+?b", Some((1, unbounded, false))),
            ("a*", Some((0, unbounded, true))),
            ("aab*", Some((2, 0, true))),
            ("(?:ab)?", None),
        ] {
            let paths = paths(pattern);
            let found = paths.repetition(paths.flow.start);
            assert_eq!(
                found.map(|run| (run.required, run.optional, run.is_greedy)),
                expected,
                "{pattern}"
            );
        }
    }

    #[test]
    fn assertions_narrow_what_can_be_on_each_side() {
        let sides = |pattern| {
            let mut paths = paths(pattern);
            let first = paths.first();
            [first.behind, first.ahead].map(|set| paths.flow.sets.members(set))
        };
        // The classes are anything else, `a`, `b` and the edge.
        assert_eq!(sides("ba|$"), [vec![0, 1, 2, 3], vec![2, 3]]);
        assert_eq!(sides("^b?a"), [vec![3], vec![1, 2]]);
        assert_eq!(sides("ab|")[1], [0, 1, 2, 3]);
    }
}
