//! The shape of UTF-8.

#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length of a character that starts with this non-ASCII byte, or 0 if none does.
#[inline(always)]
pub const fn length(lead: u8) -> usize {
    match lead {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 0,
    }
}

/// Whether `byte` may follow `previous` inside a character. Only some lead bytes narrow the choice.
#[inline(always)]
pub const fn may_follow(previous: u8, byte: u8) -> bool {
    match previous {
        0xE0 => matches!(byte, 0xA0..=0xBF),
        0xED => matches!(byte, 0x80..=0x9F),
        0xF0 => matches!(byte, 0x90..=0xBF),
        0xF4 => matches!(byte, 0x80..=0x8F),
        _ => is_continuation(byte),
    }
}

/// The bytes that may follow `previous` inside a character, as a set of their high nibbles in which
/// bit 0 stands for 8.
#[inline(always)]
pub const fn followers(previous: u8) -> u8 {
    match previous {
        0xE0 => 0b1100,
        0xED => 0b0011,
        0xF0 => 0b1110,
        0xF4 => 0b0001,
        _ => 0b1111,
    }
}

/// Whether `byte` is one of such `followers`.
#[inline(always)]
pub const fn is_among(followers: u8, byte: u8) -> bool {
    (followers as u32) << 8 >> (byte >> 4) & 1 != 0
}

/// Whether `bytes` begins with a whole, valid, non-ASCII character.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn starts_wide(bytes: &[u8]) -> bool {
    match *bytes {
        [0xC2..=0xDF, b, ..] => is_continuation(b),
        [a @ 0xE0..=0xEF, b, c, ..] => may_follow(a, b) && is_continuation(c),
        [a @ 0xF0..=0xF4, b, c, d, ..] => {
            may_follow(a, b) && is_continuation(c) && is_continuation(d)
        }
        _ => false,
    }
}

/// Whether `bytes` is a part of a character that more bytes could complete.
#[inline(always)]
pub const fn is_cut_short(bytes: &[u8]) -> bool {
    match *bytes {
        [a] => length(a) > 1,
        [a, b] => length(a) > 2 && may_follow(a, b),
        [a, b, c] => length(a) > 3 && may_follow(a, b) && is_continuation(c),
        _ => false,
    }
}

/// Steps back from `at` over three continuation bytes at most, to where its character starts.
#[inline(always)]
pub fn floor(bytes: &[u8], mut at: usize) -> usize {
    let limit = at.saturating_sub(3);
    while at > limit && bytes.get(at).is_some_and(|&byte| is_continuation(byte)) {
        at -= 1;
    }
    at
}

/// As [`floor`], for bytes that need not be UTF-8. What is read from there on does not depend on those before.
#[inline]
pub fn symbol_start(bytes: &[u8], at: usize) -> usize {
    let near = floor(bytes, at);
    let far = floor(bytes, near);
    if bytes.get(far).is_some_and(|&byte| is_continuation(byte)) { near } else { far }
}

/// How many of the bytes are not continuation bytes.
#[inline(always)]
pub const fn count_starts(bytes: [u8; 8]) -> usize {
    let (word, ones) = (u64::from_le_bytes(bytes), u64::from_le_bytes([1; 8]));
    (((!word >> 7 | word >> 6) & ones).wrapping_mul(ones) >> 56) as usize
}
