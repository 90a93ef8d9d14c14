//! Whether a pattern has white space that counts, at its end or as a line end. Only the parser knows: that of `(?x)a ` and
//! `a\ ` does not, and that of `(?x:a) ` and `a\\ ` does.

use super::pcre::Rewritten;
use crate::flag_setting::FlagSetting;
use crate::limits::MAX_NESTING;
use regex_syntax::ast::{self, Ast, LiteralKind};

/// Whether the last character is white space that is matched, and not escaped. An invalid pattern
/// has no such end.
pub fn ends_in_bare_space(pattern: &str, setting: FlagSetting) -> bool {
    pattern.ends_with(char::is_whitespace)
        && parse(pattern, setting).is_some_and(|(tree, len)| {
            matches!(last_item(&tree), Ast::Literal(literal)
                if literal.kind == LiteralKind::Verbatim && literal.span.end.offset == len)
        })
}

/// Whether a line feed is matched, and not escaped. An invalid pattern has none.
pub fn has_bare_line_feed(pattern: &str, setting: FlagSetting) -> bool {
    let Some((tree, _)) = pattern.contains('\n').then(|| parse(pattern, setting)).flatten() else {
        return false;
    };
    let mut pending = vec![&tree];
    while let Some(ast) = pending.pop() {
        match ast {
            Ast::Literal(literal) if literal.c == '\n' && literal.kind == LiteralKind::Verbatim => {
                return true;
            }
            Ast::Alternation(alternation) => pending.extend(&alternation.asts),
            Ast::Concat(concat) => pending.extend(&concat.asts),
            Ast::Group(group) => pending.push(&group.ast),
            Ast::Repetition(repeat) => pending.push(&repeat.ast),
            _ => {}
        }
    }
    false
}

/// The syntax tree, and the length of the text that its spans are in.
fn parse(pattern: &str, setting: FlagSetting) -> Option<(Ast, usize)> {
    let flags =
        if setting == FlagSetting::default() { String::new() } else { format!("(?{setting})") };
    let text = Rewritten::new(&(flags + pattern), FlagSetting::default()).text;
    let parsed =
        ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING as u32).build().parse(&text);
    Some((parsed.ok()?, text.len()))
}

fn last_item(ast: &Ast) -> &Ast {
    match ast {
        Ast::Alternation(alternation) => alternation.asts.last().map_or(ast, last_item),
        Ast::Concat(concat) => concat.asts.last().map_or(ast, last_item),
        _ => ast,
    }
}
