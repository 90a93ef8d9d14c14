//! The kinds of pattern that need more than one small DFA, against the `regex` crate.

use kleene_engines::Engine;
use kleene_testing::load::Search;
use kleene_testing::{in_linear_time, oracle, random};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[test]
fn lists_of_words_agree_in_every_setting() {
    for (count, range, shortest) in
        [(20, "a-z", 3), (150, "i-t", 2), (400, "a-z", 12), (120, "а-я", 4), (300, "一-僿", 2)]
    {
        let list = random::word_list(count, range, shortest);
        // Whole words, and words that are cut short, in capitals, or run together.
        let vary = |(nth, word): (usize, &str)| match nth % 5 {
            0 => format!("{word} "),
            1 => word.chars().skip(1).collect(),
            2 => format!("{}, ", word.to_uppercase().replace('S', "ſ")),
            3 => word.chars().take(shortest + 1).chain(" - ".repeat(nth % 11).chars()).collect(),
            _ => word.to_owned(),
        };
        let text: String = list.split('|').enumerate().map(vary).collect();
        for (before, after) in [("", ""), (r"\b(", r")\b"), ("(?i)", ""), (r"\w{0,3}(?:", r")\W")] {
            oracle::check_search(
                &format!("{before}{list}{after}"),
                count == 150,
                &[text.clone().into()],
            );
        }
    }
}

/// Long runs reach the vectors, the deep stack, the filter and the guard against reading text again.
#[test]
fn gaps_and_branches_agree_on_long_texts() {
    let parts = [
        "a",
        "b",
        "é",
        "key",
        "(?i:Key)",
        "=",
        r"\n",
        r"\b",
        "(?m:$)",
        "$",
        ".*",
        "(.*?)",
        ".{0,14}",
        "(.{3,20}?)",
        ".{13}",
        "[^=]{12,}",
        "(?s:.+)",
        r"\w+",
        "([ab]{2,15})",
        r"\s*",
        "(?:a|ab)*",
        "(a?b?)*",
        "(?:(a)|b|é)+",
        "(?:a+ ?){0,3}",
        "[0-9]{4}",
    ];
    let pieces = ["a", "b", "ab", "é", "key", "KEY=", "=", " ", "\n", "2026", "жук ", "☃"];
    let piece = (select(pieces.to_vec()), select(&[1, 1, 1, 1, 2, 13, 40, 300][..]));
    let text = vec(piece.prop_map(|(piece, count)| piece.repeat(count)), 0..12);
    let branch = vec(select(parts.to_vec()), 1..5).prop_map(|parts| parts.concat());
    let texts = vec(text.prop_map(|pieces| pieces.concat().into_bytes()), 3);
    random::check(
        300,
        (vec(branch, 1..4), texts, any::<bool>()),
        |(branches, haystacks, bytes)| {
            oracle::check_search(&branches.join("|"), bytes, &haystacks);
        },
    );
}

/// Each character leaves the loop that vectors skip, and each block of them is decoded.
#[test]
fn long_paths_outside_ascii_agree() {
    let line = format!("{} \"{}\"\n", "жук, ".repeat(300), "語 é".repeat(200));
    let haystacks =
        [line.repeat(3).into_bytes(), [line.as_bytes(), b"\xD0", line.as_bytes()].concat()];
    for pattern in [r#"(?m)^.*?"|\w{5}"#, r"(\S*?)(\s|é)", r"(?:\w+\W+){40}"] {
        oracle::check_search(pattern, true, &haystacks);
    }
}

#[test]
fn a_program_that_would_not_finish_hands_over() {
    let run = "a".repeat(3000);
    let haystacks = [format!("{run}-aab{run}c"), format!("{run}b"), run].map(String::into_bytes);
    for pattern in [
        "(a|aa)+b",
        "(a*)*[bc]",
        "(.*)(.*)(.*)(.*)b",
        "(?:(a)|(b))*c",
        r"(a|aa)+\bb|(a)",
        "(a+)+x|(a+)b",
    ] {
        let haystacks = haystacks.clone();
        in_linear_time(move || oracle::check_search(pattern, false, &haystacks));
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "only a large target remembers failed paths")]
fn iteration_does_not_read_the_haystack_again_for_each_match() {
    in_linear_time(|| {
        const LEN: usize = 1_000_000;
        let letters = "A".repeat(LEN);
        for regex in [
            kleene::regex!(".*[^A-Z]|[A-Z]"),
            kleene::regex!("(?:AA)*B|(?:AAA)*C|A"),
            kleene::regex!(r"(A)(?:\w*;)?"),
            kleene::regex!("(?:A{12})*B|A"),
            kleene::regex!("A{40,}B|A"),
        ] {
            assert_eq!(regex.find_iter(&letters).count(), LEN);
            assert_eq!(regex.split(&letters).count(), LEN + 1);
            assert_eq!(regex.replace_all(&letters, "b$1").matches('b').count(), LEN);
        }
    });
}

/// Each search reads far past its short match, so the iterator remembers failed paths and falls into them.
#[test]
fn iteration_that_remembers_failed_paths_agrees() {
    let loops =
        select(&["a*", "(?:aa)*", "(?:aaa)+", "(?:ab)*", "[ab]*", "[aé]{3,}", ".*", "a{20,}"][..]);
    let far = (loops, select(&["b", "c", "ac", "bb", r"\b", "$"][..]))
        .prop_map(|(run, end)| format!("a{run}{end}"));
    let near = select(&["a", "aa", "[abé]", "a?"][..]);
    let run =
        (select(&["a", "a", "ab", "aé", "b", "c", "\n"][..]), select(&[1, 1, 2, 37, 64, 150][..]));
    let text = prop::collection::vec(run.prop_map(|(piece, count)| piece.repeat(count)), 1..6);
    let cases = (prop::collection::vec(far, 1..4), near, prop::collection::vec(text, 4));
    random::check(150, cases, |(far, near, texts)| {
        let pattern = format!("{}|{near}", far.join("|"));
        let (ours, theirs) =
            (Search::new(&pattern, false, &[]).over_str(), regex::Regex::new(&pattern).unwrap());
        for text in texts.iter().map(|runs| runs.concat()) {
            let expected = theirs.find_iter(&text).map(|found| found.range());
            assert!(
                ours.find_iter(&text).map(|found| found.range()).eq(expected),
                "{pattern} on {text:?}"
            );
        }
    });
}

/// It must not read to the far match again for each window of the prefilter.
#[test]
#[cfg_attr(feature = "small", ignore = "a small target has no prefilter")]
fn attempts_behind_a_prefilter_read_the_haystack_once() {
    let haystack = "a".repeat(1_000_000) + "zq";
    let forced = [Engine::Teddy, Engine::Program];
    let search = Search::new("aaa[ab]{0,9}c|z+q", false, &forced);
    assert_eq!(search.tables.engines()[..2], forced);
    let regex = search.over_str();
    in_linear_time(move || assert_eq!(regex.find(&haystack).unwrap().start(), 1_000_000));
}
