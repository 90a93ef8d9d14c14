//! What look-around needs of the text on either side of a position, in a search and in a lexer.
//!
//! Each side keeps a few words from one question to the next. While the positions go forwards, all the
//! questions together then take time linear in the text.

mod context;
mod oracle;

pub(crate) use context::LastContext;
pub(crate) use oracle::{Answer, Answers};
