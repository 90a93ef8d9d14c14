//! What only a program has: its proof of linear time, its ring of frames, and its careful tries.

use kleene_engines::Engine;
use kleene_format::program::{Address, Step};
use kleene_testing::load::Search;
use kleene_testing::{in_linear_time, oracle, random, spans};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[test]
fn a_program_is_proved_linear_only_if_its_retries_are_bounded() {
    for (pattern, is_linear) in [
        (r"(\w+)=(\d+)", true),
        ("(.*) at (.*)", true),
        ("(.*?):(.*)", true),
        (r#""((?:[^"\\]|\\.)*)""#, true),
        (r"(\d+)(?!%)", true),
        ("(.{0,9})x(.{0,9})y", true),
        (r"(\d+)(?:,\d+)*,OK", true),
        ("(?i)((?:ac[0-9])*ace)", true),
        (r"(\d+)(?:,\w+)*,OK", false),
        ("(.*) at (.*)$", false),
        ("(.{0,200})x(.{0,200})y", false),
        ("(a+)+b", false),
        ("(a|aa)*c", false),
        ("(a*)(?=.*!)", false),
        ("(?<=a.{0,9})(b)c", true),
        ("(?<=a.*)(b)c", false),
        (&format!("({})b", "(?:a|aa)".repeat(20)), false),
    ] {
        let [large, _] = Search::overridden(
            pattern,
            &Default::default(),
            kleene_testing::load::forcing(&[Engine::GroupsByProgram]),
        );
        assert_eq!(
            large.tables.search.program.map(|program| program.is_linear),
            Some(is_linear),
            "{pattern}"
        );
    }
}

/// The alternatives within a loop share its passes, and so cannot crowd out the way round it.
#[test]
fn the_way_past_a_large_loop_is_emitted() {
    let field = |nth| format!("{nth}=(?:[a-f]+:|[0-9]+[.]|x[g-z]?){{12}}");
    let pattern = format!("^((?: (?:{}))*)", Vec::from_iter((0..20).map(field)).join("|"));
    let [large, _] = Search::for_each_target(&pattern, &Default::default());
    let (program, mut here) = (large.tables.search.program.unwrap(), Address::ENTRY);
    assert!(program.hot() as usize + 1000 < program.steps.len(), "some steps are not emitted");
    loop {
        assert!(here.0 < program.hot());
        here = match program.step(here) {
            (Step::Accept {}, _) => break,
            (Step::Jump { to } | Step::Unless { to, .. }, _) => to,
            (_, next) => next,
        };
    }
}

/// Texts of few letters, in which many ends of each gap are tried and fail.
fn dense_texts() -> impl Strategy<Value = Vec<String>> {
    let piece = select(&["a", "b", "ab", "aab", "aé", "abé", "c", "\n"][..]);
    let run =
        (piece, select(&[1, 1, 2, 9, 40, 90][..])).prop_map(|(piece, count)| piece.repeat(count));
    vec(vec(run, 1..7).prop_map(|runs| runs.concat()), 3)
}

const GAPS: &[&str] = &[
    "(.*)",
    "(.*?)",
    ".+",
    ".+?",
    "(.{0,30})",
    ".{2,30}?",
    "[abé]*",
    "([^c]{3,})",
    "[ab]{0,50}?",
    "(a|ab|b)*",
    "(?:a+b?){0,9}",
    "(?:[ab]{0,3}é?){1,4}?",
    "",
];
const MARKS: &[&str] = &["a", "b", "ab", "ba", "é", "c", "c", "$", r"\b", "(?:c|bb)"];

#[test]
#[cfg_attr(feature = "small", ignore = "a small target makes no careful tries")]
fn careful_tries_agree_with_regex() {
    let pattern = vec((select(GAPS), select(MARKS)), 2..5);
    random::check(150, (pattern, dense_texts(), any::<bool>()), |(parts, texts, bytes)| {
        let pattern = String::from_iter(parts.into_iter().flat_map(|(gap, mark)| [gap, mark]));
        oracle::check_search(
            &pattern,
            bytes,
            &Vec::from_iter(texts.into_iter().map(String::into_bytes)),
        );
    });
}

#[test]
#[cfg_attr(feature = "small", ignore = "a small target makes no careful tries")]
fn careful_tries_agree_with_the_pike_vm_on_look_around() {
    let looks = [
        "(?=.*c)",
        "(?!.*?bb)",
        "(?=[ab]*é)",
        "(?<=a.{0,9})",
        "(?<!c.*)",
        "(?!b)",
        "(?=.{0,12}c)",
        "",
    ];
    let pattern = vec((select(looks.to_vec()), select(GAPS), select(MARKS)), 1..3);
    random::check(60, (pattern, dense_texts()), |(parts, texts)| {
        let pattern =
            String::from_iter(parts.into_iter().flat_map(|(look, gap, mark)| [look, gap, mark]));
        let [expected, others @ ..] = [
            &[Engine::PikeVm, Engine::NoSequence, Engine::GroupsByPikeVm][..],
            &[Engine::Program, Engine::GroupsByProgram, Engine::GroupsByPikeVm],
            &[Engine::AnchoredDfa],
        ]
        .map(|forced| {
            let regex = Search::new(&pattern, false, forced).over_str();
            let all = |text| Vec::from_iter(regex.captures_iter(text).map(|groups| spans!(groups)));
            Vec::from_iter(texts.iter().map(String::as_str).map(all))
        });
        assert!(others.iter().all(|found| *found == expected), "{pattern} on {texts:?}");
    });
}

/// Alternatives and loops whose literals share their beginnings, so that some of them decide a fork and some do not.
#[test]
fn a_literal_decides_a_fork_only_if_no_other_path_can_read_it() {
    let piece =
        select(&["a", "ab", "abc", "(?i:ab)", "aB", "[ab]", "b+", "c?", "(a)", r"\b", "é"][..]);
    let word = || vec(piece.clone(), 1..4).prop_map(|pieces| pieces.concat());
    let choice = (vec(word(), 1..4), select(&["", "?", "*", "*?", "{0,3}"][..]))
        .prop_map(|(words, repeat)| format!("({}){repeat}", words.join("|")));
    let texts = vec(vec(select(&["a", "ab", "AB", "aB", "b", "c", "é", " "][..]), 0..9), 12);
    random::check(200, (choice, word(), texts, any::<bool>()), |(choice, last, texts, bytes)| {
        let texts = Vec::from_iter(texts.iter().map(|text| text.concat().into_bytes()));
        oracle::check_search(&format!("{choice}{last}"), bytes, &texts);
    });
}

/// Each pass leaves a frame, and the match needs one that is older than any ring.
#[test]
fn a_forgotten_frame_is_not_taken_for_a_failure() {
    let texts = [10, 40, 300].map(|passes| format!("abx{}", "ab".repeat(passes)).into_bytes());
    for pattern in ["^(?:(a)(?:bx|ab|a|b)*!|(ab)x)", "(?:[abx]b?)*!|(b)x"] {
        oracle::check_search(pattern, false, &texts);
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "only a large target remembers failed paths")]
fn the_groups_of_each_match_do_not_read_the_haystack_again() {
    in_linear_time(|| {
        let letters = "A".repeat(1_000_000);
        for regex in [
            kleene::regex!(".*[^A-Z]|([A-Z])"),
            kleene::regex!("(?:AA)*B|(A)"),
            kleene::regex!("(A)(?!.*!)"),
            kleene::regex!("(?s).*;|(.)"),
        ] {
            assert_eq!(
                regex.captures_iter(&letters).filter(|groups| groups.get(1).is_some()).count(),
                letters.len()
            );
        }
    });
}

/// Some of these cuts change nothing, and are left out of the program.
#[test]
fn an_atomic_group_is_dissolved_only_if_no_later_path_through_it_could_match() {
    let piece = select(
        &[
            "a", "b", "ab", "[ab]", "a+", "b*", "c?", "(?:ab)?", "(?:a|bc)", "(a|ab)", "b+?",
            "(?>a|ab)", "(?:ca)*",
        ][..],
    );
    let word = || vec(piece.clone(), 1..4).prop_map(|pieces| pieces.concat());
    let (repeat, last) = (
        select(&["", "", "?", "+", "{1,2}"][..]),
        select(&["", "c", "$", "(?!c)", "(?=a)", "b|c", r"\b"][..]),
    );
    let texts = kleene_testing::all_strings("abc", 5);
    random::check(
        200,
        (word(), repeat, vec(piece.clone(), 0..2), last),
        |(body, repeat, after, last)| {
            let pattern = format!("((?>{body})){repeat}{}(?:{last})", after.concat());
            let [by_program, by_vm] = [
                [Engine::Program, Engine::GroupsByProgram],
                [Engine::PikeVm, Engine::GroupsByPikeVm],
            ]
            .map(|forced| Search::new(&pattern, false, &forced).over_str());
            for text in &texts {
                let [found, expected] = [by_program, by_vm]
                    .map(|regex| regex.captures(text).map(|groups| spans!(groups)));
                assert_eq!(found, expected, "{pattern} on {text:?}");
            }
        },
    );
}
