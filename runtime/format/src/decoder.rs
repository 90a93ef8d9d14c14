//! What vectors make of a text: a small *value* for each symbol, on its first byte.
//!
//! Most lead bytes decide a value alone, as those of Cyrillic do for `\w`. The others are marked.

use crate::classes::{Classes, FAN_OUT};

/// Values are below this. A lead byte that has it, plus `n`, leaves the value to leaf `n`.
pub const IN_LEAF: u8 = 0x80;
/// A byte with this mark leaves the value to the trie, if it begins a character at all.
pub const IN_TRIE: u8 = 0xFF;

headers! {
    /// From bytes to values.
    struct Decoder<'a> {
        /// Each byte's value or mark.
        values: &'a [u8; 256],
        /// Without this, each byte is a symbol.
        characters: Option<Characters<'a>>,
    }

    /// The values of the characters whose lead bytes are marked.
    struct Characters<'a> {
        /// For those whose second byte decides, a value or [`IN_TRIE`] for each such byte.
        leaves: &'a [u8],
        /// For the others, their columns.
        classes: Classes<'a>,
        /// The value of each column.
        of_columns: &'a [u8],
    }
}

impl Decoder<'_> {
    /// Panics unless each leaf that is named is there.
    #[inline]
    pub const fn check(&self) {
        let Some(characters) = &self.characters else { return };
        characters.classes.check();
        let (mut lead, mut leaves) = (0xC2, 0);
        while lead < 0x100 {
            if self.values[lead] >= IN_LEAF && self.values[lead] != IN_TRIE {
                assert!((self.values[lead] - IN_LEAF) as usize == leaves);
                leaves += 1;
            }
            lead += 1;
        }
        assert!(characters.leaves.len() == leaves * FAN_OUT);
    }
}
