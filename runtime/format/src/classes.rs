//! Finds a symbol's class: one look-up for a byte, and a trie over UTF-8 for other characters.

use crate::byte_map::ByteMap;
use crate::cells::cell;
use crate::target::IS_LARGE;

/// The children of a node of the trie, and the entries of a leaf: one for each value of a byte's
/// low six bits.
pub const FAN_OUT: usize = 64;
/// The bits that each entry after the first has in [`Classes::merges`].
pub const MERGE_BITS: usize = 3;

headers! {
    /// From symbols to the columns of a table.
    struct Classes<'a> {
        /// The column of each byte.
        map: ByteMap<'a>,
        /// Nodes of two-byte children. Node 0 is the root, which reads the lead byte. With no nodes,
        /// all non-ASCII characters are alike.
        nodes: &'a [u8],
        /// Leaves of packed entries, which read the last byte.
        leaves: &'a [u8],
        /// An entry has `1 << log_bits` bits.
        log_bits: u8,
        /// A trie that many patterns share may tell more apart than this one does. Each entry is then lowered by its part of
        /// this number. On a small target it is 0.
        merges: u16,
        /// The column that entry 0 stands for.
        first_wide: usize,
    }
}

impl Classes<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        assert!(self.nodes.len().is_multiple_of(2 * FAN_OUT));
        assert!(self.leaves.len().is_multiple_of((FAN_OUT / 8) << self.log_bits));
        assert!(self.nodes.is_empty() == self.leaves.is_empty() && self.log_bits <= 4);
        assert!(IS_LARGE || self.merges == 0);
    }

    /// The column of a byte that is a symbol by itself.
    #[inline(always)]
    pub const fn of_byte(&self, byte: u8) -> usize {
        self.map.get(byte) as usize
    }

    /// The class and the length of the valid non-ASCII character that `bytes` begins with.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn of_wide(&self, bytes: &[u8]) -> (usize, usize) {
        match *bytes {
            _ if !IS_LARGE => self.of_wide_by_loop(bytes),
            [a @ ..0xE0, b, ..] => (self.in_leaf(self.child(0, a), b), 2),
            [a @ ..0xF0, b, c, ..] => (self.in_leaf(self.child(self.child(0, a), b), c), 3),
            [a, b, c, d, ..] => {
                (self.in_leaf(self.child(self.child(self.child(0, a), b), c), d), 4)
            }
            _ => (self.first_wide, 1),
        }
    }

    /// [`of_wide`](Self::of_wide) as a loop, which is slower and takes less code.
    #[inline(always)]
    pub const fn of_wide_by_loop(&self, bytes: &[u8]) -> (usize, usize) {
        let (mut node, mut at) = (0, 0);
        while at < bytes.len() {
            if at + 1 == bytes[0].leading_ones() as usize {
                return (self.in_leaf(node, bytes[at]), at + 1);
            }
            (node, at) = (self.child(node, bytes[at]), at + 1);
        }
        (self.first_wide, 1)
    }

    /// The node or the leaf that `byte` leads to from `node`.
    #[inline(always)]
    pub const fn child(&self, node: usize, byte: u8) -> usize {
        cell::<2>(self.nodes, node * FAN_OUT + (byte & 0x3F) as usize)
    }

    /// The column of the character whose last byte is `byte`. For unoptimised builds, the matchers' `plain_dfa` reads a leaf too.
    #[inline(always)]
    pub const fn in_leaf(&self, leaf: usize, byte: u8) -> usize {
        // Bits are counted in 32 bits, because `usize` may have 16.
        let bit = (leaf as u32 * FAN_OUT as u32 + (byte & 0x3F) as u32) << (self.log_bits & 7);
        let word = cell::<2>(self.leaves, (bit / 16) as usize) as u32;
        let mask = (1u32 << ((1u32 << (self.log_bits & 7)) & 31)) - 1;
        let (entry, merges) =
            (word >> (bit % 16) & mask, if IS_LARGE { self.merges as u32 } else { 0 });
        let merge =
            (merges << MERGE_BITS).wrapping_shr(entry * MERGE_BITS as u32) % (1 << MERGE_BITS);
        self.first_wide + entry.wrapping_sub(merge) as usize
    }

    /// The nodes that are not leaves.
    #[inline]
    pub const fn node_count(&self) -> usize {
        self.nodes.len() / (2 * FAN_OUT)
    }

    /// The leaves.
    #[inline]
    pub const fn leaf_count(&self) -> usize {
        self.leaves.len() / ((FAN_OUT / 8) << self.log_bits)
    }
}
