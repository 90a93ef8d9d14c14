//! A small vector trait, over which each algorithm is written once, in safe code.
//!
//! A value of a `Vector` type proves that the CPU has its instructions, so its methods are safe.
//! All the `unsafe` of the crate is in `x86`. Another instruction set needs only another such file.

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86.rs")]
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), path = "other.rs")]
mod target;

#[cfg(feature = "std")]
pub use target::limit_vectors;
pub(crate) use target::run;

/// An algorithm over any vectors. Its `run` must be `#[inline(always)]`, and use no closure on
/// vectors, so that it is compiled with the instructions of its caller.
pub(crate) trait Task {
    type Output;
    /// Narrower vectors than this are no gain, and count as none.
    const FEWEST_LANES: usize = 16;

    fn run<V: Vector>(self, cpu: V) -> Self::Output;

    /// What to do on a CPU without vectors. Shuffles done in software are slower than a plain DFA.
    fn run_portably(self) -> Self::Output;
}

pub(crate) trait Vector: Copy {
    type Bytes: Copy;
    /// Bytes in a vector: 64 at most, so that a `u64` has a bit for each.
    const LANES: usize;

    /// The first `LANES` bytes, padded with zeros. Nothing past the slice is read.
    fn load(self, bytes: &[u8]) -> Self::Bytes;
    /// Fills `output`, if it has room for a whole vector.
    fn store(self, vector: Self::Bytes, output: &mut [u8]);
    fn splat(self, byte: u8) -> Self::Bytes;
    /// A table for `lookup`.
    fn table(self, entries: &[u8; 16]) -> Self::Bytes;
    /// The entry for the low four bits of each index, and zero for an index from 128 up.
    fn lookup(self, table: Self::Bytes, indices: Self::Bytes) -> Self::Bytes;
    fn and(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn or(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn xor(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn saturating_add(self, left: Self::Bytes, right: Self::Bytes) -> Self::Bytes;
    fn high_nibbles(self, vector: Self::Bytes) -> Self::Bytes;
    /// Each two bytes `a, b` as the 16-bit number `a * base + b`. The base is below 128.
    fn pair_up(self, vector: Self::Bytes, base: u8) -> Self::Bytes;
    /// A bit for each lane that is zero.
    fn zeros(self, vector: Self::Bytes) -> u64;

    /// `table[byte]` in every lane, sixteen entries at a time.
    #[inline(always)]
    fn translate(self, table: &[u8; 256], vector: Self::Bytes) -> Self::Bytes {
        let mut result = self.splat(0);
        for (row, entries) in table.as_chunks().0.iter().enumerate() {
            // Bytes of other rows saturate to 128 or more, and look up zero.
            let indices =
                self.saturating_add(self.xor(vector, self.splat(16 * row as u8)), self.splat(0x70));
            result = self.or(result, self.lookup(self.table(entries), indices));
        }
        result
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

/// Up to `N` bytes, followed by zeros. `N` is 32 at most.
#[inline(always)]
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

/// The same of at most 16 bytes, as a number. It is put together in registers, since loading what
/// was just stored in pieces would stall.
#[inline(always)]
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
