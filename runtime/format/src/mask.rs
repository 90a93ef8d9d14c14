//! A test of sixteen bytes at once.

/// The most bytes in a window.
pub const MAX_WINDOW: usize = 16;

/// For each byte of a window, the bits that count. Then the values that those must have.
pub type Mask = [u8; 2 * MAX_WINDOW];

/// The mask in which these are the bits and the values of the first bytes, and the rest are free.
#[inline]
pub fn pack(bytes: &[(u8, u8)]) -> Mask {
    let mut mask = [0; 2 * MAX_WINDOW];
    for (offset, &byte) in bytes.iter().enumerate().take(MAX_WINDOW) {
        (mask[offset], mask[MAX_WINDOW + offset]) = byte;
    }
    mask
}

/// Whether a window, read as a little-endian number, fits.
#[inline(always)]
pub fn fits(mask: &Mask, window: u128) -> bool {
    let half =
        |bytes: Option<&[u8; MAX_WINDOW]>| bytes.map_or(0, |&bytes| u128::from_le_bytes(bytes));
    window & half(mask.first_chunk()) == half(mask.last_chunk())
}

/// The bits that count in one byte of the window, and their values.
#[inline(always)]
pub const fn at(mask: &Mask, offset: usize) -> [u8; 2] {
    [mask[offset % MAX_WINDOW], mask[MAX_WINDOW + offset % MAX_WINDOW]]
}
