//! A minimal DFA in its compact form, which every target has and every `const fn` uses.

use crate::tables::{Classes, Section, bit, by_width, cell, tail, utf8};

/// A state is the index of its row's first cell, so a step is one addition and one load.
pub(crate) const DEAD: usize = 0;

/// How input bytes become classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// Each byte is a symbol.
    Bytes,
    /// All non-ASCII characters behave alike. A lead byte stands for its character, and
    /// continuation bytes have a column that changes no state, so valid UTF-8 needs no decoding.
    Uniform,
    /// Characters are decoded.
    Chars,
}

/// The tables of a `Dfa` or of a lexer.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub(crate) classes: Classes,
    pub(crate) encoding: Encoding,
    pub(crate) cells: &'static [u8],
    pub(crate) width: u8,
    pub(crate) columns: usize,
    pub(crate) start: usize,
    /// Accepting states come last.
    pub(crate) first_accepting: usize,
    /// For each node of the trie and then each leaf, the set of wide classes beneath it.
    summaries: &'static [u8],
    summary_len: usize,
    pub(crate) state_count: usize,
    pub(crate) size: usize,
}

impl Machine {
    /// Reads a machine section.
    #[must_use]
    #[inline]
    pub const fn read(mut section: Section) -> Self {
        Self {
            size: section.size(),
            classes: Classes::read(&mut section),
            encoding: match section.number() {
                0 => Encoding::Bytes,
                1 => Encoding::Uniform,
                _ => Encoding::Chars,
            },
            cells: section.bytes(),
            width: section.number() as u8,
            columns: section.number(),
            start: section.number(),
            first_accepting: section.number(),
            summaries: section.bytes(),
            summary_len: section.number(),
            state_count: section.number(),
        }
    }

    #[inline(always)]
    pub(crate) const fn step(&self, state: usize, class: usize) -> usize {
        by_width!(self.width, WIDTH => cell::<WIDTH>(self.cells, state + class))
    }

    /// The step of a machine that decodes nothing, or that is reading ASCII.
    #[inline(always)]
    pub(crate) const fn step_byte<const WIDTH: usize>(&self, state: usize, byte: u8) -> usize {
        cell::<WIDTH>(self.cells, state + self.classes.of_byte(byte))
    }

    #[inline(always)]
    pub(crate) const fn accepts(&self, state: usize) -> bool {
        state >= self.first_accepting
    }

    /// Which row a state is, counting from 0.
    #[inline(always)]
    pub(crate) const fn number(&self, state: usize) -> usize {
        match state.checked_div(self.columns) {
            Some(number) => number,
            None => DEAD,
        }
    }

    /// Reads the symbol at `at`. Returns the new state and the symbol's length.
    #[inline(always)]
    pub(crate) const fn read_symbol(
        &self,
        state: usize,
        bytes: &[u8],
        at: usize,
    ) -> (usize, usize) {
        let rest = tail(bytes, at);
        let (class, len) = match *rest {
            [byte, ..] if byte < 0x80 || !matches!(self.encoding, Encoding::Chars) => {
                (self.classes.of_byte(byte), 1)
            }
            _ if utf8::starts_wide(rest) => self.classes.of_wide(rest),
            _ => return (DEAD, 1),
        };
        (self.step(state, class), len)
    }

    #[inline(always)]
    pub(crate) const fn matches(&self, bytes: &[u8]) -> bool {
        let (mut state, mut at) = (self.start, 0);
        while at < bytes.len() && state != DEAD {
            let (next, len) = self.read_symbol(state, bytes, at);
            (state, at) = (next, at + len);
        }
        self.accepts(state)
    }

    /// The length of the longest accepted prefix, and the state that accepts it.
    #[inline(always)]
    pub(crate) const fn longest_prefix(&self, bytes: &[u8]) -> Option<(usize, usize)> {
        let (mut state, mut at, mut longest) = (self.start, 0, None);
        while state != DEAD {
            if self.accepts(state) {
                longest = Some((at, state));
            }
            if at >= bytes.len() {
                break;
            }
            let (next, len) = self.read_symbol(state, bytes, at);
            (state, at) = (next, at + len);
        }
        longest
    }

    /// Whether some character beneath a node of the trie, or a leaf, keeps `state` alive.
    pub(crate) const fn may_survive(&self, state: usize, node: usize, is_leaf: bool) -> bool {
        let row = node + if is_leaf { self.classes.node_count() } else { 0 };
        let (summary, mut wide) = (tail(self.summaries, row * self.summary_len), 0);
        while wide < 8 * self.summary_len {
            if bit(summary, wide) && self.step(state, self.classes.first_wide + wide) != DEAD {
                return true;
            }
            wide += 1;
        }
        false
    }
}
