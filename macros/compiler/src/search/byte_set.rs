//! Sets of bytes, and a guess at how often a haystack's byte is in one.

use kleene_format::prefilter::NibbleSet;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u128; 2]);

/// Lower-case letters in 10,000 bytes of English.
const LETTERS: [u16; 26] = [
    620, 110, 200, 320, 930, 160, 150, 470, 520, 12, 60, 300, 190, 520, 580, 130, 9, 450, 480, 680,
    220, 80, 170, 15, 150, 8,
];

impl ByteSet {
    pub(crate) const ALL: Self = Self([u128::MAX; 2]);

    pub(crate) fn range(first: u8, last: u8) -> Self {
        let up_to = |end: u32| {
            [end, end.saturating_sub(128)]
                .map(|bits| 1u128.checked_shl(bits).unwrap_or(0).wrapping_sub(1))
        };
        let (below, through) = (up_to(first.into()), up_to(u32::from(last) + 1));
        Self([through[0] & !below[0], through[1] & !below[1]])
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0[0] | self.0[1] == 0
    }

    pub(crate) fn members(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let half = (self.0[0] == 0) as usize;
            let bit = self.0[half].trailing_zeros();
            self.0[half] &= self.0[half].wrapping_sub(1);
            if bit < 128 { Some(128 * half as u8 + bit as u8) } else { None }
        })
    }

    pub(crate) fn to_bits(self) -> Vec<u8> {
        self.0.map(u128::to_le_bytes).concat()
    }

    /// The bits on which all members agree, and their values.
    pub(crate) fn common_bits(self) -> (u8, u8) {
        if self == Self::ALL {
            return (0, 0);
        }
        let (all, any) =
            self.members().fold((u8::MAX, 0), |(all, any), byte| (all & byte, any | byte));
        (!(all ^ any), all & any)
    }

    /// The share of a haystack's bytes that are members. A wrong guess costs only speed.
    pub(crate) fn frequency(self, expects_non_ascii: bool) -> f32 {
        if self == Self::ALL {
            return 1.0;
        }
        let (mut ascii, mut leads, mut continuations) = (0, 0, 0);
        for byte in self.members() {
            match byte {
                b'a'..=b'z' => ascii += LETTERS[(byte - b'a') as usize],
                b'A'..=b'Z' => ascii += 8 + LETTERS[(byte - b'A') as usize] / 16,
                b' ' => ascii += 1500,
                b'\n' | b'.' | b',' => ascii += 140,
                b'0'..=b'9'
                | b'"'
                | b'\''
                | b'-'
                | b'/'
                | b':'
                | b';'
                | b'('
                | b')'
                | b'='
                | b'_'
                | b'\t'
                | b'\r'
                | 0 => ascii += 50,
                b'!'..=b'~' => ascii += 12,
                0x80..=0xBF => continuations += 1,
                0xC0.. => leads += 1,
                _ => ascii += 1,
            }
        }
        let wide = if expects_non_ascii {
            (leads * 2000).min(4000) + continuations * 150
        } else {
            leads + continuations
        };
        ((f32::from(ascii) + wide as f32) / 10_000.0).min(1.0)
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[byte as usize / 128] |= 1 << (byte % 128));
        set
    }
}

/// At most eight sets, each widened to all the bytes that mix the nibbles of its members.
pub(crate) fn nibble_set(buckets: impl IntoIterator<Item = ByteSet>) -> NibbleSet {
    let mut tables = [0; 32];
    for (bucket, bytes) in buckets.into_iter().enumerate() {
        for byte in bytes.members() {
            tables[usize::from(byte % 16)] |= 1 << bucket;
            tables[16 + usize::from(byte / 16)] |= 1 << bucket;
        }
    }
    tables
}
