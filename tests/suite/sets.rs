//! Sets, against `regex::RegexSet`.

use kleene::{RegexSet, bytes, regex_set};
use kleene_automata::options::Options;
use kleene_testing::{load, oracle, random};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[test]
fn agree_with_regex() {
    let case = |bytes| (vec(random::pattern(bytes), 1..6), random::haystacks(bytes), Just(bytes));
    random::check(600, prop_oneof![case(false), case(true)], |(patterns, haystacks, bytes)| {
        oracle::check_set(&patterns, bytes, &haystacks);
    });
}

/// Literals that overlap, around gaps, so that keys and prefilters are at work.
#[test]
fn keys_change_no_answer() {
    let literals = ["needle", "need", "eed", "(?i:Ask)", "zqz", "(?:quux|ZZ)", "ёж", "qz?q"];
    let others = [r"\d+", r"\w{2,}", ".*", ".{0,9}", r"\b", "^", "$", "[^q]{3}", "(?:zqz|.x)"];
    let part = prop_oneof![3 => select(literals.to_vec()), 2 => select(others.to_vec())];
    let pattern = vec(part, 1..5).prop_map(|parts| parts.concat());
    let pieces = [
        "needle",
        "need",
        "nee",
        "aſ\u{212A}",
        "ASK",
        "zq",
        "q",
        "Z",
        "quux",
        "ёж",
        "42",
        " ",
        "\n",
        "plain words, plain words, ",
    ];
    let text = vec(select(pieces.to_vec()), 0..24).prop_map(|pieces| pieces.concat().into_bytes());
    random::check(
        200,
        (vec(pattern, 2..12), vec(text, 6), any::<bool>()),
        |(patterns, haystacks, bytes)| {
            oracle::check_set(&patterns, bytes, &haystacks);
        },
    );
}

#[test]
fn a_dictionary_is_one_pass_whose_table_grows_as_it_does() {
    let list = random::word_list(20_000, "a-z", 4);
    let words: Vec<&str> = list.split('|').collect();
    let text = words.iter().step_by(97).fold(String::new(), |text, word| text + &word[1..] + word);
    let expected = Vec::from_iter((0..words.len()).filter(|&nth| text.contains(words[nth])));
    for tables in load::runnable(load::set_tables(&words, &Options::default(), Default::default()))
    {
        let set = load::set::<320, str>(&tables, words.len());
        assert_eq!((tables.passes.len(), tables.members.len()), (1, 0));
        assert!(set.table_bytes() < 40 * list.len(), "{}", set.table_bytes());
        assert_eq!(Vec::from_iter(set.matches(&text)), expected);
    }
}

#[test]
fn patterns_whose_dfa_explodes_still_make_a_set() {
    let gaps = ('a'..='z').map(|letter| format!("{letter}.{{20}}[^{letter}]"));
    let keyed = ('a'..='z').map(|letter| format!("key{letter}.{{0,200}}end.*{letter}"));
    let patterns: Vec<String> = gaps.chain(keyed).collect();
    let haystacks = ["the keyq that is at the end of a queue", "keya end", ""];
    oracle::check_set(&patterns, false, &haystacks.map(Vec::from));
}

#[test]
fn the_macro_takes_names_options_and_bytes() {
    kleene::define! { IPV4 = r"\d+(?:\.\d+){3}"; }
    const KINDS: RegexSet = regex_set![r"\d+", "(?i)error", IPV4, "at " + IPV4, max_states = 0,];
    assert!(KINDS.matches("Error near 1.2.3.4").iter().eq([0, 1, 2]));
    assert_eq!((KINDS.len(), KINDS.patterns()[1]), (4, "(?i)error"));
    assert!(!KINDS.is_match_at("1", 2) && !KINDS.matches_at("1", usize::MAX).matched_any());
    assert!(bytes::regex_set![br"\xFF", "é", b"^$"].matches(b"\xC3\xA9\xFF").iter().eq([0, 1]));
    for empty in [regex_set![], RegexSet::empty(), RegexSet::default()] {
        assert!(empty.is_empty() && !empty.is_match("") && empty.matches("").matched_all());
    }
}

#[test]
fn matches_are_listed_from_either_end() {
    let patterns = Vec::from_iter((0..200).map(|number| format!("<{number}>")));
    let tables = load::set_tables(&patterns, &Options::default(), Default::default());
    let set = load::set::<4, str>(&load::runnable(tables)[0], patterns.len());
    random::check(200, (vec(0..200_usize, 0..9), vec(any::<bool>(), 10)), |(mut wanted, ends)| {
        let found =
            set.matches(&String::from_iter(wanted.iter().map(|&number| &*patterns[number])));
        wanted.sort_unstable();
        wanted.dedup();
        let (mut ours, mut theirs) = (found.iter(), wanted.into_iter());
        for is_first in ends {
            match is_first {
                true => assert_eq!(ours.next(), theirs.next()),
                false => assert_eq!(ours.next_back(), theirs.next_back()),
            }
        }
    });
}
