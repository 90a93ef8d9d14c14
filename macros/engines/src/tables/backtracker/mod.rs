//! The program of a backtracker.
//!
//! Each state that a command leads to gets a command of its own, which covers as many states as it
//! can. `ab[0-9]{1,9}(?:x|yz)` has 25 states, and these commands:
//!
//! ```text
//! 1  literal ab
//! 2  possessive [0-9], 1 to 9    since neither `x` nor `y` is a digit
//! 3  switch                      reads `x` and goes to 4, or reads `y` and goes to 5
//! 4  accept
//! 5  literal z, then 4
//! ```

mod choice;

use super::arrays::{bit_set, cells};
use super::looks;
use crate::arena::Arena;
use crate::search::{Paths, Pattern, Repetition, run_exits};
use kleene_automata::alphabet::{Domain, Kind};
use kleene_automata::id::{NfaState, SetId};
use kleene_automata::intern::{Interner, Memo};
use kleene_automata::nfa::State;
use kleene_format::backtracker::{Action, Backtracker, ClassRun, Command};
use kleene_format::cells::Width;
use kleene_format::looks::Looks;
use kleene_format::prefilter::NibbleSet;
use std::ops::Range;

/// What looking ahead may cost for one state, and for all of them beside a little for each.
const EFFORT_EACH: usize = 4096;
const EFFORT: usize = 2_000_000;
/// So many of one letter are a run, and not a literal.
const LONG_REPETITION: usize = 8;

const FAIL: Command = Command { action: Action::Fail, len: 0, a: 0, b: 0, next: 0 };

struct Assembler<'a, 'p> {
    pattern: &'a Pattern,
    columns: &'a [usize],
    paths: &'a mut Paths<'p>,
    /// The slots that it writes. They are numbered from the first.
    slots: Range<u32>,
    /// The command of each state, or 0 if it has none yet.
    numbers: Vec<u32>,
    /// The states that have a number, and no command under it yet.
    pending: Vec<NfaState>,
    commands: Vec<Command>,
    runs: Vec<u8>,
    jumps: Vec<u32>,
    /// Sets of classes, in the order of their places in the table.
    sets: Interner,
    /// The fork that tries one command and then another.
    forks: Memo<u32>,
    exits: Memo<Option<NibbleSet>>,
    effort: usize,
}

/// A program that writes only these `slots`, and its command for each of `entries`. It starts at the first.
pub(super) fn write<'a>(
    pattern: &Pattern,
    paths: &mut Paths,
    columns: &[usize],
    looks: Looks<'a>,
    (entries, slots): (&[NfaState], Range<u32>),
    arena: &'a Arena,
) -> (Backtracker<'a>, Vec<u32>) {
    let mut program = Assembler {
        pattern,
        columns,
        paths,
        slots,
        numbers: vec![0; pattern.nfa.states.len()],
        pending: Vec::new(),
        commands: vec![FAIL],
        runs: Vec::new(),
        jumps: Vec::new(),
        sets: Interner::default(),
        forks: Memo::default(),
        exits: Memo::default(),
        effort: EFFORT + 16 * pattern.nfa.states.len(),
    };
    let starts = Vec::from_iter(entries.iter().map(|&entry| program.number(entry)));
    while let Some(state) = program.pending.pop() {
        let mut command = program.command(state);
        if program.is_visited(state) {
            command = Command { action: Action::Visit, next: program.add(command), ..FAIL };
        }
        program.commands[program.numbers[state.index()] as usize] = command;
    }
    let (mut commands, mut sets) = (Vec::new(), Vec::new());
    for command in &program.commands {
        commands.extend_from_slice(&command.pack());
    }
    for set in 0..program.sets.len() {
        sets.extend(bit_set(
            columns.len(),
            program.sets.get(set).iter().map(|&class| columns[class as usize]),
        ));
    }
    let program = Backtracker {
        commands: arena.keep(commands),
        runs: arena.keep(program.runs),
        jumps: arena.keep(cells(&program.jumps, Width::Four)),
        sets: arena.keep(sets),
        looks,
        start: starts[0] as usize,
    };
    (program, starts)
}

impl Assembler<'_, '_> {
    fn state(&self, state: NfaState) -> State {
        self.pattern.nfa.states.as_slice()[state.index()]
    }

    /// Whether a path must note that it has been here, lest it go round without reading.
    fn is_visited(&self, state: NfaState) -> bool {
        self.paths.is_join[state.index()] && self.paths.is_on_empty_loop[state.index()]
    }

    /// The first state from this one on that does something.
    fn skip(&self, mut state: NfaState) -> NfaState {
        loop {
            state = match self.state(state) {
                State::Save { slot, next }
                    if !self.slots.contains(&slot.0) && !self.is_visited(state) =>
                {
                    next
                }
                State::Fork(only, same) if only.0 == same.0 && !self.is_visited(state) => only,
                _ => return state,
            };
        }
    }

    fn number(&mut self, state: NfaState) -> u32 {
        let state = self.skip(state);
        if self.numbers[state.index()] == 0 {
            self.numbers[state.index()] = self.add(FAIL);
            self.pending.push(state);
        }
        self.numbers[state.index()]
    }

    fn add(&mut self, command: Command) -> u32 {
        self.commands.push(command);
        self.commands.len() as u32 - 1
    }

    fn command(&mut self, state: NfaState) -> Command {
        if let Some(run) = self.long_repetition(state) {
            // With look-around, a later start may have another context.
            let is_leading = self.pattern.around.is_none()
                && state == self.paths.first_choice_or_step(self.pattern.nfa.start);
            return self.run(run, is_leading);
        }
        let (action, a, next) = match self.state(state) {
            State::Step { set, next } => match self.literal(state) {
                Some(literal) => return literal,
                None => (Action::Symbol, self.members(set), next),
            },
            State::Fork(first, second) => return self.choice(first, second),
            State::Look { look, next } => {
                (Action::Look, looks::offset(self.pattern, look) as u32, next)
            }
            // One that is here only to be visited is given a slot that does not exist.
            State::Save { slot, next } if !self.slots.contains(&slot.0) => {
                (Action::Save, u32::MAX, next)
            }
            State::Save { slot, next } => (Action::Save, slot.0 - self.slots.start, next),
            State::Accept(_) => return Command { action: Action::Accept, ..FAIL },
            State::Fail | State::Mark { .. } => return FAIL,
        };
        Command { action, a, next: self.number(next), ..FAIL }
    }

    /// The repetition at `state`, if it is quicker as a run than step by step.
    fn long_repetition(&self, state: NfaState) -> Option<Repetition> {
        self.paths.repetition(state).filter(|run| match run.required.saturating_add(run.optional) {
            1 => false,
            ..LONG_REPETITION if run.optional == 0 => self.masked_bytes(run.set).is_none(),
            _ => true,
        })
    }

    fn run(&mut self, run: Repetition, is_leading: bool) -> Command {
        let Repetition { set, required, optional, is_greedy, next } = run;
        let follow = if optional == 0 { Some(Vec::new()) } else { self.next_classes(next) };
        // Ending this run sooner lets an optional one after it end only at places that it could before,
        // or within this one. So it is what follows them both that must not be of this set.
        let beyond = self
            .paths
            .repetition(self.paths.past_saves(next))
            .filter(|after| is_greedy && optional > 0 && after.required == 0);
        let beyond = beyond.and_then(|after| self.next_classes(after.next));
        let members = self.pattern.alphabet.members(set);
        let is_apart = |follow: &Vec<u32>| {
            follow
                .iter()
                .all(|&class| members.binary_search_by_key(&class, |member| member.0).is_err())
        };
        let action = if follow.iter().chain(&beyond).any(is_apart)
            || (is_greedy && self.paths.accepts_at_once(next))
        {
            Action::Possessive
        } else if is_greedy {
            Action::Greedy
        } else {
            Action::Lazy
        };
        let is_counted = required >= ClassRun::LONG || optional != usize::MAX;
        let exits = match self.exits.get(&[set.0, is_counted.into()]) {
            _ if required.max(optional) < ClassRun::LONG => None,
            Some(&known) => known,
            None => *self
                .exits
                .insert(&[set.0, is_counted.into()], run_exits(self.pattern, set, is_counted)),
        };
        let follow =
            self.set(&follow.unwrap_or_else(|| (0..self.columns.len() as u32).collect::<Vec<_>>()));
        let literal = self.masked_steps(self.paths.first_choice_or_step(next)).1;
        let (a, set) = ((self.runs.len() / ClassRun::SIZE) as u32, self.members(set));
        self.runs.extend_from_slice(
            &ClassRun {
                set,
                follow,
                literal,
                required,
                optional,
                is_leading,
                exits: exits.as_ref(),
            }
            .pack(),
        );
        Command { action, a, next: self.number(next), ..FAIL }
    }

    fn literal(&mut self, state: NfaState) -> Option<Command> {
        let (len, [a, b], next) = self.masked_steps(state);
        (len > 0).then(|| Command { action: Action::Literal, len, a, b, next: self.number(next) })
    }

    /// The length, the mask and the value of as many steps from `state` as one comparison can test,
    /// and the state after them.
    fn masked_steps(&self, mut state: NfaState) -> (u16, [u32; 2], NfaState) {
        let (mut len, mut mask, mut value) = (0, 0, 0);
        while let State::Step { set, next } = self.state(state)
            && let Some((more, more_mask, more_value)) = self.masked_bytes(set)
            && len + more <= 4
        {
            (mask, value) = (mask | more_mask << (8 * len), value | more_value << (8 * len));
            (len, state) = (len + more, self.skip(next));
        }
        (len, [mask, value], state)
    }

    /// The length, the mask and the value of a set that is one symbol, or two bytes that differ in a bit.
    fn masked_bytes(&self, set: SetId) -> Option<(u16, u32, u32)> {
        let alphabet = &self.pattern.alphabet;
        let [first, second] = match *alphabet.members(set) {
            [only] => match *alphabet.classes[only.index()].ranges() {
                [[first, last]] if first == last => [first; 2],
                [[a, b], [c, d]] if a == b && c == d => [a, c],
                _ => return None,
            },
            [first, second] => {
                match [first, second].map(|class| alphabet.classes[class.index()].ranges()) {
                    [&[[a, b]], &[[c, d]]] if a == b && c == d => [a, c],
                    _ => return None,
                }
            }
            _ => return None,
        };
        if second < 0x80 || alphabet.domain == Domain::Bytes {
            return ((first ^ second).count_ones() <= 1).then_some((
                1,
                0xFF ^ first ^ second,
                first & second,
            ));
        }
        let character =
            char::from_u32(first).filter(|_| first == second && !alphabet.domain.is_bytes())?;
        let mut bytes = [0; 4];
        let len = character.encode_utf8(&mut bytes).len();
        Some((len as u16, u32::MAX >> (32 - 8 * len), u32::from_le_bytes(bytes)))
    }

    fn next_classes(&mut self, state: NfaState) -> Option<Vec<u32>> {
        let allowed = self.effort.min(EFFORT_EACH + self.columns.len());
        let mut left = allowed;
        let classes = self.paths.next_classes(state, &Kind::ALL, &mut left);
        self.effort -= allowed - left;
        classes
    }

    fn members(&mut self, set: SetId) -> u32 {
        self.set(
            &self.pattern.alphabet.members(set).iter().map(|class| class.0).collect::<Vec<_>>(),
        )
    }

    /// The offset of the set of these classes.
    fn set(&mut self, classes: &[u32]) -> u32 {
        (self.sets.intern(classes) * self.columns.len().div_ceil(8)) as u32
    }
}
