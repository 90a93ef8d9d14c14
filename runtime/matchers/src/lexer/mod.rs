//! Finds a token, in the quickest of three ways that can tell what it is.
//!
//! The `rows` of a large target take most. What they leave, `longest` lexes by the compact table:
//! straight, or else with a record of where to back up to.

mod around;
mod lexicon;
mod longest;
mod rows;

pub use lexicon::{Lexicon, Tables};
pub use longest::Lexeme;

use crate::known_paths::KnownPaths;
use crate::target::IS_LARGE;
use around::AroundMemory;
use kleene_format::by_width;
use kleene_format::lexer::ByteRows;

/// What a lexer passes on from one token to the next.
#[derive(Clone, Copy)]
pub struct Memory {
    failed: KnownPaths,
    around: AroundMemory,
}

impl Memory {
    pub const BLANK: Self = Self { failed: KnownPaths::NONE, around: AroundMemory::NEW };
}

/// What is at `at`, which is before the end of the text. The memory is for one lexicon and one text, and
/// the positions that it is given with never go back.
#[inline(always)]
pub fn next(
    tables: impl Tables,
    bytes: &[u8],
    at: usize,
    is_partial: bool,
    Memory { failed, around }: &mut Memory,
) -> Lexeme {
    let lexicon = tables.lexicon();
    if !IS_LARGE {
        return longest::backing_up(lexicon, bytes, at, is_partial, (failed, Some(around)));
    }
    let is_clear = lexicon.patience().is_none() || at >= failed.until;
    if let Some(speed) = lexicon.speed().filter(|_| is_clear)
        && let Some((rule, end)) = by_width!(speed.width, W => rows::token::<W, { ByteRows::row_bytes(W) }>(speed, bytes, at, is_partial))
    {
        return Lexeme::Token { rule, end };
    }
    // A character has at most four bytes, so a token that ends before those is finished.
    if let Some((rule, end)) = is_clear.then(|| straight(tables, bytes, at)).flatten()
        && (!is_partial || end + 4 <= bytes.len())
    {
        return Lexeme::Token { rule, end };
    }
    // A copy leaves the lexer free to stay in registers.
    let mut copy = (*failed, lexicon.look_around().map(|_| *around));
    let lexeme = backing_up(tables, bytes, at, is_partial, (&mut copy.0, copy.1.as_mut()));
    *failed = copy.0;
    if let Some(changed) = copy.1 {
        *around = changed;
    }
    lexeme
}

#[inline(never)]
fn straight(tables: impl Tables, bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    longest::straight(tables.lexicon(), bytes, at)
}

#[cold]
#[inline(never)]
fn backing_up(
    tables: impl Tables,
    bytes: &[u8],
    at: usize,
    is_partial: bool,
    memory: (&mut KnownPaths, Option<&mut AroundMemory>),
) -> Lexeme {
    longest::backing_up(tables.lexicon(), bytes, at, is_partial, memory)
}
