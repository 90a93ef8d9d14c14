//! Lexers for three languages, against the same ones in `logos`.

use crate::measure::{Row, Table};
use crate::streams::PIECE;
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
        fn whole($text: &str) -> usize {
            let tokens = Ours::lex($input);
            tokens.map(|(token, span)| super::sum(token.map(|kind| kind as _), span)).sum()
        }

        pub fn race(name: &str, $text: &str) -> crate::measure::Row {
            let theirs = |$text: &str| {
                let tokens = <Theirs as logos::Logos>::lexer($input).spanned();
                tokens.map(|(token, span)| super::sum(token.map(|kind| kind as _), span)).sum()
            };
            super::time(name, $text, [whole, theirs])
        }

        pub fn race_in_pieces(name: &str, $text: &str) -> crate::measure::Row {
            let streamed = |text: &str| {
                let (mut tokens, mut sum) =
                    (<Ours as kleene::Lex<_>>::stream(vec![0; 2 * super::PIECE]), 0);
                for piece in text.as_bytes().chunks(super::PIECE).chain([&[][..]]) {
                    if tokens.feed(piece) == 0 {
                        tokens.finish();
                    }
                    while let Some((token, span)) = tokens.next() {
                        let span = span.start as usize..span.end as usize;
                        sum += super::sum(token.map(|kind| kind as _), span);
                    }
                }
                sum
            };
            super::time(name, $text, [streamed, whole])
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
    let (engines, rows) = (&["Kleene", "`logos`"], rows(|[whole, _]| whole));
    vec![Table { title: "Lexer", unit: "ns a byte", engines, rows, is_summarised: true }]
}

/// Each lexer on a stream, against itself on one slice.
pub fn in_pieces() -> Vec<Row> {
    rows(|[_, in_pieces]| in_pieces)
}

type Race = fn(&str, &str) -> Row;

fn rows(pick: fn([Race; 2]) -> Race) -> Vec<Row> {
    let (json, c_like) =
        (pick([json::race, json::race_in_pieces]), pick([c_like::race, c_like::race_in_pieces]));
    vec![
        json("JSON, compact", &json::text(false)),
        json("JSON, indented", &json::text(true)),
        c_like("a language like C", &c_like::text()),
        veryl(pick),
    ]
}

/// The name, the rules and the text of each lexer that needs no corpus.
pub fn cases() -> [(&'static str, &'static [&'static str], String); 2] {
    [("JSON", json::RULES, json::text(true)), ("a language like C", c_like::RULES, c_like::text())]
}

#[cfg_attr(not(has_corpus), allow(unused_variables))]
fn veryl(pick: fn([Race; 2]) -> Race) -> Row {
    let name = "Veryl, by the 88 rules of 05-lexer-veryl/multi";
    #[cfg(has_corpus)]
    if let Some(text) = crate::corpus("rebar/parol-veryl.vl") {
        return pick([veryl::race, veryl::race_in_pieces])(name, &text);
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
