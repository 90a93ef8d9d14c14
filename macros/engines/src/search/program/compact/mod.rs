//! Writes programs that are proved linear in their [compact form](kleene_format::compact_program).
//!
//! The loop that reads that form is short, so what would be a step of its own is spelt out. A search for `a.{0,9}b` is:
//!
//! ```text
//!          Star [^a]                  passes what no match can start with
//!          Start, or else retry
//! attempt  Bytes a
//!          Star . up to 9, Jump try
//! give     GiveBackTo b, as far as the run's start
//! try      IsByte b, or else give
//!          Fork give, Bytes b, Accept
//! retry    Read any, Star [^a], Start, or else retry, Jump attempt
//! ```

mod arms;
mod code;
mod commands;

use super::{ANY_CLASS, CommandKind, Program};
use code::{Code, JumpLabel};
use commands::CommandWriter;
use kleene_automata::classes::Alphabet;
use kleene_automata::id::CommandId;
use kleene_format::compact_program::{Instruction, Op, goes_back};
use kleene_format::program::MOST_FRAMES;

/// The instructions, before the classes of their sets have columns.
pub(crate) struct CompactProgram {
    pub(crate) code: Vec<Instruction>,
    /// Each is its classes in order. The edge of the text is the class after the alphabet's.
    pub(crate) sets: Vec<Vec<u32>>,
    pub(crate) frames: usize,
    /// A bit for each op that it has.
    pub(crate) ops: u32,
    pub(crate) searches: bool,
}

/// Its methods give `None` if a number does not fit its place, or a command has no compact form.
pub(crate) struct CompactWriter<'a> {
    code: Code<'a>,
    frames: usize,
}

impl<'a> CompactWriter<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet) -> Self {
        Self { code: Code::new(alphabet), frames: 0 }
    }

    /// A program that tries one start. That is a whole search if it `is_anchored`.
    pub(crate) fn attempt(
        mut self,
        program: &Program,
        is_anchored: bool,
    ) -> Option<CompactProgram> {
        self.commands(program, program.order[0], 0)?;
        self.finish(is_anchored)
    }

    /// A program that tries each start in turn.
    pub(crate) fn search(mut self, program: &Program) -> Option<CompactProgram> {
        let (attempt, retry) = (self.code.label(), self.code.label());
        self.start(program, retry)?;
        self.code.place(attempt);
        self.commands(program, program.order[0], 0)?;

        self.code.place(retry);
        self.unset(program)?;
        let (sets, again) = (&program.start.sets, self.code.label());
        let first = sets.members(program.start.sides.ahead);
        let run = program.leading_run.map(|run| sets.members(run));
        // An attempt at `[a-z]\w*` that fails on a digit tells nothing of the starts after it.
        let heads = run.iter().flatten().copied().filter(|class| first.contains(class));
        let heads = Vec::from_iter(heads);
        let is_at_head = self
            .code
            .others(&self.passed(program))
            .iter()
            .all(|class| heads.contains(class) || *class == self.code.edge());
        match run {
            Some(run) if is_at_head => self.code.read(Op::Plus, &run, usize::MAX)?,
            Some(run) => {
                let one = self.code.label();
                self.code.test_ahead(&heads, Some(one))?;
                self.code.read(Op::Plus, &run, usize::MAX)?;
                self.code.jump(Op::Jump, 0, Some(again));
                self.code.place(one);
                self.code.read(Op::Read, &sets.members(ANY_CLASS), 1)?;
            }
            None => self.code.read(Op::Read, &sets.members(ANY_CLASS), 1)?,
        }
        self.code.place(again);
        self.start(program, retry)?;
        self.code.jump(Op::Jump, 0, Some(attempt));
        self.finish(true)
    }

    /// Passes the symbols that no match starts with, and begins an attempt.
    fn start(&mut self, program: &Program, retry: JumpLabel) -> Option<()> {
        let others = self.passed(program);
        if !others.is_empty() {
            self.code.read(Op::Star, &others, usize::MAX)?;
        }
        self.code.jump(Op::Start, 0, Some(retry));
        Some(())
    }

    /// The classes at which no attempt is begun.
    fn passed(&self, program: &Program) -> Vec<u32> {
        let (sets, first) = (&program.start.sets, program.start.sides.ahead);
        let mut others = sets.members(ANY_CLASS);
        others.retain(|&class| !sets.has(first, class));
        self.code.without_some_wide(others)
    }

    /// Undoes what an attempt that failed may have left in the groups that need not take part.
    fn unset(&mut self, program: &Program) -> Option<()> {
        let mut ends = Vec::new();
        for command in &program.order {
            if let CommandKind::Mark { slot, is_undone: true } =
                program.commands[command.index()].kind
                && slot.0 % 2 == 1
                && !ends.contains(&slot)
            {
                ends.push(slot);
            }
        }
        ends.into_iter().try_for_each(|slot| self.code.unset(slot))
    }

    fn commands(&mut self, program: &Program, first: CommandId, rule: usize) -> Option<()> {
        let frames = CommandWriter::new(&mut self.code, program, rule).write_from(first)?;
        self.frames = self.frames.max(frames);
        (frames <= MOST_FRAMES).then_some(())
    }

    fn finish(self, searches: bool) -> Option<CompactProgram> {
        let (ops, frames) = (self.code.ops, if goes_back(self.code.ops) { self.frames } else { 0 });
        let (code, sets) = self.code.finish()?;
        Some(CompactProgram { code, sets, frames, ops, searches })
    }
}
