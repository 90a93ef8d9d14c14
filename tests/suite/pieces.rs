//! Patterns built from pieces: `group` and `flags`.

use kleene::{assert_equivalent, assert_same_matches, bytes, captures, define, regex};

define! {
    WORDS = "one | two # the first two";
    OCTET = "[0-9]{1,3}";
    LOUD = flags("i", "a" + flags("-i", "b") + literal("c ."));
}

assert_same_matches!(flags("x", "a +" + WORDS + " !"), "a+(?:one|two)!");
assert_same_matches!(flags("xU", LOUD + "d+"), r"(?i:a)b(?i:c \.)d+?");
assert_equivalent!(LOUD, r"[aA]b[cC] \.");
assert_equivalent!(flags("i", "[a-c]" - "b" & !"c"), "[aA]");
assert_equivalent!(flags("is", reverse("a.") + "(?-i)b"), "(?s).[aA]b");
assert_equivalent!(flags("i", automaton { start p; accept q; p => q: "a"; } + textbook("b")), "[aA]b");
assert_equivalent!(flags("-u", r"\w") + r"\d", r"[0-9A-Z_a-z]\d");
assert_equivalent!(group(name, "a" - "b") + group("b" | "c"), "a[bc]");

#[test]
fn one_name_can_be_captured_twice() {
    let found =
        captures!(group(from, OCTET) + "-" + repeat(group(r#to, OCTET), ..=1), "1-23").unwrap();
    assert_eq!((found.from, found.to), ("1", Some("23")));
    let numbered = regex!(group("(a)" + group(OCTET)) + "(b)").captures("a7b").unwrap();
    assert_eq!(numbered.extract(), ("a7b", ["a7", "a", "7", "b"]));
}

#[test]
fn the_text_of_a_pattern_with_flags_means_the_same_in_regex() {
    let ours = regex!(flags("ix", group(word, WORDS) + r" \s" + LOUD));
    let theirs = ::regex::Regex::new(ours.as_str()).unwrap();
    for (text, is_found) in [("TWO AbC .", true), ("TWO ABC .", false)] {
        assert_eq!([ours.is_match(text), theirs.is_match(text)], [is_found; 2]);
    }
    assert!(bytes::regex!(flags("-u", r"\xFF.")).is_match(b"\xFF\xFE"));
    assert!(bytes::dfa!(flags("-u", r"\xFF.")).matches(b"\xFF\xFE"));
    assert!(bytes::dfa!(flags("iu", br"\xE9")).matches("É".as_bytes()));
}

#[test]
fn flags_reach_the_rules_of_a_lexer() {
    kleene::lexer! { #[derive(Debug, PartialEq)] enum Token { Tag = flags("Ui", "<.*" + "b>"), _ = " " } }
    assert_eq!(
        Vec::from_iter(Token::lex("<aB> <b>")),
        [(Ok(Token::Tag), 0..4), (Ok(Token::Tag), 5..8)]
    );
}

#[test]
fn concat_gives_what_rustc_gives() {
    macro_rules! check {
        ($($literal:literal)*) => {$(
            assert!(kleene::dfa!(literal(concat!($literal))).matches(concat!($literal)), stringify!($literal));
        )*};
    }
    check!(1e+3 1E3 1e-3 1_0.0_1e+0_3 1. 1.50 01.5 1.5f32 1e+3_f64 01f32 -1.5e+3 -0.0);
    check!(7 007 1_000 0x1F 0x1f32 0o17 0b11 7u8 -7 -0x10 -0 'a' '\n' "é" r"\" true);
}
