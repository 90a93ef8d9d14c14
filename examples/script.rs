//! Lexes a small language with string interpolation, nested comments, raw strings and line numbers.

#![allow(dead_code, reason = "the tokens' values are only printed")]

use kleene::{LexError, Lexer, lexer};

const SOURCE: &str = r##"let größe = 0x1f + 2.5; /* one /* two */
still a comment */ print("size: ${größe * 2}, in ${unit("c${"m"}")}\n");
let path = r#"C:\"raw"
and long"#; let large = 99999999999999999999;
"##;

lexer! {
    #[derive(Debug)]
    enum Code<'h> {
        Let = "let",
        Name(&'h str) = r"[\p{XID_Start}_]\p{XID_Continue}*",
        Integer(u64) = "0x[0-9a-f]+|[0-9]+" => integer,
        Real(f64) = r"[0-9]+\.[0-9]+",
        Symbol(char) = "[-+*/=(),;]",
        Raw(&'h str) = "r#*\"" => raw_string,
        Quote = "\"",
        CloseBrace = literal("}"),
        _ = r"\s+|//.*",
        _ = literal("/*") => nested_comment,
    }
}

lexer! {
    /// The inside of a string.
    #[derive(Debug)]
    enum Quoted<'h> {
        Text(&'h str) = r#"[^"\\$]+|\$"#,
        Escape(char) = r#"\\[n"\\$]"# => |lexer| lexer.slice().replace('n', "\n").pop(),
        OpenBrace = literal("${"),
        Quote = "\"",
    }
}

fn integer<'h>(lexer: &mut Lexer<'h, Code<'h>>) -> Option<u64> {
    let digits = lexer.slice();
    digits.strip_prefix("0x").map_or(digits.parse(), |hex| u64::from_str_radix(hex, 16)).ok()
}

/// It ends at a quote with as many `#` as it began with, which no regular language can count.
fn raw_string<'h>(lexer: &mut Lexer<'h, Code<'h>>) -> Option<&'h str> {
    let end = format!("\"{}", lexer.slice().trim_matches(['r', '"']));
    let inside = lexer.remainder().split_once(&end).map(|(inside, _)| inside);
    lexer.bump(inside.map_or(usize::MAX, |inside| inside.len() + end.len()));
    inside
}

fn nested_comment<'h>(lexer: &mut Lexer<'h, Code<'h>>) -> Option<()> {
    lexer! { enum Comment { Open = literal("/*"), Close = literal("*/"), _ = "[^/*]+|[/*]" } }
    let (mut inside, mut depth) = (lexer.clone().morph(), 1);
    let is_closed = inside.any(|(token, _)| {
        depth += if matches!(token, Ok(Comment::Open)) { 1 } else { -1 };
        depth == 0
    });
    *lexer = inside.morph();
    is_closed.then_some(())
}

/// Prints tokens with their lines and columns. It reads each byte once, since they come in order.
struct Listing {
    read: usize,
    line: usize,
    line_start: usize,
}

impl Listing {
    fn print(
        &mut self,
        token: &Result<impl std::fmt::Debug, LexError>,
        span: std::ops::Range<usize>,
    ) {
        for (offset, _) in SOURCE[self.read..span.start].match_indices('\n') {
            (self.line, self.line_start) = (self.line + 1, self.read + offset + 1);
        }
        self.read = span.start;
        let (line, column) = (self.line, 1 + SOURCE[self.line_start..span.start].chars().count());
        match token {
            Ok(token) => println!("{line}:{column} {token:?}"),
            Err(_) => println!("{line}:{column} error at {:?}", &SOURCE[span]),
        }
    }
}

/// Lexes up to the brace that ends an interpolation, or to the end of the text.
fn code<'h>(mut lexer: Lexer<'h, Code<'h>>, listing: &mut Listing) -> Lexer<'h, Code<'h>> {
    while let Some((token, span)) = lexer.next() {
        listing.print(&token, span);
        match token {
            Ok(Code::Quote) => lexer = string(lexer.morph(), listing).morph(),
            Ok(Code::CloseBrace) => break,
            _ => {}
        }
    }
    lexer
}

fn string<'h>(mut lexer: Lexer<'h, Quoted<'h>>, listing: &mut Listing) -> Lexer<'h, Quoted<'h>> {
    while let Some((token, span)) = lexer.next() {
        listing.print(&token, span);
        match token {
            Ok(Quoted::OpenBrace) => lexer = code(lexer.morph(), listing).morph(),
            Ok(Quoted::Quote) => break,
            _ => {}
        }
    }
    lexer
}

fn main() {
    _ = code(Code::lex(SOURCE), &mut Listing { read: 0, line: 1, line_start: 0 });
}
