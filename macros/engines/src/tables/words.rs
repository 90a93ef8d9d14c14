//! The table that tells a Unicode word boundary the characters of `\w`, in a haystack of bytes.
//!
//! It is the same for every pattern, so it is built once, and the runtime holds the one copy that a program needs.

use super::classes::ClassTable;
use crate::arena::Arena;
use kleene_automata::alphabet::{Domain, word_characters};
use kleene_format::classes::Classes;
use std::sync::OnceLock;

static WORDS: OnceLock<Classes<'static>> = OnceLock::new();

/// The table. Its arrays last as long as the compiler does.
pub fn word_classes() -> Classes<'static> {
    *WORDS.get_or_init(|| {
        let words = word_characters();
        let classes = [Domain::Chars.universe().difference(words), words.clone()];
        ClassTable::new(&classes, Domain::Chars).write(Box::leak(Box::<Arena>::default())).0
    })
}

/// The name that the runtime has for an array, if it is one of this table's.
pub fn shared_name(array: &[u8]) -> Option<&'static str> {
    let Classes { nodes, leaves, .. } = *WORDS.get()?;
    let mut all = [("WORD_NODES", nodes), ("WORD_LEAVES", leaves)].into_iter();
    all.find(|(_, shared)| std::ptr::eq(*shared, array)).map(|(name, _)| name)
}
