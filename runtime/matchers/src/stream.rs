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
        self.state == DEAD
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
        // A copy is lent, so that the original can stay in registers.
        let mut character = progress.character;
        progress.state = character.take(&self.table, progress.state & !INSIDE, byte);
        progress.character = character;
    }
}

impl Character {
    /// The state after any byte.
    #[cold]
    #[inline(never)]
    const fn take(&mut self, table: &Table, state: usize, byte: u8) -> usize {
        let mut column = table.classes.of_byte(byte);
        if self.missing > 0 {
            if !utf8::is_among(self.followers, byte) {
                return DEAD;
            }
            self.missing -= 1;
        } else if byte < 0x80 || matches!(table.encoding, Encoding::Bytes) {
            return step(table, state, column);
        } else if utf8::length(byte) == 0 {
            return DEAD;
        } else {
            (self.node, self.missing) = (0, byte.leading_ones() as u8 - 1);
        }
        self.followers = utf8::followers(byte);
        if matches!(table.encoding, Encoding::Chars) {
            if self.missing > 0 {
                self.node = table.classes.child(self.node as usize, byte) as u16;
                return if self.may_keep_alive(table, state) { state | INSIDE } else { DEAD };
            }
            column = table.classes.in_leaf(self.node as usize, byte);
        }
        match step(table, state, column) {
            next if next != DEAD && self.missing > 0 => next | INSIDE,
            next => next,
        }
    }

    /// Whether some way to complete it leads from `state` to a live one.
    #[inline(always)]
    const fn may_keep_alive(&self, table: &Table, state: usize) -> bool {
        let mut wide = 0;
        while wide < 8 * table.summary_len {
            if table.is_beneath(self.node as usize, self.missing == 1, wide)
                && step(table, state, table.classes.first_wide + wide) != DEAD
            {
                return true;
            }
            wide += 1;
        }
        false
    }
}

#[inline(never)]
const fn step(table: &Table, state: usize, column: usize) -> usize {
    table.step(state, column)
}
