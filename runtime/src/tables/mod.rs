//! Reads the compiler's tables in place. Their format is in `docs/table-format.md`.
//!
//! Every read is checked, and one that is out of range gives zero: the dead state. That keeps the
//! matchers free of both `unsafe` and panics.

mod classes;
pub(crate) mod utf8;

pub(crate) use classes::Classes;

/// Whether this target has room for speed tables and vector code. The others get the compact form.
pub(crate) const ROOMY: bool = cfg!(any(
    target_pointer_width = "64",
    target_os = "linux",
    target_os = "android",
    target_os = "windows",
    target_family = "wasm",
));

/// Holds a section's bytes, aligned where vectors will load them.
#[derive(Debug)]
#[cfg_attr(target_arch = "x86_64", repr(align(64)))]
pub struct Storage<const N: usize>(pub [u8; N]);

/// One separately linked table. Its numbers are used up at compile time.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    numbers: &'static [u32],
    data: &'static [u8],
}

impl Section {
    /// A section that the compiler left out.
    pub const ABSENT: Self = Self::new(&[], &[]);

    /// A section as the compiler wrote it.
    #[must_use]
    #[inline]
    pub const fn new(numbers: &'static [u32], data: &'static [u8]) -> Self {
        Self { numbers, data }
    }

    pub(crate) const fn is_absent(self) -> bool {
        self.numbers.is_empty()
    }

    pub(crate) const fn size(self) -> usize {
        self.data.len()
    }

    /// The next number. A table too large for `usize` would not have compiled, so only a bound that
    /// means "any" saturates.
    pub(crate) const fn number(&mut self) -> usize {
        let [first, ref rest @ ..] = *self.numbers else { return 0 };
        self.numbers = rest;
        if first as u64 > usize::MAX as u64 { usize::MAX } else { first as usize }
    }

    pub(crate) const fn flag(&mut self) -> bool {
        self.number() != 0
    }

    /// The next array, whose length is the next number.
    pub(crate) const fn bytes(&mut self) -> &'static [u8] {
        match self.data.split_at_checked(self.number()) {
            // An empty slice of the data would still keep it linked.
            Some(([], _)) | None => &[],
            Some((bytes, rest)) => {
                self.data = rest;
                bytes
            }
        }
    }

    pub(crate) const fn rows<const N: usize>(&mut self) -> &'static [[u8; N]] {
        self.bytes().as_chunks().0
    }
}

/// Entry `index` of an array of little-endian numbers of `WIDTH` bytes.
#[inline(always)]
pub(crate) const fn cell<const WIDTH: usize>(cells: &[u8], index: usize) -> usize {
    let cells = cells.as_chunks::<WIDTH>().0;
    if index >= cells.len() {
        return 0;
    }
    match *cells[index].as_slice() {
        [a] => a as usize,
        [a, b] => u16::from_le_bytes([a, b]) as usize,
        [a, b, c, d] => u32::from_le_bytes([a, b, c, d]) as usize,
        _ => 0,
    }
}

/// Whether bit `index` of a bit set is on.
#[inline(always)]
pub(crate) const fn bit(set: &[u8], index: usize) -> bool {
    cell::<1>(set, index / 8) >> (index % 8) & 1 != 0
}

/// `bytes[at..]`, or nothing.
#[inline(always)]
pub(crate) const fn tail(bytes: &[u8], at: usize) -> &[u8] {
    match bytes.split_at_checked(at) {
        Some((_, rest)) => rest,
        None => &[],
    }
}

/// Evaluates an expression with `$width`, a cell's size in bytes, as the constant `$name`.
macro_rules! by_width {
    ($width:expr, $name:ident => $body:expr) => {
        match $width {
            1 => {
                const $name: usize = 1;
                $body
            }
            2 => {
                const $name: usize = 2;
                $body
            }
            _ => {
                const $name: usize = 4;
                $body
            }
        }
    };
}
pub(crate) use by_width;
