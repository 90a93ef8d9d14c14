//! The speed tables of a `dfa!`, which only large targets have.

use crate::decoder::Decoder;
use crate::dfa::{Dfa, Encoding};

choices! {
    /// How whole strings are matched.
    enum Kernel<'a> {
        /// Every word has the same shape.
        Positional(table: Positional<'a>),
        /// Short inputs are read four bytes a step.
        Quads(table: Quads<'a>),
        /// The DFA is walked.
        Walk(walk: Walk<'a>),
    }

    /// How a walk takes one step.
    enum Stepping<'a> {
        /// By the compact table, a byte at a time.
        Table,
        /// By the compact table, a character at a time. Vectors may find their columns, and give
        /// continuation bytes the one after the last.
        Decode(decoder: Option<Decoder<'a>>),
        /// For each byte, a `u64` that holds every state's successor.
        Shift(columns: &'a [u8; 8 * 256]),
    }

    /// What a walk does about a long input.
    enum LongInput<'a> {
        /// Nothing: it takes every step in turn.
        Steps,
        /// It walks several parts at once.
        Streams,
        /// It composes functions on states where the CPU can, and else does the next best.
        Maps(maps: Maps<'a>),
    }
}

headers! {
    /// A walk over the DFA.
    struct Walk<'a> {
        /// For each step.
        stepping: Stepping<'a>,
        /// For a short input.
        pairs: Option<Pairs<'a>>,
        /// For many.
        long_input: LongInput<'a>,
    }

    /// The ranges of ASCII that each position of a word allows.
    struct Positional<'a> {
        /// For each eight positions and each range, the two addends of [`Positional::addends`].
        addends: &'a [u8],
        /// The bytes in every word.
        len: usize,
        /// The ranges for each position.
        ranges: usize,
    }

    /// What reads two bytes a step.
    struct Pairs<'a> {
        /// For each byte, its column times the stride, in two bytes. One that needs decoding has the
        /// greatest number.
        places: &'a [u8; 2 * 256],
        /// They are in pairs.
        maps: Maps<'a>,
    }

    /// Functions from rows to rows, for four columns in a row.
    struct Quads<'a> {
        /// For each two columns, as in [`Maps`], which of the distinct functions is theirs. The first
        /// is 0.
        pairs: &'a [u8; 256],
        /// The distinct functions of two columns.
        distinct: u8,
        /// One for each two of those, with an entry for each row, and then [`Maps::PADDING`].
        functions: &'a [u8],
        /// Whether to use this kernel on every CPU, and not only where it is the fastest.
        is_forced: bool,
        /// For the inputs that it does not take.
        otherwise: Walk<'a>,
    }

    /// Functions from rows to rows.
    struct Maps<'a> {
        /// One for each column, or for each two in a row, and then [`Maps::PADDING`].
        functions: &'a [u8],
        /// The bytes from one to the next.
        stride: usize,
        /// The DFA's rows.
        rows: usize,
        /// The DFA's columns, and a last one that changes no state.
        columns: usize,
        /// Whether they are for two columns in a row.
        in_pairs: bool,
    }
}

/// In a shift column a state's successor takes this many bits, and a state is its own bit offset.
pub const SHIFT_BITS: usize = 6;

impl Kernel<'_> {
    /// Panics unless the arrays have the lengths that the other fields, and `dfa`, imply.
    #[inline]
    pub const fn check(&self, dfa: &Dfa) {
        match self {
            Self::Positional(Positional { addends, len, ranges }) => {
                assert!(*len >= Positional::MIN_LEN && *len <= Positional::MAX_LEN);
                assert!(*ranges <= Positional::MAX_RANGES);
                assert!(addends.len() == 16 * len.div_ceil(8) * *ranges);
            }
            Self::Quads(Quads { pairs, distinct, functions, otherwise, .. }) => {
                let size = *distinct as usize * dfa.rows();
                assert!(dfa.columns < 16 && dfa.rows() < 256 && pairs[0] == 0 && size < 1 << 15);
                assert!(functions.len() == *distinct as usize * size + Maps::PADDING);
                otherwise.check(dfa);
            }
            Self::Walk(walk) => walk.check(dfa),
        }
    }
}

impl Walk<'_> {
    #[inline]
    const fn check(&self, dfa: &Dfa) {
        assert!(
            matches!(self.stepping, Stepping::Decode(_)) == matches!(dfa.encoding, Encoding::Chars)
        );
        assert!(!matches!(self.stepping, Stepping::Shift(_)) || dfa.rows() * SHIFT_BITS <= 64);
        if let Stepping::Decode(Some(decoder)) = self.stepping {
            decoder.check();
        }
        if let Some(Pairs { maps, .. }) = self.pairs {
            assert!(maps.in_pairs);
            maps.check(dfa);
        }
        if let LongInput::Maps(maps) = self.long_input {
            maps.check(dfa);
        }
    }
}

impl Maps<'_> {
    /// Any function can be read as if it had this many entries, so a row needs no check.
    pub const PADDING: usize = 256;

    #[inline]
    const fn check(&self, dfa: &Dfa) {
        assert!(self.rows == dfa.rows() && self.columns == dfa.columns + 1);
        assert!(self.rows <= self.stride && self.stride <= Self::PADDING);
        let size = self.stride * self.columns * if self.in_pairs { self.columns } else { 1 };
        assert!(self.functions.len() == size + Self::PADDING);
        assert!(size as u64 <= 1 << 15 && self.columns < 128);
    }
}

impl Positional<'_> {
    /// The shortest words that the kernel takes.
    pub const MIN_LEN: usize = 4;
    /// The longest.
    pub const MAX_LEN: usize = 64;
    /// The most ranges for one position.
    pub const MAX_RANGES: usize = 4;

    /// What sets the top bit of an ASCII byte if it is at least `first`, and if it is past `last`.
    #[inline]
    pub const fn addends([first, last]: [u8; 2]) -> [u8; 2] {
        [0x80 - first, 0x7F - last]
    }

    /// The position that byte `lane` of word `nth` is read from. The last word overlaps the one
    /// before it, and the halves of a single word overlap each other.
    #[inline]
    pub fn position(len: usize, nth: usize, lane: usize) -> usize {
        if len <= 8 { lane % 4 + lane / 4 * (len - 4) } else { lane + (8 * nth).min(len - 8) }
    }
}
