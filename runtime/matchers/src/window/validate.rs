//! Finds how much of a piece is UTF-8, with vectors after Keiser and Lemire.
//!
//! Nearly every fault shows in two bytes in a row, and is a set of high and low nibbles for the first with a set of high
//! nibbles for the second. So three lookups test for eight such sets at once.

use crate::utf8;
use crate::vector::{self, Task, Vector};
use core::ops::RangeInclusive;
use kleene_format::cells::tail;

/// The length of the longest beginning of `bytes` that is UTF-8.
#[cfg_attr(not(debug_assertions), inline)]
pub(super) fn valid_len(bytes: &[u8]) -> usize {
    let checked = if bytes.len() < 2 * vector::BLOCK { 0 } else { vector::run(Validate, bytes) };
    // The vectors may have stopped inside a character.
    let from = if checked == 0 { 0 } else { utf8::floor(bytes, checked - 1) };
    from + plainly(tail(bytes, from))
}

#[inline]
fn plainly(bytes: &[u8]) -> usize {
    str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
}

/// A set of nibbles.
type Nibbles = u16;

const fn nibbles(range: RangeInclusive<u32>) -> Nibbles {
    Nibbles::MAX << *range.start() & Nibbles::MAX >> (15 - *range.end())
}

const ANY: Nibbles = Nibbles::MAX;
const CONTINUATION: Nibbles = nibbles(8..=0xB);

/// The high and the low nibble of a byte, and the high one of the next.
const PAIRS: [[Nibbles; 3]; 8] = [
    // A character that is cut short, and a continuation after ASCII.
    [nibbles(0xC..=0xF), ANY, !CONTINUATION],
    [nibbles(0..=7), ANY, CONTINUATION],
    // Spellings that are too long. The last also has half of what is past U+10FFFF.
    [1 << 0xC, nibbles(0..=1), CONTINUATION],
    [1 << 0xE, 1, nibbles(8..=9)],
    [1 << 0xF, 1 | nibbles(5..=0xF), 1 << 8],
    // The other half, and a surrogate.
    [1 << 0xF, nibbles(4..=0xF), nibbles(9..=0xB)],
    [1 << 0xE, 1 << 0xD, nibbles(0xA..=0xB)],
    // This is right just where the byte two or three before begins a character of that length.
    [CONTINUATION, ANY, CONTINUATION],
];

/// For each nibble, a bit for each of the pairs that has it in this place.
const fn table(place: usize) -> [u8; 16] {
    let (mut table, mut cell) = ([0; 16], 0);
    while cell < 16 * PAIRS.len() {
        let (nibble, pair) = (cell % 16, cell / 16);
        table[nibble] |= ((PAIRS[pair][place] >> nibble & 1) as u8) << pair;
        cell += 1;
    }
    table
}

/// The bit of the last pair, for each nibble from `first` on.
const fn from(first: usize) -> [u8; 16] {
    let (mut table, mut nibble) = ([0; 16], first);
    while nibble < 16 {
        (table[nibble], nibble) = (0x80, nibble + 1);
    }
    table
}

/// Gives a length within which there is no fault, though its last character may be cut short.
struct Validate;

impl Task<'_> for Validate {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(self, cpu: V, text: &[u8]) -> usize {
        // Each vector is tested beside the three bytes before it, so the first few are tested plainly.
        let mut at = plainly(text.get(..8).unwrap_or_default());
        if at < 3 {
            return 0;
        }
        let firsts = [cpu.table(&const { table(1) }), cpu.table(&const { table(0) })];
        let seconds = cpu.table(&const { table(2) });
        let (three, four) = (cpu.table(&const { from(0xE) }), cpu.table(&const { from(0xF) }));
        while let Some(block) = text.get(at - 3..at + V::LANES) {
            let (earliest, own) = (cpu.load(block), cpu.load(tail(block, 3)));
            if cpu.is_ascii(cpu.or(earliest, own)) {
                at += V::LANES;
                while let Some(run) = text.get(at..at + 4 * V::LANES) {
                    let near = cpu.or(cpu.load(run), cpu.load(tail(run, V::LANES)));
                    let far = tail(run, 2 * V::LANES);
                    let far = cpu.or(cpu.load(far), cpu.load(tail(far, V::LANES)));
                    if !cpu.is_ascii(cpu.or(near, far)) {
                        break;
                    }
                    at += run.len();
                }
                continue;
            }
            let pairs = cpu.buckets(firsts, cpu.load(tail(block, 2)));
            let pairs = cpu.and(pairs, cpu.lookup(seconds, cpu.high_nibbles(own)));
            let third = cpu.lookup(three, cpu.high_nibbles(cpu.load(tail(block, 1))));
            let fourth = cpu.lookup(four, cpu.high_nibbles(earliest));
            if cpu.nonzeros(cpu.xor(pairs, cpu.or(third, fourth))) != 0 {
                break;
            }
            at += V::LANES;
        }
        at
    }

    #[inline(always)]
    fn run_portably(self, _: &[u8]) -> usize {
        0
    }
}
