//! Possessive repeats, which never give back what they have read.
//!
//! To `regex`, `x++` is a repeat of a repeat, and a pattern of `regex` keeps that reading. A literal
//! with look-around or an atomic group is no such pattern, so there it means what it does in PCRE2.
//!
//! A run of one class gives nothing back if it stops only at its greatest count, or where the class
//! does. So `\d{1,3}+` is `\d(?:\d{2}|\d{0,1}(?!\d))`, and `\d++` is `\d+(?!\d)`.

use super::look_around::{self, AroundKind};
use regex_syntax::ast::{self, Ast, RepetitionKind};
use regex_syntax::hir::{Hir, HirKind, Repetition};
use std::ops::Range;

/// The repeat that `outer` makes possessive, if it is a `+` straight after a greedy one.
pub(super) fn marked(outer: &ast::Repetition) -> Option<&ast::Repetition> {
    let Ast::Repetition(inner) = &*outer.ast else { return None };
    let is_mark = outer.greedy && outer.op.kind == RepetitionKind::OneOrMore;
    // The last `+` of `x+++` follows a mark, and so repeats.
    (is_mark && inner.greedy && marked(inner).is_none()).then_some(inner)
}

/// What matches only as the first match of `body` does. `None` unless that is plain text, or one
/// character or class, perhaps repeated.
pub(super) fn atomic(body: Hir) -> Option<Hir> {
    let Repetition { min, max, greedy, ref sub } = match body.kind() {
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) => return Some(body),
        HirKind::Repetition(repeat) if is_one_symbol(&repeat.sub) => repeat.clone(),
        _ => return None,
    };
    let run = |min, max| Hir::repetition(Repetition { min, max, greedy: true, sub: sub.clone() });
    let stop =
        look_around::wrap(AroundKind { is_behind: false, is_negated: true }, (**sub).clone());
    let rest = match max.map(|max| max - min) {
        _ if !greedy => Hir::empty(),
        None => return Some(Hir::concat(vec![body, stop])),
        Some(0) => Hir::empty(),
        Some(spare) => Hir::alternation(vec![
            run(spare, Some(spare)),
            Hir::concat(vec![run(0, Some(spare - 1)), stop]),
        ]),
    };
    Some(Hir::concat(vec![run(min, Some(min)), rest]))
}

fn is_one_symbol(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(_) => true,
        HirKind::Literal(literal) => {
            literal.0.len() == 1
                || str::from_utf8(&literal.0).is_ok_and(|text| text.chars().count() == 1)
        }
        _ => false,
    }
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
