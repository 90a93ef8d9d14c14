//! The steps that a macro emits as code. Each takes its operands as constants, and is inlined.
//!
//! They know ASCII, and of the other characters only whether a class has none, all or some of them. So a step may
//! be [unsure](Test::Unsure), and then changes nothing.

use super::bytes::ByteSet;
use super::machine::{FrameKind, Machine, Stop};
use core::marker::PhantomData;
use kleene_format::cells::tail;
use kleene_format::program::{Address, Cut};

/// The likeliest steps of one program, as code.
pub trait Code {
    /// Runs from the machine's step until the attempt is over, or a step is for the interpreter.
    fn run(machine: &mut Machine) -> Stop;
}

/// What a step finds.
pub enum Test {
    Yes,
    No,
    Unsure,
}

impl Test {
    #[inline(always)]
    const fn of(holds: bool) -> Self {
        if holds { Self::Yes } else { Self::No }
    }
}

/// Which of the symbols outside ASCII a class has. A constant parameter cannot be an enum.
pub mod wide {
    pub const NONE: u8 = 0;
    pub const SOME: u8 = 1;
    /// All, and they are characters.
    pub const CHARACTERS: u8 = 2;
    /// All, and they are bytes.
    pub const BYTES: u8 = 3;
}

/// A set of symbols: a bit for each of ASCII, which [`wide`] ones it has, and whether it has the edge of the text.
pub struct Class<const ASCII: u128, const WIDE: u8, const EDGE: bool>;

/// What is known of a [`Class`].
pub trait Symbols {
    const ASCII: u128;
    const WIDE: u8;
    const EDGE: bool;
}

impl<const ASCII: u128, const WIDE: u8, const EDGE: bool> Symbols for Class<ASCII, WIDE, EDGE> {
    const ASCII: u128 = ASCII;
    const WIDE: u8 = WIDE;
    const EDGE: bool = EDGE;
}

/// The bytes that surely belong to a symbol of `S`. If `COUNTED`, only those that are a whole symbol.
struct Inside<S, const COUNTED: bool>(PhantomData<S>);

impl<S: Symbols, const COUNTED: bool> ByteSet for Inside<S, COUNTED> {
    const ASCII: u128 = S::ASCII;
    const HAS_HIGH: bool = S::WIDE == wide::BYTES || (S::WIDE == wide::CHARACTERS && !COUNTED);
}

/// The bytes that surely belong to no symbol of `S`.
struct Outside<S>(PhantomData<S>);

impl<S: Symbols> ByteSet for Outside<S> {
    const ASCII: u128 = !S::ASCII;
    const HAS_HIGH: bool = S::WIDE == wide::NONE;
}

struct Both<A, B>(PhantomData<(A, B)>);

impl<A: ByteSet, B: ByteSet> ByteSet for Both<A, B> {
    const ASCII: u128 = A::ASCII & B::ASCII;
    const HAS_HIGH: bool = A::HAS_HIGH && B::HAS_HIGH;
}

/// Whether `S` has the symbol that this byte belongs to. No byte stands for the edge.
#[inline(always)]
fn test<S: Symbols>(byte: Option<&u8>) -> Test {
    match byte {
        None => Test::of(S::EDGE),
        Some(&byte) if Inside::<S, false>::has(byte) => Test::Yes,
        Some(0x80..) if const { S::WIDE == wide::SOME } => Test::Unsure,
        Some(_) => Test::No,
    }
}

/// The length of the symbol of `S` that begins with this byte.
#[inline(always)]
fn length<S: Symbols>(byte: Option<&u8>) -> usize {
    match byte {
        Some(&lead @ 0x80..) if const { S::WIDE == wide::CHARACTERS } => {
            lead.leading_ones() as usize
        }
        _ => 1,
    }
}

impl Machine<'_> {
    /// For a switch: the next byte, or 256 at the edge.
    #[inline(always)]
    pub fn next_byte(&self) -> u16 {
        self.text.get(self.now.at).map_or(256, |&byte| byte.into())
    }

    #[inline(always)]
    pub fn literal<const LEN: usize>(&mut self, literal: &[u8; LEN]) -> bool {
        let fits = tail(self.text, self.now.at).first_chunk() == Some(literal);
        if fits {
            self.now.at += LEN;
        }
        fits
    }

    #[inline(always)]
    pub fn caseless<const LEN: usize>(&mut self, literal: &[u8; LEN]) -> bool {
        let Some(bytes) = tail(self.text, self.now.at).first_chunk::<LEN>() else { return false };
        let mut differences = 0;
        for (byte, wanted) in bytes.iter().zip(literal) {
            differences |= (byte | if wanted.is_ascii_lowercase() { 0x20 } else { 0 }) ^ wanted;
        }
        if differences == 0 {
            self.now.at += LEN;
        }
        differences == 0
    }

    #[inline(always)]
    pub fn ahead<S: Symbols>(&self) -> Test {
        test::<S>(self.text.get(self.now.at))
    }

    #[inline(always)]
    pub fn behind<S: Symbols>(&self) -> Test {
        test::<S>(self.text.get(self.now.at.wrapping_sub(1)))
    }

    #[inline(always)]
    pub fn symbol<S: Symbols>(&mut self) -> Test {
        let byte = self.text.get(self.now.at);
        let found = test::<S>(byte);
        if let Test::Yes = found {
            self.now.at += length::<S>(byte);
        }
        found
    }

    /// A run of `MIN` symbols, 0 or 1, or more.
    #[inline(always)]
    pub fn run<S: Symbols, const MIN: usize>(&mut self) -> Test {
        let (text, at) = (self.text, self.now.at);
        let end = Inside::<S, false>::skip(text, at, usize::MAX);
        if const { S::WIDE == wide::SOME } && matches!(text.get(end), Some(0x80..)) {
            return Test::Unsure;
        }
        (self.now.at, self.now.held) = (end, at + MIN * length::<S>(text.get(at)));
        Test::of(MIN == 0 || end > at)
    }

    /// A run of `min` to `max` symbols.
    #[inline(always)]
    pub fn counted<S: Symbols>(&mut self, min: usize, max: usize) -> Test {
        let (text, at) = (self.text, self.now.at);
        let end = Inside::<S, true>::skip(text, at, max);
        let may_go_on = const { matches!(S::WIDE, wide::SOME | wide::CHARACTERS) };
        if may_go_on && end - at < max && matches!(text.get(end), Some(0x80..)) {
            return Test::Unsure;
        }
        (self.now.at, self.now.held) = (end, at + min);
        Test::of(end - at >= min)
    }

    /// A run of just `LEN` symbols, which are few.
    #[inline(always)]
    pub fn fixed<S: Symbols, const LEN: usize>(&mut self) -> Test {
        let Some(bytes) = tail(self.text, self.now.at).first_chunk::<LEN>() else {
            return Test::No;
        };
        for &byte in bytes {
            if !Inside::<S, true>::has(byte) {
                return if S::WIDE != wide::NONE && byte >= 0x80 { Test::Unsure } else { Test::No };
            }
        }
        self.now.at += LEN;
        Test::Yes
    }

    /// `here` is the address of this step.
    #[inline(always)]
    pub fn give_back<Follow: Symbols>(&mut self, here: u32) -> Test {
        let (text, mut at) = (self.text, self.now.at);
        if text.get(at).map_or(!Follow::EDGE, |&byte| Outside::<Follow>::has(byte)) {
            match Outside::<Follow>::skip_back(text, self.now.held, at) {
                Some(found) => at = found,
                None => return Test::No,
            }
        }
        let is_bytes = const { matches!(Follow::WIDE, wide::NONE | wide::BYTES) };
        if !is_bytes && matches!(text.get(at), Some(0x80..)) {
            return Test::Unsure;
        }
        self.end_run_at(Address(here), at);
        Test::Yes
    }

    /// `here` is the address of this step.
    #[inline(always)]
    pub fn seek<S: Symbols, Follow: Symbols, const COUNTED: bool>(&mut self, here: u32) -> Test {
        let (text, most) = (self.text, if COUNTED { self.now.held } else { usize::MAX });
        let at = Both::<Inside<S, COUNTED>, Outside<Follow>>::skip(text, self.now.at, most);
        let (byte, left) = (text.get(at), most - (at - self.now.at));
        if !Both::<Inside<S, COUNTED>, Outside<Follow>>::HAS_HIGH && matches!(byte, Some(0x80..)) {
            return Test::Unsure;
        }
        self.now.at = at;
        let found = test::<Follow>(byte);
        if let (Test::Yes, Test::Yes, true) = (&found, test::<S>(byte), !COUNTED || left > 0) {
            self.push(FrameKind::Choice, here, at + 1, if COUNTED { left - 1 } else { 0 });
        }
        found
    }

    /// Moves back over so many symbols.
    #[inline(always)]
    pub fn back(&mut self, count: usize) -> Test {
        let Some(start) = self.now.at.checked_sub(count) else { return Test::No };
        if !self.text.get(start..self.now.at).is_some_and(<[u8]>::is_ascii) {
            return Test::Unsure;
        }
        self.now.at = start;
        Test::Yes
    }

    /// Whether the path has not made this note here.
    #[inline(always)]
    pub fn is_new(&mut self, note: u32) -> Test {
        self.has_noted(note).map_or(Test::Unsure, |is_noted| Test::of(!is_noted))
    }

    #[inline(always)]
    pub fn cut(&mut self, kind: Cut) -> Test {
        if self.now.fuel < 0 {
            return Test::Unsure;
        }
        self.try_cut(kind).map_or(Test::Unsure, Test::of)
    }
}
