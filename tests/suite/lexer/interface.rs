//! What a program sees of a lexer.

use kleene::{LexError, Lexer};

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

/// The text of each token and error.
macro_rules! texts {
    ($text:expr; $($rule:tt)*) => {{
        kleene::lexer! { $($rule)* }
        Own::lex($text).map(|(token, span)| (token.is_ok(), &$text[span])).collect::<Vec<_>>()
    }};
}

#[test]
fn a_lazy_rule_ends_where_a_search_would() {
    let comments = texts!("/* a */ x /* b */"; enum Own { X = "x", _ = " ", _ = r"(?s)/\*.*?\*/" });
    assert_eq!(comments, [(true, "x")]);
    assert_eq!(texts!("'a''b'"; enum Own { A = "'.*?'" }), [(true, "'a'"), (true, "'b'")]);
    assert_eq!(texts!("aa"; enum Own { A = "a{1,3}?" }), [(true, "a"); 2]);
    assert_eq!(texts!("ab"; enum Own { A = "ab??" }), [(true, "a"), (false, "b")]);
    assert_eq!(texts!("<a><>"; enum Own { A = "(?U)<.*>" }), [(true, "<a>"), (true, "<>")]);
    // A part with no priorities of its own takes all that it can.
    let pieces = texts!("ab=;=;"; enum Own { A = ("[a-z]+" - "if") + repeat(".", 0..=1) + ".*?;" });
    assert_eq!(pieces, [(true, "ab=;"), (false, "="), (false, ";")]);
}

#[test]
fn anchors_see_the_token_or_the_text() {
    let by_token = texts!("lets"; enum Own { A = r"let\b", B = "[a-z]" }, anchors = token);
    assert_eq!(by_token, [(true, "let"), (true, "s")]);
    let whole = texts!("leté let"; enum Own { A = r"let\b", _ = "." }, anchors = text);
    assert_eq!(whole, [(true, "let")]);
    let lines = texts!("a #b\n#c"; enum Own { A = "(?m)^#[a-z]+", _ = "(?s)." }, anchors = text);
    assert_eq!(lines, [(true, "#c")]);
    assert_eq!(texts!("aa"; enum Own { A = r"a\z" }, anchors = text), [(false, "a"), (true, "a")]);
}

kleene::lexer! {
    #[derive(Debug, Clone, PartialEq)]
    enum Value<'s> {
        Name(&'s str) = "[a-z]+",
        Raw(&'s [u8]) = "[A-Z]+",
        End,
        Small(u8) = "[0-9]+",
        Hex(u32) = "0x[0-9a-f]+" => |lexer| u32::from_str_radix(&lexer.slice()[2..], 16).ok(),
        Pair(Result<u8, u8>) = "=" => |_: &mut Lexer<'s, Value<'s>, str>| -> Option<Result<u8, u8>> { Some(Ok(1)) },
        Sum(usize) = r"\+" => sum::<1, 2, 3>,
        Even = "~+" => |lexer| (lexer.span().len() < 3 || lexer.span().len() > 9).then_some(()),
        #[cfg(any())]
        Absent,
        Other { code: u8, text: String },
        _ = " ",
        _ = "#" => |lexer| lexer.remainder().find('#').map(|len| lexer.bump(len + 1)),
    }
}

fn sum<'s, const A: usize, const B: usize, const C: usize>(
    _: &mut Lexer<'s, Value<'s>>,
) -> Option<usize> {
    Some(A + B + C)
}

#[test]
fn a_token_has_the_value_of_its_text_or_its_callback() {
    use Value::*;
    let tokens: Vec<_> = Value::lex("ab CD 255 256 0x1f=+~ ~~~#x y# #").collect();
    let expected = [
        (Ok(Name("ab")), 0..2),
        (Ok(Raw(b"CD")), 3..5),
        (Ok(Small(255)), 6..9),
        (Err(LexError), 10..13),
        (Ok(Hex(31)), 14..18),
        (Ok(Pair(Ok(1))), 18..19),
        (Ok(Sum(6)), 19..20),
        (Ok(Even), 20..21),
        (Err(LexError), 22..25),
        (Err(LexError), 31..32),
    ];
    assert_eq!(tokens, expected);
    assert_ne!(End, Other { code: 0, text: String::new() });
}

#[test]
fn over_bytes_a_value_is_parsed_from_utf8() {
    kleene::bytes::lexer! {
        #[derive(Debug, PartialEq)]
        enum Own<'h> { Number(i8) = b"-?[0-9]+", Text(&'h str) = b"'[^']*'", Any(&'h [u8]) = b"[^-0-9']" }
    }
    let tokens: Vec<_> = Own::lex(b"-7\xFF'\xC3\xA9''\xC3'").map(|(token, _)| token).collect();
    assert_eq!(
        tokens,
        [Ok(Own::Number(-7)), Ok(Own::Any(b"\xFF")), Ok(Own::Text("'é'")), Err(LexError)]
    );
}

#[test]
fn a_bump_finishes_a_character_and_stops_at_the_end() {
    let mut lexer = Value::lex("abé cd");
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..0, "", "abé cd"));
    lexer.next();
    lexer.bump(1);
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..4, "abé", " cd"));
    assert_eq!(lexer.clone().next(), Some((Ok(Value::Name("cd")), 5..7)));
    lexer.bump(usize::MAX);
    assert_eq!((lexer.slice(), lexer.next(), lexer.span()), (lexer.source(), None, 7..7));
}

#[test]
fn a_morphed_lexer_goes_on_from_the_same_place() {
    kleene::lexer! {
        #[derive(Debug, PartialEq)]
        enum Outer {
            Words(usize) = "<" => |lexer| {
                let mut inner = lexer.clone().morph::<Token>();
                let words = inner.by_ref().take_while(|(token, _)| token.is_ok()).count();
                *lexer = inner.morph();
                Some(words)
            },
        }
    }
    assert!(Outer::lex("<a b><>").eq([(Ok(Outer::Words(2)), 0..5), (Ok(Outer::Words(0)), 5..7)]));
    let mut partial = Outer::lex_partial("let x").morph::<Token>();
    assert_eq!((partial.by_ref().count(), partial.remainder()), (1, "x"));
}

#[test]
fn a_partial_lexer_keeps_back_only_what_could_change() {
    for (text, tokens, remainder) in [
        ("ab 0", 1, "0"),
        ("ab 0x", 1, "0x"),
        ("ab ", 1, ""),
        ("ab=", 2, ""),
        ("ab?", 2, ""),
        ("=#x# ", 1, ""),
        // The callback has reached the end, and might have gone on.
        ("=#x#", 1, "#x#"),
    ] {
        let mut lexer = Value::lex_partial(text);
        assert_eq!((lexer.by_ref().count(), lexer.remainder()), (tokens, remainder), "{text}");
        assert_eq!((lexer.next(), lexer.remainder()), (None, remainder));
    }
}

#[test]
fn lexing_is_linear() {
    kleene::lexer! { enum Back { A = "a", Long = "a*b", Round = "a{40,}c" } }
    kleene::lexer! { enum Counting { A = "a", Round = "(?:a{12})+b" } }
    kleene::lexer! { enum Failing { Text = "a*b" } }
    kleene::lexer! { enum InText { A = "é", Long = r"é+\b-" }, anchors = text }
    kleene_testing::in_linear_time(|| {
        let len = 500_000;
        assert_eq!(Back::lex(&"a".repeat(len)).filter(|item| item.0.is_ok()).count(), len);
        assert_eq!(Counting::lex(&"a".repeat(len)).filter(|item| item.0.is_ok()).count(), len);
        assert_eq!(Failing::lex(&"a".repeat(len)).filter(|item| item.0.is_err()).count(), len);
        assert_eq!(InText::lex(&"é".repeat(len)).filter(|item| item.0.is_ok()).count(), len);
        assert_eq!(Token::lex(&"/* ".repeat(len)).count(), 2 * len);
    });
}
