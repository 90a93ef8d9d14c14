//! A JSON lexer, against the same one in `logos`.

use crate::measure::{Row, Table};
use crate::random::Random;
use logos::Logos;
use std::hint::black_box;

macro_rules! lexers {
    ($($name:ident = $pattern:literal,)* _ = $skipped:literal) => {
        kleene::lexer! { enum Ours { $($name = $pattern,)* _ = $skipped } }

        #[derive(Logos)]
        #[logos(skip $skipped)]
        enum Theirs { $(#[regex($pattern)] $name,)* }
    };
}

lexers! {
    OpenBrace = r"\{", CloseBrace = r"\}", OpenBracket = r"\[", CloseBracket = r"\]", Colon = ":", Comma = ",",
    True = "true", False = "false", Null = "null",
    Number = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?",
    String = r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
    _ = r"[ \t\r\n]+"
}

pub fn run() -> Vec<Table> {
    let row = |(name, is_indented)| {
        let (mut text, random) = (String::new(), &mut Random::new());
        while text.len() < 2 << 20 {
            write_object(&mut text, 0, is_indented, random);
        }
        let ours = || {
            Ours::lex(black_box(&text))
                .map(|(token, span)| token.map_or(99, |token| token as usize) + span.end)
                .sum()
        };
        let theirs = || {
            Theirs::lexer(black_box(&text))
                .spanned()
                .map(|(token, span)| token.map_or(99, |token| token as usize) + span.end)
                .sum()
        };
        Row::race(name, text.len(), &[&ours, &theirs])
    };
    let rows = [("JSON, compact", false), ("JSON, indented", true)].map(row).into();
    vec![Table {
        title: "Lexer",
        unit: "ns a byte",
        engines: &["Kleene", "`logos`"],
        rows,
        is_charted: true,
    }]
}

fn write_object(text: &mut String, depth: usize, is_indented: bool, random: &mut Random) {
    let line = |depth: usize| {
        if is_indented { format!("\n{}", "  ".repeat(depth)) } else { String::new() }
    };
    text.push('{');
    for nth in 0..3 + random.below(6) {
        let key = random.pick(&[
            "id",
            "name",
            "created_at",
            "tags",
            "description",
            "x",
            "is_active",
            "parent",
        ]);
        *text += &format!(
            "{}{}\"{key}\":{}",
            if nth > 0 { "," } else { "" },
            line(depth + 1),
            if is_indented { " " } else { "" }
        );
        match random.below(if depth < 3 { 10 } else { 9 }) {
            0 => *text += random.pick(&["true", "false", "null"]),
            1 | 2 => *text += &random.below(100_000).to_string(),
            3 => *text += &format!("-{}.{}", random.below(180), random.below(1_000_000)),
            4 => {
                *text += &format!(
                    "[{}]",
                    (0..random.below(6))
                        .map(|_| random.below(500).to_string())
                        .collect::<Vec<_>>()
                        .join(",")
                )
            }
            5 => {
                *text += &format!(
                    "\"{}\\n{}\"",
                    random.word("abcdefghijklmnop  é", 5..=60),
                    random.word("abc ", 0..=9)
                )
            }
            6..=8 => *text += &format!("\"{}\"", random.word("abcdefghijklmnop ", 2..=20)),
            _ => write_object(text, depth + 1, is_indented, random),
        }
    }
    *text += &format!("{}}}", line(depth));
}
