//! Makes the value of a field from its text.

use crate::convert::in_radix;
use core::marker::PhantomData;
use core::ops::Deref;
use core::str::FromStr;
use kleene_format::target::IS_LARGE;

/// `str` or `[u8]`, as the text of a field that borrows it.
#[diagnostic::on_unimplemented(
    message = "a field cannot borrow its text as `{Self}`",
    label = "write `&str` or `&[u8]`, with the lifetime of the text"
)]
pub trait Borrowed<'h, H: ?Sized>: Sized {
    /// `None` if it is not UTF-8, and must be.
    fn borrow(text: &'h H) -> Option<Self>;
}

impl<'h> Borrowed<'h, str> for &'h str {
    #[inline(always)]
    fn borrow(text: &'h str) -> Option<Self> {
        Some(text)
    }
}

impl<'h> Borrowed<'h, [u8]> for &'h str {
    #[inline(always)]
    fn borrow(text: &'h [u8]) -> Option<Self> {
        if IS_LARGE {
            return str::from_utf8(text).ok();
        }
        // This is slower, and takes less flash.
        match text.utf8_chunks().next() {
            Some(chunk) => Some(chunk.valid()).filter(|valid| valid.len() == text.len()),
            None => Some(""),
        }
    }
}

impl<'h, H: ?Sized + AsRef<[u8]>> Borrowed<'h, H> for &'h [u8] {
    #[inline(always)]
    fn borrow(text: &'h H) -> Option<Self> {
        Some(text.as_ref())
    }
}

/// The type of a field that is parsed from its text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed from text, since it does not implement `FromStr`",
    label = "implement `FromStr` for it, or add `=>` and a closure that gives an `Option` of it"
)]
pub trait Parsed: Sized {
    /// `None` if it does not parse.
    fn parse<'h, H: ?Sized>(text: &'h H) -> Option<Self>
    where
        &'h str: Borrowed<'h, H>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> Parsed for T {
    #[inline(always)]
    fn parse<'h, H: ?Sized>(text: &'h H) -> Option<Self>
    where
        &'h str: Borrowed<'h, H>,
    {
        <&str>::borrow(text)?.parse().ok()
    }
}

/// Gives a user's converter the type of its argument and of its result. As a pointer, a mistake in it is reported once.
#[inline(always)]
pub fn converter<'h, H: ?Sized, T>(convert: fn(&'h H) -> Option<T>) -> fn(&'h H) -> Option<T> {
    convert
}

/// Finds the parser for a field whose type has the name of an integer, which it need not be.
pub struct Parser<T>(AnyParser<T>);

/// What a [`Parser`] falls back on, by way of `Deref`.
pub struct AnyParser<T>(PhantomData<T>);

impl<T> Parser<T> {
    /// The only one.
    pub const NEW: Self = Self(AnyParser(PhantomData));
}

impl<T> Deref for Parser<T> {
    type Target = AnyParser<T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Parsed> AnyParser<T> {
    /// That of `FromStr`.
    #[inline(always)]
    pub fn get<'h, H: ?Sized>(&self) -> fn(&'h H) -> Option<T>
    where
        &'h str: Borrowed<'h, H>,
    {
        T::parse
    }
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Parser<$type> {
            /// One that gives what `FromStr` would. It reads bytes, and so links no check for UTF-8.
            #[inline(always)]
            pub fn get<H: ?Sized + AsRef<[u8]>>(&self) -> impl Fn(&H) -> Option<$type> + use<H> {
                |text: &H| in_radix::<$type, 10>(text.as_ref())
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
