//! A pattern as steps, which try its paths in order of priority: compare a literal, run over a class, choose
//! by what comes next, note a position.
//!
//! A machine has a position, one more number that it *holds*, and a stack of *frames*. A step that leaves a
//! choice open pushes a frame, and a failure goes back to the last one.

use crate::cells::{cell, malformed, tail};
use crate::prefilter::NibbleSet;
use crate::symbols::Symbols;

headers! {
    /// The steps, and what is known of them.
    struct Program<'a> {
        /// Each a packed [`Step`], and then [`Step::LONGEST`] bytes of padding.
        steps: &'a [u8],
        /// Bit sets of columns.
        sets: &'a [u8],
        /// Each a [`NibbleSet`] of the bytes at which a long run may end.
        exits: &'a [u8],
        /// Where a match can start.
        first: First<'a>,
        /// The set of the unbounded run that every match begins with, if there is one.
        leading_run: Option<u32>,
        /// The steps that are likeliest to run come first, in *parts* that are each worth emitting as a function.
        /// These are the four-byte addresses at which those end.
        part_ends: &'a [u8],
        /// How many a first try keeps, which is a power of two. It forgets older ones, and gives up if it needs them.
        frames: usize,
        /// Two for each group after group 0.
        slots: usize,
        /// Whether an attempt is proved to take linear time, and no more frames than it has.
        is_linear: bool,
        /// The most bytes after a match that its path depends on, or `u32::MAX`.
        reach: u32,
    }

    /// What a search has its program do.
    struct ProgramJobs {
        /// It tries each start, to find an end or a start.
        verifies: bool,
        /// It is expected to try so few that code for that would not pay.
        verifies_seldom: bool,
        /// It takes over, carefully, where a DFA that tries each start has taken too long.
        guards: bool,
        /// An iterator tries it where the last match ended, before any search.
        leads: bool,
        /// It finds the groups.
        tags: bool,
        /// A search for groups tries it at the likeliest start, before any other engine.
        guesses: bool,
    }

    /// The symbols on each side of a match's start, as bit sets of columns.
    struct First<'a> {
        /// Empty if it can be any.
        behind: &'a [u8],
        /// The match's first symbol, or the one after an empty match.
        ahead: &'a [u8],
    }
}

/// The most frames that a first try keeps.
pub const MOST_FRAMES: usize = 32;
/// The most runs that can each remember where they have failed.
pub const MEMORIES: usize = 96;
/// A run's exits are used only where it may go on for this many symbols.
pub const LONG_RUN: usize = 12;

impl<'a> Program<'a> {
    /// Panics unless the arrays have the lengths that the other fields, and `symbols`, imply.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        self.first.check(symbols);
        assert!(self.hot() as usize + Step::LONGEST <= self.steps.len());
        assert!(self.sets.len().is_multiple_of(symbols.columns().div_ceil(8)));
        assert!(self.exits.len().is_multiple_of(size_of::<NibbleSet>()));
        assert!(self.frames.is_power_of_two() && self.frames <= MOST_FRAMES);
    }

    /// The address of the first step that is in no part.
    #[inline]
    pub const fn hot(&self) -> u32 {
        cell::<4>(self.part_ends, self.part_ends.len() / 4 - 1) as u32
    }

    /// The step at an address, and the address of what comes after it.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&self, Address(at): Address) -> (Step, Address) {
        let (step, len) = match tail(self.steps, at as usize).first_chunk() {
            Some(packed) => Step::unpack(packed),
            None => malformed((Step::Fail {}, 1)),
        };
        (step, Address(at + len))
    }

    /// The bytes of a literal, which begin at `at`, and the address after them.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal(&self, Address(at): Address, len: u8) -> (&'a [u8], Address) {
        let bytes = tail(self.steps, at as usize).get(..len.into());
        (bytes.unwrap_or_else(|| malformed(&[])), Address(at + u32::from(len)))
    }

    /// Whether a set has this column.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has(&self, ColumnSet(offset): ColumnSet, column: usize) -> bool {
        match self.sets.get(offset as usize + column / 8) {
            Some(bits) => bits >> (column % 8) & 1 != 0,
            None => malformed(false),
        }
    }

    /// The exits with this number, if there are any.
    #[inline(always)]
    pub fn exits(&self, number: u8) -> Option<&'a NibbleSet> {
        self.exits.as_chunks().0.get(usize::from(number))
    }

    /// The cases of a switch, which begin at `at`, and the address after them.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cases(&self, Address(at): Address, len: u32) -> (&'a [[u8; 3]], Address) {
        let cases = tail(self.steps, at as usize).as_chunks().0.get(..len as usize);
        (cases.unwrap_or_else(|| malformed(&[])), Address(at + 3 * len))
    }
}

/// Where the cases of a [`Step::Switch`] send a column, if they list it.
#[inline(always)]
pub fn case(cases: &[[u8; 3]], first: u32, column: usize) -> Option<Address> {
    cases.get(column.wrapping_sub(first as usize)).map(|case| Address::read(case))
}

/// Where the cases of a [`Step::SparseSwitch`] send a column, if they list it.
#[inline]
pub fn sparse_case(cases: &[[u8; 3]], column: usize) -> Option<Address> {
    let pairs = cases.as_chunks::<2>().0;
    let found = pairs.binary_search_by_key(&column, |pair| u32::read(&pair[0]) as usize).ok()?;
    pairs.get(found).map(|pair| Address::read(&pair[1]))
}

impl First<'_> {
    /// Panics unless the arrays have the lengths that `symbols` implies.
    #[inline]
    pub const fn check(&self, symbols: &Symbols) {
        assert!(self.ahead.len() == symbols.columns().div_ceil(8));
        assert!(self.behind.is_empty() || self.behind.len() == self.ahead.len());
    }
}

/// The offset of a step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(pub u32);

impl Address {
    /// Every program fails here.
    pub const FAIL: Self = Self(0);
    /// Every program begins here.
    pub const ENTRY: Self = Self(1);
}

/// The offset of a bit set of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ColumnSet(pub u32);

/// What becomes of the position at a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// It stays, as after an atomic group.
    Stay,
    /// It returns to that of the barrier, as after a look-ahead.
    Return,
    /// It must be that of the barrier, as after a look-behind.
    Meet,
}

/// The greatest number that an operand holds. As a count, it means that there is no bound.
pub const UNBOUNDED: u32 = (1 << 24) - 1;
/// In place of the number of a run's exits or of its memory: it has none.
pub const WITHOUT: u8 = u8::MAX;

/// A field of a step.
pub trait Operand: Copy {
    /// Its bytes.
    const SIZE: usize;
    /// Takes it from the start of `bytes`.
    fn read(bytes: &[u8]) -> Self;
    /// Gives `write` its bytes.
    fn write(self, write: &mut dyn FnMut(&[u8]));
}

macro_rules! operands {
    ($($type:ty, $size:literal: |$number:ident| $read:expr, |$value:ident| $written:expr;)*) => {$(
        impl Operand for $type {
            const SIZE: usize = $size;

            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn read(bytes: &[u8]) -> Self {
                let $number = match *bytes {
                    [a, b, c, ..] if $size == 3 => u32::from_le_bytes([a, b, c, 0]),
                    [a, ..] => a as u32,
                    [] => malformed(0),
                };
                $read
            }

            #[inline]
            fn write(self, write: &mut dyn FnMut(&[u8])) {
                let $value = self;
                write(&u32::to_le_bytes($written)[..$size]);
            }
        }
    )*};
}

operands! {
    u8, 1: |number| number as u8, |value| value.into();
    bool, 1: |number| number != 0, |value| value.into();
    Cut, 1: |number| match number { 0 => Self::Stay, 1 => Self::Return, _ => Self::Meet }, |value| value as u32;
    u32, 3: |number| number, |value| value;
    Address, 3: |number| Self(number), |value| value.0;
    ColumnSet, 3: |number| Self(number), |value| value.0;
}

/// Defines [`Step`]. One is packed as its number, and then its operands in order.
macro_rules! steps {
    ($($(#[$doc:meta])* $number:literal $name:ident { $($operand:ident: $type:ty),* })*) => {
        /// What a program does at one address. Unless it fails or jumps, it goes on to the next.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs, reason = "each step's comment names its operands")]
        pub enum Step { $($(#[$doc])* $name { $($operand: $type),* },)* }

        impl Step {
            /// Gives `write` its bytes.
            #[inline]
            pub fn pack(self, write: &mut dyn FnMut(&[u8])) {
                match self {$(
                    Self::$name { $($operand),* } => {
                        write(&[$number]);
                        $($operand.write(write);)*
                    }
                )*}
            }

            /// As it was, and its length.
            #[cfg_attr(debug_assertions, inline)]
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unpack(bytes: &[u8; Self::LONGEST]) -> (Self, u32) {
                match bytes[0] {
                    $($number => {
                        let len = 1;
                        $(let ($operand, len) = (<$type>::read(tail(bytes, len)), len + <$type>::SIZE);)*
                        (Self::$name { $($operand),* }, len as u32)
                    })*
                    _ => malformed((Self::Fail {}, 1)),
                }
            }
        }
    };
}

steps! {
    /// Goes back to the last frame.
    0 Fail {}
    /// Ends a match.
    1 Accept {}
    /// Goes elsewhere.
    2 Jump { to: Address }
    /// Reads the `len` bytes that come after this step, or jumps if the text does not have them.
    3 Literal { len: u8, otherwise: Address }
    /// Likewise, but each of their ASCII letters stands for both its cases. They are in lower case.
    4 Caseless { len: u8, otherwise: Address }
    /// Reads a symbol of the set.
    5 Symbol { set: ColumnSet }
    /// Jumps unless the next symbol is in the set.
    6 Unless { set: ColumnSet, to: Address }
    /// Jumps unless the last symbol is in the set.
    7 UnlessBehind { set: ColumnSet, to: Address }
    /// Jumps by the next symbol. After this step come `len` addresses, for the columns from `first` on.
    8 Switch { first: u32, len: u32, otherwise: Address }
    /// Likewise, but the `len` numbers after it are columns in order, each followed by its address.
    9 SparseSwitch { len: u32, otherwise: Address }
    /// Reads `min` symbols of the set, holds that position, and reads as many as it can of `extra` more.
    10 Run { set: ColumnSet, min: u32, extra: u32, exits: u8, memory: u8 }
    /// Moves back, as far as the held position, until a symbol of `follow` is next. It leaves a frame to move
    /// further.
    11 GiveBack { follow: ColumnSet, memory: u8 }
    /// Holds a count.
    12 Hold { count: u32 }
    /// Reads symbols of the set until one of `follow` is next, and leaves a frame to read more. If
    /// `is_counted`, it reads no more than the held count.
    13 Seek { set: ColumnSet, follow: ColumnSet, is_counted: bool, exits: u8, memory: u8 }
    /// Leaves a frame that leads to `otherwise`.
    14 Fork { otherwise: Address }
    /// Writes the position to a slot. If `is_undone`, going back past it restores the slot.
    15 Mark { slot: u32, is_undone: bool }
    /// Begins a look-around or an atomic group, whose body leads to `otherwise` if it fails.
    16 Barrier { otherwise: Address }
    /// Ends such a body, and drops its frames.
    17 Cut { kind: Cut }
    /// Moves back over `count` symbols.
    18 Back { count: u32 }
    /// Leaves a frame that moves back over another symbol, as often as the held count allows.
    19 Retreat {}
    /// Notes that the path has been here, so that a loop which reads nothing can end.
    20 Note { note: u32 }
    /// Jumps if the path has made this note at this position.
    21 IfNoted { note: u32, to: Address }
    /// Makes going back past it restore a slot. A cut drops the frames by which marks would.
    22 Keep { slot: u32 }
}

impl Step {
    /// No packed step has more bytes than this.
    pub const LONGEST: usize = 12;
}

#[cfg(test)]
mod tests {
    use super::{Address, ColumnSet, Step, UNBOUNDED};

    #[test]
    fn steps_unpack_as_they_were() {
        let (set, to) = (ColumnSet(0x1_0203), Address(UNBOUNDED));
        for step in [
            Step::Fail {},
            Step::Unless { set, to },
            Step::Run { set, min: 3, extra: UNBOUNDED, exits: 4, memory: 255 },
            Step::Seek { set, follow: ColumnSet(7), is_counted: true, exits: 1, memory: 2 },
            Step::Mark { slot: 70_000, is_undone: false },
        ] {
            let (mut bytes, mut len) = ([0xAA; Step::LONGEST], 0);
            step.pack(&mut |part| {
                bytes[len..len + part.len()].copy_from_slice(part);
                len += part.len();
            });
            assert_eq!(Step::unpack(&bytes), (step, len as u32));
        }
    }
}
