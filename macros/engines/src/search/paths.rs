//! What a backtracker can know of the paths through an NFA before it tries them.

use super::pattern::Pattern;
use crate::cycles::near_cycles;
use kleene_automata::alphabet::{Kind, holds};
use kleene_automata::id::{NfaState, SetId};
use kleene_automata::nfa::State;
use kleene_automata::sort::sort_distinct;

const ANY_KIND: u8 = (1 << Kind::ALL.len()) - 1;

/// Steps that read one set, as the copies of a repeat do.
#[derive(Clone, Copy)]
pub(crate) struct Repetition {
    pub(crate) set: SetId,
    pub(crate) required: usize,
    /// `usize::MAX` if there is no bound.
    pub(crate) optional: usize,
    pub(crate) is_greedy: bool,
    pub(crate) next: NfaState,
}

pub(crate) struct Paths<'a> {
    pattern: &'a Pattern,
    states: &'a [State],
    pub(crate) is_join: Vec<bool>,
    /// Whether ε-moves may lead from each state back to it.
    pub(crate) is_on_empty_loop: Vec<bool>,
    /// For each state, the last walk that met it, and the kinds that could then come next.
    met: Vec<(u32, u8)>,
    walks: u32,
}

impl<'a> Paths<'a> {
    pub(crate) fn new(pattern: &'a Pattern) -> Self {
        let states = pattern.nfa.states.as_slice();
        let mut moves = Vec::new();
        // Without a loop there is no need to look.
        for (from, state) in (0..).zip(states).filter(|_| pattern.has_repeat) {
            if !matches!(state, State::Step { .. }) {
                moves.extend(state.successors().map(|to| [from, to.0]));
            }
        }
        let is_on_empty_loop = if moves.is_empty() {
            vec![false; states.len()]
        } else {
            near_cycles(states.len(), &moves)
        };
        Self {
            pattern,
            states,
            is_join: pattern.nfa.joins(),
            is_on_empty_loop,
            met: vec![(0, 0); states.len()],
            walks: 0,
        }
    }

    /// The repetition that begins at `state`, if that is a step or the fork of a repeated step.
    pub(crate) fn repetition(&self, state: NfaState) -> Option<Repetition> {
        let State::Step { set, mut next } = self.states[state.index()] else {
            return self.optional_steps(state);
        };
        // Look-around can leave a cycle of steps with no way out, so the count is bounded.
        let mut required = 1;
        while let State::Step { set: other, next: after } = self.states[next.index()]
            && other.0 == set.0
            && required < self.states.len()
        {
            (required, next) = (required + 1, after);
        }
        Some(match self.optional_steps(next) {
            Some(rest) if rest.set == set => Repetition { required, ..rest },
            _ => Repetition { set, required, optional: 0, is_greedy: true, next },
        })
    }

    fn optional_steps(&self, fork: NfaState) -> Option<Repetition> {
        let State::Fork(first, second) = self.states[fork.index()] else { return None };
        let chain = |step: NfaState, exit: NfaState, is_greedy: bool| {
            let State::Step { set, mut next } = self.states[step.index()] else { return None };
            let mut optional = if next.0 == fork.0 { usize::MAX } else { 1 };
            while optional != usize::MAX && next.0 != exit.0 {
                let State::Fork(first, second) = self.states[next.index()] else { return None };
                let (step, other) = if is_greedy { (first, second) } else { (second, first) };
                match self.states[step.index()] {
                    State::Step { set: same, next: after }
                        if same == set
                            && other == exit
                            && after.0 < next.0
                            && !self.is_on_empty_loop[next.index()] =>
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
            .filter(|_| !self.is_on_empty_loop[fork.index()])
    }

    /// The classes, in order, that can come next on a path from `state` after a symbol of one of the
    /// kinds `behind`. The edge of the haystack is the last class. `None` if all can, or if finding
    /// out would take more than `effort`.
    pub(crate) fn next_classes(
        &mut self,
        state: NfaState,
        behind: &[Kind],
        effort: &mut usize,
    ) -> Option<Vec<u32>> {
        let (alphabet, columns) = (&self.pattern.alphabet, self.pattern.columns());
        let (mut pending, mut classes) = (vec![(state, ANY_KIND)], Vec::new());
        self.walks += 1;
        while let Some((state, kinds)) = pending.pop() {
            let met = &mut self.met[state.index()];
            let known = if met.0 == self.walks { met.1 } else { 0 };
            if kinds & !known == 0 {
                continue;
            }
            *met = (self.walks, known | kinds);
            let (allows, before) = (|kind: Kind| kinds >> kind as u8 & 1 != 0, classes.len());
            match self.states[state.index()] {
                State::Step { set, .. } => {
                    for class in alphabet.members(set) {
                        if kinds == ANY_KIND || allows(alphabet.ahead[class.index()]) {
                            classes.push(class.0);
                        }
                    }
                }
                State::Fork(first, second) => {
                    pending.extend_from_slice(&[(second, kinds), (first, kinds)])
                }
                State::Save { next, .. } => pending.push((next, kinds)),
                State::Look { look, next } => {
                    let can_hold =
                        |&ahead: &Kind| behind.iter().any(|&behind| holds(look, behind, ahead));
                    let holding: u8 =
                        Kind::ALL.into_iter().filter(can_hold).map(|kind| 1 << kind as u8).sum();
                    pending.push((next, kinds & holding));
                }
                State::Accept(_) if kinds == ANY_KIND => return None,
                State::Accept(_) => {
                    let all = (0..).zip(alphabet.ahead.iter().chain([&Kind::Edge]));
                    classes.extend(all.filter(|(_, kind)| allows(**kind)).map(|(class, _)| class));
                }
                State::Fail | State::Mark { .. } => {}
            }
            *effort = effort.checked_sub(1 + classes.len() - before)?;
        }
        if classes.len() > 1 {
            let mut is_listed = vec![false; columns];
            classes.retain(|&class| !std::mem::replace(&mut is_listed[class as usize], true));
            sort_distinct(&mut classes, columns);
        }
        (classes.len() < columns).then_some(classes)
    }

    /// The first state from this one on that does more than record the position.
    pub(crate) fn past_saves(&self, mut state: NfaState) -> NfaState {
        while let State::Save { next, .. } = self.states[state.index()] {
            state = next;
        }
        state
    }

    /// Whether the first path from `state` accepts at once, whatever comes next.
    pub(crate) fn accepts_at_once(&self, state: NfaState) -> bool {
        matches!(self.states[self.past_saves(state).index()], State::Accept(_))
    }

    /// The first state from this one on at which a path reads, chooses or ends.
    pub(crate) fn first_choice_or_step(&self, mut state: NfaState) -> NfaState {
        while let State::Save { next, .. } | State::Look { next, .. } = self.states[state.index()] {
            state = next;
        }
        state
    }
}

#[cfg(test)]
mod tests {
    use super::Paths;
    use crate::search::pattern::example;
    use kleene_automata::alphabet::Kind;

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
            let found =
                example(pattern, |_, pattern| Paths::new(pattern).repetition(pattern.nfa.start));
            assert_eq!(
                found.map(|run| (run.required, run.optional, run.is_greedy)),
                expected,
                "{pattern}"
            );
        }
    }

    #[test]
    fn assertions_narrow_what_can_come_next() {
        let next = |pattern| {
            example(pattern, |_, pattern| {
                Paths::new(pattern).next_classes(pattern.nfa.start, &Kind::ALL, &mut 99)
            })
        };
        // The classes are anything else, `a`, `b` and the edge.
        assert_eq!(next("ba|$"), Some(vec![2, 3]));
        assert_eq!(next("b?a"), Some(vec![1, 2]));
        assert_eq!(next("ab|"), None);
    }
}
