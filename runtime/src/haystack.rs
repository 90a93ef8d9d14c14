//! What the matchers read: `str` or `[u8]`.

use core::fmt;

/// `str` or `[u8]`. It has no other implementations, and its methods are not public interface.
pub trait Haystack: PartialEq + 'static {
    /// What `Debug` output calls such text.
    const NAME: &str;

    /// The bytes.
    fn bytes(&self) -> &[u8];
    /// The part from `start` to `end`, or nothing if there is no such part.
    fn part(&self, start: usize, end: usize) -> &Self;
    /// The first position from `at` on at which a match may start.
    fn boundary_from(&self, at: usize) -> Option<usize>;
    /// Writes the text as a Rust literal.
    fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl Haystack for str {
    const NAME: &str = "string";

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn boundary_from(&self, mut at: usize) -> Option<usize> {
        // The first test lets a search from the start drop the loop.
        while at > 0
            && self
                .as_bytes()
                .get(at)
                .is_some_and(|&byte| kleene_matchers::utf8::is_continuation(byte))
        {
            at += 1;
        }
        self.as_bytes().boundary_from(at)
    }

    fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Haystack for [u8] {
    const NAME: &str = "bytes";

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn boundary_from(&self, at: usize) -> Option<usize> {
        (at <= self.len()).then_some(at)
    }

    fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b\"{}\"", self.escape_ascii())
    }
}

/// Shows a haystack, or part of one, in `Debug` output.
pub(crate) struct Shown<'h, H: ?Sized>(pub(crate) &'h H);

impl<H: ?Sized + Haystack> fmt::Debug for Shown<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug(f)
    }
}
