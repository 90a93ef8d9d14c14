//! A pattern as its own answer, less what a whole string has no use for.
//!
//! An automaton has lost the shape of its pattern, and with `\b` beside a counted gap what is derived
//! from it can be tens of times as long.

use crate::convert::class::hex_escape;
use kleene_automata::expr::{Expr, Form, Text};
use kleene_automata::lookalike::disclose;
use kleene_automata::syntax::pattern::Source;
use regex_syntax::ast::{
    AssertionKind, Ast, Flag, Flags, FlagsItemKind, GroupKind, RepetitionKind, parse::Parser,
};

/// The pattern without its laziness, its outer anchors, its groups' names and its comments. `None` if
/// the expression is more than a pattern, or has look-around.
pub(super) fn given(expr: &Expr) -> Option<String> {
    let Form::Pattern(text) = &expr.form else { return None };
    let flag = if let Text::Bytes(_) = text { "(?-u)" } else { "" };
    let mut tree = Parser::new().parse(&Source::new(text, Default::default()).text).ok()?;
    strip(&mut tree, [true; 2])?;
    let (mut printed, mut is_escaped) = (flag.to_owned(), false);
    for c in tree.to_string().chars() {
        match c {
            '\t' | '\n' | '\r' => {
                printed.push_str(&c.escape_debug().to_string()[is_escaped.into()..])
            }
            _ if c.is_ascii_control() => printed.push_str(&hex_escape(c)[is_escaped.into()..]),
            _ => printed.push(c),
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    Some(disclose(&printed, hex_escape))
}

/// `edges` says whether the tree is sure to begin where the string does, and to end where it does.
fn strip(tree: &mut Ast, edges: [bool; 2]) -> Option<()> {
    match tree {
        Ast::Assertion(assertion) => {
            let is_idle = match assertion.kind {
                AssertionKind::StartLine | AssertionKind::StartText => edges[0],
                AssertionKind::EndLine | AssertionKind::EndText => edges[1],
                _ => false,
            };
            if is_idle {
                *tree = Ast::empty(assertion.span);
            }
        }
        Ast::Flags(setting) => {
            keep_greedy(&mut setting.flags);
            if setting.flags.items.is_empty() {
                *tree = Ast::empty(setting.span);
            }
        }
        Ast::Repetition(repeat) => {
            repeat.greedy = true;
            strip(&mut repeat.ast, [false; 2])?;
            // `a+??` is `(?:a+?)?`, and `a+?` would be something else.
            if let (Ast::Repetition(inner), RepetitionKind::ZeroOrOne) =
                (&mut *repeat.ast, &repeat.op.kind)
            {
                inner.greedy = false;
            }
        }
        Ast::Group(group) => {
            match &mut group.kind {
                GroupKind::NonCapturing(flags) => keep_greedy(flags),
                kind => *kind = GroupKind::CaptureIndex(0),
            }
            strip(&mut group.ast, edges)?;
        }
        Ast::Alternation(union) => {
            union.asts.iter_mut().try_for_each(|branch| strip(branch, edges))?
        }
        Ast::Concat(concat) => {
            let reads = |part: &Ast| !matches!(part, Ast::Flags(_) | Ast::Assertion(_));
            let (first, last) =
                (concat.asts.iter().position(reads), concat.asts.iter().rposition(reads));
            for (at, part) in concat.asts.iter_mut().enumerate() {
                let is_outer =
                    [first.is_none_or(|end| at <= end), last.is_none_or(|end| at >= end)];
                strip(part, [0, 1].map(|side| edges[side] && is_outer[side]))?;
            }
        }
        // Without the space that `(?x)` ignores, `[a& &b]` would have an operator.
        Ast::ClassBracketed(class) => {
            let (given_len, printed) =
                (class.span.end.offset - class.span.start.offset, tree.to_string());
            if printed.len() < given_len
                && ["&&", "--", "~~", "[:"].iter().any(|sign| printed.contains(sign))
            {
                return None;
            }
        }
        _ => {}
    }
    Some(())
}

fn keep_greedy(flags: &mut Flags) {
    flags.items.retain(|item| item.kind != FlagsItemKind::Flag(Flag::SwapGreed));
    flags.items.pop_if(|item| item.kind.is_negation());
}
