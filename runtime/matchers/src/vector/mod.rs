//! A small vector trait, over which each algorithm is written once, in safe code.
//!
//! A value of a `Vector` type proves that the CPU has its instructions, so its methods are safe.
//! Each family of CPUs has one file, and all their `unsafe` is in those.

/// Methods whose bodies are intrinsics that need nothing but the features that `self` proves.
#[allow(unused_macros, reason = "some targets have no such intrinsics")]
macro_rules! proven {
    ($(fn $name:ident($self:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)? $body:block)*) => {$(
        #[cfg_attr(unoptimised, inline)]
        #[cfg_attr(not(unoptimised), inline(always))]
        fn $name($self $(, $argument: $type)*) $(-> $output)? {
            // SAFETY: `self` exists, so the CPU has the features. Any bytes are a valid vector.
            unsafe { $body }
        }
    )*};
}

// Miri interprets only some intrinsics, so under it every target gets the portable code.
#[cfg(all(not(miri), target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86.rs"]
mod target;
#[cfg(all(not(miri), target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod target;
#[cfg(all(not(miri), target_arch = "wasm32", target_feature = "simd128"))]
#[path = "wasm.rs"]
mod target;
#[cfg(any(
    miri,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    ))
))]
#[path = "other.rs"]
mod target;

use kleene_format::cells::tail;
use kleene_format::prefilter::NibbleSet;
use kleene_format::vectors::Vectors;
pub use target::VECTORS;
#[cfg(feature = "std")]
pub use target::limit_vectors;
pub(crate) use target::{RANGE_BITS, in_ranges, run};

/// Whether [`in_ranges`] is done by vectors. It uses only those that every CPU of the target has, so that it can be
/// inlined anywhere. SSE2 is enough for it, though not for the rest.
pub(crate) const HAS_RANGES: bool = !matches!(VECTORS, Vectors::None)
    || cfg!(all(not(miri), target_arch = "x86_64", target_feature = "sse2"));

/// An algorithm over any vectors. Its `run` must be `#[inline(always)]`, and use no closure on
/// vectors, so that it is compiled with the instructions of its caller. Its text is apart from it, so
/// that a small task is passed in registers.
pub(crate) trait Task<'t> {
    type Output;
    /// Narrower vectors than this are no gain, and count as none.
    const FEWEST_LANES: usize = 16;
    /// Whether the same goes for vectors that cannot look up 64 bytes at once.
    const NEEDS_WIDE_TABLES: bool = false;

    fn run<V: Vector>(self, cpu: V, text: &'t [u8]) -> Self::Output;

    /// What to do on a CPU without vectors. Shuffles done in software are slower than a plain DFA.
    fn run_portably(self, text: &'t [u8]) -> Self::Output;
}

pub(crate) trait Vector: Copy {
    type Bytes: Copy;
    /// Bytes in a vector: 64 at most, so that a `u64` has a bit for each.
    const LANES: usize;

    /// Runs `work`, which must be `#[inline(always)]`. An unoptimised build gives it a frame of its own, and still
    /// compiles it with this CPU's instructions.
    #[inline(always)]
    fn in_own_frame<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg_attr(unoptimised, inline)]
        #[cfg_attr(not(unoptimised), inline(always))]
        fn call<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        call(work)
    }

    /// The first `LANES` bytes, padded with zeros. Nothing past the slice is read.
    fn load(self, bytes: &[u8]) -> Self::Bytes;
    /// Fills `output`, if it has room for a whole vector.
    fn store(self, vector: Self::Bytes, output: &mut [u8]);
    fn splat(self, byte: u8) -> Self::Bytes;
    /// A table for `lookup`.
    fn table(self, entries: &[u8; 16]) -> Self::Bytes;
    /// The entry for each index, which must be below 16.
    fn lookup(self, table: Self::Bytes, indices: Self::Bytes) -> Self::Bytes;
    fn and(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn or(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn xor(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn high_nibbles(self, vector: Self::Bytes) -> Self::Bytes;
    /// All ones in each lane where the two are equal, and else zero.
    fn equal(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    /// Each two bytes `a, b` as the 16-bit number `(a * base + b) * scale`. The base is below 128.
    fn pair_up(self, vector: Self::Bytes, base: u8, scale: u16) -> Self::Bytes;
    /// Each two 16-bit numbers likewise, as one of 32 bits. `base * scale` is below 2¹⁵.
    fn pair_up_again(self, vector: Self::Bytes, base: u8, scale: u8) -> Self::Bytes;
    /// A bit for each lane that is zero.
    fn zeros(self, vector: Self::Bytes) -> u64;
    /// The top bit of each lane.
    fn top_bits(self, vector: Self::Bytes) -> u64;
    /// `table[index]` in every lane, where `N` is 64, 128 or 256. An index past the table may give
    /// anything.
    fn translate<const N: usize>(self, table: &[u8; N], indices: Self::Bytes) -> Self::Bytes;

    // Without a movemask, a bit for each lane costs much more than telling that none is on. So each of
    // the next three is a question of its own.

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn is_ascii(self, vector: Self::Bytes) -> bool {
        self.top_bits(vector) == 0
    }

    /// The [`zeros`](Self::zeros) of two vectors in a row, where there are seldom any.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn rare_zeros(self, [first, second]: [Self::Bytes; 2]) -> u128 {
        u128::from(self.zeros(first)) | u128::from(self.zeros(second)) << Self::LANES
    }

    /// The [`nonzeros`](Self::nonzeros) of two vectors in a row, where there are seldom any.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn rare_nonzeros(self, [first, second]: [Self::Bytes; 2]) -> u128 {
        u128::from(self.nonzeros(first)) | u128::from(self.nonzeros(second)) << Self::LANES
    }

    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn nonzeros(self, vector: Self::Bytes) -> u64 {
        !self.zeros(vector) & u64::MAX >> (BLOCK - Self::LANES)
    }

    /// Looks up each lane, which must be ASCII, in `table`.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn translate_ascii(self, table: &[u8; 256], indices: Self::Bytes) -> Self::Bytes {
        self.translate::<128>(&table.as_chunks().0[0], indices)
    }

    /// Looks up each lane in `table`. With narrow vectors, a branch saves half the shuffles if all are ASCII.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn translate_mostly_ascii(self, table: &[u8; 256], indices: Self::Bytes) -> Self::Bytes {
        if Self::LANES < BLOCK && self.is_ascii(indices) {
            self.translate_ascii(table, indices)
        } else {
            self.translate(table, indices)
        }
    }

    /// The first `len` lanes, which are `LANES` at most, and then `filler`.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn pad(self, vector: Self::Bytes, len: usize, filler: u8) -> Self::Bytes {
        let ones_then_zeros = const { &[[u8::MAX; BLOCK], [0; BLOCK]] }.as_flattened();
        let (is_kept, filler) =
            (self.load(tail(ones_then_zeros, BLOCK - len.min(BLOCK))), self.splat(filler));
        self.xor(self.and(self.xor(vector, filler), is_kept), filler)
    }

    /// A bit for each lane that has bit `number` on.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn bits(self, vector: Self::Bytes, number: u8) -> u64 {
        let bit = self.splat(1 << (number % 8));
        self.zeros(self.xor(self.and(vector, bit), bit))
    }

    /// A set as `buckets` takes it.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn nibble_table(self, set: &NibbleSet) -> [Self::Bytes; 2] {
        let halves = set.as_chunks().0;
        [self.table(&halves[0]), self.table(&halves[1])]
    }

    /// In each lane, a bit for each of the set's buckets that holds its byte.
    #[cfg_attr(unoptimised, inline)]
    #[cfg_attr(not(unoptimised), inline(always))]
    fn buckets(self, [low, high]: [Self::Bytes; 2], bytes: Self::Bytes) -> Self::Bytes {
        let low = self.lookup(low, self.and(bytes, self.splat(0x0F)));
        self.and(low, self.lookup(high, self.high_nibbles(bytes)))
    }

    /// Functions on 16 states.
    fn small_maps(self) -> impl StateMap<16>;

    /// Functions on 64 states, if one instruction composes them.
    #[inline(always)]
    fn large_maps(self) -> Option<impl StateMap<64>> {
        None::<Unavailable>
    }
}

/// Functions from `N` states to states.
pub(crate) trait StateMap<const N: usize>: Copy {
    type Map: Copy;

    fn load(self, entries: &[u8; N]) -> Self::Map;
    fn store(self, map: Self::Map) -> [u8; N];
    /// Applies `first`, and then `second`.
    fn then(self, first: Self::Map, second: Self::Map) -> Self::Map;
}

#[derive(Clone, Copy)]
enum Unavailable {}

impl<const N: usize> StateMap<N> for Unavailable {
    type Map = ();

    fn load(self, _: &[u8; N]) {}

    fn store(self, (): ()) -> [u8; N] {
        match self {}
    }

    fn then(self, (): (), (): ()) {}
}

/// As many bytes as the widest vector has, and as a `u64` has bits.
pub(crate) const BLOCK: usize = 64;

/// Room for vectors to be stored in.
#[repr(align(64))]
pub(crate) struct Buffer<const N: usize = BLOCK>(pub(crate) [u8; N]);

/// 0, 1, 2 and so on.
pub(crate) const fn counting<const N: usize>() -> [u8; N] {
    let (mut numbers, mut at) = ([0; N], 0);
    while at < N {
        numbers[at] = at as u8;
        at += 1;
    }
    numbers
}

/// Up to `N` bytes, followed by zeros. `N` is 32 at most.
#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
pub(crate) fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    if let Some(whole) = bytes.first_chunk() {
        return *whole;
    }
    // Two copies of a fixed size that overlap, since one of any size would be a call or a loop.
    #[inline(always)]
    fn copy_ends<const SIZE: usize>(to: &mut [u8], from: &[u8]) -> Option<()> {
        *to.first_chunk_mut::<SIZE>()? = *from.first_chunk()?;
        *to.get_mut(..from.len())?.last_chunk_mut::<SIZE>()? = *from.last_chunk()?;
        Some(())
    }
    let mut padded = [0; N];
    match bytes.len() {
        16.. => copy_ends::<16>(&mut padded, bytes),
        8.. => copy_ends::<8>(&mut padded, bytes),
        4.. => copy_ends::<4>(&mut padded, bytes),
        2.. => copy_ends::<2>(&mut padded, bytes),
        _ => copy_ends::<1>(&mut padded, bytes),
    };
    padded
}

/// At most 16 bytes, followed by zeros, as a number. It is put together in registers, since loading what
/// was just stored in pieces would stall.
#[cfg_attr(unoptimised, inline)]
#[cfg_attr(not(unoptimised), inline(always))]
pub(crate) fn padded_number(bytes: &[u8]) -> u128 {
    let len = bytes.len();
    if let Some(&whole) = bytes.first_chunk() {
        u128::from_le_bytes(whole)
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u128::from(u64::from_le_bytes(first))
            | u128::from(u64::from_le_bytes(last)) << (8 * (len - 8))
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u64::from(u32::from_le_bytes(first))
            | u64::from(u32::from_le_bytes(last)) << (8 * (len - 4)))
            .into()
    } else {
        let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u32::from(byte) << (8 * at));
        (byte(0) | byte(1) | byte(2)).into()
    }
}
