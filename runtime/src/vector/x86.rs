//! SSSE3, AVX2 and AVX-512 VBMI.
//!
//! `Ssse3`, `Avx2` and `Avx512` are made only inside functions that enable their features, and
//! `run` enters those only when the CPU has them. That is the reason for every intrinsic here.
//! Those that touch memory go through an array of the right size, but for one masked load.

#![allow(unsafe_code)]

use super::{StateMap, Task, Vector, padded};
use core::arch::x86_64::*;
use core::mem::transmute;

/// Runs a task on the best vectors of this CPU.
#[inline(always)]
pub(crate) fn run<T: Task>(task: T) -> T::Output {
    #[target_feature(enable = "avx2")]
    fn avx2<T: Task>(task: T) -> T::Output {
        task.run(Avx2(()))
    }
    #[target_feature(enable = "ssse3")]
    fn ssse3<T: Task>(task: T) -> T::Output {
        task.run(Ssse3(()))
    }
    // SAFETY: `lanes` gives a width only if the CPU has the features of its function.
    unsafe {
        match lanes() {
            64 => avx512(task),
            32 if const { T::FEWEST_LANES <= 32 } => avx2(task),
            16 if const { T::FEWEST_LANES <= 16 } => ssse3(task),
            _ => task.run_portably(),
        }
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2")]
fn avx512<T: Task>(task: T) -> T::Output {
    task.run(Avx512(()))
}

/// The widest vectors whose features `$has!` finds.
macro_rules! widest {
    ($has:ident) => {
        if $has!("avx512bw") && $has!("avx512vbmi") && $has!("bmi1") && $has!("bmi2") {
            64
        } else if $has!("avx2") {
            32
        } else if $has!("ssse3") {
            16
        } else {
            0
        }
    };
}

#[cfg(not(feature = "std"))]
#[inline(always)]
fn lanes() -> u8 {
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

#[cfg(feature = "std")]
mod detection {
    use std::is_x86_feature_detected;
    use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

    const UNKNOWN: u8 = u8::MAX;
    static LANES: AtomicU8 = AtomicU8::new(UNKNOWN);

    #[inline(always)]
    pub(super) fn lanes() -> u8 {
        match LANES.load(Relaxed) {
            UNKNOWN => limit_vectors(u8::MAX),
            lanes => lanes,
        }
    }

    /// From now on no thread uses vectors wider than `most`, so that tests and benchmarks can reach
    /// every implementation. Returns the width now in use, or 0 for portable code.
    #[cold]
    pub fn limit_vectors(most: u8) -> u8 {
        let most = most.min(widest!(is_x86_feature_detected));
        let lanes = [64, 32, 16].into_iter().find(|&lanes| lanes <= most).unwrap_or(0);
        LANES.store(lanes, Relaxed);
        lanes
    }
}

/// Methods whose bodies are intrinsics that need nothing but the features that `self` proves.
macro_rules! proven {
    ($(fn $name:ident($self:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($self $(, $argument: $type)*) $(-> $output)? {
            // SAFETY: `self` exists, so the CPU has the features. Any bytes are a valid vector.
            unsafe { $body }
        }
    )*};
}

/// The methods that differ between the widths only in their intrinsics' names.
macro_rules! common {
    ($bytes:ty, $lanes:literal: $splat:ident $splat16:ident $lookup:ident $and:ident $or:ident $xor:ident
     $add:ident $shift:ident $pair:ident) => {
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
            fn saturating_add(self, left: $bytes, right: $bytes) -> $bytes { $add(left, right) }
            fn high_nibbles(self, vector: $bytes) -> $bytes { $and($shift::<4>(vector), $splat(0x0F)) }
            fn pair_up(self, vector: $bytes, base: u8) -> $bytes { $pair(vector, $splat16(0x100 | i16::from(base))) }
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
    common!(__m128i, 16: _mm_set1_epi8 _mm_set1_epi16 _mm_shuffle_epi8 _mm_and_si128 _mm_or_si128
        _mm_xor_si128 _mm_adds_epu8 _mm_srli_epi16 _mm_maddubs_epi16);

    proven! {
        fn load(self, bytes: &[u8]) -> __m128i { transmute::<[u8; 16], __m128i>(padded(bytes)) }
        fn table(self, entries: &[u8; 16]) -> __m128i { transmute::<[u8; 16], __m128i>(*entries) }
        fn zeros(self, vector: __m128i) -> u64 {
            u64::from(_mm_movemask_epi8(_mm_cmpeq_epi8(vector, _mm_setzero_si128())) as u32)
        }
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
    common!(__m256i, 32: _mm256_set1_epi8 _mm256_set1_epi16 _mm256_shuffle_epi8 _mm256_and_si256
        _mm256_or_si256 _mm256_xor_si256 _mm256_adds_epu8 _mm256_srli_epi16 _mm256_maddubs_epi16);

    proven! {
        fn load(self, bytes: &[u8]) -> __m256i { transmute::<[u8; 32], __m256i>(padded(bytes)) }
        fn table(self, entries: &[u8; 16]) -> __m256i { _mm256_broadcastsi128_si256(Ssse3(()).table(entries)) }
        fn zeros(self, vector: __m256i) -> u64 {
            u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, _mm256_setzero_si256())) as u32)
        }
    }
}

#[derive(Clone, Copy)]
struct Avx512(());

impl Vector for Avx512 {
    common!(__m512i, 64: _mm512_set1_epi8 _mm512_set1_epi16 _mm512_shuffle_epi8 _mm512_and_si512
        _mm512_or_si512 _mm512_xor_si512 _mm512_adds_epu8 _mm512_srli_epi16 _mm512_maddubs_epi16);

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> __m512i {
        // SAFETY: `self` proves the features. The mask has a bit for each byte of the slice and no
        // more, and the other bytes are not accessed.
        unsafe {
            _mm512_maskz_loadu_epi8(
                _bzhi_u64(u64::MAX, bytes.len().min(64) as u32),
                bytes.as_ptr().cast(),
            )
        }
    }

    proven! {
        fn table(self, entries: &[u8; 16]) -> __m512i { _mm512_broadcast_i32x4(Ssse3(()).table(entries)) }
        fn zeros(self, vector: __m512i) -> u64 { _mm512_testn_epi8_mask(vector, vector) }
        fn translate(self, table: &[u8; 256], vector: __m512i) -> __m512i {
            let [a, b, c, d] = transmute::<[u8; 256], [__m512i; 4]>(*table);
            let (low, high) = (_mm512_permutex2var_epi8(a, vector, b), _mm512_permutex2var_epi8(c, vector, d));
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(vector), low, high)
        }
    }

    #[inline(always)]
    fn large_maps(self) -> Option<impl StateMap<64>> {
        Some(self)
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
