//! `lexer!`.

use crate::support::{load, oracle, random};
use kleene::__private::Lexicon;
use kleene::LexError;
use kleene_compiler::expr::Expr;
use kleene_compiler::{Rule, compile_lexer};
use proptest::collection::vec;

kleene::lexer! {
    /// A token.
    #[derive(Debug, Clone, Copy, PartialEq, Default)]
    #[repr(u16)]
    pub enum Token {
        /// A keyword.
        Let = "let",
        #[default]
        Name = r"\p{L}+",
        Number = "[0-9]+",
        Comment = literal("/*") + !r"(?s).*\*/.*" + literal("*/"),
        _ = r"\s+",
        _ = "#.*",
    }
}

#[test]
fn the_longest_match_wins_and_then_the_earlier_rule() {
    use Token::*;
    let tokens: Vec<_> = Token::lex("let lets größe1 /* a */*/ # rest\n☃2").collect();
    let expected = [
        (Ok(Let), 0..3),
        (Ok(Name), 4..8),
        (Ok(Name), 9..16),
        (Ok(Number), 16..17),
        (Ok(Comment), 18..25),
        (Err(LexError), 25..26),
        (Err(LexError), 26..27),
        (Err(LexError), 35..38),
        (Ok(Number), 38..39),
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn attributes_are_kept() {
    assert_eq!((Token::default(), size_of::<Token>()), (Token::Name, 2));
}

#[test]
fn backs_up_to_the_last_match() {
    kleene::lexer! { #[derive(Debug, PartialEq)] enum Back { A = "a", B = "b", Long = "[ab]*c" } }
    assert!(Back::lex("aba").eq([(Ok(Back::A), 0..1), (Ok(Back::B), 1..2), (Ok(Back::A), 2..3)]));
    assert!(Back::lex("abac").eq([(Ok(Back::Long), 0..4)]));
}

#[test]
fn over_bytes_an_error_covers_one_byte() {
    kleene::bytes::lexer! { #[derive(Debug, PartialEq)] enum Byte { High = br"\xFF+" }, max_states = 2 }
    assert!(Byte::lex(b"\xC3\xA9\xFF\xFF").eq([
        (Err(LexError), 0..1),
        (Err(LexError), 1..2),
        (Ok(Byte::High), 2..4)
    ]));
}

#[test]
fn agrees_with_a_naive_lexer() {
    for bytes in [false, true] {
        random::check(
            400,
            (vec(random::pattern(bytes), 1..5), random::haystacks(bytes)),
            |(mut patterns, haystacks)| {
                let all = patterns.iter().map(|pattern| oracle::whole(pattern)).collect::<Vec<_>>();
                let rule = |(at, pattern): (usize, &String)| {
                    let mut language = Expr::pattern(pattern);
                    language.origin.0 = at as u32;
                    Rule { name: at.to_string(), language }
                };
                // The rules that the compiler refuses go, and must have been empty or of no use.
                let (mut kept, mut useless) = (all, Vec::new());
                let tables = loop {
                    match compile_lexer(
                        &patterns.iter().enumerate().map(rule).collect::<Vec<_>>(),
                        &load::options(bytes),
                        load::arena(),
                    ) {
                        Ok(tables) => break tables,
                        Err(errors) => {
                            let at = errors[0].origin.unwrap().index();
                            let (_, refused) = (patterns.remove(at), kept.remove(at));
                            assert_eq!(
                                errors[0].message.contains("empty string"),
                                refused.is_match(b""),
                                "{}",
                                errors[0]
                            );
                            useless.extend((!refused.is_match(b"")).then_some((refused, at)));
                        }
                    }
                };
                let lexicons = [tables.large, tables.small]
                    .map(|tables| Lexicon::new(tables.dfa, tables.speed));
                for text in &haystacks {
                    for start in (0..text.len().min(8))
                        .filter(|&start| bytes || str::from_utf8(&text[start..]).is_ok())
                    {
                        let winner =
                            |end| kept.iter().position(|rule| rule.is_match(&text[start..end]));
                        let naive = (start + 1..=text.len())
                            .rev()
                            .find_map(|end| Some((end, winner(end)?)));
                        assert_eq!(
                            lexicons.map(|lexicon| lexicon.longest(text, start)),
                            [naive; 2],
                            "{patterns:?} at {start} of {text:?}"
                        );
                    }
                    assert!(useless.iter().all(|(rule, at)| !rule.is_match(text)
                        || kept[..*at].iter().any(|earlier| earlier.is_match(text))));
                }
            },
        );
    }
}
