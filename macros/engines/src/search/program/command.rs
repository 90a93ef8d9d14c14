//! A program as a graph, before its commands have addresses.

use kleene_automata::id::{ClassSetId, CommandId, FlowState, Slot};
use kleene_format::program::Cut;

pub(crate) const FAILURE: CommandId = CommandId(0);

/// It is written as a step of the format, or as a few. Those say what each kind does.
#[derive(Clone)]
pub(crate) struct Command {
    pub(crate) kind: CommandKind,
    pub(crate) next: CommandId,
    /// Where a test, a literal or a choice goes if not to `next`.
    pub(crate) otherwise: CommandId,
}

#[derive(Clone)]
pub(crate) enum CommandKind {
    Fail,
    Accept,
    Literal {
        bytes: Vec<u8>,
        is_caseless: bool,
    },
    Symbol(ClassSetId),
    Run(ClassRun),
    IfAhead(ClassSetId),
    IfBehind(ClassSetId),
    /// Classes in order, each with its command.
    Switch(Vec<(u32, CommandId)>),
    Fork,
    Mark {
        slot: Slot,
        is_undone: bool,
    },
    Barrier {
        cut: CommandId,
        /// The slots that its body may write, and that going back past it must restore.
        kept: Vec<Slot>,
    },
    Cut(Cut),
    Back {
        fewest: usize,
        most: usize,
    },
    Note(FlowState),
    UnlessNoted(FlowState),
}

/// A choice, and the command of each of its alternatives with a guess at its share of the matches.
pub(super) type ChoiceShares = (CommandId, Vec<(CommandId, f32)>);

/// A repeated class.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ClassRun {
    pub(crate) set: ClassSetId,
    pub(crate) required: usize,
    /// `usize::MAX` if there is no bound.
    pub(crate) optional: usize,
    pub(crate) order: RunOrder,
    /// Whether what follows an end fails, or not, whatever came before.
    pub(crate) may_remember: bool,
}

/// Which ends of a run are tried. Only those before a symbol of the set are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RunOrder {
    /// The last alone.
    Possessive,
    Greedy(ClassSetId),
    Lazy(ClassSetId),
}

impl Command {
    pub(super) const fn then(kind: CommandKind, next: CommandId) -> Self {
        Self { kind, next, otherwise: FAILURE }
    }

    /// The commands that it can lead to, but for failure. The preferred one is first.
    pub(super) fn successors(&self) -> Vec<CommandId> {
        let mut all = Vec::new();
        if let CommandKind::Switch(cases) = &self.kind {
            let mut numbers = Vec::from_iter(cases.iter().map(|case| case.1.0));
            kleene_automata::sort::as_set(&mut numbers);
            all.extend(numbers.into_iter().filter(|&number| number != FAILURE.0).map(CommandId));
        }
        for other in [self.next, self.otherwise] {
            if other.0 != FAILURE.0 {
                all.push(other);
            }
        }
        all
    }

    /// Whether it leaves a frame, from which its successor is tried again or another one is.
    pub(super) fn leaves_choice(&self) -> bool {
        match self.kind {
            CommandKind::Run(run) => run.order != RunOrder::Possessive,
            CommandKind::Back { fewest, most } => most > fewest,
            CommandKind::Fork | CommandKind::Barrier { .. } | CommandKind::Note(_) => true,
            _ => false,
        }
    }
}
