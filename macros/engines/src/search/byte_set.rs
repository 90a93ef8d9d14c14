//! Sets of bytes, and a guess at how often a haystack's byte is in one.

use kleene_format::prefilter::NibbleSet;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ByteSet([u128; 2]);

/// Lower-case letters in 10,000 bytes of English.
const LETTERS: [u16; 26] = [
    620, 110, 200, 320, 930, 160, 150, 470, 520, 12, 60, 300, 190, 520, 580, 130, 9, 450, 480, 680,
    220, 80, 170, 15, 150, 8,
];

/// How common the second bytes of Russian's lower-case letters are, from 0x80 and from 0xB0. Other scripts
/// spread theirs more evenly, so a low figure here is taken as a middling one.
const CYRILLIC: [[u16; 16]; 2] = [
    [190, 220, 260, 120, 70, 70, 70, 80, 70, 70, 70, 80, 90, 70, 70, 90],
    [330, 80, 180, 80, 130, 350, 70, 80, 280, 70, 140, 170, 130, 270, 440, 120],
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

    pub(crate) fn is_disjoint(self, other: Self) -> bool {
        self.0[0] & other.0[0] == 0 && self.0[1] & other.0[1] == 0
    }

    pub(crate) fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    pub(crate) fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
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

    pub(crate) fn to_words(self) -> [u32; 8] {
        let [low, high] = self.0.map(|half| {
            [half as u32, (half >> 32) as u32, (half >> 64) as u32, (half >> 96) as u32]
        });
        [low[0], low[1], low[2], low[3], high[0], high[1], high[2], high[3]]
    }

    /// The set in parts that a bucket each holds exactly: the members whose high nibbles go with the
    /// same low ones.
    pub(crate) fn rows(self) -> Vec<Self> {
        let mut parts: Vec<(u16, Self)> = Vec::new();
        for high in 0..16 {
            let (half, shift) = (high / 8, 16 * (high % 8));
            let lows = (self.0[half] >> shift) as u16;
            let at = parts.iter().take_while(|part| part.0 != lows).count();
            if at == parts.len() {
                parts.push((lows, Self::default()));
            }
            parts[at].1.0[half] |= u128::from(lows) << shift;
        }
        parts.into_iter().filter(|part| part.0 != 0).map(|part| part.1).collect()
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
                0x80..=0xBF if !expects_non_ascii => continuations += 1,
                0x80..=0x8F => continuations += CYRILLIC[0][usize::from(byte % 16)],
                0x90..=0xAF => continuations += 50,
                0xB0..=0xBF => continuations += CYRILLIC[1][usize::from(byte % 16)],
                0xC0.. => leads += 1,
                _ => ascii += 1,
            }
        }
        let wide = if expects_non_ascii {
            (leads * 2000).min(4000) + i32::from(continuations)
        } else {
            leads + i32::from(continuations)
        };
        ((f32::from(ascii) + wide as f32) / 10_000.0).min(1.0)
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        for byte in bytes {
            set.0[byte as usize / 128] |= 1 << (byte % 128);
        }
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
