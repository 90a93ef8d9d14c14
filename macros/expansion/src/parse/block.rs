//! What is known so far of the names of one `define!`.

use crate::definition::{Definition, Mentions};
use proc_macro2::{Span, TokenStream};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Block {
    pub(super) numbers: HashMap<String, usize>,
    pub(super) entries: Vec<Entry>,
    /// The unread names that the body being read has mentioned.
    pub(super) needed: Vec<usize>,
    /// The other names that it has mentioned.
    pub(super) mentions: Mentions,
}

pub(super) struct Entry {
    pub(super) body: TokenStream,
    pub(super) end: Span,
    pub(super) binding: Binding,
}

pub(super) enum Binding {
    Unread,
    /// Being read, or waiting for the names that it needs. To mention it closes a circle.
    Begun,
    Read(Definition),
    Faulty,
}

impl Block {
    pub(super) fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }
}
