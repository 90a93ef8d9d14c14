//! The memory that a user lends a stream.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

/// Where a stream keeps the text that is undecided: an array, a `&mut [u8]`, a `Vec<u8>` or a `Box<[u8]>`. The last two
/// need the feature `alloc`.
///
/// A stream uses its length, and never changes that. It is sealed, so it has no other implementations.
#[diagnostic::on_unimplemented(
    message = "a stream cannot keep its text in a `{Self}`",
    label = "give it an array, a `&mut [u8]` or a `Vec<u8>`"
)]
pub trait Buffer: Storage {}

/// No other crate can name it. So a window can rely on finding the bytes that it left.
pub trait Storage {
    fn stored(&self) -> &[u8];
    fn stored_mut(&mut self) -> &mut [u8];
}

macro_rules! buffers {
    ($($(#[$condition:meta])? [$($length:ident)?] $type:ty,)*) => {$(
        $(#[$condition])?
        impl<$(const $length: usize)?> Buffer for $type {}

        $(#[$condition])?
        impl<$(const $length: usize)?> Storage for $type {
            #[inline(always)]
            fn stored(&self) -> &[u8] {
                &self[..]
            }

            #[inline(always)]
            fn stored_mut(&mut self) -> &mut [u8] {
                &mut self[..]
            }
        }
    )*};
}

buffers! {
    [N] [u8; N],
    [N] &mut [u8; N],
    [] &mut [u8],
    #[cfg(feature = "alloc")] [] Vec<u8>,
    #[cfg(feature = "alloc")] [] &mut Vec<u8>,
    #[cfg(feature = "alloc")] [] Box<[u8]>,
}
