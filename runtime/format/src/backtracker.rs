//! An NFA as a program for a backtracker: runs of a class and of literal bytes are one instruction
//! each, and a choice looks at the next symbol before it tries anything.

use crate::cells::{bound, cell, tail};
use crate::looks::Looks;
use crate::prefilter::NibbleSet;
use crate::symbols::Symbols;

headers! {
    /// The program.
    struct Backtracker<'a> {
        /// Each a packed [`Command`]. Command 0 fails.
        commands: &'a [u8],
        /// Each a packed [`ClassRun`].
        runs: &'a [u8],
        /// For the switches: four-byte packed [`Jump`]s, in a sparse one each after its column.
        jumps: &'a [u8],
        /// Bit sets of columns.
        sets: &'a [u8],
        /// For the assertions.
        looks: Looks<'a>,
        /// The first command.
        start: usize,
    }
}

impl<'a> Backtracker<'a> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        self.looks.check(symbols);
        assert!(self.commands.len().is_multiple_of(Command::SIZE));
        assert!(self.start < self.commands.len() / Command::SIZE);
        assert!(
            self.runs.len().is_multiple_of(ClassRun::SIZE) && self.jumps.len().is_multiple_of(4)
        );
        assert!(self.sets.len().is_multiple_of(symbols.columns().div_ceil(8)));
    }

    /// The command with this number.
    #[inline(always)]
    pub fn command(&self, number: usize) -> Option<Command> {
        self.commands.as_chunks().0.get(number).map(Command::unpack)
    }

    /// The run with this number.
    #[inline(always)]
    pub fn run(&self, number: u32) -> Option<ClassRun<'a>> {
        self.runs.as_chunks().0.get(number as usize).map(ClassRun::unpack)
    }

    /// The bit set at this offset.
    #[inline(always)]
    pub fn set(&self, offset: u32) -> &'a [u8] {
        tail(self.sets, offset as usize)
    }

    /// Where a switch sends a symbol of this column.
    #[inline(always)]
    pub fn jump(&self, switch: Command, column: usize) -> Jump {
        let nth = column.wrapping_sub(switch.b as usize);
        let is_listed = nth < usize::from(switch.len);
        Jump::unpack(if is_listed {
            cell::<4>(self.jumps, switch.a as usize + nth) as u32
        } else {
            switch.next
        })
    }

    /// Where a sparse switch sends a symbol of this column.
    #[inline]
    pub fn sparse_jump(&self, switch: Command, column: usize) -> Jump {
        let pairs = tail(self.jumps, 4 * switch.a as usize).as_chunks::<8>().0;
        let pairs = pairs.get(..switch.len.into()).unwrap_or_default();
        let found = pairs.binary_search_by_key(&column, |pair| cell::<4>(pair, 0));
        Jump::unpack(
            found
                .ok()
                .and_then(|nth| pairs.get(nth))
                .map_or(switch.next, |pair| cell::<4>(pair, 1) as u32),
        )
    }
}

/// What a command does, and what its arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Goes nowhere.
    Fail,
    /// Ends a match.
    Accept,
    /// Reads `len` bytes, at most four, whose bits under the mask `a` are `b`.
    Literal,
    /// Reads a symbol of the set at offset `a`.
    Symbol,
    /// Reads all that it can of run `a`, and never gives any back.
    Possessive,
    /// Reads all that it can of run `a`, and gives it back a symbol at a time.
    Greedy,
    /// Reads as little as it can of run `a`, and more a symbol at a time.
    Lazy,
    /// Takes jump `a + n` for column `b + n`, if `n` is below `len`, and else the jump `next`.
    Switch,
    /// A switch with `len` pairs of a column and its jump from `a` on, in order of column.
    SparseSwitch,
    /// Goes on, and to command `a` if that fails.
    Fork,
    /// Goes on where the assertion at offset `a` holds.
    Look,
    /// Writes the position to slot `a`.
    Save,
    /// Fails if the path so far has been here at this position, which ends a loop that reads nothing.
    Visit,
}

/// One step of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    /// What it does.
    pub action: Action,
    /// A count.
    pub len: u16,
    /// The first argument.
    pub a: u32,
    /// The second.
    pub b: u32,
    /// The command after it.
    pub next: u32,
}

#[inline(always)]
fn word(bytes: &[u8], nth: usize) -> u32 {
    cell::<4>(bytes, nth) as u32
}

impl Command {
    /// The bytes in a packed command.
    pub const SIZE: usize = 16;

    /// As it is stored.
    #[inline]
    pub const fn pack(self) -> [u8; Self::SIZE] {
        let head = (self.len as u128) << 16 | self.action as u128;
        ((self.next as u128) << 96 | (self.b as u128) << 64 | (self.a as u128) << 32 | head)
            .to_le_bytes()
    }

    /// As it was.
    #[inline(always)]
    pub fn unpack(bytes: &[u8; Self::SIZE]) -> Self {
        let action = match bytes[0] {
            1 => Action::Accept,
            2 => Action::Literal,
            3 => Action::Symbol,
            4 => Action::Possessive,
            5 => Action::Greedy,
            6 => Action::Lazy,
            7 => Action::Switch,
            8 => Action::SparseSwitch,
            9 => Action::Fork,
            10 => Action::Look,
            11 => Action::Save,
            12 => Action::Visit,
            _ => Action::Fail,
        };
        Self {
            action,
            len: cell::<2>(bytes, 1) as u16,
            a: word(bytes, 1),
            b: word(bytes, 2),
            next: word(bytes, 3),
        }
    }
}

/// Where a switch goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Jump {
    /// The command.
    pub to: u32,
    /// Whether the symbol that chose it is read first.
    pub reads: bool,
}

impl Jump {
    /// As it is stored.
    #[inline(always)]
    pub const fn pack(self) -> u32 {
        self.to << 1 | self.reads as u32
    }

    /// As it was.
    #[inline(always)]
    pub const fn unpack(packed: u32) -> Self {
        Self { to: packed >> 1, reads: packed & 1 != 0 }
    }
}

/// A repeated class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassRun<'a> {
    /// The offset of the set that it reads.
    pub set: u32,
    /// The offset of the set of the columns that can come after it.
    pub follow: u32,
    /// A mask and a value that the four bytes after it must fit. The mask may be 0.
    pub literal: [u32; 2],
    /// The symbols that it must read.
    pub required: usize,
    /// The most that it can read after those, or `usize::MAX`.
    pub optional: usize,
    /// Whether every match begins with it.
    pub is_leading: bool,
    /// If it is likely to be long: the bytes at which it may end. Those before the first of them are
    /// counted as a symbol each, so they must be that unless the count makes no difference.
    pub exits: Option<&'a NibbleSet>,
}

impl<'a> ClassRun<'a> {
    /// The bytes in a packed run.
    pub const SIZE: usize = 28 + size_of::<NibbleSet>();
    /// The exits are used only where a run may go on for this many symbols.
    pub const LONG: usize = 12;

    /// As it is stored.
    #[inline]
    pub fn pack(self) -> [u8; ClassRun::SIZE] {
        let [required, optional] =
            [self.required, self.optional].map(|count| u32::try_from(count).unwrap_or(u32::MAX));
        let flags = u32::from_le_bytes([self.is_leading.into(), self.exits.is_some().into(), 0, 0]);
        let mut packed = [0; ClassRun::SIZE];
        packed[..28].copy_from_slice(
            [self.set, self.follow, required, optional, flags, self.literal[0], self.literal[1]]
                .map(u32::to_le_bytes)
                .as_flattened(),
        );
        packed[28..].copy_from_slice(self.exits.unwrap_or(&[0; 32]));
        packed
    }

    #[inline(always)]
    fn unpack(bytes: &'a [u8; ClassRun::SIZE]) -> Self {
        Self {
            set: word(bytes, 0),
            follow: word(bytes, 1),
            literal: [word(bytes, 5), word(bytes, 6)],
            required: bound(word(bytes, 2)),
            optional: bound(word(bytes, 3)),
            is_leading: bytes[16] != 0,
            exits: bytes.last_chunk().filter(|_| bytes[17] != 0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Action::*;
    use super::{ClassRun, Command};

    #[test]
    fn records_unpack_as_they_were() {
        for action in [
            Fail,
            Accept,
            Literal,
            Symbol,
            Possessive,
            Greedy,
            Lazy,
            Switch,
            SparseSwitch,
            Fork,
            Look,
            Save,
            Visit,
        ] {
            let command = Command { action, len: 65_000, a: u32::MAX, b: 7, next: 1 << 31 };
            assert_eq!(Command::unpack(&command.pack()), command);
        }
        for (exits, optional) in [(None, usize::MAX), (Some(&[9; 32]), 40)] {
            let run = ClassRun {
                set: 1,
                follow: 2,
                literal: [0xDFFF, 0x4142],
                required: 3,
                optional,
                is_leading: exits.is_none(),
                exits,
            };
            assert_eq!(ClassRun::unpack(&run.pack()), run);
        }
    }
}
