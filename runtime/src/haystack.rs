//! What the matchers read: `str` or `[u8]`.

use core::fmt;
use core::ops::{Index, Range};
use kleene_format::target::IS_LARGE;
use kleene_matchers::window::Content;

/// The text that a matcher reads: `str` or `[u8]`. It is sealed, so it has no other implementations.
///
/// ```
/// use kleene::{Haystack, Regex};
///
/// fn first<'h, const N: usize, H>(regex: &Regex<N, H>, text: &'h H) -> Option<&'h H>
/// where
///     H: Haystack + ?Sized,
/// {
///     Some(&text[regex.find(text)?.range()])
/// }
/// assert_eq!(first(&kleene::regex!("[0-9]+"), "route 66"), Some("66"));
/// assert_eq!(first(&kleene::bytes::regex!(b"[0-9]+"), b"\xFF7"), Some(&b"7"[..]));
/// ```
///
/// ```compile_fail
/// struct Rope;
/// impl kleene::Haystack for Rope {}
/// ```
pub trait Haystack:
    Sealed + AsRef<[u8]> + Index<Range<usize>, Output = Self> + Eq + fmt::Debug + 'static
{
}

impl Haystack for str {}
impl Haystack for [u8] {}

/// What the matchers need of a haystack. No other crate can name it.
pub trait Sealed: Content {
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

impl Sealed for str {
    const NAME: &str = "string";

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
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

impl Sealed for [u8] {
    const NAME: &str = "bytes";

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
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

/// What `convert` makes of a part of a haystack. On a small target, all the fields of one type share one copy of that.
#[inline(always)]
pub(crate) fn convert_part<'h, H: ?Sized + Haystack, T>(
    haystack: &'h H,
    start: usize,
    end: usize,
    convert: impl FnOnce(&'h H) -> T,
) -> T {
    #[inline(never)]
    fn shared<'h, H: ?Sized + Haystack, T>(
        haystack: &'h H,
        start: usize,
        end: usize,
        convert: impl FnOnce(&'h H) -> T,
    ) -> T {
        convert(haystack.part(start, end))
    }
    if IS_LARGE {
        convert(haystack.part(start, end))
    } else {
        shared(haystack, start, end, convert)
    }
}

/// Shows a haystack, or part of one, in `Debug` output.
pub(crate) struct Shown<'h, H: ?Sized>(pub(crate) &'h H);

impl<H: ?Sized + Haystack> fmt::Debug for Shown<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug(f)
    }
}
