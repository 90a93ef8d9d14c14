//! Whether a pattern ends in white space that counts. Only the parser knows: `(?x)a ` and `a\ ` do
//! not, and `(?x:a) ` and `a\\ ` do.

use super::look_around;
use crate::limits::{DEFAULT_MAX_WORK, MAX_NESTING};
use crate::work::Work;
use regex_syntax::ast::{self, Ast, LiteralKind};

/// Whether the last character is white space that is matched, and not escaped. An invalid pattern
/// has no such end.
pub fn ends_in_bare_space(pattern: &str) -> bool {
    let mut parser = ast::parse::ParserBuilder::new();
    parser.nest_limit(MAX_NESTING as u32);
    let parse = || look_around::parse(&parser, pattern, &mut Work::new(DEFAULT_MAX_WORK));
    pattern.ends_with(char::is_whitespace)
        && parse().ok().and_then(Result::ok).is_some_and(|parsed| {
            matches!(last_item(&parsed.tree.ast), Ast::Literal(literal)
                if literal.kind == LiteralKind::Verbatim && literal.span.end.offset == pattern.len())
        })
}

fn last_item(ast: &Ast) -> &Ast {
    match ast {
        Ast::Alternation(alternation) => alternation.asts.last().map_or(ast, last_item),
        Ast::Concat(concat) => concat.asts.last().map_or(ast, last_item),
        _ => ast,
    }
}
