//! Gives each symbol in a block of text its value, by vectors, and checks that the text is UTF-8.
//!
//! Where letters are 1, others 0, and continuation bytes `-`:
//!
//! ```text
//! text                   a  ж     é     ×     ☃
//! bytes                  61 D0 B6 C3 A9 C3 97 E2 98 83
//! by the byte alone      1  1  -  L  -  L  -  T  -  -     every character after D0 is a letter
//! by the leaf of C3      1  1  -  1  -  0  -  T  -  -     one look-up for all that have this lead
//! by the trie            1  1  -  1  -  0  -  0  -  -     one for each character
//! ```

use crate::utf8;
use crate::vector::{BLOCK, Vector};
use kleene_format::cells::{cell, tail};
use kleene_format::classes::FAN_OUT;
use kleene_format::decoder::{Characters, Decoder, IN_LEAF};

/// The bytes that continue a character, a bit for each.
#[derive(Clone, Copy, Default)]
pub(crate) struct Continuations {
    pub(crate) in_block: u64,
    /// Those that must begin the next block. The last value is right only if they do.
    pub(crate) owed: u64,
}

/// Decodes the first block of `text`, which must begin with the continuation bytes that are `owed`,
/// and is read as if zeros followed it. `None` if it is not UTF-8.
#[inline(always)]
pub(crate) fn decode<V: Vector>(
    cpu: V,
    decoder: &Decoder,
    text: &[u8],
    owed: u64,
    values: &mut [u8; BLOCK],
) -> Option<Continuations> {
    let (mut ones, mut in_trie) = ([0; 4], 0);
    for (part, output) in values.chunks_exact_mut(V::LANES).enumerate() {
        let (text, shift) = (tail(text, part * V::LANES), part * V::LANES);
        let bytes = cpu.load(text);
        if cpu.is_ascii(bytes) {
            cpu.store(cpu.translate_ascii(decoder.values, bytes), output);
            continue;
        }
        let (mut found, mut in_vector) =
            (cpu.translate(decoder.values, bytes), [cpu.top_bits(bytes), 0, 0, 0]);
        if let Some(characters) = &decoder.characters {
            for nth in 1..4 {
                in_vector[nth] = in_vector[nth - 1] & cpu.bits(bytes, 7 - nth as u8);
            }
            let marked = cpu.top_bits(found);
            let mut in_leaves = marked & !cpu.bits(found, 6);
            while in_leaves != 0 {
                let mark = decoder.values[cell::<1>(text, in_leaves.trailing_zeros() as usize)];
                let leaves = characters.leaves.as_chunks::<FAN_OUT>().0;
                let leaf = leaves.get(usize::from(mark.wrapping_sub(IN_LEAF)))?;
                let seconds = cpu.and(cpu.load(tail(text, 1)), cpu.splat(0x3F));
                let change = cpu.xor(cpu.translate(leaf, seconds), found);
                let is_same = cpu.equal(found, cpu.splat(mark));
                found = cpu.xor(found, cpu.and(is_same, change));
                in_leaves &= !cpu.top_bits(is_same);
            }
            in_trie |= cpu.top_bits(found) << shift;
            for (all, in_vector) in ones.iter_mut().zip(in_vector) {
                *all |= in_vector << shift;
            }
        }
        cpu.store(found, output);
    }
    finish(decoder, text, owed, ones, in_trie, values)
}

/// Decodes a block with no vectors: a look-up for each byte, and then one for each character that needs it.
#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
pub(crate) fn decode_by_words(
    decoder: &Decoder,
    text: &[u8],
    values: &mut [u8; BLOCK],
) -> Option<Continuations> {
    let mut last = [0; BLOCK];
    let block = text.first_chunk::<BLOCK>().unwrap_or_else(|| {
        last.iter_mut().zip(text).for_each(|(slot, &byte)| *slot = byte);
        &last
    });
    values
        .iter_mut()
        .zip(block)
        .for_each(|(value, &byte)| *value = decoder.values[usize::from(byte)]);
    let (mut ones, mut in_trie) = ([0; 4], 0);
    if decoder.characters.is_some() && !block.is_ascii() {
        ones[0] = plane(block, 7);
        (1..4).for_each(|nth| ones[nth] = ones[nth - 1] & plane(block, 7 - nth as u8));
        in_trie = plane(values, 7);
        let mut pairs = in_trie & !ones[2];
        while pairs != 0 {
            let at = pairs.trailing_zeros() as usize;
            values[at % BLOCK] = of_pair(decoder, tail(text, at))? as u8;
            pairs &= pairs - 1;
        }
        in_trie &= ones[2];
    }
    finish(decoder, text, 0, ones, in_trie, values)
}

/// Bit `number` of each byte of a block. A product gathers those of eight.
#[inline(always)]
pub(crate) fn plane(block: &[u8; BLOCK], number: u8) -> u64 {
    block.as_chunks().0.iter().rfold(0, |later, &word| {
        let bits = u64::from_le_bytes(word) >> (number % 8) & u64::from_le_bytes([1; 8]);
        later << 8 | bits.wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

/// Checks the UTF-8 by the bytes that begin with at least one, two, three and four ones, and looks up
/// the characters that are left to the trie.
#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
fn finish(
    decoder: &Decoder,
    text: &[u8],
    owed: u64,
    ones: [u64; 4],
    mut in_trie: u64,
    values: &mut [u8; BLOCK],
) -> Option<Continuations> {
    if ones[0] | owed == 0 {
        return Some(Continuations::default());
    }

    let [any, two, three, four] = ones;
    let in_block = any & !two;
    if in_block != owed | two << 1 | three << 2 | four << 3 {
        return None;
    }
    let Characters { classes, of_columns, .. } = decoder.characters?;
    while in_trie != 0 {
        let at = in_trie.trailing_zeros() as usize;
        let column = match *tail(text, at) {
            // These allow any continuation bytes, which are checked already or owed.
            [lead @ (0xE1..=0xEC | 0xEE | 0xEF), second, third, ..] => {
                classes.in_leaf(classes.child(classes.child(0, lead), second), third)
            }
            ref character if utf8::starts_wide(character) => classes.of_wide(character).0,
            _ => return None,
        };
        values[at % BLOCK] = cell::<1>(of_columns, column) as u8;
        in_trie &= in_trie - 1;
    }
    Some(Continuations { in_block, owed: two >> 63 | three >> 62 | four >> 61 })
}

/// The value of the character of two bytes that `text` begins with, if it does.
#[inline(always)]
pub(crate) fn of_pair(decoder: &Decoder, text: &[u8]) -> Option<usize> {
    let &[lead @ 0xC2..0xE0, second @ 0x80..0xC0, ..] = text else { return None };
    let value = decoder.values[usize::from(lead)];
    let Some(leaf) = value.checked_sub(IN_LEAF) else { return Some(value.into()) };
    let place = usize::from(leaf) * FAN_OUT + usize::from(second) % FAN_OUT;
    Some(usize::from(*decoder.characters.as_ref()?.leaves.get(place)?))
}
