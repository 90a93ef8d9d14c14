//! Finds a symbol's class: one look-up for a byte, and a trie over UTF-8 for other characters.

use super::{Section, cell};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Classes {
    pub(crate) map: &'static [u8; 256],
    /// Nodes of 64 two-byte entries. Node 0 is the root, indexed by the lead byte.
    nodes: &'static [u8],
    /// Leaves of 64 entries of `1 << log_bits` bits.
    leaves: &'static [u8],
    log_bits: u8,
    /// The class that a leaf's entry 0 stands for. With no trie, it is that of all non-ASCII text.
    pub(crate) first_wide: usize,
}

impl Classes {
    #[inline]
    pub(crate) const fn read(section: &mut Section) -> Self {
        Self {
            map: match section.bytes().first_chunk() {
                Some(map) => map,
                None => &[0; 256],
            },
            nodes: section.bytes(),
            leaves: section.bytes(),
            log_bits: section.number() as u8,
            first_wide: section.number(),
        }
    }

    #[inline(always)]
    pub(crate) const fn of_byte(&self, byte: u8) -> usize {
        self.map[byte as usize] as usize
    }

    /// The class and the length of the valid non-ASCII character that `bytes` begins with.
    #[inline(always)]
    pub(crate) const fn of_wide(&self, bytes: &[u8]) -> (usize, usize) {
        match *bytes {
            [a @ ..0xE0, b, ..] => (self.in_leaf(self.child(0, a), b), 2),
            [a @ ..0xF0, b, c, ..] => (self.in_leaf(self.child(self.child(0, a), b), c), 3),
            [a, b, c, d, ..] => {
                (self.in_leaf(self.child(self.child(self.child(0, a), b), c), d), 4)
            }
            _ => (self.first_wide, 1),
        }
    }

    #[inline(always)]
    pub(crate) const fn child(&self, node: usize, byte: u8) -> usize {
        cell::<2>(self.nodes, node * 64 + (byte & 0x3F) as usize)
    }

    #[inline(always)]
    pub(crate) const fn in_leaf(&self, leaf: usize, byte: u8) -> usize {
        // Bits are counted in 32 bits, because `usize` may have 16.
        let bit = (leaf as u32 * 64 + (byte & 0x3F) as u32) << (self.log_bits & 7);
        let word = cell::<2>(self.leaves, (bit / 16) as usize) as u32;
        let mask = (1u32 << ((1u32 << (self.log_bits & 7)) & 31)) - 1;
        self.first_wide + (word >> (bit % 16) & mask) as usize
    }

    pub(crate) const fn node_count(&self) -> usize {
        self.nodes.len() / 128
    }
}
