//! A pattern as a program, which tries its paths in order of priority.
//!
//! The automata tell where a run need give nothing back, and which alternatives the next symbol leaves. So
//! `ab([0-9]{1,9})(?:x|yz)` has 27 states, and these commands:
//!
//! ```text
//! 1  literal ab
//! 2  mark the start of group 1
//! 3  possessive run of [0-9], 1 to 9    since neither `x` nor `y` is a digit
//! 4  mark its end
//! 5  unless `x` is next, go to 8
//! 6  literal x
//! 7  accept
//! 8  literal yz, then go to 7
//! ```
//!
//! None of them leaves a choice open, so it is proved linear.

mod assemble;
mod barriers;
mod bound;
mod choice;
mod class_sets;
mod command;
mod commit;
mod compact;
mod dissolve;
mod flow;
mod order;
mod overlap;
mod paths;
mod source;

pub(crate) use class_sets::{ANY_CLASS, ClassSets};
pub(crate) use command::{ClassRun, Command, CommandKind, FAILURE, RunOrder};
pub(crate) use compact::{CompactProgram, CompactWriter};
pub(crate) use paths::Sides;
pub(crate) use source::TreeFacts;

use crate::tuning::programs::{DENSE_RANGE, DENSE_RATIO, LINEAR_COST};
use bound::{Frames, StepCount};
use class_sets::{NO_CLASS, ascii_classes};
use flow::Flow;
use kleene_automata::classes::Alphabet;
use kleene_automata::id::{ClassSetId, CommandId};
use kleene_automata::nfa::Nfa;
use kleene_format::program::{MOST_FRAMES, UNBOUNDED};
use order::CommandGraph;
use paths::Paths;

/// No command is written in more bytes than this, but for a literal's bytes and a switch's cases.
const COMMAND_BYTES: usize = 40;

pub(crate) struct Program {
    pub(crate) commands: Vec<Command>,
    /// Those that can be reached, as they are to be written. The first is the entry.
    pub(crate) order: Vec<CommandId>,
    /// How many of those are worth emitting as code.
    pub(crate) hot: usize,
    pub(crate) start: MatchStart,
    /// The set of the unbounded run that every match begins with. The starts within one such run fail together.
    pub(crate) leading_run: Option<ClassSetId>,
    /// The run that is read first, after any assertions.
    pub(crate) opening: Option<ClassRun>,
    pub(crate) frames: Frames,
    /// The most that one attempt takes, if that is proved linear and there are frames enough for it.
    pub(crate) cost: Option<StepCount>,
    /// Whether that is so, and the attempts at all starts together are linear too.
    pub(crate) searches_linearly: bool,
}

/// Where a match can start.
pub(crate) struct MatchStart {
    pub(crate) sets: ClassSets,
    pub(crate) sides: Sides,
}

impl MatchStart {
    pub(crate) fn of(nfa: &Nfa, alphabet: &Alphabet) -> Option<Self> {
        let mut paths = Paths::new(Flow::new(nfa, alphabet, false)?);
        Some(Self { sides: paths.first(), sets: paths.flow.sets })
    }
}

/// The classes whose one symbol is likely to be a match by itself, wherever it is.
pub(crate) fn lone_matches(nfa: &Nfa, alphabet: &Alphabet) -> Vec<u32> {
    let Some(mut paths) = Flow::new(nfa, alphabet, false).map(Paths::new) else {
        return Vec::new();
    };
    let classes = paths.lone_matches(alphabet.len() as u32);
    if paths.first().behind == ANY_CLASS { paths.flow.sets.members(classes) } else { Vec::new() }
}

impl Program {
    /// From Thompson's NFA. It is `None` if it would be too large for its addresses.
    pub(crate) fn new(
        nfa: &Nfa,
        alphabet: &Alphabet,
        facts: &TreeFacts,
        has_repeat: bool,
    ) -> Option<Self> {
        let mut paths =
            dissolve::dissolve_atomic_groups(Paths::new(Flow::new(nfa, alphabet, has_repeat)?));
        let (mut commands, entry, mut shares) =
            assemble::assemble(&mut paths, alphabet, &facts.is_undone, choice::choose);
        let ascii = &ascii_classes(alphabet);
        commit::commit_by_literals(&mut commands, &mut shares, (&paths.flow.sets, ascii));
        let entry = barriers::drop_needless(&mut commands, &mut shares, entry);
        let graph = CommandGraph::new(&commands, entry);
        let (order, hot) = graph.by_heat(&shares);
        let frames = bound::frames(&graph);
        let has_frames = frames.is_bounded && frames.most <= MOST_FRAMES;
        let bound = has_frames.then(|| bound::prove(&graph)).flatten();

        let bytes = commands.iter().map(|command| match &command.kind {
            CommandKind::Literal { bytes, .. } => COMMAND_BYTES + bytes.len(),
            CommandKind::Switch(cases) => {
                COMMAND_BYTES + 3 * DENSE_RANGE.max(DENSE_RATIO * cases.len())
            }
            _ => COMMAND_BYTES,
        });
        let set_bytes = paths.flow.sets.len() * (alphabet.len() / 8 + 1);
        let fits = bytes.fold(set_bytes, usize::saturating_add) < UNBOUNDED as usize;

        let sets = &mut paths.flow.sets;
        let leading = leading_run(&commands, entry, sets);
        let searches_linearly = bound.as_ref().is_some_and(|bound| {
            overlap::is_bounded(&graph, (bound, leading.map(|run| run.0)), (sets, ascii))
        });
        fits.then(|| Self {
            leading_run: leading.map(|run| run.1),
            opening: opening_run(&commands, entry),
            start: MatchStart { sides: paths.first(), sets: paths.flow.sets },
            cost: bound.map(|bound| bound.cost),
            commands,
            order,
            hot,
            frames,
            searches_linearly,
        })
    }

    /// Whether an attempt is proved quick enough to need no fallback, where there is room for one.
    pub(crate) fn is_linear(&self) -> bool {
        self.cost.is_some_and(|cost| cost.is_within(LINEAR_COST))
    }

    /// The frames that a first try is given. Where a loop can need any number, they are enough for two passes.
    pub(crate) fn ring(&self) -> usize {
        let Frames { most, is_bounded, .. } = self.frames;
        MOST_FRAMES.min((most << u8::from(!is_bounded)).next_power_of_two())
    }
}

/// The first command from `first` on that does more than mark a position.
fn past_marks(commands: &[Command], mut first: CommandId) -> CommandId {
    while let Command { kind: CommandKind::Mark { .. }, next, .. } = commands[first.index()] {
        first = next;
    }
    first
}

/// The command and the set of the run in `\w+` or `[a-z]\w*`.
fn leading_run(
    commands: &[Command],
    entry: CommandId,
    sets: &mut ClassSets,
) -> Option<(CommandId, ClassSetId)> {
    let first = past_marks(commands, entry);
    let (head, run) = match commands[first.index()] {
        Command { kind: CommandKind::Symbol(set), next, .. } => (set, past_marks(commands, next)),
        _ => (NO_CLASS, first),
    };
    let CommandKind::Run(ClassRun { set, optional: usize::MAX, .. }) = commands[run.index()].kind
    else {
        return None;
    };
    (sets.both(head, set) == head).then_some((run, set))
}

/// The run that the preferred path reads first, if it reads nothing else before.
fn opening_run(commands: &[Command], mut first: CommandId) -> Option<ClassRun> {
    // Tests alone can form a loop.
    for _ in commands {
        match commands[past_marks(commands, first).index()] {
            Command { kind: CommandKind::Run(run), .. } => return Some(run),
            Command { kind: CommandKind::IfAhead(_) | CommandKind::IfBehind(_), next, .. } => {
                first = next;
            }
            _ => break,
        }
    }
    None
}
