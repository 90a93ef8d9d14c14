//! Vectors as plain arrays, for any CPU. The optimiser turns most of this into what vectors it has.

use super::{Vector, padded};
use core::array::from_fn;

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Vector for Portable {
    type Bytes = [u8; 16];
    const LANES: usize = 16;

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> [u8; 16] {
        padded(bytes)
    }

    #[inline(always)]
    fn store(self, vector: [u8; 16], output: &mut [u8]) {
        if let Some(output) = output.first_chunk_mut() {
            *output = vector;
        }
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> [u8; 16] {
        [byte; 16]
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> [u8; 16] {
        *entries
    }

    #[inline(always)]
    fn lookup(self, table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
        from_fn(|lane| if indices[lane] < 128 { table[usize::from(indices[lane] % 16)] } else { 0 })
    }

    #[inline(always)]
    fn and(self, left: [u8; 16], right: [u8; 16]) -> [u8; 16] {
        from_fn(|lane| left[lane] & right[lane])
    }

    #[inline(always)]
    fn or(self, left: [u8; 16], right: [u8; 16]) -> [u8; 16] {
        from_fn(|lane| left[lane] | right[lane])
    }

    #[inline(always)]
    fn xor(self, left: [u8; 16], right: [u8; 16]) -> [u8; 16] {
        from_fn(|lane| left[lane] ^ right[lane])
    }

    #[inline(always)]
    fn saturating_add(self, left: [u8; 16], right: [u8; 16]) -> [u8; 16] {
        from_fn(|lane| left[lane].saturating_add(right[lane]))
    }

    #[inline(always)]
    fn high_nibbles(self, vector: [u8; 16]) -> [u8; 16] {
        from_fn(|lane| vector[lane] >> 4)
    }

    #[inline(always)]
    fn pair_up(self, vector: [u8; 16], base: u8) -> [u8; 16] {
        let pair = |lane: usize| {
            u16::from(vector[lane & !1]) * u16::from(base) + u16::from(vector[lane | 1])
        };
        from_fn(|lane| pair(lane).to_le_bytes()[lane % 2])
    }

    #[inline(always)]
    fn zeros(self, vector: [u8; 16]) -> u64 {
        // The multiplication gathers the low bit of each of eight bytes into the top byte.
        let flags = u128::from_le_bytes(from_fn(|lane| u8::from(vector[lane] == 0)));
        let gather = |flags: u64| flags.wrapping_mul(0x0102_0408_1020_4080) >> 56;
        if flags == 0 { 0 } else { gather(flags as u64) | gather((flags >> 64) as u64) << 8 }
    }
}
