//! NEON, which every CPU of the target has. A vector is two registers, so that they share the
//! additions that stand in for a movemask.
//!
//! No intrinsic here touches memory.

#![allow(unsafe_code)]

use super::{StateMap, Task, Vector, padded_number};
use core::arch::aarch64::*;
use core::mem::transmute;
use kleene_format::cells::tail;
use kleene_format::vectors::Vectors;

pub const VECTORS: Vectors = Vectors::WideTables;

#[cfg_attr(debug_assertions, inline(never))]
#[cfg_attr(not(debug_assertions), inline)]
pub(crate) fn run<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
    task.run(Neon(()), text)
}

/// Returns the width of the vectors in use, which here is always the same.
#[cfg(feature = "std")]
pub fn limit_vectors(_: u8) -> u8 {
    Neon::LANES as u8
}

/// Narrowing a vector by half is the cheapest way to a number.
pub(crate) const RANGE_BITS: usize = 4;

/// [`RANGE_BITS`] bits for each byte that is in one of the ranges, which each have a first and a last byte.
#[inline(always)]
pub(crate) fn in_ranges(block: &[u8; 16], ranges: &[[u8; 2]]) -> u64 {
    // SAFETY: every CPU of the target has NEON, and any bytes are a valid vector.
    unsafe {
        let (bytes, mut inside) = (transmute::<[u8; 16], uint8x16_t>(*block), vdupq_n_u8(0));
        for &[first, last] in ranges {
            let offsets = vsubq_u8(bytes, vdupq_n_u8(first));
            inside = vorrq_u8(inside, vcleq_u8(offsets, vdupq_n_u8(last.wrapping_sub(first))));
        }
        transmute::<uint8x8_t, u64>(vshrn_n_u16::<4>(vreinterpretq_u16_u8(inside)))
    }
}

#[derive(Clone, Copy)]
struct Neon(());

type Pair = [uint8x16_t; 2];

/// An intrinsic on each register of some pairs.
macro_rules! each {
    ($intrinsic:expr $(, $pair:expr)*) => { [$intrinsic($($pair[0]),*), $intrinsic($($pair[1]),*)] };
}

impl Neon {
    #[inline(always)]
    fn gather_one(self, lanes: Pair) -> u64 {
        (self.gather([lanes; 2]) as u32).into()
    }

    proven! {
        fn register(self, bytes: &[u8; 16]) -> uint8x16_t { transmute::<[u8; 16], uint8x16_t>(*bytes) }
        fn four(self, bytes: &[u8; 64]) -> uint8x16x4_t { transmute::<[u8; 64], uint8x16x4_t>(*bytes) }

        fn gather(self, lanes: [Pair; 2]) -> u64 {
            // Each lane is all ones or zero. It keeps the bit of its place, and neighbours are added up.
            let places = [vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)); 2];
            let [first, second] = [self.and(lanes[0], places), self.and(lanes[1], places)];
            let fours = vpaddq_u8(vpaddq_u8(first[0], first[1]), vpaddq_u8(second[0], second[1]));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
        fn has_any(self, register: uint8x16_t) -> bool {
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(register, register))) != 0
        }

        fn paired(self, register: uint8x16_t, base: u8, scale: u16) -> uint8x16_t {
            let pairs = vreinterpretq_u16_u8(register);
            let firsts = vandq_u16(pairs, vdupq_n_u16(0xFF));
            vreinterpretq_u8_u16(vmulq_n_u16(vmlaq_n_u16(vshrq_n_u16::<8>(pairs), firsts, base.into()), scale))
        }
        fn paired_again(self, register: uint8x16_t, base: u8, scale: u8) -> uint8x16_t {
            let pairs = vreinterpretq_u32_u8(register);
            let firsts = vandq_u32(pairs, vdupq_n_u32(0xFFFF));
            vreinterpretq_u8_u32(vmulq_n_u32(vmlaq_n_u32(vshrq_n_u32::<16>(pairs), firsts, base.into()), scale.into()))
        }
        fn add_entries(self, found: Pair, table: &[u8; 64], indices: Pair) -> Pair {
            // An index past the table leaves its lane as it is.
            each!(vqtbx4q_u8, found, [self.four(table); 2], indices)
        }
    }
}

impl Vector for Neon {
    type Bytes = Pair;
    const LANES: usize = 32;

    proven! {
        fn load(self, bytes: &[u8]) -> Pair {
            match bytes.first_chunk() {
                Some(&whole) => transmute::<[u8; 32], Pair>(whole),
                None => transmute::<[u128; 2], Pair>([padded_number(bytes), padded_number(tail(bytes, 16))]),
            }
        }
        fn store(self, vector: Pair, output: &mut [u8]) {
            if let Some(output) = output.first_chunk_mut() {
                *output = transmute::<Pair, [u8; 32]>(vector);
            }
        }
        fn splat(self, byte: u8) -> Pair { [vdupq_n_u8(byte); 2] }
        fn lookup(self, table: Pair, indices: Pair) -> Pair { each!(vqtbl1q_u8, table, indices) }
        fn and(self, left: Pair, right: Pair) -> Pair { each!(vandq_u8, left, right) }
        fn or(self, left: Pair, right: Pair) -> Pair { each!(vorrq_u8, left, right) }
        fn xor(self, left: Pair, right: Pair) -> Pair { each!(veorq_u8, left, right) }
        fn high_nibbles(self, vector: Pair) -> Pair { each!(vshrq_n_u8::<4>, vector) }
        fn equal(self, left: Pair, right: Pair) -> Pair { each!(vceqq_u8, left, right) }
        fn zeros(self, vector: Pair) -> u64 { self.gather_one(each!(vceqzq_u8, vector)) }
        fn nonzeros(self, vector: Pair) -> u64 { self.gather_one(each!(vtstq_u8, vector, vector)) }
        fn top_bits(self, vector: Pair) -> u64 { self.gather_one(each!(vcgtq_u8, vector, self.splat(0x7F))) }
        fn bits(self, vector: Pair, number: u8) -> u64 {
            self.gather_one(each!(vtstq_u8, vector, self.splat(1 << (number % 8))))
        }
        fn is_ascii(self, vector: Pair) -> bool { vmaxvq_u8(vorrq_u8(vector[0], vector[1])) < 0x80 }
        fn rare_zeros(self, vectors: [Pair; 2]) -> u128 {
            let least = each!(vminq_u8, vectors[0], vectors[1]);
            if vminvq_u8(vminq_u8(least[0], least[1])) != 0 {
                return 0;
            }
            self.gather([each!(vceqzq_u8, vectors[0]), each!(vceqzq_u8, vectors[1])]).into()
        }
        fn rare_nonzeros(self, vectors: [Pair; 2]) -> u128 {
            let ([first, second], all) = (vectors, self.or(vectors[0], vectors[1]));
            if !self.has_any(vorrq_u8(all[0], all[1])) {
                return 0;
            }
            self.gather([each!(vtstq_u8, first, first), each!(vtstq_u8, second, second)]).into()
        }
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Pair {
        [self.register(entries); 2]
    }

    #[inline(always)]
    fn pair_up(self, [first, second]: Pair, base: u8, scale: u16) -> Pair {
        [self.paired(first, base, scale), self.paired(second, base, scale)]
    }

    #[inline(always)]
    fn pair_up_again(self, [first, second]: Pair, base: u8, scale: u8) -> Pair {
        [self.paired_again(first, base, scale), self.paired_again(second, base, scale)]
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn translate<const N: usize>(self, table: &[u8; N], indices: Pair) -> Pair {
        let mut found = self.splat(0);
        for (nth, part) in table.as_chunks().0.iter().enumerate() {
            found = self.add_entries(found, part, self.xor(indices, self.splat(64 * nth as u8)));
        }
        found
    }

    #[inline(always)]
    fn small_maps(self) -> impl StateMap<16> {
        self
    }

    #[inline(always)]
    fn large_maps(self) -> Option<impl StateMap<64>> {
        Some(self)
    }
}

impl StateMap<16> for Neon {
    type Map = uint8x16_t;

    proven! {
        fn load(self, entries: &[u8; 16]) -> uint8x16_t { transmute::<[u8; 16], uint8x16_t>(*entries) }
        fn store(self, map: uint8x16_t) -> [u8; 16] { transmute::<uint8x16_t, [u8; 16]>(map) }
        fn then(self, first: uint8x16_t, second: uint8x16_t) -> uint8x16_t { vqtbl1q_u8(second, first) }
    }
}

impl StateMap<64> for Neon {
    type Map = uint8x16x4_t;

    proven! {
        fn load(self, entries: &[u8; 64]) -> uint8x16x4_t { transmute::<[u8; 64], uint8x16x4_t>(*entries) }
        fn store(self, map: uint8x16x4_t) -> [u8; 64] { transmute::<uint8x16x4_t, [u8; 64]>(map) }
        fn then(self, first: uint8x16x4_t, second: uint8x16x4_t) -> uint8x16x4_t {
            let [a, b] = each!(vqtbl4q_u8, [second; 2], [first.0, first.1]);
            let [c, d] = each!(vqtbl4q_u8, [second; 2], [first.2, first.3]);
            uint8x16x4_t(a, b, c, d)
        }
    }
}
