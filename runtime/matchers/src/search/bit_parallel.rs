//! Simulates a small NFA with one bit for each step, to learn quickly whether there is a match.
//!
//! Most steps are followed by the next one, which is a shift, or by themselves. The other moves are
//! a few jumps. For `ab+c` in `abbc`, with the steps from left to right:
//!
//! ```text
//! read    a     b     b     c
//! done    100   010   010   001    the last step is done, so there is a match
//! ```
//!
//! Bits have no priority, so it tells only where the first match to end does so, and the last
//! position before that at which no bit was on.

use super::request::{Request, Scan, Symbols};
use crate::reader::{Reader, by_reader};
use core::array::from_fn;
use kleene_format::bit_parallel as format;
use kleene_format::cells::malformed;

type Scanner = fn(&BitParallel, &Symbols, &[u8], &Request) -> Option<Scan>;

#[derive(Clone, Copy)]
pub(super) struct BitParallel {
    scan: Scanner,
    masks: &'static [[u8; 8]],
    readers: &'static [[u8; 8]],
    /// Whether what it finds is a match. It takes every assertion to hold.
    pub(super) is_exact: bool,
    /// What a byte costs, in steps of a backtracker.
    pub(super) steps_a_byte: usize,
}

impl BitParallel {
    #[inline]
    pub(super) const fn new(symbols: &Symbols, nfa: format::BitParallel<'static>) -> Self {
        nfa.check(symbols);
        let scan = by_reader!(symbols, R => match nfa.words {
            1 => Self::run::<R, 1> as Scanner,
            2 => Self::run::<R, 2>,
            4 => Self::run::<R, 4>,
            _ => Self::run::<R, 8>,
        });
        let (masks, readers) = (nfa.moves.as_chunks().0, nfa.readers.as_chunks().0);
        Self { scan, masks, readers, is_exact: nfa.is_exact, steps_a_byte: 1 + masks.len() / 16 }
    }

    #[inline(always)]
    pub(super) fn scan(&self, symbols: &Symbols, haystack: &[u8], request: &Request) -> Scan {
        (self.scan)(self, symbols, haystack, request).unwrap_or_else(|| malformed(Scan::Nothing))
    }

    fn run<R: Reader, const WORDS: usize>(
        &self,
        symbols: &Symbols,
        haystack: &[u8],
        request: &Request,
    ) -> Option<Scan> {
        let load = |set: &[[u8; 8]; WORDS]| -> [u64; WORDS] {
            from_fn(|word| u64::from_le_bytes(set[word]))
        };
        let overlap = |left: [u64; WORDS], right: [u64; WORDS]| {
            (0..WORDS).fold(0, |any, word| any | left[word] & right[word]) != 0
        };
        let moves = format::Moves::unpack(self.masks.as_chunks::<WORDS>().0)?;
        let (first, last) = (load(moves.first), load(moves.last));
        let (shifting, looping) = (load(moves.shifting), load(moves.looping));

        let (mut at, mut idle, mut done) = (request.at, request.at, [0; WORDS]);
        while let Some(&byte) = haystack.get(at) {
            let (column, len) = R::symbol(symbols, haystack, at, byte);
            let readers = load(self.readers.as_chunks::<WORDS>().0.get(column)?);
            let mut next: [u64; WORDS] = from_fn(|word| {
                let carry = if word > 0 { (done[word - 1] & shifting[word - 1]) >> 63 } else { 0 };
                first[word]
                    | (done[word] & looping[word])
                    | (done[word] & shifting[word]) << 1
                    | carry
            });
            for [sources, targets] in moves.jumps {
                let (taken, targets) =
                    (u64::from(overlap(done, load(sources))).wrapping_neg(), load(targets));
                next = from_fn(|word| next[word] | targets[word] & taken);
            }
            (done, at) = (from_fn(|word| next[word] & readers[word]), at + len);
            if overlap(done, last) {
                return Some(Scan::Match([idle, at]));
            }
            idle = core::hint::select_unpredictable(overlap(done, done), idle, at);
            if idle > request.pass {
                return Some(Scan::Idle(idle));
            }
        }
        Some(Scan::Nothing)
    }
}
