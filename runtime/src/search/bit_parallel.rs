//! Simulates a small NFA with one bit for each step, to learn quickly whether there is a match.
//!
//! Most steps are followed by the next one, which is a shift, or by themselves. The other moves are
//! a few jumps. Bits have no priority, so a search that needs the span hands over to `pike`, from
//! the last position at which no bit was on.

use super::reader::Reader;
use super::{Forward, Request, Scan, pike};
use crate::tables::Section;
use core::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub(super) struct BitNfa {
    /// The steps that come first, come last, shift and loop. Then each jump's sources and targets.
    moves: &'static [[u8; 8]],
    /// The steps that read each class.
    readers: &'static [[u8; 8]],
    words: usize,
}

impl BitNfa {
    #[inline]
    pub(super) const fn read(mut section: Section) -> Option<Self> {
        if section.is_absent() {
            return None;
        }
        Some(Self { moves: section.rows(), readers: section.rows(), words: section.number() })
    }
}

pub(super) const fn choose<R: Reader>(nfa: &BitNfa) -> fn(&Forward, &[u8], Request) -> Scan {
    match nfa.words {
        1 => scan::<R, 1>,
        2 => scan::<R, 2>,
        4 => scan::<R, 4>,
        _ => scan::<R, 8>,
    }
}

fn scan<R: Reader, const WORDS: usize>(
    forward: &Forward,
    haystack: &[u8],
    request: Request,
) -> Scan {
    let Some(nfa) = &forward.bits else { return Scan::Nothing };
    let Some((masks, jumps)) = nfa.moves.as_chunks::<WORDS>().0.split_first_chunk::<4>() else {
        return Scan::Nothing;
    };
    let load =
        |set: &[[u8; 8]; WORDS]| -> [u64; WORDS] { from_fn(|word| u64::from_le_bytes(set[word])) };
    let overlap = |left: [u64; WORDS], right: [u64; WORDS]| {
        (0..WORDS).fold(0, |any, word| any | left[word] & right[word]) != 0
    };
    let [first, last, shifting, looping] = from_fn(|nth| load(&masks[nth]));

    let (mut at, mut idle, mut done) = (request.at, request.at, [0; WORDS]);
    while let Some(&byte) = haystack.get(at) {
        let (class, len) = R::symbol(&forward.symbols, haystack, at, byte);
        let Some(readers) = nfa.readers.as_chunks::<WORDS>().0.get(class).map(load) else { break };
        let mut next: [u64; WORDS] = from_fn(|word| {
            let carry = if word > 0 { (done[word - 1] & shifting[word - 1]) >> 63 } else { 0 };
            first[word] | (done[word] & looping[word]) | (done[word] & shifting[word]) << 1 | carry
        });
        for [sources, targets] in jumps.as_chunks().0 {
            let (taken, targets) =
                (u64::from(overlap(done, load(sources))).wrapping_neg(), load(targets));
            next = from_fn(|word| next[word] | targets[word] & taken);
        }
        (done, at) = (from_fn(|word| next[word] & readers[word]), at + len);
        if overlap(done, last) {
            let exact = Request { at: idle, pass: usize::MAX, earliest: false };
            return if request.earliest {
                Scan::Match([idle, at])
            } else {
                pike::scan::<R>(forward, haystack, exact)
            };
        }
        idle = core::hint::select_unpredictable(overlap(done, done), idle, at);
        if idle > request.pass {
            return Scan::Idle(idle);
        }
    }
    Scan::Nothing
}
