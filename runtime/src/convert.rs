//! Converters for fields that are integers, but not decimal ones.

/// A primitive integer, which [`hex`], [`big_endian`] and [`little_endian`] can give. It is sealed.
///
/// ```
/// fn checksum<T: kleene::Integer>(text: &str) -> Option<T> {
///     kleene::hex(text.strip_prefix('*')?)
/// }
/// assert_eq!(checksum("*4F"), Some(0x4F_u8));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a primitive integer",
    label = "write a closure that converts to one, and from that to `{Self}`"
)]
pub trait Integer: Digits {}

/// What the converters need of an integer. No other crate can name it.
pub trait Digits: Copy {
    const ZERO: Self;
    const IS_SIGNED: bool;

    /// With one more digit, which counts against it if it `is_negative`.
    fn then_digit(self, radix: u8, digit: u8, is_negative: bool) -> Option<Self>;
    /// A number's most significant byte, which has its sign.
    fn of_first_byte(byte: u8) -> Self;
    fn then_byte(self, byte: u8) -> Option<Self>;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Integer for $type {}

        #[allow(clippy::unnecessary_cast, reason = "it is needed for the other types")]
        impl Digits for $type {
            const ZERO: Self = 0;
            const IS_SIGNED: bool = Self::MIN != 0;

            #[inline(always)]
            fn then_digit(self, radix: u8, digit: u8, is_negative: bool) -> Option<Self> {
                let (high, low) = (self.checked_mul(radix as Self)?, digit as Self);
                if is_negative { high.checked_sub(low) } else { high.checked_add(low) }
            }

            #[inline(always)]
            fn of_first_byte(byte: u8) -> Self {
                if Self::IS_SIGNED { byte as i8 as Self } else { byte as Self }
            }

            #[inline(always)]
            fn then_byte(self, byte: u8) -> Option<Self> {
                let next = self.unbounded_shl(8) | byte as Self;
                (next.unbounded_shr(8) == self).then_some(next)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// What `from_str_radix` gives. It reads bytes, and so links no check for UTF-8.
#[inline(always)]
pub(crate) fn in_radix<T: Integer, const RADIX: u8>(text: &[u8]) -> Option<T> {
    let (is_negative, digits) = match text {
        [b'-', digits @ ..] if T::IS_SIGNED => (true, digits),
        [b'+', digits @ ..] | digits => (false, digits),
    };
    digits.iter().try_fold(digits.first().map(|_| T::ZERO)?, |high, &digit| {
        let low = match digit.wrapping_sub(b'0') {
            10.. if RADIX > 10 => (digit | 0x20).wrapping_sub(b'a').saturating_add(10),
            low => low,
        };
        high.then_digit(RADIX, Some(low).filter(|&low| low < RADIX)?, is_negative)
    })
}

/// Reads hex digits of either case, as `from_str_radix` does. There may be a sign, but no `0x`.
///
/// ```
/// kleene::record! { struct Cell { area: u16 => kleene::hex } = "(?<area>[0-9A-F]{4})"; }
/// assert_eq!(Cell::parse("0100").unwrap().area, 256);
/// assert_eq!(kleene::hex::<u8>("100"), None);
/// ```
#[inline]
#[must_use]
pub fn hex<T: Integer>(text: &(impl AsRef<[u8]> + ?Sized)) -> Option<T> {
    in_radix::<T, 16>(text.as_ref())
}

/// Reads bytes as a number, with the most significant first.
///
/// There may be any number of them but none, if the value fits. A signed type reads them in two's complement, so three
/// bytes can be a negative `i32`.
///
/// ```
/// kleene::bytes::record! {
///     struct Sample { level: i32 => kleene::big_endian } = br"(?s)S(?<level>...)";
/// }
/// assert_eq!(Sample::parse(b"S\x00\x01\x02").unwrap().level, 258);
/// assert_eq!(Sample::parse(b"S\xFF\xFF\xFE").unwrap().level, -2);
/// ```
#[inline]
#[must_use]
pub fn big_endian<T: Integer>(bytes: &(impl AsRef<[u8]> + ?Sized)) -> Option<T> {
    of_bytes(bytes.as_ref().iter())
}

/// As [`big_endian`], with the least significant byte first.
///
/// ```
/// assert_eq!(kleene::little_endian(b"\x02\x01"), Some(258_u16));
/// assert_eq!(kleene::little_endian::<u8>(b"\x02\x01"), None);
/// ```
#[inline]
#[must_use]
pub fn little_endian<T: Integer>(bytes: &(impl AsRef<[u8]> + ?Sized)) -> Option<T> {
    of_bytes(bytes.as_ref().iter().rev())
}

#[inline(always)]
fn of_bytes<'a, T: Integer>(mut bytes: impl Iterator<Item = &'a u8>) -> Option<T> {
    let first = T::of_first_byte(*bytes.next()?);
    bytes.try_fold(first, |high, &byte| high.then_byte(byte))
}
