//! Writes automata as the bytes that the runtime reads in place. The format is described in
//! `docs/table-format.md`.

mod bit_parallel;
mod classes;
mod kernel;
mod layout;
mod lexer;
mod machine;
mod nfa;
mod regex;
mod runs;
mod search_dfa;
mod shortcuts;
mod tagged;

pub use machine::{DfaTables, compile_dfa, compile_lexer};
pub use regex::{RegexTables, compile_regex};

/// One separately linked table: arrays of bytes, and the numbers that describe them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Section {
    /// Sizes and settings, in the order in which the runtime reads them. None if it is absent.
    pub numbers: Vec<u32>,
    /// The arrays, end to end.
    pub data: Vec<u8>,
}

impl Section {
    /// Whether the compiler left this section out.
    pub fn is_absent(&self) -> bool {
        self.numbers.is_empty()
    }

    fn number(&mut self, number: usize) -> &mut Self {
        self.numbers.push(u32::try_from(number).unwrap_or(u32::MAX));
        self
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.data.extend_from_slice(bytes);
        self.number(bytes.len())
    }

    /// An array of little-endian numbers of `width` bytes.
    fn cells(&mut self, cells: &[u32], width: usize) -> &mut Self {
        let start = self.data.len();
        self.data.resize(start + cells.len() * width, 0);
        let (bytes, mut at) = (&mut self.data[start..], 0);
        while at < cells.len() {
            let (mut rest, mut byte) = (cells[at], at * width);
            while rest != 0 {
                bytes[byte] = rest as u8;
                (rest, byte) = (rest >> 8, byte + 1);
            }
            at += 1;
        }
        self.number(cells.len() * width)
    }
}

/// The bytes in a cell that must hold `largest`.
fn width_for(largest: usize) -> usize {
    match largest {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}

/// A set of numbers below `len`, as bytes with the lowest bit first.
fn bit_set(len: usize, members: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut set = vec![0; len.div_ceil(8)];
    members.into_iter().for_each(|member| set[member / 8] |= 1 << (member % 8));
    set
}
