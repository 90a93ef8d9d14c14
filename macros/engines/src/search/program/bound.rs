//! Proves that one attempt takes linear time, and finds how many frames it can need.
//!
//! In `(.*) at (.*)` the first run is given back to each space. What follows either fails within a few steps or
//! cannot fail, so that is linear. With a `$` at the end, the second run can read far and then fail, and it is not.

use super::command::{Command, CommandKind, FAILURE, RunOrder};
use super::order::CommandGraph;
use crate::cycles::longest_walks;
use kleene_automata::id::CommandId;
use kleene_format::program::Cut;

/// So many steps, and so many more for each byte of the text.
#[derive(Clone, Copy)]
pub(crate) struct StepCount {
    pub(crate) steps: f32,
    pub(crate) passes: f32,
}

/// What is proved of a program whose attempts are linear.
pub(super) struct Bound {
    /// The most that one attempt takes.
    pub(super) cost: StepCount,
    /// Whether each command can read any distance, on a path that then fails.
    pub(super) reads_in_vain: Vec<bool>,
    pub(super) is_in_loop: Vec<bool>,
}

const FREE: StepCount = StepCount { steps: 0.0, passes: 0.0 };
const ONE_PASS: StepCount = StepCount { steps: 0.0, passes: 1.0 };

impl StepCount {
    pub(crate) fn is_within(self, [steps, passes]: [f32; 2]) -> bool {
        self.steps <= steps && self.passes <= passes
    }

    fn of(count: usize) -> Self {
        if count == usize::MAX { ONE_PASS } else { Self { steps: count as f32, passes: 0.0 } }
    }

    fn plus(self, other: Self) -> Self {
        Self { steps: self.steps + other.steps, passes: self.passes + other.passes }
    }

    fn max(self, other: Self) -> Self {
        Self { steps: self.steps.max(other.steps), passes: self.passes.max(other.passes) }
    }

    /// `None` if that is quadratic.
    fn times(self, other: Self) -> Option<Self> {
        let passes = self.passes * other.steps + self.steps * other.passes;
        (self.passes == 0.0 || other.passes == 0.0)
            .then_some(Self { steps: self.steps * other.steps, passes })
    }
}

/// The most that trying all the paths from a command can take.
#[derive(Clone, Copy)]
struct WorstCase {
    at_all: StepCount,
    /// `None` if it cannot fail.
    to_fail: Option<StepCount>,
}

impl WorstCase {
    fn of_failing(count: StepCount) -> Self {
        Self { at_all: count, to_fail: Some(count) }
    }

    fn after(self, count: StepCount) -> Self {
        Self { at_all: self.at_all.plus(count), to_fail: self.to_fail.map(|rest| rest.plus(count)) }
    }

    /// One or the other.
    fn or(self, other: Self) -> Self {
        let to_fail = self.to_fail.into_iter().chain(other.to_fail).reduce(StepCount::max);
        Self { at_all: self.at_all.max(other.at_all), to_fail }
    }

    /// This, as many more times as it fails.
    fn retried(self, times: usize) -> Option<Self> {
        Some(self.after(StepCount::of(times).times(self.to_fail.unwrap_or(FREE))?))
    }
}

/// `None` unless an attempt is proved linear.
pub(super) fn prove(graph: &CommandGraph) -> Option<Bound> {
    let mut edges = Vec::new();
    for command in &graph.forwards {
        edges.extend(graph.successors[command.index()].iter().map(|next| [command.0, next.0]));
    }
    let len = graph.commands.len();
    let [into, out_of] = longest_walks(len, &edges);
    let is_in_loop = Vec::from_iter((0..len).map(|at| out_of[at].is_none() && into[at].is_none()));
    let is_after_loops = |command: &&CommandId| out_of[command.index()].is_some();
    let is_in_loops = |command: &&CommandId| is_in_loop[command.index()];
    let backwards = || graph.forwards.iter().rev();
    let (mut cases, mut cost) = (vec![WorstCase::of_failing(FREE); len], FREE);
    let mut weigh = |command: &CommandId, cases: &mut [WorstCase]| {
        let case = case(graph, *command, cases)?;
        (cases[command.index()], cost) = (case, cost.max(case.at_all));
        case.at_all.is_within([f32::MAX; 2]).then_some(())
    };
    backwards().filter(is_after_loops).try_for_each(|command| weigh(command, &mut cases))?;
    // Loops that leave no choice are one pass together, however they are nested, and then one way out.
    let mut way_out = FREE;
    for command in backwards().filter(is_in_loops) {
        if graph.commands[command.index()].leaves_choice() {
            return None;
        }
        let successors = graph.successors[command.index()].iter();
        way_out = successors.fold(way_out, |most, next| most.max(cases[next.index()].at_all));
    }
    for command in backwards().filter(is_in_loops) {
        cases[command.index()] = WorstCase::of_failing(way_out.plus(ONE_PASS));
    }
    backwards()
        .filter(|command| !is_after_loops(command) && !is_in_loops(command))
        .try_for_each(|command| weigh(command, &mut cases))?;
    let reads_in_vain = |(command, &is_in_loop): (&Command, &bool)| match command.kind {
        CommandKind::Run(run) if run.optional == usize::MAX && !is_in_loop => {
            run.order != RunOrder::Possessive || cases[command.next.index()].to_fail.is_some()
        }
        _ => is_in_loop,
    };
    let reads_in_vain = graph.commands.iter().zip(&is_in_loop).map(reads_in_vain).collect();
    Some(Bound { cost, reads_in_vain, is_in_loop })
}

fn case(graph: &CommandGraph, command: CommandId, cases: &[WorstCase]) -> Option<WorstCase> {
    let Command { kind, next, otherwise } = &graph.commands[command.index()];
    let [next, otherwise, failure] =
        [*next, *otherwise, FAILURE].map(|command| cases[command.index()]);
    let case = match *kind {
        CommandKind::Accept => WorstCase { at_all: FREE, to_fail: None },
        CommandKind::Mark { .. } => next,
        CommandKind::Run(run) => {
            let tries =
                if run.order == RunOrder::Possessive { next } else { next.retried(run.optional)? };
            let rest = tries.after(StepCount::of(run.optional));
            // One that skips ends may find none to try.
            let rest = match run.order {
                RunOrder::Possessive => rest,
                _ => rest.or(WorstCase::of_failing(StepCount::of(run.optional))),
            };
            if run.required > 0 {
                rest.or(failure).after(StepCount::of(run.required))
            } else {
                rest
            }
        }
        CommandKind::Back { fewest, most } => {
            let more = if most == usize::MAX { most } else { most - fewest };
            next.retried(more)?.or(failure).after(StepCount::of(most))
        }
        CommandKind::Fork => match next.to_fail {
            Some(first) => {
                WorstCase { at_all: next.at_all, to_fail: None }.or(otherwise.after(first))
            }
            None => next,
        },
        // What its body reads is read again, whether or not that fails.
        CommandKind::Barrier { .. } => WorstCase::of_failing(next.at_all.plus(otherwise.at_all)),
        // No failure after it comes back into the body.
        CommandKind::Cut(Cut::Stay | Cut::Return) => WorstCase { to_fail: None, ..next },
        CommandKind::Switch(_) => {
            let successors = graph.successors[command.index()].iter();
            successors.fold(otherwise, |all, next| all.or(cases[next.index()]))
        }
        _ => next.or(otherwise),
    };
    Some(case.after(StepCount::of(1)))
}

/// How many frames an attempt can hold, if it goes round no loop.
pub(crate) struct Frames {
    pub(crate) most: usize,
    /// The most as each command begins.
    pub(crate) depths: Vec<usize>,
    /// Whether going round adds none.
    pub(super) is_bounded: bool,
}

pub(super) fn frames(graph: &CommandGraph) -> Frames {
    let (mut depths, mut most, mut is_bounded) = (vec![0; graph.commands.len()], 0, true);
    let mut after_cuts = vec![0; graph.commands.len()];
    for &number in &graph.forwards {
        let (command, before) = (&graph.commands[number.index()], depths[number.index()]);
        // With no choice to go back to, a mark needs no undoing.
        let undoes =
            before > 0 && matches!(command.kind, CommandKind::Mark { is_undone: true, .. });
        let mut after = before + usize::from(undoes || command.leaves_choice());
        match &command.kind {
            CommandKind::Barrier { cut, kept } => {
                after += if before > 0 { kept.len() } else { 0 };
                after_cuts[cut.index()] = after - 1;
            }
            CommandKind::Cut(_) => after = after_cuts[number.index()],
            _ => {}
        }
        most = most.max(after);
        for &next in &graph.successors[number.index()] {
            let depth = if next == command.next { after } else { before };
            if graph.places[next.index()] <= graph.places[number.index()]
                && depth > depths[next.index()]
            {
                is_bounded = false;
                continue;
            }
            depths[next.index()] = depth.max(depths[next.index()]);
        }
    }
    Frames { most, depths, is_bounded }
}
