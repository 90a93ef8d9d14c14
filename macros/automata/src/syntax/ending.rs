//! Whether a pattern ends in white space that counts. Only the parser knows: `(?x)a ` and `a\ ` do
//! not, and `(?x:a) ` and `a\\ ` do.

use super::pcre::Rewritten;
use crate::flag_setting::FlagSetting;
use crate::limits::MAX_NESTING;
use regex_syntax::ast::{self, Ast, LiteralKind};

/// Whether the last character is white space that is matched, and not escaped. An invalid pattern
/// has no such end.
pub fn ends_in_bare_space(pattern: &str) -> bool {
    if !pattern.ends_with(char::is_whitespace) {
        return false;
    }
    let text = Rewritten::new(pattern, FlagSetting::default()).text;
    let parsed =
        ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING as u32).build().parse(&text);
    parsed.is_ok_and(|tree| {
        matches!(last_item(&tree), Ast::Literal(literal)
            if literal.kind == LiteralKind::Verbatim && literal.span.end.offset == text.len())
    })
}

fn last_item(ast: &Ast) -> &Ast {
    match ast {
        Ast::Alternation(alternation) => alternation.asts.last().map_or(ast, last_item),
        Ast::Concat(concat) => concat.asts.last().map_or(ast, last_item),
        _ => ast,
    }
}
