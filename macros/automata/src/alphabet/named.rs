//! The classes that the parser knows by name.

use super::SymbolSet;
use regex_syntax::hir::{Class, HirKind};
use std::sync::LazyLock;

/// The members of a class such as `\d` or `\p{Greek}`, with Unicode on or off.
pub fn named_class(name: &str, unicode: bool) -> Option<SymbolSet> {
    match regex_syntax::ParserBuilder::new().unicode(unicode).build().parse(name).ok()?.kind() {
        HirKind::Class(class) => Some(members(class)),
        _ => None,
    }
}

/// A parsed class's members. A range of characters may span the surrogates.
pub fn members(class: &Class) -> SymbolSet {
    let mut set = SymbolSet::default();
    match class {
        Class::Unicode(class) => class
            .ranges()
            .iter()
            .for_each(|range| set.push(range.start().into(), range.end().into())),
        Class::Bytes(class) => class
            .ranges()
            .iter()
            .for_each(|range| set.push(range.start().into(), range.end().into())),
    }
    set
}

/// The characters of `\w`.
pub fn word_characters() -> &'static SymbolSet {
    static WORD: LazyLock<SymbolSet> =
        LazyLock::new(|| named_class(r"\w", true).unwrap_or_default());
    &WORD
}
