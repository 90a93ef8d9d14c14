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

mod behind;
mod cursor;
mod finders;
mod threads;

pub use cursor::{Cursor, Step};
pub use finders::{AroundStream, Finders, StreamFinder};
