//! Patterns built from pieces: `group`, `flags`, and the warnings of `+`.

use crate::support::scratch::Scratch;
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
fn flags_that_end_too_soon_give_a_warning() {
    let (only_flags, x_ends) = (Some("do nothing"), Some("are matched as text"));
    let cases = [
        (r#""(?i)" + WORD"#, only_flags),
        (r#"WORD + "(?i)(?s)" + "a""#, only_flags),
        (r#"CASELESS + "a""#, only_flags),
        (r#""(?x) # loose\n" + WORD"#, only_flags),
        (r#""(?x) a" + WORD + " b""#, x_ends),
        (r#""(?x) a" + repeat(SPACED, 2)"#, x_ends),
        (r#"LOOSE + "b#c""#, x_ends),
        (r#""(?i)" | WORD"#, None),
        (r#""(?i)a" + WORD"#, None),
        (r#""(?i:)" + WORD"#, None),
        (r#"flags("i", "a" + WORD)"#, None),
        (r#""(?x) a" + WORD"#, None),
        (r#""(?x: a)" + " b""#, None),
        (r#"" b" + "(?x) a""#, None),
        (r#""(?x) a" + "(?x) b""#, None),
        (r#""(?x) a" + r"\ b" + literal(" ")"#, None),
        (r#"flags("x", "(?x) a" + SPACED)"#, None),
        (r#""(?x) a" + flags("-x", SPACED)"#, None),
    ];
    let mut source = r#"fn main() {} kleene::define! { WORD = "w"; SPACED = "s p"; CASELESS = "(?i)"; LOOSE = "(?x) a"; }"#.to_owned();
    let mut expected = Vec::new();
    for (nth, (language, words)) in cases.iter().enumerate() {
        source += &format!("\nconst _: kleene::Regex = kleene::regex!({language});");
        source += &format!("\nkleene::define! {{ NAME{nth} = {language}; }}");
        source += &format!("\nconst _: kleene::Regex = kleene::regex!(NAME{nth});");
        expected
            .extend(words.iter().flat_map(|words| [(3 * nth + 2, words), (3 * nth + 3, words)]));
    }
    let warnings = Scratch::new("files", "").warnings(&source);
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|own| own.0)),
        Vec::from_iter(expected.iter().map(|own| own.0))
    );
    for ((_, message), (_, words)) in warnings.iter().zip(expected) {
        assert!(message.contains(words) && message.contains("`flags("), "{message}");
    }
}
