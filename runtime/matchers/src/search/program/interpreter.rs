//! The one loop that reads any program as bytes.
//!
//! It runs all of a program in a debug build and in a set. Beside emitted code, it takes the steps that are seldom
//! run, and those that meet a character outside ASCII.

use super::machine::{BYTES_A_STEP, Frame, FrameKind, Machine, Stop};
use super::memory::Memory;
use crate::reader::Reader;
use crate::search::request::Symbols;
use crate::skip::find_in_set;
use core::cell::Cell;
use core::marker::PhantomData;
use kleene_format::cells::tail;
use kleene_format::prefilter::{NibbleSet, is_in_set};
use kleene_format::program::{
    Address, ColumnSet, LONG_RUN, Program, Step, UNBOUNDED, case, sparse_case,
};

/// A program, and what it needs to read a text.
pub(super) struct Interpreter<'a, R> {
    program: &'a Program<'static>,
    symbols: &'a Symbols,
    text: &'a [u8],
    /// The position, the column and the length of the last symbol outside ASCII. Several steps in a row may ask.
    last_wide: Cell<[usize; 3]>,
    reader: PhantomData<R>,
}

#[inline(always)]
fn count(operand: u32) -> usize {
    if operand == UNBOUNDED { usize::MAX } else { operand as usize }
}

impl<'a, R: Reader> Interpreter<'a, R> {
    #[inline(always)]
    pub(super) fn new(program: &'a Program<'static>, symbols: &'a Symbols, text: &'a [u8]) -> Self {
        Self {
            program,
            symbols,
            text,
            last_wide: Cell::new([usize::MAX, 0, 0]),
            reader: PhantomData,
        }
    }

    /// Runs until the attempt is over or out of fuel, or until it jumps to a step before `emitted`.
    #[inline(always)]
    pub(super) fn run(&self, machine: &mut Machine, emitted: u32, memories: &mut [Memory]) -> Stop {
        let Self { program, symbols, text, .. } = *self;
        loop {
            let (here, at) = (machine.now.step, machine.now.at);
            let (step, next) = program.step(here);
            // `None` goes on to the next step.
            let unless = |goes_on: bool, to: Address| (!goes_on).then_some(to);
            machine.now.step = next;
            let jump = match step {
                Step::Fail {} => Some(Address::FAIL),
                Step::Accept {} if machine.accepts() => return Stop::Accepted,
                Step::Accept {} => Some(Address::FAIL),
                Step::Jump { to } => Some(to),
                Step::Literal { len, otherwise } => {
                    unless(self.literal(machine, len, |byte| byte), otherwise)
                }
                Step::Caseless { len, otherwise } => {
                    unless(self.literal(machine, len, |byte| byte.to_ascii_lowercase()), otherwise)
                }
                Step::Symbol { set } => {
                    let (column, len) = self.ahead(at);
                    let fits = program.has(set, column);
                    machine.now.at += if fits { len } else { 0 };
                    unless(fits, Address::FAIL)
                }
                Step::Unless { set, to } => unless(program.has(set, self.ahead(at).0), to),
                Step::UnlessBehind { set, to } => {
                    unless(program.has(set, R::behind(symbols, text, at).0), to)
                }
                Step::Switch { first, len, otherwise } => {
                    case(program.cases(next, len).0, first, self.ahead(at).0).or(Some(otherwise))
                }
                Step::SparseSwitch { len, otherwise } => {
                    sparse_case(program.cases(next, len).0, self.ahead(at).0).or(Some(otherwise))
                }
                Step::Run { set, min, extra, exits, memory } => {
                    let known = memories.get(usize::from(memory)).map(|known| (memory, *known));
                    let counts = [min as usize, count(extra)];
                    unless(self.greedy(machine, (set, exits), counts, known), Address::FAIL)
                }
                Step::GiveBack { follow, memory } => {
                    let known = memories.get(usize::from(memory)).copied().unwrap_or_default();
                    unless(self.give_back(machine, here, follow, known), Address::FAIL)
                }
                Step::Hold { count: held } => {
                    machine.hold(count(held));
                    None
                }
                Step::Seek { set, follow, is_counted, exits, memory } => {
                    let known = memories.get_mut(usize::from(memory)).map(|known| (memory, known));
                    let left = if is_counted { machine.now.held } else { usize::MAX };
                    let found = self.seek(machine, here, ([set, follow], exits), left, known);
                    unless(found, Address::FAIL)
                }
                Step::Fork { otherwise } => {
                    machine.fork(otherwise.0);
                    None
                }
                Step::Mark { slot, is_undone } => {
                    if is_undone {
                        machine.mark_for_now(slot)
                    } else {
                        machine.mark(slot)
                    };
                    None
                }
                Step::Barrier { otherwise } => {
                    machine.barrier(otherwise.0);
                    None
                }
                Step::Keep { slot } => {
                    machine.keep(slot);
                    None
                }
                // A look-ahead that holds has its text read again, though nothing has failed.
                Step::Cut { .. } if machine.now.fuel < 0 => {
                    machine.now.step = here;
                    return Stop::Spent;
                }
                Step::Cut { kind } => match machine.try_cut(kind) {
                    Some(goes_on) => unless(goes_on, Address::FAIL),
                    None => return Stop::GaveUp,
                },
                Step::Back { count } => {
                    let start = (0..count).try_fold(at, |at, _| self.before(at));
                    machine.now.at = start.unwrap_or(at);
                    unless(start.is_some(), Address::FAIL)
                }
                Step::Retreat {} => {
                    if let (Some(start), left @ 1..) = (self.before(at), machine.now.held) {
                        machine.push(FrameKind::Choice, here.0, start, left - 1);
                    }
                    None
                }
                Step::Note { note } => {
                    machine.note(note);
                    None
                }
                Step::IfNoted { note, to } => match machine.has_noted(note) {
                    Some(is_noted) => unless(!is_noted, to),
                    None => return Stop::GaveUp,
                },
            };
            match jump {
                None => continue,
                Some(Address::FAIL) => {
                    let record = |Frame { number, at, held, .. }| {
                        if let Some(memory) = memories.get_mut(number as usize) {
                            memory.add(held, at);
                        }
                    };
                    match machine.go_back_recording(record) {
                        Ok(()) => {}
                        Err(Stop::Handed) => return Stop::Spent,
                        Err(stop) => return stop,
                    }
                }
                Some(to) => machine.now.step = to,
            }
            if machine.step() < emitted && text.get(machine.now.at).is_none_or(u8::is_ascii) {
                return Stop::Handed;
            }
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ahead(&self, at: usize) -> (usize, usize) {
        match (self.text.get(at), self.last_wide.get()) {
            (None, _) => (self.symbols.edge, 1),
            (Some(&byte), _) if byte.is_ascii() || R::LOOKS_UP_BYTES => {
                (self.symbols.classes.of_byte(byte), 1)
            }
            (_, [known, column, len]) if known == at => (column, len),
            _ => {
                let (column, len) = R::wide(self.symbols, self.text, at);
                self.last_wide.set([at, column, len]);
                (column, len)
            }
        }
    }

    /// Where the symbol before `at` starts.
    #[inline]
    fn before(&self, at: usize) -> Option<usize> {
        at.checked_sub(R::behind(self.symbols, self.text, at).1)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal(&self, machine: &mut Machine, len: u8, fold: impl Fn(u8) -> u8) -> bool {
        let ((literal, next), rest) =
            (self.program.literal(machine.now.step, len), tail(self.text, machine.now.at));
        let same = literal.iter().zip(rest).take_while(|&(&wanted, &byte)| wanted == fold(byte));
        let fits = same.count() == literal.len();
        if fits {
            (machine.now.step, machine.now.at) = (next, machine.now.at + literal.len());
        }
        fits
    }

    /// Reads at most `left` symbols of a set. Returns where it stopped, and how many were left.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(
        &self,
        (set, exits): (ColumnSet, u8),
        at: usize,
        left: usize,
    ) -> (usize, usize) {
        let exit = skip(self.program.exits(exits), self.text, at, left);
        let (mut at, mut left) = (exit, left - (exit - at));
        while left > 0
            && let (column, len) = self.ahead(at)
            && self.program.has(set, column)
        {
            (at, left) = (at + len, left - 1);
        }
        (at, left)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn greedy(
        &self,
        machine: &mut Machine,
        class: (ColumnSet, u8),
        [min, extra]: [usize; 2],
        known: Option<(u8, Memory)>,
    ) -> bool {
        let (least, missing) =
            if min == 0 { (machine.now.at, 0) } else { self.read(class, machine.now.at, min) };
        (machine.now.at, machine.now.held) = (least, least);
        if missing > 0 || extra == 0 {
            return missing == 0;
        }
        let (from, left) = match known.filter(|known| known.1.has(least)) {
            Some((_, known)) if extra == usize::MAX => (known.to, extra),
            Some((_, known)) => {
                let end = known.to.min(least.saturating_add((extra + 1).saturating_mul(4)));
                match self.text.get(least..end).and_then(R::count) {
                    Some(passed) if passed > extra => return false,
                    Some(passed) => (known.to, extra - passed),
                    None => (least, extra),
                }
            }
            None => (least, extra),
        };
        machine.now.at = self.read(class, from, left).0;
        // What it has not read is not to be paid for.
        machine.now.fuel += ((from - least) / BYTES_A_STEP) as isize;
        if let Some((memory, _)) = known {
            machine.push(FrameKind::Record, memory.into(), machine.now.at, least);
        }
        true
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_back(
        &self,
        machine: &mut Machine,
        here: Address,
        follow: ColumnSet,
        known: Memory,
    ) -> bool {
        let (least, mut bound) = (machine.now.held, Some(machine.now.at));
        while let Some(mut at) = bound.filter(|&at| at >= least) {
            if known.has(at) {
                bound = known.from.checked_sub(1);
                continue;
            } else if self.text.get(at).is_some_and(|byte| !byte.is_ascii()) {
                at = R::wide_start(self.text, at).max(least);
            }
            if self.program.has(follow, self.ahead(at).0) {
                machine.end_run_at(here, at);
                return true;
            }
            bound = at.checked_sub(1);
        }
        false
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(
        &self,
        machine: &mut Machine,
        here: Address,
        ([set, follow], exits): ([ColumnSet; 2], u8),
        mut left: usize,
        memory: Option<(u8, &mut Memory)>,
    ) -> bool {
        let (from, is_counted) = (machine.now.at, left != usize::MAX);
        let known = memory.as_ref().map_or_else(Memory::default, |memory| *memory.1);
        let (mut at, mut exits) = (from, self.program.exits(exits));
        let (is_found, further) = loop {
            if known.has(at) && !is_counted {
                machine.now.fuel += ((known.to - at) / BYTES_A_STEP) as isize;
                at = known.to;
            }
            let most = if at < known.from { left.min(known.from - at) } else { left };
            let exit = skip(exits, self.text, at, most);
            (at, left) = (exit, left - (exit - at));
            let (column, len) = self.ahead(at);
            let further = (left > 0 && self.program.has(set, column)).then_some(at + len);
            let is_found = self.program.has(follow, column) && !known.has(at);
            match further {
                Some(further) if !is_found => (at, left) = (further, left - 1),
                _ => break (is_found, further),
            }
            // Where exits are not ASCII they are likely to be dense.
            exits = exits.filter(|_| len == 1);
        };
        machine.now.at = at;
        if let Some(further) = further {
            machine.push(FrameKind::Choice, here.0, further, left - 1);
        }
        if let Some((number, memory)) = memory {
            memory.add(from, at);
            if let Some(further) = further {
                machine.push(FrameKind::Record, number.into(), further, from);
            }
        }
        is_found
    }
}

/// Passes at most `most` bytes that are none of the exits, if that is likely to pay.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn skip(exits: Option<&NibbleSet>, text: &[u8], at: usize, most: usize) -> usize {
    match (exits, text.get(at)) {
        (Some(exits), Some(&byte)) if most >= LONG_RUN && !is_in_set(exits, byte) => {
            find_in_set(exits, text.get(..at.saturating_add(most)).unwrap_or(text), at)
        }
        _ => at,
    }
}
