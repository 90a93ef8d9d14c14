//! Steps a DFA by one byte, which may be part of a character.
//!
//! These are `const fn`s, which cannot call through a pointer. So a program that cannot see which DFA
//! it steps links the code for all of them, and that code is kept short and out of the way.

use crate::compact::Table;
use crate::target::IS_LARGE;
use crate::utf8;
use kleene_format::cells::{Width, checked_cell};
use kleene_format::dfa::{DEAD, Encoding};
use kleene_format::layout::Layout;

/// Marks a state while a character is incomplete, which puts it out of any table's range.
const INSIDE: usize = 1 << (usize::BITS - 1);

/// A DFA's table, and two parts of it whose bounds tell whether a byte needs more than two loads.
#[derive(Clone, Copy)]
pub struct Stream {
    /// The columns of bytes that are symbols by themselves.
    plain_map: &'static [u8],
    /// The cells, if they are dense and each is a byte.
    narrow_cells: &'static [u8],
    pub table: Table,
}

/// What the bytes so far have led to.
#[derive(Clone, Copy)]
pub struct Progress {
    state: usize,
    character: Character,
}

/// A character that is under way.
#[derive(Clone, Copy)]
struct Character {
    /// Where its bytes so far lead in the trie.
    node: u16,
    /// The [`utf8::followers`] of the last of them.
    followers: u8,
    /// How many are to come.
    missing: u8,
}

impl Progress {
    #[inline(always)]
    pub const fn is_dead(&self) -> bool {
        self.state & !INSIDE == DEAD
    }
}

impl Stream {
    #[must_use]
    #[inline]
    pub const fn new(table: Table) -> Self {
        table.check();
        let map = table.classes.map.span();
        let plain_map = match map.split_at_checked(0x80) {
            Some((ascii, _)) if !matches!(table.encoding, Encoding::Bytes) => ascii,
            _ => map,
        };
        let is_narrow = matches!((table.layout, table.width), (Layout::Dense, Width::One));
        let narrow_cells = if is_narrow { table.cells } else { &[] };
        Self { plain_map, narrow_cells, table }
    }

    #[inline(always)]
    pub const fn start(&self) -> Progress {
        Progress {
            state: self.table.start,
            character: Character { node: 0, followers: 0, missing: 0 },
        }
    }

    #[inline(always)]
    pub const fn accepts(&self, progress: &Progress) -> bool {
        progress.state < INSIDE && self.table.accepts(progress.state)
    }

    #[inline(always)]
    pub const fn push(&self, progress: &mut Progress, byte: u8) {
        if (byte as usize) < self.plain_map.len() {
            let index = progress.state + self.plain_map[byte as usize] as usize;
            if let Some(next) = checked_cell::<1>(self.narrow_cells, index) {
                return progress.state = next;
            } else if IS_LARGE
                && let Some(next) = checked_cell::<2>(self.table.cells, index)
                && matches!((self.table.layout, self.table.width), (Layout::Dense, Width::Two))
            {
                return progress.state = next;
            }
        }
        let state = progress.state & !INSIDE;
        if !IS_LARGE {
            return progress.state = progress.character.take(&self.table, state, byte);
        }
        // A copy is lent, so that the original can stay in registers.
        let mut character = progress.character;
        progress.state = character.take(&self.table, state, byte);
        progress.character = character;
    }
}

impl Character {
    /// The state after any byte.
    #[cold]
    #[inline(never)]
    const fn take(&mut self, table: &Table, state: usize, byte: u8) -> usize {
        let (mut column, mut mark) = (table.classes.of_byte(byte), 0);
        if self.missing > 0 || !(byte < 0x80 || matches!(table.encoding, Encoding::Bytes)) {
            if self.missing == 0 && utf8::length(byte) > 0 {
                (self.node, self.missing) = (0, byte.leading_ones() as u8);
            } else if self.missing == 0 || !utf8::is_among(self.followers, byte) {
                return DEAD;
            }
            (self.followers, self.missing) = (utf8::followers(byte), self.missing - 1);
            match (table.encoding, self.missing) {
                (Encoding::Chars, 0) => column = table.classes.in_leaf(self.node as usize, byte),
                (Encoding::Chars, _) => {
                    self.node = table.classes.child(self.node as usize, byte) as u16;
                    return if self.may_keep_alive(table, state) { state | INSIDE } else { DEAD };
                }
                (_, 0) => {}
                _ => mark = INSIDE,
            }
        }
        step(table, state, column) | mark
    }

    /// Whether some way to complete it leads from `state` to a live one.
    #[inline(always)]
    const fn may_keep_alive(&self, table: &Table, state: usize) -> bool {
        let mut wide = 8 * table.summary_len;
        while wide > 0 {
            wide -= 1;
            if table.is_beneath(self.node as usize, self.missing == 1, wide)
                && step(table, state, table.classes.first_wide + wide) != DEAD
            {
                return true;
            }
        }
        false
    }
}

#[inline(never)]
const fn step(table: &Table, state: usize, column: usize) -> usize {
    table.layout.any_cell((table.cells, table.width, table.columns), state, column)
}
