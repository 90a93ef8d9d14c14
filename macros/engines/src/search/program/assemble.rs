//! Gives each state that a command leads to a command of its own, which covers as many states as it can.

use super::class_sets::{ANY_CLASS, NO_CLASS};
use super::command::{ChoiceShares, ClassRun, Command, CommandKind, FAILURE, RunOrder};
use super::flow::{FlowMove, Within};
use super::paths::{Paths, Repetition};
use kleene_automata::alphabet::Domain;
use kleene_automata::classes::Alphabet;
use kleene_automata::id::{ClassSetId, CommandId, FlowState, Slot};
use kleene_automata::intern::Memo;
use kleene_automata::sort::as_set;
use kleene_format::program::Cut;

/// So many of one letter are a run, and not a literal.
const LONG_REPETITION: usize = 8;
/// The most bytes in one literal.
const LONGEST_LITERAL: usize = 64;

/// The bytes of a set that is one symbol, or both cases of an ASCII letter.
#[derive(Clone, Copy)]
struct Letter {
    bytes: [u8; 4],
    len: usize,
    /// `None` if it has no cases in ASCII.
    is_caseless: Option<bool>,
}

pub(super) struct Assembler<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) paths: &'a mut Paths,
    is_undone: &'a [bool],
    /// The command of each state, or failure if it has none yet.
    numbers: Vec<CommandId>,
    /// The states that have a number, and no command under it yet.
    pending: Vec<FlowState>,
    commands: Vec<Command>,
    /// The commands that choices have added, by what they do.
    pub(super) forks: Memo<CommandId>,
    letters: Vec<Option<Letter>>,
    pub(super) shares: Vec<ChoiceShares>,
}

/// The commands, the first to run, and the shares of each choice. `is_undone` has an entry for each slot.
pub(super) fn assemble(
    paths: &mut Paths,
    alphabet: &Alphabet,
    is_undone: &[bool],
    choose: fn(&mut Assembler, FlowState) -> Command,
) -> (Vec<Command>, CommandId, Vec<ChoiceShares>) {
    let sets = (0..paths.flow.sets.len()).map(ClassSetId::new);
    let letters = sets.map(|set| letter(alphabet, &paths.flow.sets.members(set))).collect();
    let (numbers, start) = (vec![FAILURE; paths.flow.moves.len()], paths.flow.start);
    let commands = vec![Command::then(CommandKind::Fail, FAILURE)];
    let (pending, forks) = (Vec::new(), Memo::default());
    let mut assembler = Assembler {
        alphabet,
        paths,
        is_undone,
        numbers,
        pending,
        commands,
        forks,
        letters,
        shares: Vec::new(),
    };
    let entry = assembler.number(start);
    while let Some(state) = assembler.pending.pop() {
        let mut command = assembler.command(state).unwrap_or_else(|| choose(&mut assembler, state));
        if assembler.paths.flow.is_noted[state.index()] {
            let note = Command::then(CommandKind::Note(state), assembler.add(command));
            command = Command::then(CommandKind::UnlessNoted(state), assembler.add(note));
        }
        assembler.commands[assembler.numbers[state.index()].index()] = command;
    }
    (assembler.commands, entry, assembler.shares)
}

impl Assembler<'_> {
    pub(super) fn at(&self, state: FlowState) -> FlowMove {
        self.paths.flow.at(state)
    }

    /// The first state from this one on that does something.
    fn skip(&self, mut state: FlowState) -> FlowState {
        while !self.paths.flow.is_noted[state.index()] {
            state = match self.at(state) {
                FlowMove::Fork(only, same) if only.0 == same.0 => only,
                FlowMove::Peek { set: ANY_CLASS, next } => next,
                _ => break,
            };
        }
        state
    }

    /// The command of a state, or failure if nothing has needed one.
    pub(super) fn known_number(&self, state: FlowState) -> CommandId {
        self.numbers[self.skip(state).index()]
    }

    pub(super) fn number(&mut self, state: FlowState) -> CommandId {
        let state = self.skip(state);
        if let FlowMove::Fail = self.at(state) {
            return FAILURE;
        }
        if self.numbers[state.index()].0 == FAILURE.0 {
            self.numbers[state.index()] = self.add(Command::then(CommandKind::Fail, FAILURE));
            self.pending.push(state);
        }
        self.numbers[state.index()]
    }

    pub(super) fn add(&mut self, command: Command) -> CommandId {
        self.commands.push(command);
        CommandId::new(self.commands.len() - 1)
    }

    /// `None` for a choice among alternatives.
    fn command(&mut self, state: FlowState) -> Option<Command> {
        if let Some(repetition) = self.long_repetition(state) {
            let run = self.run(repetition, self.paths.flow.within[state.index()]);
            return Some(Command::then(CommandKind::Run(run), self.number(repetition.next)));
        }
        let (kind, next, otherwise) = match self.at(state) {
            FlowMove::Fork(..) => return None,
            FlowMove::Fail => (CommandKind::Fail, None, None),
            FlowMove::Accept => (CommandKind::Accept, None, None),
            FlowMove::Read { set, next } => {
                let (kind, next) = self.literal(state).unwrap_or((CommandKind::Symbol(set), next));
                (kind, Some(next), None)
            }
            FlowMove::Save { slot, next } => (
                CommandKind::Mark { slot, is_undone: self.is_undone[slot.index()] },
                Some(next),
                None,
            ),
            FlowMove::Peek { set, next } => (CommandKind::IfAhead(set), Some(next), None),
            FlowMove::IfBehind { set, yes, no } => {
                (CommandKind::IfBehind(set), Some(yes), Some(no))
            }
            FlowMove::Barrier { body, cut, end, otherwise, .. } => {
                return Some(self.barrier(body, [cut, end], otherwise));
            }
            FlowMove::Cut { kind, next } => (CommandKind::Cut(kind), Some(next), None),
            FlowMove::Back { fewest, most, next } => {
                (CommandKind::Back { fewest, most }, Some(next), None)
            }
            FlowMove::BeginPass { next } => (CommandKind::Note(state), Some(next), None),
            FlowMove::EndPass { begin, if_empty, if_full } => {
                (CommandKind::UnlessNoted(begin), Some(if_full), Some(if_empty))
            }
        };
        let [next, otherwise] =
            [next, otherwise].map(|to| to.map_or(FAILURE, |to| self.number(to)));
        Some(Command { kind, next, otherwise })
    }

    fn barrier(
        &mut self,
        body: FlowState,
        [cut, end]: [FlowState; 2],
        otherwise: FlowState,
    ) -> Command {
        let undone = |inner: &FlowMove| match *inner {
            FlowMove::Save { slot, .. } => self.is_undone[slot.index()].then_some(slot.0),
            _ => None,
        };
        let mut kept = Vec::from_iter(
            self.paths.flow.moves[cut.index()..end.index()].iter().filter_map(undone),
        );
        as_set(&mut kept);
        let kind = CommandKind::Barrier {
            cut: self.number(cut),
            kept: kept.into_iter().map(Slot).collect(),
        };
        let (first, otherwise) = (self.paths.ahead(body, ANY_CLASS), self.number(otherwise));
        let barrier = Command { kind, next: self.number(body), otherwise };
        if first == ANY_CLASS || matches!(self.at(cut), FlowMove::Cut { kind: Cut::Stay, .. }) {
            return barrier;
        }
        // Most look-arounds fail at their first symbol, and should not cost a frame for that.
        Command { kind: CommandKind::IfAhead(first), next: self.add(barrier), otherwise }
    }

    /// The repetition at `state`, if it is quicker as a run than symbol by symbol.
    pub(super) fn long_repetition(&self, state: FlowState) -> Option<Repetition> {
        self.paths.repetition(state).filter(|run| match run.required.saturating_add(run.optional) {
            1 => false,
            ..LONG_REPETITION if run.optional == 0 => self.letters[run.set.index()].is_none(),
            _ => true,
        })
    }

    fn run(&mut self, repetition: Repetition, within: Within) -> ClassRun {
        let Repetition { set, required, mut optional, is_greedy, next } = repetition;
        // A look-ahead asks only whether there is a path, and the nearest end takes least reading.
        let is_lazy = !is_greedy || within == Within::LookAhead;
        let is_sure = self.paths.is_sure[next.index()];
        if is_lazy && is_sure {
            optional = 0;
        }
        let order = if optional == 0 || is_sure || self.is_made_up_for(repetition) {
            RunOrder::Possessive
        } else {
            let follow = self.paths.ahead(next, if required > 0 { set } else { ANY_CLASS });
            match self.paths.flow.sets.both(set, follow) {
                NO_CLASS => RunOrder::Possessive,
                _ if is_lazy => RunOrder::Lazy(follow),
                _ => RunOrder::Greedy(follow),
            }
        };
        ClassRun { set, required, optional, order, may_remember: within != Within::LookBehind }
    }

    /// The run that begins at `state`, if it has only one end to try, and the state after it.
    pub(super) fn possessive_run(&mut self, state: FlowState) -> Option<(ClassRun, FlowState)> {
        let repetition = self.long_repetition(state)?;
        let run = self.run(repetition, self.paths.flow.within[state.index()]);
        (run.order == RunOrder::Possessive).then_some((run, repetition.next))
    }

    /// Ending a greedy run sooner lets an optional one after it end only at places that it could before, or within
    /// the first. So if what follows them both is not of the first one's set, that need give nothing back.
    fn is_made_up_for(&mut self, Repetition { set, is_greedy, next, .. }: Repetition) -> bool {
        let after = self.paths.repetition(self.paths.past_saves(next));
        after.filter(|after| is_greedy && after.required == 0).is_some_and(|after| {
            let follow = self.paths.ahead(after.next, ANY_CLASS);
            self.paths.flow.sets.both(set, follow) == NO_CLASS
        })
    }

    /// As many states from this one as a literal can cover, and the state after them.
    fn literal(&self, mut state: FlowState) -> Option<(CommandKind, FlowState)> {
        let (mut bytes, mut is_caseless) = (Vec::new(), None);
        while let FlowMove::Read { set, next } = self.at(state)
            && let Some(letter) = self.letters[set.index()]
            && bytes.len() + letter.len <= LONGEST_LITERAL
            && letter.is_caseless.zip(is_caseless).is_none_or(|(this, others)| this == others)
            && (bytes.is_empty()
                || !(self.paths.flow.is_join[state.index()]
                    || self.long_repetition(state).is_some()))
        {
            bytes.extend_from_slice(&letter.bytes[..letter.len]);
            (is_caseless, state) = (is_caseless.or(letter.is_caseless), next);
        }
        let is_caseless = is_caseless == Some(true);
        (!bytes.is_empty()).then_some((CommandKind::Literal { bytes, is_caseless }, state))
    }
}

fn letter(alphabet: &Alphabet, classes: &[u32]) -> Option<Letter> {
    let mut symbols = Vec::new();
    for &class in classes.iter().take(3) {
        symbols.extend(alphabet.classes.get(class as usize)?.symbols().take(3));
    }
    let byte = |byte: u8, is_caseless: bool| {
        let is_caseless = byte.is_ascii_alphabetic().then_some(is_caseless);
        Some(Letter { bytes: [byte, 0, 0, 0], len: 1, is_caseless })
    };
    match symbols[..] {
        [only] if only < 0x80 || alphabet.domain == Domain::Bytes => byte(only as u8, false),
        [only] if !alphabet.domain.is_bytes() => {
            let mut bytes = [0; 4];
            let len = char::from_u32(only)?.encode_utf8(&mut bytes).len();
            Some(Letter { bytes, len, is_caseless: None })
        }
        [a, b] if a ^ b == 0x20 && (0x61..=0x7A).contains(&(a | b)) => byte((a | b) as u8, true),
        _ => None,
    }
}
