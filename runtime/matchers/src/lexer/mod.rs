//! Finds a token, in the quickest of three ways that can tell what it is.
//!
//! The `rows` of a large target take most. What they leave, `longest` lexes by the compact table: first in a
//! lean way, and only if that cannot tell with all that it must remember.

mod around;
mod lexicon;
mod longest;
mod rows;
mod streaming;

pub use lexicon::{Lexicon, Needs, Tables};
pub use longest::Lexeme;
pub use streaming::{Outlook, TokenPath};

use crate::known_paths::KnownPaths;
use crate::target::IS_LARGE;
use around::AroundMemory;
use kleene_format::by_width;
use kleene_format::cells::malformed;
use kleene_format::dfa::{DEAD, KNOWN_PATHS};
use kleene_format::lexer::ByteRows;
use lexicon::Rules;

/// What a lexer passes on from one token to the next.
#[derive(Clone, Copy)]
pub struct Memory {
    failed: KnownPaths,
    around: AroundMemory,
}

impl Memory {
    pub const BLANK: Self = Self { failed: KnownPaths::NONE, around: AroundMemory::NEW };

    /// Whether no path from `at` can fall into one that is remembered.
    #[inline(always)]
    fn is_clear(&self, lexicon: &Rules<impl Tables>, at: usize) -> bool {
        lexicon.patience().is_none() || at >= self.failed.until
    }

    /// The state in which a token begins.
    #[inline(always)]
    fn start<T: Tables>(&mut self, lexicon: &Rules<T>, bytes: &[u8], at: usize) -> usize {
        match (lexicon.start(bytes, at), lexicon.look_around()) {
            (DEAD, Some(tables)) if const { T::NEEDS.look_around } => {
                self.around.start(tables, bytes, at)
            }
            (state, _) => state,
        }
    }
}

/// What is at `at`, which is before the end of the text. The memory is for one lexicon and one text, and
/// the positions that it is given with never go back.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn next<T: Tables>(
    tables: T,
    bytes: &[u8],
    at: usize,
    is_partial: bool,
    memory: &mut Memory,
) -> Lexeme {
    let lexicon = &Rules(tables);
    let is_clear = memory.is_clear(lexicon, at);
    let sees_context = lexicon.header().context.is_some();
    if IS_LARGE && is_clear {
        if let Some((rule, end)) = by_rows(lexicon, bytes, at, is_partial) {
            return Lexeme::Token { rule, end };
        }
        // A character has at most four bytes, so a token that ends before those is finished.
        if let Some((rule, end)) = straight(tables, bytes, at)
            && (!is_partial || end + 4 <= bytes.len())
        {
            return Lexeme::Token { rule, end };
        }
    } else if const { !IS_LARGE && T::NEEDS.context } && sees_context {
        let Memory { failed, around } = memory;
        return longest::backing_up(lexicon, bytes, at, is_partial, (failed, Some(around)));
    } else if !IS_LARGE
        && is_clear
        && !sees_context
        && let Some(lexeme) = longest::forgetting(lexicon, bytes, at, is_partial)
    {
        return lexeme;
    }
    macro_rules! with_least_room {
        ($($least:literal..=$most:expr),*) => {$(
            if const { T::NEEDS.may_remember($least, $most) }
                && lexicon.header().long_paths <= $most
            {
                return remembering::<T, { $most }>(tables, bytes, at, is_partial, memory);
            }
        )*};
    }
    if const { IS_LARGE || T::NEEDS.may_remember(1, KNOWN_PATHS) } {
        with_least_room!(0..=0, 1..=2, 3..=5, 6..=KNOWN_PATHS);
    }
    malformed(Lexeme::Error)
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_rows<T: Tables>(
    lexicon: &Rules<T>,
    bytes: &[u8],
    at: usize,
    is_partial: bool,
) -> Option<(usize, usize)> {
    if const { !T::NEEDS.rows } {
        return None;
    }
    let speed = lexicon.speed()?;
    by_width!(speed.width, W => rows::token::<W, { ByteRows::row_bytes(W) }>(speed, bytes, at, is_partial))
}

#[inline(never)]
fn straight(tables: impl Tables, bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    longest::straight(&Rules(tables), bytes, at)
}

/// Lends a copy of as much of the memory as it needs, which leaves the lexer free to stay in registers.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn remembering<T: Tables, const ROOM: usize>(
    tables: T,
    bytes: &[u8],
    at: usize,
    is_partial: bool,
    Memory { failed, around }: &mut Memory,
) -> Lexeme {
    let mut paths = KnownPaths::<ROOM>::NONE;
    paths.copy_from(failed);
    let lexeme = if const { T::NEEDS.look_around } {
        let mut copy = *around;
        let lexeme = backing_up(tables, bytes, at, is_partial, (&mut paths, Some(&mut copy)));
        *around = copy;
        lexeme
    } else {
        backing_up(tables, bytes, at, is_partial, (&mut paths, None))
    };
    failed.copy_from(&paths);
    // Taken apart here, it need not be in memory on the common path either.
    #[allow(clippy::needless_match, reason = "a move would be a copy of its memory")]
    match lexeme {
        Lexeme::Token { rule, end } => Lexeme::Token { rule, end },
        Lexeme::Error => Lexeme::Error,
        Lexeme::Unfinished => Lexeme::Unfinished,
    }
}

#[cold]
#[inline(never)]
fn backing_up<const ROOM: usize>(
    tables: impl Tables,
    bytes: &[u8],
    at: usize,
    is_partial: bool,
    memory: (&mut KnownPaths<ROOM>, Option<&mut AroundMemory>),
) -> Lexeme {
    longest::backing_up(&Rules(tables), bytes, at, is_partial, memory)
}
