//! Every form of language expression.

use kleene::{assert_accepts, assert_empty, assert_equivalent, assert_rejects, bytes, dfa, regex};
use kleene_testing::language::Language;
use kleene_testing::{all_strings, load, random};

#[test]
fn each_operator_is_its_operation_on_sets() {
    let words = all_strings("ab-", 4);
    random::check(500, Language::strategy(), |language| {
        let (text, bytes) =
            (load::str_dfas(&language.expr())[0], load::byte_dfas(&language.expr())[0]);
        for word in &words {
            let expected = language.contains(word);
            assert_eq!(
                (text.matches(word), bytes.matches(word.as_bytes())),
                (expected, expected),
                "{word:?}"
            );
        }
    });
}

// Rust's precedence: `!`, then `+` and `-`, `&`, `^`, `|`.
assert_equivalent!("a" | "b" + "c", "a|bc");
assert_equivalent!("[ab]" - "a" + "c", "bc");
assert_equivalent!("[ab]" + "c" - "ac", "bc");
assert_equivalent!("a" ^ "[ab]" & "b", "[ab]");
assert_equivalent!("a" | "a" ^ "a", "a");
assert_equivalent!(!"a" & "[ab]", "b");
assert_equivalent!("[abc]" - "a" - "b", "c");

assert_equivalent!(repeat("a|b", 3), "[ab]{3}");
assert_equivalent!(repeat("a", 2..5), "a{2,4}");
assert_equivalent!(repeat("a", ..=2) + repeat("b", ..) + repeat("c", ..2), "a{0,2}b*c?");
assert_equivalent!(concat!("a{", 2, ',', concat!(3), "}", true), "a{2,3}true");
assert_equivalent!(literal("a.b*"), r"a\.b\*");
assert_equivalent!(reverse("ab*é"), "éb*a");
assert_equivalent!(reverse(literal("é")), br"\xA9\xC3", bytes = true);

// `+` is one pattern, in which anchors see all of it. Other operands are whole strings.
assert_empty!("a" + "^b");
assert_empty!(r"a\b" + "b");
assert_equivalent!("a" + ("^b" & "b"), "ab");
assert_equivalent!(reverse("^ab$") + "c", "bac");
assert_equivalent!("(?i)a" + "b", "[aA]b");

// The complement is among all strings, of characters or of bytes.
assert_equivalent!(!"", "(?s).+");
assert_accepts!(!b"a", b"\xFF", "", "aa");
assert_rejects!("(?s).*", b"\xFF", bytes = true);

assert_equivalent!(textbook("a · b . c d"), "abcd");
assert_equivalent!(textbook(r"\+ Λ \u{20} \ε**"), r"\+ ε*");
assert_equivalent!(textbook("~a* & (a+b)(a+b)", alphabet = "ab"), "ab|ba|bb");
assert_equivalent!(textbook("~0"), "|1|[01]{2,}", alphabet = "01");

assert_equivalent!(automaton { start start; accept accept; start => accept: "[0-9]+|x"; accept => start: ","; }, "([0-9]+|x)(,([0-9]+|x))*");
assert_equivalent!(automaton { start 0; accept 0 }, "");
assert_equivalent!(automaton { start s; accept s; s => s: br"\xFF"; }, br"\xFF*");
assert_equivalent!(grammar { S => "a" A | "b"; A => "b" S | ""; }, "(ab)*(a|b)");
assert_equivalent!(grammar { depth 2; S => r"\(" S r"\)" S | ""; }, r"(\((\(\))*\))*");
assert_equivalent!(grammar { depth 3; S => S "a" | "b"; }, "ba{0,3}");
assert_equivalent!(
    pushdown { depth 2; start p; accept q; p => p: "a" push A; p => p: "b" push B; p => q: ""; q => q: "a" pop A; q => q: "b" pop B; },
    "|aa|bb|aaaa|abba|baab|bbbb",
);

#[test]
#[allow(deprecated, reason = "a file of two lines warns")]
fn a_file_is_read_without_its_mark_and_line_ends() {
    assert!(dfa!(file("tests/patterns/price.regex")).matches("12.50"));
    assert_eq!(regex!(file("tests/patterns/two-lines.regex")).as_str(), "a\nb");
    assert!(bytes::dfa!(file("tests/patterns/two-lines.regex")).matches(b"a\nb"));
}

#[test]
fn an_operand_that_ends_in_a_comment_swallows_nothing() {
    let price = regex!(file("tests/patterns/price.regex") + literal(" €"));
    assert_eq!(price.find("only 12.50 €").unwrap().as_str(), "12.50 €");
}

#[test]
fn a_search_numbers_groups_across_its_operands() {
    let found = regex!("(a)" + repeat("(b)|(c)", 1..) + literal("(")).captures("abc(").unwrap();
    assert_eq!(
        found.iter().map(|group| group.unwrap().as_str()).collect::<Vec<_>>(),
        ["abc(", "a", "b", "c"]
    );
    assert!(bytes::regex!(b"\xFF" + literal(b".\xFE") + "é").is_match(b"\xFF.\xFE\xC3\xA9"));
}
