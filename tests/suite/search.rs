//! Search and captures, against the `regex` crate.

use kleene_testing::cpu::Cpu;
use kleene_testing::{
    corpus, everyday, in_linear_time_and_fixed_stack, load, oracle, random, samples,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// Each pattern meets haystacks that are made for it, and a few that are not.
fn check_patterns(cases: u32, patterns: impl Strategy<Value = String>, bytes: bool) {
    let strategy = (patterns, random::haystacks(bytes), any::<u64>());
    random::check(cases, strategy, |(pattern, mut haystacks, seed)| {
        haystacks.extend(samples::haystacks(&pattern, bytes, usize::MAX, seed));
        oracle::check_search(&pattern, bytes, &haystacks);
    });
}

#[test]
fn agrees_with_regex_on_str() {
    check_patterns(2000, random::pattern(false), false);
}

#[test]
fn agrees_with_regex_on_bytes() {
    check_patterns(2000, random::pattern(true), true);
}

#[test]
fn agrees_with_regex_on_tiny_patterns() {
    [false, true].into_iter().for_each(|bytes| check_patterns(1000, everyday::tiny(), bytes));
}

#[test]
fn agrees_with_regex_on_mutated_patterns() {
    let typical = || everyday::TYPICAL.iter().map(|&pattern| pattern.to_owned()).collect();
    [false, true]
        .into_iter()
        .for_each(|bytes| check_patterns(75, everyday::mutated(typical()), bytes));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn agrees_with_regex_on_mutated_production_patterns() {
    let read = |name| std::fs::read_to_string(corpus(name)).unwrap();
    let plain =
        |row: &str| row.parse::<serde_json::Value>().unwrap()["plain"].as_str().map(String::from);
    let mut real = Vec::from_iter(read("user-agents/patterns.txt").lines().map(String::from));
    real.extend(read("lines/rows.jsonl").lines().filter_map(plain));
    check_patterns(200, everyday::mutated(real), false);
}

/// A probe of the longest window lies past the end of the shortest.
#[test]
fn a_match_may_end_the_text_before_a_probe() {
    for cpu in Cpu::ALL {
        cpu.adopt();
        let regex = load::Search::new("a[a-z]+", false, &[]).over_str();
        assert_eq!(regex.find("ak").map(|found| found.range()), Some(0..2), "{cpu:?}");
    }
}

/// Literals and narrow classes, so that prefilters and looping states are at work.
#[test]
fn shortcuts_change_no_answer() {
    let parts = [
        "needle",
        "(?i:Ask)",
        "zq",
        "q",
        "Z",
        "(?:foo|quux|ZZ)",
        "ёж",
        "(?i:ёж)",
        r"\d",
        r"\d{2,3}",
        "[A-Z]",
        "[qz]+",
        r"\w+",
        r"\s*",
        ".*",
        ".*?",
        "[^q]*",
        ".{0,3}",
        "(q|zq)?",
        "(.)",
        r"\b",
        "$",
        "(?m:^)",
        "[a-z]{4}",
        "(?:q.){2}",
        "(q)",
        "|",
        "|",
    ];
    let pieces = [
        "needle",
        "needl",
        "ask",
        "ASK",
        "aſ\u{212A}",
        "zq",
        "q",
        "Z",
        "foo",
        "quux",
        "ёж",
        "ЁЖ",
        "7",
        "42",
        "٣",
        " ",
        "\n",
        "plain words, ",
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    ];
    let text = vec(select(pieces.to_vec()), 0..40).prop_map(|pieces| pieces.concat().into_bytes());
    random::check(
        500,
        (vec(select(parts.to_vec()), 1..7), vec(text, 4), any::<bool>()),
        |(parts, haystacks, bytes)| {
            oracle::check_search(&parts.concat(), bytes, &haystacks);
        },
    );
}

#[test]
fn a_prefilter_that_is_switched_off_and_on_misses_nothing() {
    let haystack = ["zqa".repeat(4000), "x".repeat(9000), "zqzb ".repeat(3000), "zq0zq1".repeat(9)]
        .concat()
        .repeat(2)
        .into_bytes();
    for pattern in ["zq[0-9]", "z.z", "[a-z]+q1", "(?:za|qb|zq0)", "zqzqzq|zb z"] {
        oracle::check_search(pattern, false, std::slice::from_ref(&haystack));
    }
}

#[test]
#[allow(clippy::single_range_in_vec_init, reason = "they are lists of spans")]
fn known_traps() {
    let cases = [
        ("a|ab", "ab", vec![0..1]),
        ("(?:|a)*", "aaa", vec![0..0, 1..1, 2..2, 3..3]),
        (r"(?:\b|%)+", "z%", vec![0..0, 1..1]),
        ("^a", "aa", vec![0..1]),
        ("(?mR)^$", "\r\n", vec![0..0, 2..2]),
        ("b|", "abc", vec![0..0, 1..2, 3..3]),
        (".bb|b", "zabb", vec![1..4]),
        ("(a*)*", "x", vec![0..0, 1..1]),
        ("((z)+|a)*", "zabc", vec![0..2, 3..3, 4..4]),
        ("(a){0}(a)", "a", vec![0..1]),
        ("a?a|a?b", "ab", vec![0..1, 1..2]),
        (&format!("a?[ax]{}", "|a?[by]".repeat(20)), "ab", vec![0..1, 1..2]),
        ("a*b|a*bc|a*a", "aabc", vec![0..3]),
    ];
    for (pattern, haystack, expected) in cases {
        let regex = load::Search::new(pattern, false, &[]).over_str();
        assert_eq!(
            regex.find_iter(haystack).map(|found| found.range()).collect::<Vec<_>>(),
            expected,
            "{pattern}"
        );
        oracle::check_search(pattern, false, &[haystack.into()]);
    }
}

#[test]
fn a_word_boundary_sees_past_the_end_of_the_match() {
    oracle::check_search(r"(a)*(?:\b(?-u:.))*", true, &["éaa".into()]);
}

#[test]
fn a_failing_path_that_reads_past_the_match_sets_no_group() {
    for (pattern, haystack) in
        [("(x)ab.*a|x", "xabz"), ("(q)?f.*n|", "foo"), ("(x)ab[^q]{12,}|x", "xab")]
    {
        for bytes in [false, true] {
            oracle::check_search(pattern, bytes, &[haystack.into()]);
        }
    }
}

#[test]
fn patterns_with_huge_dfas_simply_work() {
    let haystacks =
        ["01".repeat(40), format!("{0}foo{0}foo", "é.".repeat(150))].map(String::into_bytes);
    // The last has more slots than one pass of the NFA carries.
    for pattern in
        ["(0|1)*1(0|1){20}", ".{0,200}foo.{0,200}", &format!("(.{{0,300}}){}", "(.)?".repeat(30))]
    {
        oracle::check_search(pattern, false, &haystacks);
    }
    assert_eq!(kleene::regex!(".{0,200}foo.{0,200}").find("a foo b").unwrap().as_str(), "a foo b");
}

#[test]
fn the_stack_does_not_grow_with_the_haystack() {
    in_linear_time_and_fixed_stack(|| {
        let (string, letters) =
            (format!("\"{}\"", "ab\\\"".repeat(2_500_000)), "a".repeat(10_000_000));
        for quoted in [
            kleene::regex!(r#""([^"\\]|\\.)*""#),
            kleene::regex!(r#""([^"\\]|\\.)*""#, max_states = 0),
        ] {
            let found = quoted.captures(&string).unwrap();
            assert_eq!((found[0].len(), &found[1]), (string.len(), "\\\""));
        }
        assert!(
            !kleene::regex!("(a+)+b").is_match(&letters)
                && kleene::regex!("(a+)+b", max_states = 0).find(&letters).is_none()
        );
    });
}
