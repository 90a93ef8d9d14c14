//! Searches by blocks, decoding for a DFA, and the skips of a tagged DFA.

use crate::{CHARACTERS, Guarded, NOT_UTF8};
use kleene_automata::options::Options;
use kleene_engines::Engine::{self, ClassSequence, NoPrefilter, NoSequence, TaggedDfa};
use kleene_testing::load::{self, Search};
use kleene_testing::random;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::cell::RefCell;

macro_rules! all_groups {
    ($regex:expr, $haystack:expr) => {
        $regex
            .captures_iter($haystack)
            .map(|found| kleene_testing::spans!(found))
            .collect::<Vec<_>>()
    };
}

pub(super) fn matches_are_found_at_every_length_and_alignment() {
    let cases: [(&str, &str, Engine); 9] = [
        (r"(?-u)\b\w+\b", "to be, or not ", ClassSequence),
        (r"(?-u)\x00{2,3}", "\0\0\0\0\0-", ClassSequence),
        (r"\b\p{L}{2,4}\b", "жук 語一 é a𝐀ab ", ClassSequence),
        (r"(?:[A-Z][a-z]+ ?){3,}", "AbCd Ef gh ", ClassSequence),
        (
            r"\p{Ll}{40}|\p{Han}{2}\d",
            &format!("{} 語一7{}", "жé".repeat(18), "жa".repeat(21)),
            NoSequence,
        ),
        ("[^;]+;", &format!("{};a;", "ж".repeat(40)), ClassSequence),
        ("^([a-z]*),(([0-9]*)-([^;]*))$", &format!("ab,12{}", "-".repeat(200)), TaggedDfa),
        ("([a-z]{1,70})(;)([0-9]*)", &format!("{};123 é", "a".repeat(75)), TaggedDfa),
        (r"(.*?) \{([^}]*)", &format!("{} {{{}}}", "a b ".repeat(20), "é".repeat(20)), TaggedDfa),
    ];
    let mut memory = Guarded::new();
    for (pattern, unit, engine) in cases {
        let search = Search::new(pattern, true, &[NoPrefilter, engine]);
        assert!(search.tables.engines().contains(&engine), "{pattern}");
        assert!(engine != NoSequence || search.tables.search.decoder.is_some());
        let scalar = Options { max_states: Some(0), ..load::options(true) };
        let (actual, scalar) =
            (search.over_bytes(), Search::for_each_target(pattern, &scalar)[0].over_bytes());
        let text = unit.repeat(200).into_bytes();
        assert!(scalar.is_match(&text[..200]), "{pattern}");
        for len in 0..=200 {
            let expected = all_groups!(scalar, &text[..len]);
            memory.place(&text[..len], 64, |haystack| {
                assert_eq!(all_groups!(actual, haystack), expected, "{pattern} at {len}");
            });
        }
    }
}

pub(super) fn random_sequences_agree_with_regex() {
    let classes = [
        "a",
        " ",
        ";",
        "[a-z]",
        "[^a]",
        "[^ ;]",
        ".",
        r"\w",
        r"\W",
        r"\s",
        "ж",
        "[а-яé]",
        r"\p{Han}",
        r"(?-u:\w)",
        "(?:ab|ж)",
    ];
    let counts =
        ["", "", "+", "+", "*", "?", "{2}", "{1,3}", "{3,}", "{0,12}", "{8,13}", "{20,70}", "+?"];
    let looks = [
        "",
        "",
        "",
        "",
        r"\b",
        r"\b",
        r"\B",
        r"(?-u:\b)",
        r"\b{start}",
        "(?m:^)",
        "(?m:$)",
        "^",
        "$",
    ];
    let brackets = [["", ""], ["", ""], ["(", ")"], ["((", "))"]];
    let run = (select(classes.to_vec()), select(counts.to_vec()), select(brackets.to_vec()))
        .prop_map(|(class, count, [open, close])| [open, class, count, close].concat());
    let pattern = (select(looks.to_vec()), vec(run, 1..5), select(looks.to_vec()))
        .prop_map(|(before, runs, after)| [before, &runs.concat(), after].concat());
    let piece = prop_oneof![
        20 => select(&["a", "a", "ab", " ", " ", ";", "\n"][..]).prop_map(str::as_bytes),
        10 => select(CHARACTERS).prop_map(str::as_bytes),
        1 => select(NOT_UTF8),
    ];
    let piece = (piece, select(&[1, 1, 1, 1, 1, 2, 3, 9, 22, 70][..]));
    let text = (vec(piece, 0..40), any::<bool>()).prop_map(|(pieces, is_ascii)| {
        let pieces = pieces.iter().filter(|piece| !is_ascii || piece.0.is_ascii());
        pieces.flat_map(|(piece, count)| piece.repeat(*count)).collect::<Vec<u8>>()
    });
    let used = RefCell::new(Vec::new());
    random::check_on_this_cpu(400, (pattern, vec(text, 6)), |(pattern, haystacks)| {
        let expected =
            regex::bytes::RegexBuilder::new(&pattern).size_limit(1 << 28).build().unwrap();
        for forced in [
            &[NoPrefilter, ClassSequence][..],
            &[ClassSequence, TaggedDfa],
            &[NoPrefilter, NoSequence],
        ] {
            let search = Search::new(&pattern, true, forced);
            used.borrow_mut().extend(search.tables.engines());
            let actual = search.over_bytes();
            for haystack in &haystacks {
                let wanted = all_groups!(expected, haystack);
                let starts = [1, 2, haystack.len() / 2].map(|start| start.min(haystack.len()));
                let later = starts
                    .map(|start| expected.find_at(haystack, start).map(|found| found.range()));
                let case = || format!("{pattern} on \"{}\"", haystack.escape_ascii());
                assert_eq!(all_groups!(actual, haystack), wanted, "{}", case());
                let found =
                    starts.map(|start| actual.find_at(haystack, start).map(|found| found.range()));
                assert_eq!(found, later, "{}", case());
            }
        }
    });
    assert!(used.borrow().contains(&ClassSequence));
}

/// The sequence takes over where windows are close together, and hands back where they are not.
pub(super) fn a_prefilter_and_a_sequence_take_turns() {
    let (dense, sparse) = ("7 or 88.5 ".repeat(900), format!("{}42.1", "and so on ".repeat(500)));
    let haystack = [dense, sparse.repeat(20), "1".repeat(9000)].concat().repeat(3);
    for pattern in [r"\d+", r"\d+\.\d|\d{3}", r"[0-9]+?\.[0-9]"] {
        let search = Search::new(pattern, false, &[ClassSequence]);
        assert!(
            search.tables.search.prefilter.is_some() && search.tables.search.sequence.is_some()
        );
        let expected = all_groups!(regex::Regex::new(pattern).unwrap(), &haystack);
        assert!(all_groups!(search.over_str(), &haystack) == expected);
    }
}
