//! The speed table of a `lexer!`, which only large targets have.

/// Stands for a state where a character needs decoding. The compact table then lexes that token.
pub const DECODE: u8 = u8::MAX;

headers! {
    /// A DFA with no classes to look up. Its states are numbered from 0, the dead one.
    struct ByteRows<'a> {
        /// For each state, the state after each byte. Those with no row accept, and go nowhere.
        rows: &'a [u8],
        /// For each state, the rule that accepts there.
        rules: &'a [u8],
        /// The state before any input.
        start: usize,
        /// Accepting states come last.
        first_accepting: usize,
    }
}

impl ByteRows<'_> {
    /// Panics unless the arrays have the lengths that the other fields imply.
    #[inline]
    pub const fn check(&self) {
        let (rows, states) = (self.rows.len() / 256, self.rules.len());
        assert!(self.rows.len() == 256 * rows && rows <= states && states < DECODE as usize);
        assert!(self.start < rows && self.first_accepting <= rows);
    }
}
