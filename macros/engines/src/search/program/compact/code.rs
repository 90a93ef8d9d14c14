//! Instructions, with labels for their addresses and numbers for their sets.

use kleene_automata::alphabet::Domain;
use kleene_automata::classes::Alphabet;
use kleene_automata::id::Slot;
use kleene_format::compact_program::{ENTRY, Instruction, MOST_PLANES, Op};

/// A set of no more bytes than this is tested a byte at a time, and so takes no room in a plane.
const FEW_BYTES: usize = 2;

/// A byte of a literal.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct LiteralByte {
    pub(super) byte: u8,
    /// Whether it is in lower case, and stands for both.
    pub(super) is_caseless: bool,
}

impl LiteralByte {
    pub(super) fn all(bytes: &[u8], is_caseless: bool) -> Vec<Self> {
        let letter =
            |&byte: &u8| Self { byte, is_caseless: is_caseless && byte.is_ascii_lowercase() };
        bytes.iter().map(letter).collect()
    }
}

/// An address that may not be known yet.
#[derive(Clone, Copy)]
pub(super) struct JumpLabel(usize);

/// Its methods give `None` if a number does not fit its place. Where they take a label, `None` is failure.
pub(super) struct Code<'a> {
    alphabet: &'a Alphabet,
    instructions: Vec<Instruction>,
    sets: Vec<Vec<u32>>,
    addresses: Vec<usize>,
    /// The instructions whose operand is to be an address.
    uses: Vec<(usize, JumpLabel)>,
    lasts: Vec<(Op, u8, JumpLabel)>,
    /// A bit for each op that has been written.
    pub(super) ops: u32,
}

impl<'a> Code<'a> {
    pub(super) fn new(alphabet: &'a Alphabet) -> Self {
        let (sets, addresses, uses, lasts) = Default::default();
        Self { alphabet, instructions: Vec::new(), sets, addresses, uses, lasts, ops: 0 }
    }

    pub(super) fn label(&mut self) -> JumpLabel {
        self.addresses.push(0);
        JumpLabel(self.addresses.len() - 1)
    }

    pub(super) fn place(&mut self, label: JumpLabel) {
        self.addresses[label.0] = self.address();
    }

    /// That of the next instruction.
    pub(super) fn address(&self) -> usize {
        ENTRY + self.instructions.len()
    }

    pub(super) fn is_placed(&self, label: JumpLabel) -> bool {
        self.addresses[label.0] != 0
    }

    fn push(&mut self, op: Op, (plane, argument): (u8, u8), operand: u16) {
        self.ops |= 1 << op as u32;
        self.instructions.push(Instruction::new(op, plane, argument, operand));
    }

    /// An instruction whose operand is a number.
    pub(super) fn count(&mut self, op: Op, argument: u8, operand: usize) -> Option<()> {
        operand.try_into().ok().map(|operand| self.push(op, (0, argument), operand))
    }

    /// An instruction whose operand is an address.
    pub(super) fn jump(&mut self, op: Op, argument: u8, to: Option<JumpLabel>) {
        self.branch(op, (0, argument), to);
    }

    fn branch(&mut self, op: Op, argument: (u8, u8), to: Option<JumpLabel>) {
        self.uses.extend(to.map(|label| (self.instructions.len(), label)));
        self.push(op, argument, 0);
    }

    pub(super) fn mark(&mut self, slot: Slot) -> Option<()> {
        self.count(Op::Mark, slot.0.try_into().ok()?, 0)
    }

    /// Leaves a frame that undoes a mark.
    pub(super) fn keep(&mut self, slot: Slot) -> Option<()> {
        let slot = slot.0.try_into().ok()?;
        let restore = self.last(Op::Restore, slot);
        self.jump(Op::Keep, slot, Some(restore));
        Some(())
    }

    /// Leaves a frame that leads to `otherwise`.
    pub(super) fn leave_frame(&mut self, op: Op, otherwise: Option<JumpLabel>) {
        let otherwise = otherwise.unwrap_or_else(|| self.last(Op::Jump, 0));
        self.jump(op, 0, Some(otherwise));
    }

    /// The label of an instruction that always fails, and so can be written once, after all others.
    fn last(&mut self, op: Op, argument: u8) -> JumpLabel {
        let known = self.lasts.iter().find(|last| (last.0, last.1) == (op, argument));
        known.map(|last| last.2).unwrap_or_else(|| {
            let label = self.label();
            self.lasts.push((op, argument, label));
            label
        })
    }

    pub(super) fn unset(&mut self, slot: Slot) -> Option<()> {
        self.count(Op::Mark, slot.0.try_into().ok()?, u16::MAX.into())
    }

    /// Reads these, or fails.
    pub(super) fn literal(&mut self, mut letters: &[LiteralByte]) {
        while let [first, ref rest @ ..] = *letters {
            let fits =
                |other: &&LiteralByte| other.byte != 0 && other.is_caseless == first.is_caseless;
            let more = rest.iter().take(2).take_while(fits).count();
            let operand = rest[..more].iter().rfold(0, |high, low| high << 8 | u16::from(low.byte));
            self.push(Op::Bytes, (first.is_caseless.into(), first.byte), operand);
            letters = &rest[more..];
        }
    }

    pub(super) fn test_letter(&mut self, letter: LiteralByte, otherwise: JumpLabel) {
        self.branch(Op::IsByte, (letter.is_caseless.into(), letter.byte), Some(otherwise));
    }

    /// An instruction that reads a set. A `count` of `usize::MAX` is no bound.
    pub(super) fn read(&mut self, op: Op, classes: &[u32], count: usize) -> Option<()> {
        // No read gets as far as the edge, so it need not tell sets apart.
        let edge = self.edge();
        let set = self.set(classes.strip_suffix(&[edge]).unwrap_or(classes))?;
        let count = if count == usize::MAX { -1 } else { i16::try_from(count).ok()? };
        self.push(op, set, count as u16);
        Some(())
    }

    /// The class of the edge of the text.
    pub(super) fn edge(&self) -> u32 {
        self.alphabet.len() as u32
    }

    pub(super) fn test_behind(
        &mut self,
        classes: &[u32],
        otherwise: Option<JumpLabel>,
    ) -> Option<()> {
        self.set(classes).map(|set| self.branch(Op::Behind, set, otherwise))
    }

    pub(super) fn test_ahead(
        &mut self,
        classes: &[u32],
        otherwise: Option<JumpLabel>,
    ) -> Option<()> {
        let others = self.others(classes);
        if let Some(&[only]) = self.few_bytes(classes).as_deref() {
            self.jump(Op::IsByte, only, otherwise);
        } else if let Some(&[upper, lower]) = self.few_bytes(classes).as_deref()
            && upper.is_ascii_uppercase()
            && lower == upper.to_ascii_lowercase()
        {
            self.branch(Op::IsByte, (1, lower), otherwise);
        } else if let Some(bytes) = self.few_bytes(&others) {
            bytes.into_iter().for_each(|byte| self.jump(Op::IsNotByte, byte, otherwise));
        } else {
            let set = self.set(classes)?;
            self.branch(Op::Ahead, set, otherwise);
        }
        Some(())
    }

    /// The classes that are not among these, which are in order.
    pub(super) fn others(&self, classes: &[u32]) -> Vec<u32> {
        let all = 0..=self.edge();
        all.filter(|class| classes.binary_search(class).is_err()).collect()
    }

    /// The symbols of these classes, if they are few and each is one byte.
    pub(super) fn few_bytes(&self, classes: &[u32]) -> Option<Vec<u8>> {
        let (mut bytes, has_any_byte) = (Vec::new(), self.alphabet.domain == Domain::Bytes);
        for &class in classes {
            for symbol in self.alphabet.classes.get(class as usize)?.symbols() {
                if bytes.len() == FEW_BYTES || (symbol >= 0x80 && !has_any_byte) {
                    return None;
                }
                bytes.push(symbol as u8);
            }
        }
        Some(bytes)
    }

    /// These classes, less any that would be all that tells non-ASCII symbols apart.
    pub(super) fn without_some_wide(&self, mut classes: Vec<u32>) -> Vec<u32> {
        let is_wide = |&class: &u32| {
            self.alphabet.classes.get(class as usize).is_some_and(|set| !set.is_ascii())
        };
        if self.others(&classes).iter().any(is_wide) {
            classes.retain(|class| !is_wide(class));
        }
        classes
    }

    /// Its plane, and its bit in that.
    fn set(&mut self, classes: &[u32]) -> Option<(u8, u8)> {
        let number = self.sets.iter().take_while(|known| *known != classes).count();
        self.sets.extend((number == self.sets.len()).then(|| classes.to_vec()));
        (number / 8 < MOST_PLANES).then(|| (number as u8 / 8, 1 << (number % 8)))
    }

    /// The instructions, and the sets that they name.
    pub(super) fn finish(mut self) -> Option<(Vec<Instruction>, Vec<Vec<u32>>)> {
        for (op, argument, label) in std::mem::take(&mut self.lasts) {
            self.place(label);
            self.jump(op, argument, None);
        }
        for (place, label) in self.uses {
            let (unlinked, address) = (self.instructions[place], self.addresses[label.0]);
            let (plane, argument) = (unlinked.plane() as u8, unlinked.argument());
            self.instructions[place] =
                Instruction::new(unlinked.op()?, plane, argument, address.try_into().ok()?);
        }
        Some((self.instructions, self.sets))
    }
}
