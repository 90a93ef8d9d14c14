//! The instructions that need no frames.
//!
//! A microcontroller has few registers. So the loop keeps only its place in the code in them, and a
//! run is read by a function of its own.

use crate::reader::Reader;
use crate::search::request::{Span, Symbols};
use crate::utf8;
use kleene_format::cells::{cell, malformed};
use kleene_format::compact_program::{EDGE, ENTRY, Instruction, Op, Plane, WIDE};

/// Runs a machine as far as it can, and gives the instruction at which it stopped.
pub(super) type Run = fn(&mut Machine) -> Instruction;
/// The length of the symbol after a position, or before it, if an instruction's set has that. Otherwise 0.
pub(super) type Look = fn(&Machine, Instruction, usize, bool) -> usize;
/// Reads a run, and returns whether it is long enough.
pub(super) type Read = fn(&mut Machine, Instruction) -> bool;

/// Where a machine stops if it fails.
pub(super) const FAILURE: Instruction = Instruction::new(Op::Jump, 0, 0, 0);

#[derive(Clone, Copy)]
pub(super) struct Tables {
    pub(super) code: &'static [[u8; size_of::<Instruction>()]],
    pub(super) planes: &'static [Plane],
    pub(super) read: Read,
    pub(super) look: Look,
    pub(super) by_column: Option<(&'static Symbols, &'static [u8])>,
}

/// A compact program at work on one text.
pub(super) struct Machine<'a> {
    pub(super) tables: &'a Tables,
    pub(super) text: &'a [u8],
    /// The text as far as a match may go. A test may see past that.
    pub(super) readable: &'a [u8],
    pub(super) slots: &'a mut [usize],
    pub(super) at: usize,
    /// The address to go on from, or 0 if there is none.
    pub(super) next: usize,
    /// Where the attempt began, and the address to go on from if it fails.
    pub(super) start: usize,
    retry: usize,
    /// How many frames are open.
    pub(super) depth: usize,
    /// Where the last run began, or a count.
    pub(super) held: usize,
}

impl<'a> Machine<'a> {
    #[inline(always)]
    pub(super) fn new(
        tables: &'a Tables,
        text: &'a [u8],
        [at, last_end]: Span,
        slots: &'a mut [usize],
    ) -> Option<Self> {
        let readable = text.get(..last_end)?;
        Some(Self {
            tables,
            text,
            readable,
            slots,
            at,
            next: ENTRY,
            start: at,
            retry: 0,
            depth: 0,
            held: 0,
        })
    }

    /// Returns to where the attempt began, and gives the address to go on from.
    #[inline(always)]
    pub(super) fn retry(&mut self) -> usize {
        self.at = self.start;
        core::mem::take(&mut self.retry)
    }
}

/// Runs until it accepts, meets an instruction that needs frames, or fails with one open or with nothing left to try.
#[inline(never)]
pub(super) fn advance(machine: &mut Machine) -> Instruction {
    let (code, mut next) = (machine.tables.code, machine.next.wrapping_sub(ENTRY));
    loop {
        let Some(&word) = code.get(next) else { return FAILURE };
        let (instruction, at) = (Instruction(u32::from_le_bytes(word)), machine.at);
        next += 1;
        let otherwise = match instruction.op() {
            Some(Op::Jump) => instruction.operand(),
            Some(Op::Mark) => {
                if let Some(slot) = machine.slots.get_mut(usize::from(instruction.argument())) {
                    *slot = at | instruction.operand() as i16 as usize;
                }
                continue;
            }
            Some(Op::Group) => {
                let groups = machine.slots.as_chunks_mut().0;
                if let Some(group) = groups.get_mut(usize::from(instruction.argument())) {
                    *group = [machine.held, at];
                }
                continue;
            }
            Some(Op::Start) => {
                machine.at = usize::from(instruction.argument()).checked_sub(1).unwrap_or(at);
                (machine.start, machine.retry) = (machine.at, instruction.operand());
                continue;
            }
            Some(Op::Bytes) if read_bytes(machine, instruction) => continue,
            Some(Op::Read | Op::Plus | Op::Star) if (machine.tables.read)(machine, instruction) => {
                continue;
            }
            Some(Op::AcceptAtEnd) if at != machine.text.len() => 0,
            Some(Op::Bytes | Op::Read | Op::Plus | Op::Star) => 0,
            Some(op @ (Op::IsByte | Op::IsNotByte)) => {
                let byte = machine.text.get(at).map(|byte| byte | instruction.case());
                if (byte == Some(instruction.argument())) == (op == Op::IsByte) {
                    continue;
                }
                instruction.operand()
            }
            Some(op @ (Op::Ahead | Op::Behind)) => {
                if (machine.tables.look)(machine, instruction, at, op == Op::Behind) != 0 {
                    continue;
                }
                instruction.operand()
            }
            _ => {
                machine.next = next + ENTRY;
                return instruction;
            }
        };
        next = otherwise;
        if next == 0 {
            if machine.depth > 0 {
                return FAILURE;
            }
            next = machine.retry();
        }
        next = next.wrapping_sub(ENTRY);
    }
}

#[inline(always)]
fn read_bytes(machine: &mut Machine, instruction: Instruction) -> bool {
    let mut bytes = instruction.bytes();
    while machine
        .readable
        .get(machine.at)
        .is_some_and(|byte| byte | instruction.case() == bytes as u8)
    {
        (machine.at, bytes) = (machine.at + 1, bytes >> 8);
        if bytes == 0 {
            return true;
        }
    }
    false
}

/// Unless it `DECODES`, each byte is a symbol, and those outside ASCII are alike.
#[cfg_attr(debug_assertions, inline(never))]
pub(super) fn read_run<const DECODES: bool>(
    machine: &mut Machine,
    instruction: Instruction,
) -> bool {
    let Some(plane) = machine.tables.planes.get(instruction.plane()) else {
        return malformed(false);
    };
    let (from, mut at) = (machine.at, machine.at);
    // The end of the most that it may read, if the symbols to come are one byte each. With no most, it is behind.
    let mut full = at.wrapping_add(instruction.count());
    let mut text = machine.readable;
    if !DECODES && full >= at {
        text = text.get(..full).unwrap_or(text);
    }
    while (!DECODES || at != full)
        && let Some(&byte) = text.get(at)
    {
        if DECODES && byte >= 0x80 {
            let more = (machine.tables.look)(machine, instruction, at, false).wrapping_sub(1);
            if more >= text.len() - at {
                break;
            }
            (at, full) = (at + more, full.wrapping_add(more));
        } else if plane[usize::from(byte).min(WIDE)] & instruction.argument() == 0 {
            break;
        }
        at += 1;
    }
    (machine.held, machine.at) = (from, at);
    match instruction.op() {
        Some(Op::Read) => at == full,
        op => at != from || op == Some(Op::Star),
    }
}

pub(super) fn look_at_byte(
    machine: &Machine,
    instruction: Instruction,
    at: usize,
    is_behind: bool,
) -> usize {
    let place = match machine.text.get(at.wrapping_sub(is_behind.into())) {
        None => EDGE,
        Some(&byte) => WIDE.min(byte.into()),
    };
    let plane = machine.tables.planes.get(instruction.plane());
    plane.is_some_and(|plane| plane[place] & instruction.argument() != 0).into()
}

pub(super) fn look_at_character(
    machine: &Machine,
    instruction: Instruction,
    at: usize,
    is_behind: bool,
) -> usize {
    let len = match machine.text.get(at) {
        _ if is_behind => at.wrapping_sub(utf8::floor(machine.text, at.wrapping_sub(1))),
        Some(lead @ 0x80..) => lead.leading_ones() as usize,
        _ => 1,
    };
    len * look_at_byte(machine, instruction, at, is_behind)
}

/// Reading backwards takes code of its own, which is linked only for a program that `LOOKS_BACK`.
#[cfg_attr(debug_assertions, inline(never))]
pub(super) fn look_by_column<R: Reader, const LOOKS_BACK: bool>(
    machine: &Machine,
    instruction: Instruction,
    at: usize,
    is_behind: bool,
) -> usize {
    let Some((symbols, planes)) = machine.tables.by_column else { return malformed(0) };
    let (column, len) = match LOOKS_BACK && is_behind {
        true => R::behind(symbols, machine.text, at),
        false => R::ahead(symbols, machine.text, at),
    };
    let sets = cell::<1>(planes, instruction.plane() * symbols.columns() + column);
    if sets as u8 & instruction.argument() == 0 { 0 } else { len }
}
