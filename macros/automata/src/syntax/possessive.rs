//! Possessive repeats, which never give back what they have read.
//!
//! To `regex`, `x++` is a repeat of a repeat, and a pattern of `regex` keeps that reading. A literal with any syntax that
//! `regex` lacks is no such pattern, so there it is `(?>x+)`, as in PCRE2.

use regex_syntax::ast::{self, Ast, RepetitionKind};
use std::ops::Range;

/// The repeat that `outer` makes possessive, if it is a `+` straight after a greedy one.
pub(super) fn marked(outer: &ast::Repetition) -> Option<&ast::Repetition> {
    let Ast::Repetition(inner) = &*outer.ast else { return None };
    let is_mark = outer.greedy && outer.op.kind == RepetitionKind::OneOrMore;
    // The last `+` of `x+++` follows a mark, and so repeats.
    (is_mark && inner.greedy && marked(inner).is_none()).then_some(inner)
}

/// A repeat that looks possessive, in a pattern of `regex`.
#[derive(Clone, Debug)]
pub struct Lookalike {
    /// Where the inner repeat is: the `x*` of `x*+`.
    pub repeat: Range<usize>,
    /// Where the `+` is.
    pub mark: usize,
}

/// Adds those in `tree`, in the order of their marks.
pub(super) fn find_lookalikes(tree: &Ast, found: &mut Vec<Lookalike>) {
    match tree {
        Ast::Repetition(outer) => {
            find_lookalikes(&outer.ast, found);
            found.extend(marked(outer).map(|inner| Lookalike {
                repeat: inner.span.start.offset..inner.span.end.offset,
                mark: outer.op.span.start.offset,
            }));
        }
        Ast::Group(group) => find_lookalikes(&group.ast, found),
        Ast::Concat(concat) => concat.asts.iter().for_each(|part| find_lookalikes(part, found)),
        Ast::Alternation(union) => union.asts.iter().for_each(|part| find_lookalikes(part, found)),
        _ => {}
    }
}

/// `text`, spelt so that its first so many `lookalikes` are `possessive`, and the others are repeats of
/// repeats, in any literal.
pub fn spell_out(text: &str, lookalikes: &[Lookalike], possessive: usize) -> String {
    // Each edit is a place, the bytes that it drops there, and what it puts in.
    let mut edits = Vec::new();
    for (nth, Lookalike { repeat, mark }) in lookalikes.iter().enumerate() {
        let (before, after) = if nth < possessive { ("(?>(?-U)", ")") } else { ("(?:", ")+") };
        edits.extend([(repeat.start, 0, before), (*mark, 1, after)]);
    }
    crate::sort::sort_by(&mut edits, |edit| edit.0 as u64);
    let (mut spelt, mut copied) = (String::new(), 0);
    for (at, dropped, added) in edits {
        spelt.extend([&text[copied..at], added]);
        copied = at + dropped;
    }
    spelt + &text[copied..]
}
