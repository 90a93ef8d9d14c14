//! WebAssembly's `simd128`. A module that has it runs only where that is known, so all of this is safe.

use super::{StateMap, Task, Vector, padded_number};
use core::arch::wasm32::*;
use kleene_format::vectors::Vectors;

pub const VECTORS: Vectors = Vectors::Shuffles;

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
pub(crate) fn run<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
    match T::NEEDS_WIDE_TABLES || T::FEWEST_LANES > Simd128::LANES {
        true => task.run_portably(text),
        false => task.run(Simd128(()), text),
    }
}

/// Returns the width of the vectors in use, which here is always the same.
#[cfg(feature = "std")]
pub fn limit_vectors(_: u8) -> u8 {
    Simd128::LANES as u8
}

#[derive(Clone, Copy)]
struct Simd128(());

macro_rules! inlined {
    ($($method:item)*) => { $(#[inline(always)] $method)* };
}

inlined! {
    fn vector(number: u128) -> v128 { u64x2(number as u64, (number >> 64) as u64) }
    fn bytes(vector: v128) -> [u8; 16] {
        let [low, high] = [u64x2_extract_lane::<0>(vector), u64x2_extract_lane::<1>(vector)].map(u128::from);
        (high << 64 | low).to_le_bytes()
    }
}

impl Vector for Simd128 {
    type Bytes = v128;
    const LANES: usize = 16;

    inlined! {
        fn load(self, bytes: &[u8]) -> v128 {
            bytes.first_chunk().map_or_else(|| vector(padded_number(bytes)), |whole| self.table(whole))
        }
        fn store(self, vector: v128, output: &mut [u8]) {
            if let Some(output) = output.first_chunk_mut() {
                *output = bytes(vector);
            }
        }
        fn splat(self, byte: u8) -> v128 { u8x16_splat(byte) }
        fn table(self, entries: &[u8; 16]) -> v128 { vector(u128::from_le_bytes(*entries)) }
        fn lookup(self, table: v128, indices: v128) -> v128 { u8x16_swizzle(table, indices) }
        fn and(self, left: v128, right: v128) -> v128 { v128_and(left, right) }
        fn or(self, left: v128, right: v128) -> v128 { v128_or(left, right) }
        fn xor(self, left: v128, right: v128) -> v128 { v128_xor(left, right) }
        fn high_nibbles(self, vector: v128) -> v128 { u8x16_shr(vector, 4) }
        fn equal(self, left: v128, right: v128) -> v128 { u8x16_eq(left, right) }
        fn pair_up(self, vector: v128, base: u8, scale: u16) -> v128 {
            let firsts = u16x8_mul(v128_and(vector, u16x8_splat(0xFF)), u16x8_splat(base.into()));
            u16x8_mul(u16x8_add(firsts, u16x8_shr(vector, 8)), u16x8_splat(scale))
        }
        fn pair_up_again(self, vector: v128, base: u8, scale: u8) -> v128 {
            let (base, scale) = (u32::from(base), u32::from(scale));
            i32x4_dot_i16x8(vector, u32x4_splat((scale << 16) + base * scale))
        }
        fn zeros(self, vector: v128) -> u64 { self.top_bits(u8x16_eq(vector, self.splat(0))) }
        fn top_bits(self, vector: v128) -> u64 { u8x16_bitmask(vector).into() }
        fn translate<const N: usize>(self, table: &[u8; N], indices: v128) -> v128 {
            // An index past a row looks up zero.
            table.as_chunks().0.iter().enumerate().fold(self.splat(0), |found, (nth, row)| {
                self.or(found, self.lookup(self.table(row), self.xor(indices, self.splat(16 * nth as u8))))
            })
        }
        fn small_maps(self) -> impl StateMap<16> { self }
    }
}

impl StateMap<16> for Simd128 {
    type Map = v128;

    inlined! {
        fn load(self, entries: &[u8; 16]) -> v128 { self.table(entries) }
        fn store(self, map: v128) -> [u8; 16] { bytes(map) }
        fn then(self, first: v128, second: v128) -> v128 { self.lookup(second, first) }
    }
}

pub(crate) const RANGE_BITS: usize = 1;

/// [`RANGE_BITS`] bits for each byte that is in one of the ranges, which each have a first and a last byte.
#[inline(always)]
pub(crate) fn in_ranges(block: &[u8; 16], ranges: &[[u8; 2]]) -> u64 {
    let number = u128::from_le_bytes(*block);
    let (bytes, mut inside) = (u64x2(number as u64, (number >> 64) as u64), u8x16_splat(0));
    for &[first, last] in ranges {
        let offsets = u8x16_sub(bytes, u8x16_splat(first));
        inside = v128_or(inside, u8x16_le(offsets, u8x16_splat(last.wrapping_sub(first))));
    }
    u8x16_bitmask(inside).into()
}
