//! `lines(..)` and `regex_list!`.

use kleene::{
    Regex, assert_equivalent, assert_same_captures, bytes, define, dfa, regex, regex_list,
    regex_set,
};

define! { WORDS = literal(lines("tests/patterns/words.txt")); }

// This file has a byte-order mark, CRLF, blank lines and no final line end.
assert_same_captures!(lines("tests/patterns/saved.rules"), "[0-9]+|if|else|(?<word>[a-z]+)");
assert_equivalent!(WORDS, r"a\.b|c d|#");
assert_equivalent!(flags("ix", WORDS), r"(?i)a\.b|c d|#");
assert_equivalent!(
    literal(lines(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/patterns/words.txt"))),
    WORDS
);

#[test]
fn each_line_is_an_element_of_a_set_and_of_a_list() {
    const LIST: [Regex; 6] = regex_list!["!", lines("tests/patterns/saved.rules"), WORDS];
    let set = regex_set!["!", lines("tests/patterns/saved.rules"), WORDS];
    assert_eq!(set.patterns(), LIST.map(|regex| regex.as_str()));
    assert_eq!(set.patterns()[1..5], ["[0-9]+", "if", "else", "(?<word>[a-z]+)"]);
    assert!(set.matches("else #").iter().eq([3, 4, 5]));
    assert_eq!(&LIST[4].captures("1 up").unwrap()["word"], "up");
}

#[test]
fn flags_reach_each_element_and_an_operator_joins_them() {
    let each = bytes::regex_set![flags("ix", literal(lines("tests/patterns/words.txt")))];
    assert!(each.matches(b"\xFFC D A-B").iter().eq([1]));
    let joined = regex_set![
        lines("tests/patterns/words.txt") | "z",
        "^" + lines("tests/patterns/words.txt")
    ];
    assert_eq!(joined.len(), 2);
}

#[test]
fn anywhere_else_the_lines_are_one_alternation_in_order() {
    let found = regex!(lines("tests/patterns/saved.rules")).find("iffy");
    assert_eq!(found.map(|found| found.as_str()), Some("if"));
    assert!(dfa!(lines("tests/patterns/saved.rules") - "if").matches("iffy"));
}

#[test]
fn a_list_is_as_wide_as_its_widest_pattern() {
    let list: [bytes::Regex<18>; 2] =
        bytes::regex_list![b"a", b"()()()()()()()()()()()()()()()()(b)", optimize = size];
    assert_eq!(&list[1].captures(b"ab").unwrap()[17], b"b");
    assert_eq!(list[0].captures_len(), 1);
    let _: [Regex; 0] = regex_list![];
}
