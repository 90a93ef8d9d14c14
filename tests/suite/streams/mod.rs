//! Searches and lexers of a text that arrives in pieces.

mod search;
mod tokens;
