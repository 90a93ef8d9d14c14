//! Lexers for three languages, against the same ones in `logos`.

use crate::measure::{Row, Table};
use std::hint::black_box;

/// Defines `race`, for two lexers with the same rules.
macro_rules! lexers {
    ($($name:ident = $pattern:literal,)* $(_ = $skipped:literal;)*) => {
        pub const RULES: &[&str] = &[$($pattern,)* $($skipped,)*];

        kleene::lexer! { enum Ours { $($name = $pattern,)* $(_ = $skipped,)* } }

        #[derive(logos::Logos)]
        $(#[logos(skip($skipped, allow_greedy = true))])*
        enum Theirs { $(#[regex($pattern)] $name,)* }

        race!(|text| text);
    };
}

/// The same, for lexers `Ours` and `Theirs` that are defined already.
macro_rules! race {
    (|$text:ident| $input:expr) => {
        pub fn race(name: &str, $text: &str) -> crate::measure::Row {
            let ours = |$text: &str| {
                Ours::lex($input)
                    .map(|(token, span)| super::sum(token.map(|kind| kind as _), span))
                    .sum()
            };
            let theirs = |$text: &str| {
                let tokens = <Theirs as logos::Logos>::lexer($input).spanned();
                tokens.map(|(token, span)| super::sum(token.map(|kind| kind as _), span)).sum()
            };
            super::time(name, $text, [ours, theirs])
        }
    };
}

mod c_like;
mod json;
#[cfg(has_corpus)]
mod veryl {
    include!(concat!(env!("OUT_DIR"), "/veryl.rs"));
    race!(|text| text.as_bytes());
}

pub fn run() -> Vec<Table> {
    let rows = vec![
        json::race("JSON, compact", &json::text(false)),
        json::race("JSON, indented", &json::text(true)),
        c_like::race("a language like C", &c_like::text()),
        veryl(),
    ];
    let engines = &["Kleene", "`logos`"];
    vec![Table { title: "Lexer", unit: "ns a byte", engines, rows, is_summarised: true }]
}

/// The name, the rules and the text of each lexer that needs no corpus.
pub fn cases() -> [(&'static str, &'static [&'static str], String); 2] {
    [("JSON", json::RULES, json::text(true)), ("a language like C", c_like::RULES, c_like::text())]
}

fn veryl() -> Row {
    let name = "Veryl, by the 88 rules of 05-lexer-veryl/multi";
    #[cfg(has_corpus)]
    if let Some(text) = crate::corpus("rebar/parol-veryl.vl") {
        return veryl::race(name, &text);
    }
    Row::ignored(name)
}

/// Depends on the token and on both ends of its span.
#[inline(always)]
fn sum<E>(token: Result<usize, E>, span: std::ops::Range<usize>) -> usize {
    token.unwrap_or(999) + span.start + 2 * span.end
}

fn time(name: &str, text: &str, [ours, theirs]: [fn(&str) -> usize; 2]) -> Row {
    Row::race(name, text.len(), &[&|| ours(black_box(text)), &|| theirs(black_box(text))])
}
