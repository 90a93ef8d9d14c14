//! SSSE3, AVX2 and AVX-512 VBMI.
//!
//! `Ssse3`, `Avx2` and `Avx512` are made only inside functions that enable their features, and
//! `run` enters those only when the CPU has them. That is the reason for every intrinsic here.
//! Those that touch memory go through an array of the right size, but for the masked loads of a slice
//! that is shorter than a vector. AMD's manual lets such a load fault on a lane that is masked off, and
//! QEMU's does. So every lane, on or off, lies in a page that the slice has a byte in.

#![allow(unsafe_code)]

use super::{StateMap, Task, Vector, counting, padded_number};
use crate::hint::unlikely;
use core::arch::x86_64::*;
use core::mem::transmute;
use kleene_format::vectors::Vectors;

/// With `std`, the program may yet run on the widest.
pub const VECTORS: Vectors = match enabled_lanes() {
    _ if cfg!(feature = "std") => Vectors::WideTables,
    64 => Vectors::WideTables,
    0 => Vectors::None,
    _ => Vectors::Shuffles,
};

/// Runs a task on the best vectors of this CPU.
#[inline(always)]
pub(crate) fn run<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
    #[target_feature(enable = "avx2")]
    #[cfg_attr(feature = "std", target_feature(enable = "bmi1,bmi2,lzcnt,popcnt"))]
    #[cfg_attr(debug_assertions, inline(never))]
    fn avx2<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
        task.run(Avx2(()), text)
    }
    #[target_feature(enable = "ssse3")]
    #[cfg_attr(debug_assertions, inline(never))]
    fn ssse3<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
        task.run(Ssse3(()), text)
    }
    // SAFETY: `lanes` gives a width only if the CPU has the features of its function.
    unsafe {
        match lanes() {
            64 => avx512(task, text),
            32 if const { T::FEWEST_LANES <= 32 && !T::NEEDS_WIDE_TABLES } => avx2(task, text),
            16 if const { T::FEWEST_LANES <= 16 && !T::NEEDS_WIDE_TABLES } => ssse3(task, text),
            #[cfg(feature = "std")]
            detection::UNKNOWN => detection::detect_and_run(task, text),
            _ => task.run_portably(text),
        }
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2")]
#[cfg_attr(feature = "std", target_feature(enable = "lzcnt,popcnt"))]
#[cfg_attr(debug_assertions, inline(never))]
fn avx512<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
    task.run(Avx512(()), text)
}

/// The widest vectors whose features `$has!` finds.
macro_rules! widest {
    ($has:ident) => {{
        // Without `std`, the build's own flags say whether to use the instructions on bits.
        let has_bmi = $has!("bmi1") && $has!("bmi2");
        let has_bits = !cfg!(feature = "std") || (has_bmi && $has!("lzcnt") && $has!("popcnt"));
        if $has!("avx512bw") && $has!("avx512vbmi") && has_bmi && has_bits {
            64
        } else if $has!("avx2") && has_bits {
            32
        } else if $has!("ssse3") {
            16
        } else {
            0
        }
    }};
}

#[inline(always)]
const fn enabled_lanes() -> u8 {
    macro_rules! enabled {
        ($feature:literal) => {
            cfg!(target_feature = $feature)
        };
    }
    widest!(enabled)
}

#[cfg(feature = "std")]
use detection::lanes;
#[cfg(feature = "std")]
pub use detection::limit_vectors;
#[cfg(not(feature = "std"))]
use enabled_lanes as lanes;

#[cfg(feature = "std")]
mod detection {
    use super::Task;
    use std::is_x86_feature_detected;
    use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

    pub(super) const UNKNOWN: u8 = u8::MAX;

    /// The width in use. In this project's tests each thread has its own, so each case can pick one.
    #[inline(always)]
    fn with_width<T>(access: impl FnOnce(&AtomicU8) -> T) -> T {
        static SHARED: AtomicU8 = AtomicU8::new(UNKNOWN);
        std::thread_local!(static OF_THREAD: AtomicU8 = const { AtomicU8::new(UNKNOWN) });
        if cfg!(feature = "strict") { OF_THREAD.with(access) } else { access(&SHARED) }
    }

    #[inline(always)]
    pub(super) fn lanes() -> u8 {
        with_width(|width| width.load(Relaxed))
    }

    /// Being a call of its own, it leaves the usual way with no registers to save.
    #[cold]
    #[inline(never)]
    pub(super) fn detect_and_run<'t, T: Task<'t>>(task: T, text: &'t [u8]) -> T::Output {
        limit_vectors(u8::MAX);
        super::run(task, text)
    }

    /// From now on no search uses vectors wider than `most`, so that tests and benchmarks can reach
    /// every implementation. Returns the width now in use, or 0 for portable code.
    #[cold]
    pub fn limit_vectors(most: u8) -> u8 {
        let most = most.min(widest!(is_x86_feature_detected));
        let lanes = [64, 32, 16].into_iter().find(|&lanes| lanes <= most).unwrap_or(0);
        with_width(|width| width.store(lanes, Relaxed));
        lanes
    }
}

/// The bytes in the smallest page.
const PAGE: usize = 4096;

/// Whether a vector that begins with `bytes`, which are fewer than its `lanes` and not none, ends in a
/// later page than they do. If so they are near the end of their page, and a vector that ends with
/// them lies within it.
#[inline(always)]
fn overhangs_page(bytes: &[u8], lanes: usize) -> bool {
    let before = bytes.as_ptr().addr().wrapping_sub(1);
    before.wrapping_add(bytes.len()) ^ before.wrapping_add(lanes) >= PAGE
}

/// The methods that differ between the widths only in their intrinsics' names.
macro_rules! common {
    ($bytes:ty, $lanes:literal, $features:literal: $splat:ident $splat16:ident $lookup:ident $and:ident $or:ident $xor:ident
     $shift:ident $pair:ident $multiply:ident $splat32:ident $pair16:ident) => {
        type Bytes = $bytes;
        const LANES: usize = $lanes;

        proven! {
            fn store(self, vector: $bytes, output: &mut [u8]) {
                if let Some(output) = output.first_chunk_mut() {
                    *output = transmute::<$bytes, [u8; $lanes]>(vector);
                }
            }
            fn splat(self, byte: u8) -> $bytes { $splat(byte as i8) }
            fn lookup(self, table: $bytes, indices: $bytes) -> $bytes { $lookup(table, indices) }
            fn and(self, left: $bytes, right: $bytes) -> $bytes { $and(left, right) }
            fn or(self, left: $bytes, right: $bytes) -> $bytes { $or(left, right) }
            fn xor(self, left: $bytes, right: $bytes) -> $bytes { $xor(left, right) }
            fn high_nibbles(self, vector: $bytes) -> $bytes { $and($shift::<4>(vector), $splat(0x0F)) }
            fn pair_up(self, vector: $bytes, base: u8, scale: u16) -> $bytes {
                $multiply($pair(vector, $splat16(0x100 | i16::from(base))), $splat16(scale as i16))
            }
            fn pair_up_again(self, vector: $bytes, base: u8, scale: u8) -> $bytes {
                $pair16(vector, $splat32((i32::from(scale) << 16) + i32::from(base) * i32::from(scale)))
            }
        }

        #[cfg(unoptimised)]
        #[inline(always)]
        fn in_own_frame<T>(self, work: impl FnOnce() -> T) -> T {
            #[inline]
            #[target_feature(enable = $features)]
            fn call<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `self` proves the features.
            unsafe { call(work) }
        }

        #[inline(always)]
        fn small_maps(self) -> impl StateMap<16> {
            // Each of the wider sets includes SSSE3.
            Ssse3(())
        }
    };
}

#[derive(Clone, Copy)]
struct Ssse3(());

impl Vector for Ssse3 {
    common!(__m128i, 16, "ssse3": _mm_set1_epi8 _mm_set1_epi16 _mm_shuffle_epi8 _mm_and_si128 _mm_or_si128
        _mm_xor_si128 _mm_srli_epi16 _mm_maddubs_epi16 _mm_mullo_epi16
        _mm_set1_epi32 _mm_madd_epi16);

    proven! {
        fn load(self, bytes: &[u8]) -> __m128i { transmute::<u128, __m128i>(padded_number(bytes)) }
        fn table(self, entries: &[u8; 16]) -> __m128i { transmute::<[u8; 16], __m128i>(*entries) }
        fn equal(self, left: __m128i, right: __m128i) -> __m128i { _mm_cmpeq_epi8(left, right) }
        fn zeros(self, vector: __m128i) -> u64 { self.top_bits(_mm_cmpeq_epi8(vector, _mm_setzero_si128())) }
        fn top_bits(self, vector: __m128i) -> u64 { u64::from(_mm_movemask_epi8(vector) as u32) }
    }

    /// A shuffle reads the low four bits of an index, and gives zero for one from 128 up.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn translate<const N: usize>(self, table: &[u8; N], indices: __m128i) -> __m128i {
        let mut result = self.splat(0);
        for (row, entries) in table.as_chunks().0.iter().enumerate() {
            let in_row = self.xor(indices, self.splat(16 * row as u8));
            // SAFETY: `self` proves the features.
            let in_row = unsafe { _mm_adds_epu8(in_row, self.splat(0x70)) };
            result = self.or(result, self.lookup(self.table(entries), in_row));
        }
        result
    }
}

impl StateMap<16> for Ssse3 {
    type Map = __m128i;

    proven! {
        fn load(self, entries: &[u8; 16]) -> __m128i { transmute::<[u8; 16], __m128i>(*entries) }
        fn store(self, map: __m128i) -> [u8; 16] { transmute::<__m128i, [u8; 16]>(map) }
        fn then(self, first: __m128i, second: __m128i) -> __m128i { _mm_shuffle_epi8(second, first) }
    }
}

#[derive(Clone, Copy)]
struct Avx2(());

impl Vector for Avx2 {
    common!(__m256i, 32, "avx2": _mm256_set1_epi8 _mm256_set1_epi16 _mm256_shuffle_epi8
        _mm256_and_si256 _mm256_or_si256 _mm256_xor_si256 _mm256_srli_epi16 _mm256_maddubs_epi16
        _mm256_mullo_epi16 _mm256_set1_epi32 _mm256_madd_epi16);

    /// A branch on the length would be mispredicted, so a short slice is read as whole words of
    /// four bytes, and then its last four.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn load(self, bytes: &[u8]) -> __m256i {
        // SAFETY: `self` proves the features. A mask is on only for words within the slice, and by
        // `overhangs_page` the other lanes are in its pages.
        unsafe {
            if let Some(&whole) = bytes.first_chunk() {
                return transmute::<[u8; 32], __m256i>(whole);
            }
            let Some(&last) = bytes.last_chunk() else {
                return _mm256_zextsi128_si256(Vector::load(Ssse3(()), bytes));
            };
            let lanes = transmute::<[u8; 32], __m256i>(const { counting() });
            let (len, start) = (self.splat(bytes.len() as u8), bytes.as_ptr().cast::<i32>());
            // The top bit of a word is that of its last byte.
            let mask = _mm256_cmpgt_epi8(len, lanes);
            let words = if overhangs_page(bytes, Self::LANES) {
                unlikely();
                let count = bytes.len() / 4;
                let loaded = _mm256_maskload_epi32(
                    start.wrapping_sub(8 - count),
                    self.rotate_words(mask, count),
                );
                self.rotate_words(loaded, 8 - count)
            } else {
                _mm256_maskload_epi32(start, mask)
            };
            let from_last = _mm256_sub_epi8(_mm256_add_epi8(lanes, self.splat(4)), len);
            let last = _mm256_set1_epi32(i32::from_le_bytes(last));
            self.or(words, self.lookup(last, _mm256_adds_epu8(from_last, self.splat(0x7C))))
        }
    }

    /// Every row is looked up by the low nibble, and the high bits then choose among the rows.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn translate<const N: usize>(self, table: &[u8; N], indices: __m256i) -> __m256i {
        match table.as_chunks().0 {
            [first, second, third, fourth] => {
                let high = self.xor(indices, self.splat(0x80));
                self.or(self.in_128(first, second, indices), self.in_128(third, fourth, high))
            }
            [first, second] => self.in_128(first, second, indices),
            others => self.in_64(&others[0], indices),
        }
    }

    proven! {
        fn table(self, entries: &[u8; 16]) -> __m256i { _mm256_broadcastsi128_si256(Ssse3(()).table(entries)) }
        fn equal(self, left: __m256i, right: __m256i) -> __m256i { _mm256_cmpeq_epi8(left, right) }
        fn zeros(self, vector: __m256i) -> u64 { self.top_bits(_mm256_cmpeq_epi8(vector, _mm256_setzero_si256())) }
        fn top_bits(self, vector: __m256i) -> u64 { u64::from(_mm256_movemask_epi8(vector) as u32) }
        fn rare_zeros(self, vectors: [__m256i; 2]) -> u128 {
            match self.zeros(_mm256_min_epu8(vectors[0], vectors[1])) {
                0 => 0,
                _ => u128::from(self.zeros(vectors[0]) | self.zeros(vectors[1]) << Self::LANES),
            }
        }
    }
}

impl Avx2 {
    proven! {
        // Word `first` becomes the first.
        fn rotate_words(self, vector: __m256i, first: usize) -> __m256i {
            let sources = _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(first as i32));
            _mm256_permutevar8x32_epi32(vector, sources)
        }

        // These look-ups give zero for an index from 128 up.
        fn in_32(self, first: &[u8; 16], second: &[u8; 16], indices: __m256i) -> __m256i {
            let (first, second) = (self.lookup(self.table(first), indices), self.lookup(self.table(second), indices));
            _mm256_blendv_epi8(first, second, _mm256_slli_epi16::<3>(indices))
        }
        fn in_64(self, table: &[u8; 64], indices: __m256i) -> __m256i {
            let rows = table.as_chunks().0;
            let (first, second) = (self.in_32(&rows[0], &rows[1], indices), self.in_32(&rows[2], &rows[3], indices));
            _mm256_blendv_epi8(first, second, _mm256_slli_epi16::<2>(indices))
        }
        fn in_128(self, first: &[u8; 64], second: &[u8; 64], indices: __m256i) -> __m256i {
            _mm256_blendv_epi8(self.in_64(first, indices), self.in_64(second, indices), _mm256_slli_epi16::<1>(indices))
        }
    }
}

#[derive(Clone, Copy)]
struct Avx512(());

impl Vector for Avx512 {
    common!(__m512i, 64, "avx512bw,avx512vbmi,bmi1,bmi2": _mm512_set1_epi8 _mm512_set1_epi16
        _mm512_shuffle_epi8 _mm512_and_si512 _mm512_or_si512 _mm512_xor_si512 _mm512_srli_epi16
        _mm512_maddubs_epi16 _mm512_mullo_epi16 _mm512_set1_epi32 _mm512_madd_epi16);

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn load(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves the features. A mask has a bit for each byte of the slice and no more,
        // and by `overhangs_page` the other lanes are in its pages.
        unsafe {
            if let Some(&whole) = bytes.first_chunk() {
                return transmute::<[u8; 64], __m512i>(whole);
            } else if bytes.is_empty() {
                return self.splat(0);
            }
            let (mask, start) =
                (_bzhi_u64(u64::MAX, bytes.len() as u32), bytes.as_ptr().cast::<i8>());
            if !overhangs_page(bytes, Self::LANES) {
                return _mm512_maskz_loadu_epi8(mask, start);
            }
            unlikely();
            let spare = Self::LANES - bytes.len();
            let loaded = _mm512_maskz_loadu_epi8(mask << spare, start.wrapping_sub(spare));
            let lanes = transmute::<[u8; 64], __m512i>(const { counting() });
            _mm512_permutexvar_epi8(_mm512_add_epi8(lanes, self.splat(spare as u8)), loaded)
        }
    }

    proven! {
        fn table(self, entries: &[u8; 16]) -> __m512i { _mm512_broadcast_i32x4(Ssse3(()).table(entries)) }
        fn zeros(self, vector: __m512i) -> u64 { _mm512_testn_epi8_mask(vector, vector) }
        fn top_bits(self, vector: __m512i) -> u64 { _mm512_movepi8_mask(vector) }
        fn equal(self, left: __m512i, right: __m512i) -> __m512i { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(left, right)) }
        fn pad(self, vector: __m512i, len: usize, filler: u8) -> __m512i {
            _mm512_mask_blend_epi8(_bzhi_u64(u64::MAX, len as u32), self.splat(filler), vector)
        }
        fn bits(self, vector: __m512i, number: u8) -> u64 { _mm512_test_epi8_mask(vector, self.splat(1 << (number % 8))) }
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn translate<const N: usize>(self, table: &[u8; N], indices: __m512i) -> __m512i {
        match table.as_chunks().0 {
            [first, second, third, fourth] => self.by_top_bit(
                indices,
                self.in_128(first, second, indices),
                self.in_128(third, fourth, indices),
            ),
            [first, second] => self.in_128(first, second, indices),
            others => self.then(indices, StateMap::load(self, &others[0])),
        }
    }

    #[inline(always)]
    fn large_maps(self) -> Option<impl StateMap<64>> {
        Some(self)
    }
}

impl Avx512 {
    proven! {
        fn in_128(self, first: &[u8; 64], second: &[u8; 64], indices: __m512i) -> __m512i {
            _mm512_permutex2var_epi8(StateMap::load(self, first), indices, StateMap::load(self, second))
        }
        fn by_top_bit(self, choices: __m512i, if_off: __m512i, if_on: __m512i) -> __m512i {
            _mm512_mask_blend_epi8(self.top_bits(choices), if_off, if_on)
        }
    }
}

impl StateMap<64> for Avx512 {
    type Map = __m512i;

    proven! {
        fn load(self, entries: &[u8; 64]) -> __m512i { transmute::<[u8; 64], __m512i>(*entries) }
        fn store(self, map: __m512i) -> [u8; 64] { transmute::<__m512i, [u8; 64]>(map) }
        fn then(self, first: __m512i, second: __m512i) -> __m512i { _mm512_permutexvar_epi8(first, second) }
    }
}

pub(crate) const RANGE_BITS: usize = 1;

/// [`RANGE_BITS`] bits for each byte that is in one of the ranges, which each have a first and a last byte.
#[inline(always)]
pub(crate) fn in_ranges(block: &[u8; 16], ranges: &[[u8; 2]]) -> u64 {
    // SAFETY: this file is compiled only where every CPU has SSE2, and any bytes are a valid vector.
    unsafe {
        let (bytes, mut inside) = (transmute::<[u8; 16], __m128i>(*block), _mm_setzero_si128());
        for &[first, last] in ranges {
            let offsets = _mm_sub_epi8(bytes, _mm_set1_epi8(first as i8));
            let capped = _mm_min_epu8(offsets, _mm_set1_epi8(last.wrapping_sub(first) as i8));
            inside = _mm_or_si128(inside, _mm_cmpeq_epi8(offsets, capped));
        }
        u64::from(_mm_movemask_epi8(inside) as u16)
    }
}
