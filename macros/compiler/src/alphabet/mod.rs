//! Symbols, and sets of them.

mod domain;
mod look;
mod named;
pub(crate) mod readable;
mod set;
pub(crate) mod utf8;

pub(crate) use domain::{Domain, STRAY};
pub(crate) use kleene_format::symbols::Neighbour;
pub(crate) use look::{Kind, holds, kinds};
pub(crate) use named::{members, named_class, word_characters};
pub(crate) use set::{Sets, Symbol, SymbolSet};
