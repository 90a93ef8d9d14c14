//! Searches a text that arrives in pieces, with the answers that the whole would give.
//!
//! An attempt that ends within a piece comes to the same whatever follows. So most of each piece is left to the pattern's
//! usual engines, and only its last bytes to a Pike VM that can [wait](threads). There are three ways on:
//!
//! | Where | What searches |
//! | --- | --- |
//! | before the last fence, or further from the end than an attempt can reach | the engines, as an iterator runs them |
//! | elsewhere, if the rest is long | the prefilter, and a DFA for as long as it stops short of the end |
//! | in what those leave | the Pike VM |

mod cursor;
mod threads;

pub use cursor::{Cursor, Finders, Step};

use super::around::AroundGroups;
use super::request::Symbols;
use super::scratch::Scratch;
use crate::window::Demands;
use kleene_format::streaming::{AroundStreaming, StreamEngine, Streaming};
use kleene_format::symbols::Reading;

/// The tables that only a stream needs. It points to no loop of its own, so that none is linked without a stream.
pub struct StreamFinder {
    symbols: &'static Symbols,
    tables: Streaming<'static>,
    scratch: Scratch,
    groups: Option<AroundGroups>,
}

impl StreamFinder {
    #[must_use]
    #[inline]
    pub const fn new(
        tables: Streaming<'static>,
        symbols: &'static Symbols,
        scratch: Scratch,
    ) -> Self {
        tables.check();
        tables.nfa().check(symbols);
        assert!(scratch.words == tables.scratch_words());
        let groups = match tables.engine {
            StreamEngine::Around(AroundStreaming { groups: Some(groups), .. }) => {
                Some(AroundGroups::of(groups, symbols, scratch))
            }
            _ => None,
        };
        Self { symbols, tables, scratch, groups }
    }

    #[inline(always)]
    pub fn demands(&self) -> Demands {
        let decodes = !matches!(self.symbols.reading, Reading::Bytes);
        Demands { history: self.tables.history, decodes }
    }

    #[inline(always)]
    fn around(&self) -> Option<&AroundStreaming<'static>> {
        match &self.tables.engine {
            StreamEngine::Plain(_) => None,
            StreamEngine::Around(around) => Some(around),
        }
    }
}
