//! The methods of `Regex` beyond finding, and `captures!`.

use kleene::{Captures, NoExpand, Regex, captures, regex};
use kleene_testing::{load, random};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::borrow::Cow;

#[test]
fn split_and_replace_agree_with_regex() {
    let pieces = [
        "$",
        "$$",
        "$0",
        "$1",
        "$2",
        "$9",
        "${1}",
        "${name}",
        "$name",
        "${",
        "}",
        "${+1}",
        "${}",
        "a",
        "_",
        "é",
        " ",
        "$99999999999999999999",
    ];
    let template = vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat());
    random::check(
        300,
        (random::pattern(false), random::haystacks(false), template),
        |(pattern, haystacks, template)| {
            let pattern = pattern.replacen("(a", "(?<name>a", 1);
            macro_rules! compare {
                ($ours:expr, $theirs:expr, $text:expr, $template:expr) => {
                    assert!($ours.split($text).eq($theirs.split($text)));
                    for limit in 0..4 {
                        assert!($ours.splitn($text, limit).eq($theirs.splitn($text, limit)));
                        assert_eq!(
                            $ours.replacen($text, limit, $template),
                            $theirs.replacen($text, limit, $template)
                        );
                    }
                };
            }
            let (ours, theirs) = (
                load::Search::new(&pattern, false, &[]).over_str(),
                ::regex::Regex::new(&pattern).unwrap(),
            );
            let (our_bytes, their_bytes) = (
                load::Search::new(&pattern, true, &[]).over_bytes(),
                ::regex::bytes::Regex::new(&pattern).unwrap(),
            );
            for haystack in &haystacks {
                compare!(ours, theirs, str::from_utf8(haystack).unwrap(), &template);
                compare!(our_bytes, their_bytes, haystack, template.as_bytes());
            }
        },
    );
}

#[test]
fn the_shortest_match_ends_where_the_first_does_in_the_nfa() {
    use regex_automata::{Input, nfa::thompson::pikevm::PikeVM};
    random::check(
        400,
        (random::pattern(false), random::haystacks(false)),
        |(pattern, haystacks)| {
            let nfa = PikeVM::new(&pattern).unwrap();
            for search in load::Search::under_every_engine(&pattern, false) {
                let (ours, cache) = (search.over_str(), &mut nfa.create_cache());
                for text in haystacks.iter().map(|haystack| str::from_utf8(haystack).unwrap()) {
                    for (start, _) in text.char_indices().take(3).chain([(0, ' ')]) {
                        let wanted =
                            nfa.find(cache, Input::new(text).range(start..).earliest(true));
                        assert_eq!(
                            ours.shortest_match_at(text, start),
                            wanted.map(|found| found.end()),
                            "{pattern:?} on {text:?} from {start}, with {:?}",
                            search.tables.engines()
                        );
                    }
                }
            }
        },
    );
}

#[test]
fn every_kind_of_replacer_works() {
    const WORD: Regex = regex!(r"(?<first>\w)\w*");
    assert_eq!(WORD.replace_all("to be", |word: &Captures| word["first"].to_uppercase()), "T B");
    assert_eq!(WORD.replace_all("to be", NoExpand("$1")), "$1 $1");
    assert_eq!(WORD.replace("to be", String::from("${first}.")), "t. be");
    assert_eq!(WORD.replace("to be", Cow::from("-")), "- be");
    assert!(matches!(WORD.replace_all("?!", "x"), Cow::Borrowed("?!")));
    assert_eq!(*kleene::bytes::regex!(br"(\xFF)").replace_all(b"a\xFF", b"$1$1"), *b"a\xFF\xFF");
}

#[test]
fn a_start_past_the_end_finds_nothing() {
    let anything = regex!("(.*)");
    assert!(
        !anything.is_match_at("a", 2)
            && anything.find_at("a", usize::MAX).is_none()
            && anything.captures_at("a", 2).is_none()
    );
}

#[test]
fn many_groups_show_in_the_type() {
    let fifteen: Regex = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)");
    let sixteen: Regex<17> = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)");
    assert_eq!(&fifteen.captures("abcdefghijklmnop").unwrap()[15], "o");
    assert_eq!(sixteen.replace("abcdefghijklmnop", "$16$1"), "pa");
    let both: [Regex<20>; 2] = [fifteen.widen(), sixteen.widen()];
    assert_eq!(both.map(|regex| regex.captures("abcdefghijklmnop").unwrap().len()), [16, 17]);
}

#[test]
fn extract_skips_the_groups_that_took_no_part() {
    assert_eq!(regex!("(a)|(b)").captures("b").unwrap().extract(), ("b", ["b"]));
}

#[test]
#[should_panic(expected = "asked for 2 groups, but the pattern has 1")]
fn extract_panics_on_the_wrong_count() {
    let _ = regex!("(a)").captures("a").unwrap().extract::<2>();
}

#[test]
fn fields_are_optional_only_where_a_group_may_be_absent() {
    let text = String::from("ab ce");
    let found = captures!(
        "(?<type>a)(?:(?<Twice>b))+ (?:(?<left>c)|(?<right>d))(?<é>e)(?<last>f)?(?<never>g){0}",
        &text
    )
    .unwrap();
    let certain: [&str; 3] = [found.r#type, found.Twice, found.é];
    let optional: [Option<&str>; 4] = [found.left, found.right, found.last, found.never];
    assert_eq!((certain, optional), (["a", "b", "e"], [Some("c"), None, None, None]));
}

#[test]
fn captures_takes_any_expression_and_options() {
    fn first<'a, const A: usize, const B: usize>(text: &'a str, _: &str) -> Option<&'a str> {
        Some(captures!("(?<digit>[0-9])", text.get(A..B)?, max_states = 0,)?.digit)
    }
    assert_eq!(
        captures!("(?<all>.+)", max_states = 0, first::<1, 3>("1a2", "").unwrap()).unwrap().all,
        "2"
    );
    assert!(captures!("a", "b").is_none() && captures!("a", "a").is_some());
}
