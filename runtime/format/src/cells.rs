//! Arrays of little-endian numbers, and of bits.
//!
//! Every read is checked, which keeps the matchers free of both `unsafe` and panics.

choices! {
    /// The bytes in a cell.
    enum Width {
        /// For values below 2⁸.
        One = 1,
        /// For values below 2¹⁶.
        Two = 2,
        /// For any others.
        Four = 4,
    }
}

impl Width {
    /// The narrowest that holds `largest`.
    #[inline]
    pub const fn holding(largest: u32) -> Self {
        match largest {
            ..=0xFF => Self::One,
            0x100..=0xFFFF => Self::Two,
            _ => Self::Four,
        }
    }

    /// As a number of bytes.
    #[inline]
    pub const fn bytes(self) -> usize {
        self as usize
    }
}

/// Evaluates an expression with the bytes of a [`Width`] as the constant `$name`.
#[macro_export]
macro_rules! by_width {
    ($width:expr, $name:ident => $body:expr) => {
        $crate::by_width!($width, $name => $body, for One 1 Two 2 Four 4)
    };
    ($width:expr, $name:ident => $body:expr, for $($variant:ident $bytes:literal)*) => {
        match $width {$(
            $crate::cells::Width::$variant => {
                const $name: usize = $bytes;
                $body
            }
        )*}
    };
}

/// Marks a path that tables from the compiler never lead to. A matcher may not panic, so it goes on
/// with `otherwise`, except in this project's tests.
#[inline(always)]
#[track_caller]
pub const fn malformed<T>(otherwise: T) -> T {
    if cfg!(feature = "strict") {
        panic!("the runtime and the compiler disagree about a table");
    }
    otherwise
}

/// Entry `index` of an array of numbers of `WIDTH` bytes. An empty array stands for all zeros.
#[inline(always)]
pub const fn cell<const WIDTH: usize>(cells: &[u8], index: usize) -> usize {
    let cells = cells.as_chunks::<WIDTH>().0;
    if index >= cells.len() {
        return if cells.is_empty() { 0 } else { malformed(0) };
    }
    match *cells[index].as_slice() {
        [a] => a as usize,
        [a, b] => u16::from_le_bytes([a, b]) as usize,
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]) as usize,
        _ => malformed(0),
    }
}

/// Entry `index` of an array of numbers of `WIDTH` bytes, or `None` past its end.
#[inline(always)]
pub const fn checked_cell<const WIDTH: usize>(cells: &[u8], index: usize) -> Option<usize> {
    if index < cells.len() / WIDTH { Some(cell::<WIDTH>(cells, index)) } else { None }
}

/// Whether a bit set holds `index`, which is bit `index % 8` of byte `index / 8`.
#[inline(always)]
pub const fn bit(set: &[u8], index: usize) -> bool {
    cell::<1>(set, index / 8) >> (index % 8) & 1 != 0
}

/// `bytes[at..]`, or nothing.
#[inline(always)]
pub const fn tail(bytes: &[u8], at: usize) -> &[u8] {
    match bytes.split_at_checked(at) {
        Some((_, rest)) => rest,
        None => &[],
    }
}

/// A bound as a `usize`, which may have 16 bits. The greatest `u32` stands for no bound.
#[inline(always)]
pub const fn bound(most: u32) -> usize {
    if most == u32::MAX || most as u64 > usize::MAX as u64 { usize::MAX } else { most as usize }
}
