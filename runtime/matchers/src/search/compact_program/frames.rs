//! The instructions that go back: to a choice that was left open, or over the text.

use super::machine::{FAILURE, Machine, Run, advance};
use kleene_format::cells::malformed;
use kleene_format::compact_program::{Instruction, Op};
use kleene_format::program::Cut;

/// Those that most programs do without, and so need not link.
pub(super) const RARE_OPS: &[Op] =
    &[Op::Cut, Op::Keep, Op::Restore, Op::Hold, Op::Step, Op::Back, Op::GiveBack];

/// Does what one of [`RARE_OPS`] says, and returns whether the path goes on.
type Rare = fn(&mut Machine, &mut [Frame], Instruction) -> bool;

#[derive(Clone, Copy)]
struct Frame {
    /// What left it. Its operand is the address to go on from.
    instruction: Instruction,
    at: usize,
    held: usize,
}

/// What runs a machine to its end, with room for so many frames. A program `is_plain` if it has no rare op.
#[inline]
pub(super) const fn runner<const FRAMES: usize>(is_plain: bool) -> Run {
    #[inline(always)]
    fn with<const FRAMES: usize>(machine: &mut Machine, rare: Option<Rare>) -> Instruction {
        // Frames of all zeros would link `memset`.
        run(machine, &mut [Frame { instruction: Instruction(1), at: 0, held: 0 }; FRAMES], rare)
    }
    match is_plain {
        true => |machine| with::<FRAMES>(machine, None),
        false => |machine| with::<FRAMES>(machine, Some(rare)),
    }
}

#[inline(never)]
fn run(machine: &mut Machine, frames: &mut [Frame], rare: Option<Rare>) -> Instruction {
    loop {
        let instruction = advance(machine);
        let goes_on = match (instruction.op(), rare) {
            (Some(Op::Jump), _) if machine.depth > 0 => false,
            (Some(Op::Jump | Op::Accept | Op::AcceptAtEnd), _) => return instruction,
            (Some(Op::Fork | Op::Barrier), _) => push(machine, frames, instruction, machine.held),
            (Some(Op::GiveBackTo), _) => give_back_to(machine, instruction.argument()),
            (_, Some(rare)) => rare(machine, frames, instruction),
            (_, None) => return malformed(FAILURE),
        };
        match frames.get(machine.depth.wrapping_sub(1)) {
            _ if goes_on => {}
            Some(&Frame { instruction, at, held }) => {
                (machine.at, machine.held, machine.next) = (at, held, instruction.operand());
                machine.depth -= 1;
            }
            None => machine.next = machine.retry(),
        }
    }
}

#[inline(always)]
fn push(
    machine: &mut Machine,
    frames: &mut [Frame],
    instruction: Instruction,
    held: usize,
) -> bool {
    let Some(frame) = frames.get_mut(machine.depth) else { return malformed(false) };
    (*frame, machine.depth) = (Frame { instruction, at: machine.at, held }, machine.depth + 1);
    true
}

#[inline(always)]
fn give_back_to(machine: &mut Machine, byte: u8) -> bool {
    let may_move = machine.at > machine.held;
    while machine.at > machine.held {
        machine.at -= 1;
        if machine.text.get(machine.at) == Some(&byte) {
            break;
        }
    }
    may_move
}

fn rare(machine: &mut Machine, frames: &mut [Frame], instruction: Instruction) -> bool {
    let Machine { at, held, .. } = *machine;
    let slot = machine.slots.get_mut(usize::from(instruction.argument()));
    match (instruction.op(), slot) {
        (Some(Op::Cut), _) => cut(machine, frames, instruction.argument()),
        (Some(Op::Keep), Some(&mut kept)) => push(machine, frames, instruction, kept),
        (Some(Op::Keep), None) => true,
        (Some(Op::Restore), slot) => {
            slot.into_iter().for_each(|slot| *slot = held);
            false
        }
        (Some(Op::Hold), _) => {
            machine.held = instruction.operand();
            true
        }
        (op, _) => {
            let (is_forwards, is_counted) = (op == Some(Op::Step), op != Some(Op::GiveBack));
            let len = (machine.tables.look)(machine, instruction, at, !is_forwards);
            machine.at = if is_forwards { at + len } else { at.wrapping_sub(len) };
            machine.held = held.wrapping_sub(is_counted.into());
            let may_move = held != if is_counted { 0 } else { at };
            may_move && len != 0 && machine.at <= machine.readable.len()
        }
    }
}

#[inline(always)]
fn cut(machine: &mut Machine, frames: &[Frame], kind: u8) -> bool {
    let mut depth = machine.depth;
    let barrier = loop {
        depth = depth.wrapping_sub(1);
        match frames.get(depth) {
            Some(frame) if frame.instruction.op() == Some(Op::Barrier) => break frame.at,
            Some(_) => {}
            None => return malformed(false),
        }
    };
    let goes_on = kind != Cut::Meet as u8 || machine.at == barrier;
    if goes_on {
        machine.depth = depth;
    }
    if kind == Cut::Return as u8 {
        machine.at = barrier;
    }
    goes_on
}
