//! Symbols, and sets of them.

mod domain;
mod look;
mod named;
pub mod readable;
mod set;
pub mod utf8;

pub use domain::{Domain, STRAY};
pub(crate) use kleene_format::symbols::Neighbour;
pub use look::{Kind, holds, kinds};
pub use named::{members, named_class, word_characters};
pub use set::{Sets, Symbol, SymbolSet};
