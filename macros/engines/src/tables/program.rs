//! The bytes of a program.

use super::arrays::{bit_set, cells};
use crate::arena::Arena;
use crate::search::program::{
    ANY_CLASS, ClassRun, Command, CommandKind, FAILURE, MatchStart, Program, RunOrder,
};
use crate::search::{Pattern, run_exits};
use crate::tuning::programs::{COMMANDS_A_PART, DENSE_RANGE, DENSE_RATIO};
use kleene_automata::id::{ClassSetId, CommandId};
use kleene_automata::intern::Memo;
use kleene_automata::sort::sort_by;
use kleene_format::cells::Width;
use kleene_format::prefilter::NibbleSet;
use kleene_format::program::{
    self as format, Address, ColumnSet, First, LONG_RUN, MEMORIES, Operand, Step, UNBOUNDED,
    WITHOUT,
};

struct ProgramWriter<'a> {
    pattern: &'a Pattern,
    program: &'a Program,
    columns: &'a [usize],
    /// Each command's, once the steps have been written once.
    addresses: Vec<Address>,
    steps: Vec<u8>,
    sets: Vec<u8>,
    offsets: Vec<Option<ColumnSet>>,
    exits: Vec<NibbleSet>,
    exit_numbers: Memo<u8>,
    memories: usize,
}

pub(super) fn write<'a>(
    pattern: &Pattern,
    program: &Program,
    columns: &[usize],
    arena: &'a Arena,
) -> format::Program<'a> {
    let mut writer = ProgramWriter {
        pattern,
        program,
        columns,
        addresses: vec![Address::FAIL; program.commands.len()],
        steps: Vec::new(),
        sets: Vec::new(),
        offsets: vec![None; program.start.sets.len()],
        exits: Vec::new(),
        exit_numbers: Memo::default(),
        memories: 0,
    };
    // No step's size depends on an address, so the second time they are all right.
    writer.write_steps();
    writer.write_steps();
    let ends = (COMMANDS_A_PART..program.hot).step_by(COMMANDS_A_PART).chain([program.hot]);
    let part_ends = Vec::from_iter(ends.map(|end| {
        program.order.get(end).map_or(writer.steps.len() as u32, |next| writer.address(*next).0)
    }));
    let leading_run = program.leading_run.map(|set| writer.set(set).0);
    writer.steps.resize(writer.steps.len() + Step::LONGEST, 0);
    format::Program {
        steps: arena.keep(writer.steps),
        sets: arena.keep(writer.sets),
        exits: arena.keep(writer.exits.concat()),
        first: first(&program.start, columns, arena),
        leading_run,
        part_ends: arena.keep(cells(&part_ends, Width::Four)),
        frames: program.ring(),
        slots: pattern.slots,
        is_linear: program.is_linear(),
        reach: u32::try_from(pattern.facts.reach).unwrap_or(u32::MAX),
    }
}

pub(super) fn first<'a>(start: &MatchStart, columns: &[usize], arena: &'a Arena) -> First<'a> {
    let set = |classes| arena.keep(column_set(start, classes, columns));
    let behind = if start.sides.behind == ANY_CLASS { &[] } else { set(start.sides.behind) };
    First { behind, ahead: set(start.sides.ahead) }
}

fn column_set(start: &MatchStart, classes: ClassSetId, columns: &[usize]) -> Vec<u8> {
    bit_set(columns.len(), start.sets.members(classes).iter().map(|&class| columns[class as usize]))
}

fn count(count: usize) -> u32 {
    count.min(UNBOUNDED as usize) as u32
}

impl ProgramWriter<'_> {
    fn write_steps(&mut self) {
        (self.steps, self.memories) = (Vec::new(), 0);
        self.step(Step::Fail {});
        let order = &self.program.order;
        for (place, &number) in order.iter().enumerate() {
            if number != FAILURE {
                self.addresses[number.index()] = Address(self.steps.len() as u32);
            }
            let command = &self.program.commands[number.index()];
            self.command(command);
            let goes_on = !matches!(
                command.kind,
                CommandKind::Fail | CommandKind::Accept | CommandKind::Switch(_)
            );
            if goes_on && order.get(place + 1) != Some(&command.next) {
                self.step(match self.program.commands[command.next.index()].kind {
                    CommandKind::Accept => Step::Accept {},
                    _ => Step::Jump { to: self.address(command.next) },
                });
            }
        }
    }

    fn step(&mut self, step: Step) {
        step.pack(&mut |bytes| self.steps.extend_from_slice(bytes));
    }

    fn address(&self, command: CommandId) -> Address {
        self.addresses[command.index()]
    }

    fn command(&mut self, command: &Command) {
        let to = self.address(command.otherwise);
        let step = match command.kind {
            CommandKind::Fail => Step::Fail {},
            CommandKind::Accept => Step::Accept {},
            CommandKind::Literal { ref bytes, is_caseless } => {
                let len = bytes.len() as u8;
                self.step(match is_caseless {
                    true => Step::Caseless { len, otherwise: to },
                    false => Step::Literal { len, otherwise: to },
                });
                return self.steps.extend_from_slice(bytes);
            }
            CommandKind::Symbol(set) => Step::Symbol { set: self.set(set) },
            CommandKind::Run(run) => return self.run(run),
            CommandKind::IfAhead(ANY_CLASS) => return,
            CommandKind::IfAhead(set) => Step::Unless { set: self.set(set), to },
            CommandKind::IfBehind(set) => Step::UnlessBehind { set: self.set(set), to },
            CommandKind::Switch(ref cases) => return self.switch(cases, to),
            CommandKind::Fork => Step::Fork { otherwise: to },
            CommandKind::Mark { slot, is_undone } => Step::Mark { slot: slot.0, is_undone },
            CommandKind::Barrier { ref kept, .. } => {
                kept.iter().for_each(|slot| self.step(Step::Keep { slot: slot.0 }));
                Step::Barrier { otherwise: to }
            }
            CommandKind::Cut(kind) => Step::Cut { kind },
            CommandKind::Back { fewest, most } if fewest == most => {
                Step::Back { count: count(fewest) }
            }
            CommandKind::Back { fewest, most } => {
                self.step(Step::Back { count: count(fewest) });
                self.step(Step::Hold { count: count(most - fewest) });
                Step::Retreat {}
            }
            CommandKind::Note(state) => Step::Note { note: state.0 },
            CommandKind::UnlessNoted(state) => Step::IfNoted { note: state.0, to },
        };
        self.step(step);
    }

    fn run(
        &mut self,
        ClassRun { set: classes, required, optional, order, may_remember }: ClassRun,
    ) {
        let (set, min, extra) = (self.set(classes), count(required), count(optional));
        let is_worth_it = optional == usize::MAX || (optional > 2 && order != RunOrder::Possessive);
        let mut memory = WITHOUT;
        if may_remember && is_worth_it && self.memories < MEMORIES {
            (memory, self.memories) = (self.memories as u8, self.memories + 1);
        }
        let is_counted = optional != usize::MAX;
        if let RunOrder::Lazy(follow) = order {
            match required {
                0 => {}
                1 => self.step(Step::Symbol { set }),
                _ => self.run(ClassRun {
                    set: classes,
                    required,
                    optional: 0,
                    order: RunOrder::Possessive,
                    may_remember,
                }),
            }
            if is_counted {
                self.step(Step::Hold { count: extra });
            }
            let exits = self.exits(classes, Some(follow), optional, is_counted);
            let follow = self.set(follow);
            return self.step(Step::Seek { set, follow, is_counted, exits, memory });
        }
        let exits =
            self.exits(classes, None, required.max(optional), is_counted || required >= LONG_RUN);
        self.step(Step::Run { set, min, extra, exits, memory });
        if let RunOrder::Greedy(follow) = order {
            let follow = self.set(follow);
            self.step(Step::GiveBack { follow, memory });
        }
    }

    /// The number of the bytes at which a run of `len` symbols may leave `set` or meet `stops`, if they are rare.
    fn exits(
        &mut self,
        set: ClassSetId,
        stops: Option<ClassSetId>,
        len: usize,
        is_counted: bool,
    ) -> u8 {
        let (key, sets) = (
            [set.0, stops.map_or(u32::MAX, |stops| stops.0), is_counted.into()],
            &self.program.start.sets,
        );
        match self.exit_numbers.get(&key) {
            _ if len < LONG_RUN => WITHOUT,
            Some(&known) => known,
            None => {
                let (mut passed, stops) =
                    (sets.members(set), stops.map(|stops| sets.members(stops)));
                passed.retain(|class| {
                    stops.as_ref().is_none_or(|stops| stops.binary_search(class).is_err())
                });
                let exits = run_exits(self.pattern, &passed, is_counted);
                let number = exits.map_or(WITHOUT.into(), |exits| {
                    self.exits.iter().position(|known| *known == exits).unwrap_or(self.exits.len())
                });
                if number == self.exits.len() && number < WITHOUT.into() {
                    self.exits.extend(exits);
                }
                *self.exit_numbers.insert(&key, number as u8)
            }
        }
    }

    fn switch(&mut self, cases: &[(u32, CommandId)], otherwise: Address) {
        let by_column =
            |&(class, to): &(u32, _)| (self.columns[class as usize] as u32, self.address(to));
        let mut cases = Vec::from_iter(cases.iter().map(by_column));
        sort_by(&mut cases, |case| case.0.into());
        let (first, last) = (cases[0].0, cases[cases.len() - 1].0);
        let mut numbers = Vec::new();
        if ((last - first) as usize) < DENSE_RANGE.max(DENSE_RATIO * cases.len()) {
            self.step(Step::Switch { first, len: last - first + 1, otherwise });
            numbers.resize((last - first + 1) as usize, otherwise.0);
            cases.iter().for_each(|&(column, to)| numbers[(column - first) as usize] = to.0);
        } else {
            self.step(Step::SparseSwitch { len: 2 * cases.len() as u32, otherwise });
            numbers.extend(cases.iter().flat_map(|&(column, to)| [column, to.0]));
        }
        for number in numbers {
            number.write(&mut |bytes| self.steps.extend_from_slice(bytes));
        }
    }

    fn set(&mut self, classes: ClassSetId) -> ColumnSet {
        *self.offsets[classes.index()].get_or_insert_with(|| {
            let offset = ColumnSet(self.sets.len() as u32);
            self.sets.extend(column_set(&self.program.start, classes, self.columns));
            offset
        })
    }
}
