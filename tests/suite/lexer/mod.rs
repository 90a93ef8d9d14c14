//! `lexer!`.

mod interface;
mod properties;
mod review;
