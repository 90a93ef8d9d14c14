//! Makes the value of a field from its text.

use core::str::FromStr;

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
        str::from_utf8(text).ok()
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
    label = "implement `FromStr` for it, or in a lexer add a callback: `=> |lexer| ..`"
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
