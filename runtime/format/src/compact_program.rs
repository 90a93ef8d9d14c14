//! A program that is proved linear, in the form that takes least room. It needs no fuel, no fallback and, unless
//! it tells non-ASCII symbols apart, no classes.
//!
//! Each [`Instruction`] is one word. A test that does not hold jumps to its operand, or if that is 0 it fails.
//! `(\d+),?` is:
//!
//! ```text
//! 1 Plus digits    2 Group 0    3 IsByte `,` else 5    4 Bytes `,`    5 Accept
//! ```

use crate::byte_map::ASCII;

headers! {
    /// The instructions, and the sets that they name.
    struct CompactProgram<'a> {
        /// Each a packed [`Instruction`]. The first has the address [`ENTRY`].
        code: &'a [u8],
        /// A [`Plane`] for each eight sets.
        planes: &'a [u8],
        /// What the sets make of the symbols outside ASCII.
        wide: Wide<'a>,
        /// The most choices that are ever open at once.
        frames: usize,
        /// A bit for each [`Op`] that it has, so that the code for others need not be linked.
        ops: u32,
        /// Whether it finds the first match from a position. If not, it tries only that position.
        searches: bool,
    }
}

choices! {
    /// How a symbol outside ASCII finds its sets.
    enum Wide<'a> {
        /// It is a byte, and has those of [`WIDE`].
        Bytes,
        /// It is a character, and has those of [`WIDE`].
        Characters,
        /// By its column in the search's [`Symbols`](crate::symbols::Symbols). Each plane has a byte here for each column.
        ByColumn(planes: &'a [u8]),
    }
}

/// Eight sets, each a bit of the byte for each ASCII symbol, for the [`WIDE`] symbols and for the [`EDGE`].
pub type Plane = [u8; EDGE + 1];

/// The address of the first instruction. None is at 0, so that can stand for failure.
pub const ENTRY: usize = 1;
/// In a plane, the place of all the symbols outside ASCII.
pub const WIDE: usize = ASCII;
/// In a plane, the place of the edge of the text.
pub const EDGE: usize = WIDE + 1;
/// The most planes that instructions can name.
pub const MOST_PLANES: usize = 8;

impl CompactProgram<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        assert!(self.code.len().is_multiple_of(size_of::<Instruction>()));
        assert!(self.planes.len().is_multiple_of(size_of::<Plane>()));
        assert!(
            self.frames <= crate::program::MOST_FRAMES && (self.goes_back() || self.frames == 0)
        );
    }

    /// Whether it has any of these.
    #[inline]
    pub const fn has_any(&self, ops: &[Op]) -> bool {
        let (mut wanted, mut nth) = (0, 0);
        while nth < ops.len() {
            (wanted, nth) = (wanted | 1 << ops[nth] as u32, nth + 1);
        }
        self.ops & wanted != 0
    }

    /// Whether it ever goes back, if only to read a look-behind.
    #[inline]
    pub const fn goes_back(&self) -> bool {
        goes_back(self.ops)
    }

    /// Whether it tells symbols outside ASCII apart, and so needs their classes.
    #[inline]
    pub const fn needs_symbols(&self) -> bool {
        matches!(self.wide, Wide::ByColumn(_))
    }
}

/// From the lowest bit: five for its [`Op`], three for a plane, eight for its *argument*, and sixteen for its
/// *operand*. The argument of one that names a set is that set's bit in the plane.
#[derive(Clone, Copy)]
pub struct Instruction(pub u32);

impl Instruction {
    /// `plane` must be less than [`MOST_PLANES`].
    #[inline]
    pub const fn new(op: Op, plane: u8, argument: u8, operand: u16) -> Self {
        Self(op as u32 | (plane as u32) << 5 | (argument as u32) << 8 | (operand as u32) << 16)
    }

    /// Whether a machine that stops at it has a match. One that has none stops at all zeros.
    #[inline(always)]
    pub const fn accepts(self) -> bool {
        self.0 != 0
    }

    /// The plane of the set that it names.
    #[inline(always)]
    pub const fn plane(self) -> usize {
        (self.0 as u8 >> 5) as usize
    }

    /// A byte, a slot, a set or a flag.
    #[inline(always)]
    pub const fn argument(self) -> u8 {
        (self.0 >> 8) as u8
    }

    /// For one that names bytes: those, from the lowest.
    #[inline(always)]
    pub const fn bytes(self) -> u32 {
        self.0 >> 8
    }

    /// For one that names bytes: the bit that puts a letter of the text in lower case, if its plane is 1.
    #[inline(always)]
    pub const fn case(self) -> u8 {
        self.0 as u8 & 0x20
    }

    /// For a run: the most symbols that it reads, or `usize::MAX`.
    #[inline(always)]
    pub const fn count(self) -> usize {
        (self.0 as i32 >> 16) as usize
    }

    /// An address or a count.
    #[inline(always)]
    pub const fn operand(self) -> usize {
        (self.0 >> 16) as usize
    }
}

/// Defines [`Op`].
macro_rules! ops {
    ($($(#[$doc:meta])* $number:literal $name:ident)*) => {
        /// What an instruction does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($(#[$doc])* $name = $number,)* }

        impl Instruction {
            /// What it does.
            #[inline(always)]
            pub const fn op(self) -> Option<Op> {
                match self.0 & 0x1F {
                    $($number => Some(Op::$name),)*
                    _ => None,
                }
            }
        }
    };
}

ops! {
    /// A test that never holds.
    0 Jump
    /// Ends a match, of the rule that is its operand.
    1 Accept
    /// Likewise, but it fails unless it is at the end of the text.
    2 AcceptAtEnd
    /// Writes the position to a slot. If its operand is all ones, it unsets the slot instead.
    3 Mark
    /// Begins an attempt. If that fails, the machine comes back to this position, and goes on from the operand. If
    /// its argument is not 0, it first moves to the position that is one less.
    4 Start
    /// Reads its argument, and then each byte of its operand up to the first that is 0. If its plane is 1 they are
    /// ASCII letters in lower case, and each stands for both its cases.
    5 Bytes
    /// Tests that its argument is the next byte, which may likewise be a letter.
    6 IsByte
    /// Tests that it is not.
    7 IsNotByte
    /// Tests that the next symbol is in a set.
    8 Ahead
    /// Tests that the last symbol is in a set.
    9 Behind
    /// Reads as many symbols of a set as its operand says. This and the next two are *runs*.
    10 Read
    /// Reads as many symbols of a set as it can, up to its operand unless that is all ones. There must be one.
    11 Plus
    /// Likewise, but there need be none.
    12 Star
    /// Writes where the last run began, and the position, to the two slots of a group. Those are counted from 0.
    13 Group
    /// Leaves a frame that leads to its operand, which may not be 0.
    14 Fork
    /// Likewise, where a look-around begins, or anything else that is never gone back into.
    15 Barrier
    /// Drops the frames since the last barrier, and that too. Its argument is a [`Cut`](crate::program::Cut).
    16 Cut
    /// Leaves a frame that holds the value of a slot, and leads to its operand.
    17 Keep
    /// Holds its operand, in place of where the last run began.
    18 Hold
    /// Moves on over a symbol of a set, and lowers the held number. It fails if that is 0.
    19 Step
    /// Likewise, but it moves back.
    20 Back
    /// Moves back over a symbol of a set. It fails where the last run began.
    21 GiveBack
    /// Likewise, but it moves to the last byte that is its argument, or else to where the run began.
    22 GiveBackTo
    /// Writes the held number to a slot, and fails.
    23 Restore
}

/// Whether any in a bit set of [`Op`]s goes back, or leaves a frame to go back to.
#[inline]
pub const fn goes_back(ops: u32) -> bool {
    ops >> Op::Fork as u32 != 0
}
