//! The instructions for each command. A command's preferred successor comes next, unless it has been written already.

use super::super::{ANY_CLASS, ClassRun, Command, CommandKind, FAILURE, Program, RunOrder};
use super::code::{Code, JumpLabel, LiteralByte};
use kleene_automata::id::{ClassSetId, CommandId};
use kleene_automata::sort::{pair, sort_by};
use kleene_format::compact_program::Op;
use kleene_format::program::Cut;

/// The most symbols in a look-behind of fixed length, each of which takes an instruction.
const LONGEST_LOOK_BEHIND: usize = 64;

pub(super) struct CommandWriter<'c, 'a> {
    code: &'c mut Code<'a>,
    program: &'c Program,
    rule: usize,
    labels: Vec<JumpLabel>,
    /// The place of each command in the program's order.
    places: Vec<usize>,
    /// The commands that an instruction jumps to.
    pending: Vec<CommandId>,
    frames: usize,
}

impl<'c, 'a> CommandWriter<'c, 'a> {
    pub(super) fn new(code: &'c mut Code<'a>, program: &'c Program, rule: usize) -> Self {
        let labels = program.commands.iter().map(|_| code.label()).collect();
        let mut places = vec![0; program.commands.len()];
        program
            .order
            .iter()
            .enumerate()
            .for_each(|(place, command)| places[command.index()] = place);
        Self {
            code,
            program,
            rule,
            labels,
            places,
            pending: Vec::new(),
            frames: program.frames.most,
        }
    }

    /// Gives the most frames that the instructions can hold.
    pub(super) fn write_from(mut self, first: CommandId) -> Option<usize> {
        let mut next = Some(first);
        loop {
            while let Some(number) = next.take() {
                let label = self.labels[number.index()];
                let is_written = self.code.is_placed(label) && self.ending(number).is_none();
                if number == FAILURE || is_written {
                    let to = self.target(number);
                    self.code.jump(Op::Jump, 0, to);
                } else {
                    self.code.place(label);
                    next = self.command(number)?;
                }
            }
            let Some(number) = self.pending.pop() else { return Some(self.frames) };
            next = (!self.code.is_placed(self.labels[number.index()])).then_some(number);
        }
    }

    /// The label to jump to, or `None` for failure.
    fn target(&mut self, command: CommandId) -> Option<JumpLabel> {
        (command != FAILURE).then(|| {
            self.pending.push(command);
            self.labels[command.index()]
        })
    }

    fn leave_frame(&mut self, op: Op, otherwise: CommandId) {
        let otherwise = self.target(otherwise);
        self.code.leave_frame(op, otherwise);
    }

    fn classes(&self, set: ClassSetId) -> Vec<u32> {
        self.program.start.sets.members(set)
    }

    /// The one instruction that ends a match from this command, if there is such.
    fn ending(&self, number: CommandId) -> Option<Op> {
        let commands = &self.program.commands;
        match commands[number.index()] {
            Command { kind: CommandKind::Accept, .. } => Some(Op::Accept),
            Command { kind: CommandKind::IfAhead(set), next, otherwise: FAILURE }
                if matches!(commands[next.index()].kind, CommandKind::Accept)
                    && self.classes(set) == [self.code.edge()] =>
            {
                Some(Op::AcceptAtEnd)
            }
            _ => None,
        }
    }

    /// Writes a group that is one run, if it begins at this command, and gives the command after it.
    fn group(&mut self, start: CommandId) -> Option<CommandId> {
        let at = |number: CommandId| &self.program.commands[number.index()];
        let (run, end) = (at(start).next, at(at(start).next).next);
        let needs_keeping = |number: CommandId| self.program.frames.depths[number.index()] > 0;
        let (
            CommandKind::Mark { slot, is_undone },
            CommandKind::Mark { slot: last, is_undone: too },
        ) = (&at(start).kind, &at(end).kind)
        else {
            return None;
        };
        if slot.0 % 2 != 0 || last.0 != slot.0 + 1 || ((*is_undone || *too) && needs_keeping(start))
        {
            return None;
        }
        let (op, set, count) = match at(run).kind {
            CommandKind::Symbol(set) => (Op::Read, set, 1),
            CommandKind::Run(run) => as_one_instruction(run)?,
            _ => return None,
        };
        let group = u8::try_from(slot.0 / 2).ok()?;
        self.code.read(op, &self.classes(set), count)?;
        self.code.jump(Op::Group, group, None);
        Some(at(end).next)
    }

    /// Writes a command, and gives the one that its instructions go on to, if they do.
    fn command(&mut self, number: CommandId) -> Option<Option<CommandId>> {
        if let Some(op) = self.ending(number) {
            return self.code.count(op, 0, self.rule).map(|()| None);
        } else if let Some(next) = self.group(number) {
            return Some(Some(next));
        }
        let Command { ref kind, mut next, otherwise } = self.program.commands[number.index()];
        match *kind {
            CommandKind::Fail | CommandKind::Accept => next = FAILURE,
            CommandKind::Literal { ref bytes, is_caseless } if otherwise == FAILURE => {
                self.code.literal(&LiteralByte::all(bytes, is_caseless));
            }
            CommandKind::Literal { ref bytes, is_caseless } => {
                self.leave_frame(Op::Barrier, otherwise);
                self.code.literal(&LiteralByte::all(bytes, is_caseless));
                self.code.jump(Op::Cut, Cut::Stay as u8, None);
                self.frames = self.frames.max(self.program.frames.depths[number.index()] + 1);
            }
            CommandKind::Symbol(set) => self.code.read(Op::Read, &self.classes(set), 1)?,
            CommandKind::Run(run) => self.run(run)?,
            CommandKind::IfAhead(ANY_CLASS) => {}
            CommandKind::IfAhead(set) => {
                let (mut classes, mut otherwise) = (self.classes(set), otherwise);
                // An optional part is written before what follows it, and so needs no jump back.
                let is_later = otherwise != FAILURE
                    && self.places[next.index()] > self.places[otherwise.index()];
                if is_later && self.code.few_bytes(&classes).is_some() {
                    (classes, next, otherwise) = (self.code.others(&classes), otherwise, next);
                }
                let otherwise = self.target(otherwise);
                self.code.test_ahead(&classes, otherwise)?;
            }
            CommandKind::IfBehind(set) => {
                let otherwise = self.target(otherwise);
                self.code.test_behind(&self.classes(set), otherwise)?;
            }
            CommandKind::Switch(ref cases) => {
                let mut cases = cases.clone();
                sort_by(&mut cases, |case| pair(case.1.0, case.0));
                for alike in cases.chunk_by(|a, b| a.1 == b.1) {
                    let others = self.code.others(&Vec::from_iter(alike.iter().map(|case| case.0)));
                    let to = self.target(alike[0].1);
                    self.code.test_ahead(&others, to)?;
                }
                next = otherwise;
            }
            CommandKind::Fork => self.leave_frame(Op::Fork, otherwise),
            CommandKind::Barrier { ref kept, .. } => {
                if self.program.frames.depths[number.index()] > 0 {
                    kept.iter().try_for_each(|&slot| self.code.keep(slot))?;
                }
                self.leave_frame(Op::Barrier, otherwise);
            }
            CommandKind::Cut(kind) => self.code.jump(Op::Cut, kind as u8, None),
            CommandKind::Mark { slot, is_undone } => {
                if is_undone && self.program.frames.depths[number.index()] > 0 {
                    self.code.keep(slot)?;
                }
                self.code.mark(slot)?;
            }
            CommandKind::Back { fewest: fewest @ ..=LONGEST_LOOK_BEHIND, most } => {
                let any = &self.classes(ANY_CLASS);
                self.code.count(Op::Hold, 0, most)?;
                (0..fewest).try_for_each(|_| self.code.read(Op::Back, any, 0))?;
                if most > fewest {
                    self.retries(&|code| code.read(Op::Back, any, 0), None, ANY_CLASS)?;
                }
            }
            CommandKind::Back { .. } | CommandKind::Note(_) | CommandKind::UnlessNoted(_) => {
                return None;
            }
        }
        Some(Some(next))
    }

    fn run(
        &mut self,
        run @ ClassRun { set, required, optional, order, .. }: ClassRun,
    ) -> Option<()> {
        let classes = &self.classes(set);
        if let Some((op, _, count)) = as_one_instruction(run) {
            return self.code.read(op, classes, count);
        } else if required > 0 {
            self.code.read(Op::Read, classes, required)?;
        }
        match order {
            RunOrder::Possessive => self.code.read(Op::Star, classes, optional),
            RunOrder::Greedy(follow) => {
                self.code.read(Op::Star, classes, optional)?;
                let bytes = self.code.few_bytes(&self.classes(follow));
                let give_back = |code: &mut Code| match bytes.as_deref() {
                    Some(&[only]) => code.count(Op::GiveBackTo, only, 0),
                    _ => code.read(Op::GiveBack, classes, 0),
                };
                self.retries(&give_back, None, follow)
            }
            RunOrder::Lazy(follow) if optional == usize::MAX => {
                let mut passed = classes.clone();
                passed.retain(|&class| !self.program.start.sets.has(follow, class));
                let passed = self.code.without_some_wide(passed);
                self.retries(&|code| code.read(Op::Read, classes, 1), Some(passed), follow)
            }
            RunOrder::Lazy(follow) => {
                self.code.count(Op::Hold, 0, optional)?;
                self.retries(&|code| code.read(Op::Step, classes, 0), None, follow)
            }
        }
    }

    /// Tries what comes next wherever a symbol of `follow` is next: here, and after each move. Before each try it
    /// reads all that it can of `passed`.
    fn retries(
        &mut self,
        write_move: &dyn Fn(&mut Code) -> Option<()>,
        passed: Option<Vec<u32>>,
        follow: ClassSetId,
    ) -> Option<()> {
        let (again, attempt, follow) = (self.code.label(), self.code.label(), self.classes(follow));
        let code = &mut *self.code;
        code.jump(Op::Jump, 0, Some(attempt));
        code.place(again);
        write_move(code)?;
        code.place(attempt);
        if let Some(passed) = passed.filter(|passed| !passed.is_empty()) {
            code.read(Op::Star, &passed, usize::MAX)?;
        }
        code.test_ahead(&follow, Some(again))?;
        code.jump(Op::Fork, 0, Some(again));
        Some(())
    }
}

/// With its set and its count.
fn as_one_instruction(run: ClassRun) -> Option<(Op, ClassSetId, usize)> {
    let op = match (run.order, run.required, run.optional) {
        (RunOrder::Possessive, _, 0) => Op::Read,
        (RunOrder::Possessive, 0, _) => Op::Star,
        (RunOrder::Possessive, 1, _) => Op::Plus,
        _ => return None,
    };
    Some((op, run.set, run.optional.saturating_add(run.required)))
}
