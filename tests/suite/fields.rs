//! Converters, and the named fields of a lexer's variants.

use kleene::{LexError, ParseError, big_endian, bytes, define, hex, lexer, little_endian, record};
use kleene_automata::expr::Expr;
use kleene_automata::numeral::Numeral;
use kleene_automata::syntax::pattern::Reported;
use kleene_engines::Template;
use kleene_testing::{all_strings, load};

#[test]
fn hex_reads_what_from_str_radix_does() {
    for text in all_strings("078fF+-g`/:@", 3).into_iter().chain(["-8000".into(), "0FFFF".into()]) {
        assert_eq!(hex(&text), u8::from_str_radix(&text, 16).ok(), "{text}");
        assert_eq!(hex(&text), i8::from_str_radix(&text, 16).ok(), "{text}");
        assert_eq!(hex(text.as_bytes()), i16::from_str_radix(&text, 16).ok(), "{text}");
    }
    assert_eq!(hex(&"f".repeat(32)), Some(u128::MAX));
}

#[test]
fn bytes_are_read_in_either_order_if_their_value_fits() {
    for value in (-0x80_0000..0x80_0000_i32).step_by(251).chain(-300..300) {
        let (big, little) = (&value.to_be_bytes()[1..], &value.to_le_bytes()[..3]);
        let unsigned = value as u32 & 0xFF_FFFF;
        assert_eq!([big_endian(big), little_endian(little)], [Some(value); 2]);
        assert_eq!([big_endian(big), little_endian(little)], [Some(unsigned); 2]);
        assert_eq!(big_endian(big), i16::try_from(value).ok());
        assert_eq!(big_endian(big), i8::try_from(value).ok());
        assert_eq!(big_endian(big), u8::try_from(unsigned).ok());
    }
    assert_eq!(big_endian::<u8>(b""), None);
    assert_eq!(little_endian("é"), Some(0xA9C3_u16));
}

fn month(name: &str) -> Option<u8> {
    Some(1 + ["Jan", "Feb"].iter().position(|&month| month == name)? as u8)
}

record! {
    #[derive(Debug, PartialEq)]
    struct Entry<'h> {
        month: u8 => month,
        code: Option<u16> => kleene::hex,
        level: &'static str => |text| (text == "!").then_some("urgent"),
        rest: &'h str => |text| text.strip_prefix(' '),
    } = r"(?<month>\w+)(?:#(?<code>[0-9a-f]+))?(?<level>\W)(?<rest>.*)";
}

#[test]
fn a_converter_gives_a_field_of_a_record_or_its_error() {
    assert_eq!(
        Entry::parse("Feb#1a! x"),
        Ok(Entry { month: 2, code: Some(26), level: "urgent", rest: "x" })
    );
    assert_eq!(Entry::parse("Jan! ").map(|entry| entry.code), Ok(None));
    assert_eq!(Entry::parse("Jan#10000! "), Err(ParseError::Field { name: "code", span: 4..9 }));
    assert_eq!(Entry::parse("May! "), Err(ParseError::Field { name: "month", span: 0..3 }));
}

define! { NUMBER = "[0-9]+"; }

/// Each way of finding a token's groups must give the same tokens.
macro_rules! both_ways {
    ($($test:ident: $optimize:ident),*) => {$(
        #[test]
        fn $test() {
            lexer! {
                #[derive(Debug, PartialEq)]
                enum Token<'h> {
                    Halt {} = "halt",
                    Reg { n: u8 } = "r" + group(n, NUMBER),
                    Text { body: &'h str } = r#""(?<body>[^"]*)"|'(?<body>.*?)'"#,
                    Size { r#in: u8, unit: Option<&'h str> } = "(?<in>[0-9]+)(?<unit>p|px)?",
                    Call { name: &'h str } = r"(?<name>[a-zé]+)(?=\()",
                    _ = "[ (]",
                },
                optimize = $optimize
            }
            let tokens = Token::lex(r#"halt r12 r256 "é" 'a' 3px 4 fé("#).map(|(token, _)| token);
            assert_eq!(Vec::from_iter(tokens), [
                Ok(Token::Halt {}),
                Ok(Token::Reg { n: 12 }),
                Err(LexError),
                Ok(Token::Text { body: "é" }),
                Ok(Token::Text { body: "a" }),
                Ok(Token::Size { r#in: 3, unit: Some("px") }),
                Ok(Token::Size { r#in: 4, unit: None }),
                Ok(Token::Call { name: "fé" }),
            ]);
        }
    )*};
}

both_ways!(a_token_holds_parts_of_its_text: speed, one_program_finds_them_for_size: size);

#[test]
fn the_groups_are_those_of_the_longest_match_in_the_text_around_it() {
    bytes::lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'h> {
            Ahead { a: Option<&'h str>, b: &'h str } = br"(?<a>a(?=.;))?(?<b>[ab]|[ab]{2})",
            Key { key: &'h str, value: u8 } = br"(?<key>k|kk)(?=:(?<value>\d))",
            Edge { end: Option<&'h str> } = br"x(?:(?<end>y)\b|y|yy\b)",
            _ = br"[;:\d z]",
        },
        anchors = text
    }
    let tokens = Token::lex(b"ab; ab kk:7 xy xyz xyy").map(|(token, _)| token.unwrap());
    assert_eq!(
        Vec::from_iter(tokens),
        [
            Token::Ahead { a: Some("a"), b: "b" },
            Token::Ahead { a: None, b: "ab" },
            Token::Key { key: "kk", value: 7 },
            Token::Edge { end: Some("y") },
            Token::Edge { end: None },
            Token::Edge { end: None },
        ]
    );
}

#[test]
fn only_a_group_that_is_not_decimal_looks_like_another_numeral() {
    for (group, expected) in [
        ("[0-9A-F]{4}", Some(Numeral::Hex)),
        (r"-?(?i)[\da-f]+", Some(Numeral::Hex)),
        ("(?>[[:xdigit:]]+)(?!z)", Some(Numeral::Hex)),
        ("(?-u:..)", Some(Numeral::Bytes(2))),
        (r"(?-u:[\x00-\xFF]{4})", Some(Numeral::Bytes(4))),
        (r"\d+", None),
        (r"\w\w", None),
        ("..", None),
        ("(?-u:.+)", None),
        ("(?-u:[0-9]{2})", None),
        ("", None),
    ] {
        let pattern = Expr::pattern(&format!("(z)(?=z)(?<n>{group})"));
        let template = Template::new(&pattern, Reported::Named, &load::options(true)).unwrap();
        assert_eq!(template.numeral(2), expected, "{group}");
    }
}
