//! Whole-string matching.

use kleene::{Dfa, dfa};
use kleene_automata::expr::Expr;
use kleene_testing::{all_strings, load, oracle, random};

const DATE: Dfa = dfa!(r"[0-9]{4}-[0-9]{2}-[0-9]{2}");

static_assertions::const_assert!(DATE.matches_const("2026-12-20"));
static_assertions::const_assert!(!DATE.matches_const("2026-12-2x"));
static_assertions::const_assert!(dfa!(r"\w+").matches_const("naïve"));
static_assertions::const_assert_eq!(DATE.state_count(), 11);

#[test]
fn works_as_const_static_and_let() {
    static HEX: Dfa = dfa!("[0-9a-f]+");
    let bytes = kleene::bytes::dfa!(br"\xFF+");
    assert!(DATE.matches("2026-12-20") && HEX.matches("c0ffee") && bytes.matches(b"\xFF\xFF"));
    assert!(!DATE.matches("2026-12-200") && !HEX.matches("") && !bytes.matches("ÿ".as_bytes()));
    assert_eq!(DATE.longest_prefix("2026-12-20T10:00"), Some(10));
}

#[test]
fn priority_and_laziness_play_no_part() {
    assert!(dfa!("2|20").matches("20") && dfa!("a|ab").matches("ab") && dfa!("a*?").matches("aaa"));
    assert_eq!(dfa!("a+?").longest_prefix("aab"), Some(2));
}

#[test]
fn states_are_counted_over_characters() {
    let counts = [
        dfa!("(a|b)*abb"),
        dfa!(r"\w{10}"),
        dfa!("[a&&b]"),
        dfa!("(aa)*|a(aa)*"),
        dfa!("é☃"),
        dfa!(r"\w{25}"),
    ];
    assert_eq!(counts.map(|dfa| dfa.state_count()), [4, 11, 0, 1, 3, 26]);
    assert_eq!(kleene::bytes::dfa!(br"\xC3\xA9").state_count(), 3);
}

#[test]
fn tables_are_small() {
    let ipv4 = dfa!(
        r"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])"
    );
    assert!(ipv4.table_bytes() <= 512, "{ipv4:?}");
    assert!(dfa!(r"\w{25}").table_bytes() <= 12 << 10, "{:?}", dfa!(r"\w{25}"));
}

#[test]
fn a_small_target_keeps_only_the_map_that_tells_bytes_apart() {
    let span = |pattern, bytes| {
        load::every_kernel(&Expr::pattern(pattern), bytes)[1].dfa.classes.map.span().len()
    };
    assert_eq!(
        [span("[0-9.]+", false), span("[A-F]", false), span("[a-f]+", false)],
        [58, 71, 128]
    );
    assert_eq!(
        [span(r"\w+", false), span(r"(?-u)\xC3", true), span("(?s-u).*", true)],
        [128, 0xC4, 1]
    );
}

#[test]
fn a_small_target_decodes_every_character_alike() {
    let classes = load::dfa_tables(&Expr::pattern(r"\w\d\p{Lu}"), false, &[]).dfa.classes;
    for character in '\u{80}'..=char::MAX {
        let bytes = &mut [b'a'; 5];
        character.encode_utf8(bytes);
        assert_eq!(classes.of_wide_by_loop(bytes), classes.of_wide(bytes), "{character:?}");
    }
}

#[test]
fn the_state_limit_is_on_the_minimal_dfa() {
    assert_eq!(dfa!("(aa)*|a(aa)*", max_states = 1).state_count(), 1);
    assert_eq!(load::str_dfas(&Expr::pattern("[ab]*a[ab]{15}"))[0].state_count(), 65_536);
}

#[test]
fn wide_cells_and_many_classes_work() {
    let words: Vec<String> = ('\u{4E00}'..'\u{5000}').map(|c| format!("{c}{c}")).collect();
    let haystacks = ["一一", "一丁", "俿俿", "倀倀", "a"].map(|text| text.as_bytes().to_vec());
    oracle::check_membership(&words.join("|"), false, &haystacks);
    oracle::check_search(&words.join("|"), true, &haystacks);
}

#[test]
fn agrees_with_regex_on_str() {
    random::check(
        1500,
        (random::pattern(false), random::haystacks(false)),
        |(pattern, haystacks)| {
            oracle::check_membership(&pattern, false, &haystacks);
        },
    );
}

#[test]
fn agrees_with_regex_on_bytes() {
    random::check(800, (random::pattern(true), random::haystacks(true)), |(pattern, haystacks)| {
        oracle::check_membership(&pattern, true, &haystacks);
    });
}

#[test]
fn fixed_shapes_check_every_position() {
    for len in 1..=66 {
        let sets = ["[0-9]", "-", "[0-9a-f]", "[0-9A-Fa-f]", "[0-9A-Z_a-z]"];
        let pattern: String = (0..len).map(|at| sets[at % (1 + len % 5)]).collect();
        let word: Vec<u8> = (0..len).map(|at| b"7-aF_"[at % (1 + len % 5)]).collect();
        let (expected, dfa) =
            (oracle::whole(&pattern), load::byte_dfas(&Expr::pattern(&pattern))[0]);
        for (at, byte) in (0..len).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
            let mut changed = word.clone();
            changed[at] = byte;
            assert_eq!(
                dfa.matches(&changed),
                expected.is_match(&changed),
                "{pattern} on {changed:?}"
            );
        }
        assert!(
            dfa.matches(&word)
                && !dfa.matches(&word[1..])
                && !dfa.matches(&[&word[..], b"7"].concat())
        );
    }
}

/// A regular expression as its inductive definition has it.
#[derive(Clone)]
enum Regular {
    Nothing,
    Word(&'static str),
    Concat(Box<Self>, Box<Self>),
    Union(Box<Self>, Box<Self>),
    Star(Box<Self>),
}

impl Regular {
    fn all_of_size(size: usize) -> Vec<Self> {
        if size == 1 {
            return vec![Self::Nothing, Self::Word(""), Self::Word("a"), Self::Word("b")];
        }
        let mut all: Vec<Self> =
            Self::all_of_size(size - 1).into_iter().map(|inner| Self::Star(inner.into())).collect();
        for left_size in 1..size - 1 {
            for left in Self::all_of_size(left_size) {
                for right in Self::all_of_size(size - 1 - left_size) {
                    all.extend(
                        [Self::Concat, Self::Union]
                            .map(|join| join(left.clone().into(), right.clone().into())),
                    );
                }
            }
        }
        all
    }

    fn matches(&self, word: &str) -> bool {
        match self {
            Self::Nothing => false,
            Self::Word(only) => word == *only,
            Self::Concat(left, right) => (0..=word.len())
                .any(|cut| left.matches(&word[..cut]) && right.matches(&word[cut..])),
            Self::Union(left, right) => left.matches(word) || right.matches(word),
            Self::Star(inner) => {
                word.is_empty()
                    || (1..=word.len())
                        .any(|cut| inner.matches(&word[..cut]) && self.matches(&word[cut..]))
            }
        }
    }

    fn pattern(&self) -> String {
        match self {
            Self::Nothing => "[a&&b]".to_owned(),
            Self::Word(word) => (*word).to_owned(),
            Self::Concat(left, right) => left.pattern() + &right.pattern(),
            Self::Union(left, right) => format!("(?:{}|{})", left.pattern(), right.pattern()),
            Self::Star(inner) => format!("(?:{})*", inner.pattern()),
        }
    }
}

#[test]
fn every_small_pattern_on_every_short_string() {
    let words = all_strings("ab", 5);
    for regular in (1..=7).flat_map(Regular::all_of_size) {
        let pattern = regular.pattern();
        for dfa in load::str_dfas(&Expr::pattern(&pattern)) {
            for word in &words {
                assert_eq!(dfa.matches(word), regular.matches(word), "{pattern} on {word:?}");
            }
        }
    }
}
