//! `assert_same_matches!` and `assert_same_captures!`, against searches by other engines.

use super::languages::refute;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_languages::proof::{Claim, prove};
use kleene_testing::language::first_literal;
use kleene_testing::shape::{Groups, Shape, Trial};
use kleene_testing::spans;
use kleene_testing::{all_strings, corpus, random};
use proptest::sample::select;
use serde_json::Value;

kleene::assert_same_matches!(r"Chrome/\d+.{0,100} MRCHROME", r"Chrome/\d\d*.{0,100} MRCHROME");
kleene::assert_same_captures!(r"(\d+).{0,100}; (\w+)", r"(\d\d*).{0,100}; (\w\w*)");
kleene::assert_same_captures!(r"(?<!\w)(\w+)(?!\w)", r"\b(\w+)\b");
kleene::assert_same_matches!(r"a(?=b)|a(?!b)", "a");

/// The groups of the first match from an offset, or none.
type Finder<'a> = Box<dyn Fn(&[u8], usize) -> Groups + 'a>;

fn by_regex(pattern: &str, bytes: bool) -> Finder<'static> {
    if bytes {
        let regex = regex::bytes::Regex::new(pattern).unwrap();
        return Box::new(move |text, at| {
            regex.captures_at(text, at).map_or(Vec::new(), |groups| spans!(groups))
        });
    }
    let regex = regex::RegexBuilder::new(pattern).size_limit(1 << 28).build().unwrap();
    Box::new(move |text, at| {
        regex
            .captures_at(str::from_utf8(text).unwrap(), at)
            .map_or(Vec::new(), |groups| spans!(groups))
    })
}

/// Checks both verdicts. No haystack may differ that is shorter than a counterexample.
fn check(patterns: [&str; 2], finders: [Finder; 2], bytes: bool, haystacks: &[Vec<u8>]) {
    let [a, b] = patterns.map(Expr::pattern);
    let len = |text: &[u8]| {
        if bytes { text.len() } else { str::from_utf8(text).unwrap().chars().count() }
    };
    for (claim, groups) in
        [(Claim::SameMatches(&a, &b), 1), (Claim::SameCaptures(&a, &b), usize::MAX)]
    {
        let message = refute(claim, bytes);
        let shortest = match &message {
            Some(message) if message.contains("same groups") || message.contains("not proved") => {
                continue;
            }
            Some(message) => len(&confirm(message, &finders)),
            None => usize::MAX,
        };
        for text in haystacks.iter().filter(|text| len(text) < shortest) {
            for at in 0..=text.len() {
                let [first, second] = finders.each_ref().map(|find| find(text, at));
                assert!(
                    first.iter().take(groups).eq(second.iter().take(groups)),
                    "{text:?}: {message:?}"
                );
            }
        }
    }
}

/// Checks all that a refutation says, and gives its haystack.
fn confirm(message: &str, finders: &[Finder; 2]) -> Vec<u8> {
    let (haystack, rest) = first_literal(message);
    let number_after = |label: &str| {
        rest.split_once(label)
            .map_or(0, |(_, rest)| rest.split(' ').next().unwrap().parse().unwrap())
    };
    let (at, group) = (number_after(" from offset "), number_after(" group "));
    let [one, other] = finders.each_ref().map(|find| match find(&haystack, at).get(group) {
        Some(Some(span)) => format!("{span:?}"),
        _ => "nothing".to_owned(),
    });
    let said = match group {
        0 => format!("the first finds {one} and the second finds {other}"),
        _ => format!("captures {one} in the first and {other} in the second"),
    };
    assert!(
        one != other && rest.trim_end_matches(", as group 0").ends_with(&said),
        "{message}: {said}"
    );
    haystack
}

fn check_by_regex(a: &str, b: &str, bytes: bool, haystacks: &[Vec<u8>]) {
    check([a, b], [a, b].map(|pattern| by_regex(pattern, bytes)), bytes, haystacks)
}

fn short_strings() -> Vec<Vec<u8>> {
    all_strings("ab-", 4).into_iter().map(String::into_bytes).collect()
}

#[test]
fn verdicts_agree_with_regex_on_all_short_strings() {
    let small = short_strings();
    random::check(400, (random::small_pattern(), random::small_pattern()), |(a, b)| {
        let plain =
            |pattern: &str| kleene::regex!(r"\((?!\?)").replace_all(pattern, "(?:").into_owned();
        let (c, d) = (plain(&a), plain(&b));
        for (before, after) in [
            (format!("{a}|{b}"), format!("{b}|{a}")),
            (format!("(?:{c})+({b})"), format!("{c}(?:{c})*({b})")),
            (format!("({a})*{b}"), format!("(?:({a})+)?{b}")),
            (format!("({c}|{d})({c})?{d}$"), format!("({d}|{c})({c})??{d}$")),
        ] {
            check_by_regex(&before, &after, false, &small);
        }
    });
}

#[test]
fn verdicts_agree_with_regex_on_any_syntax() {
    for bytes in [false, true] {
        let cases = (random::pattern(bytes), random::pattern(bytes), random::haystacks(bytes));
        random::check(120, cases, |(a, b, haystacks)| {
            check_by_regex(&format!("({a}|{b})"), &format!("({b}|{a})"), bytes, &haystacks);
        });
    }
}

#[test]
fn verdicts_on_look_around_agree_with_its_definition() {
    let shape = || Shape::strategy(select(&["a", "a", "b", "ab", "[ab]", "", "$", r"\b"][..]));
    let small = short_strings();
    random::check(200, (shape(), shape()), |(a, b)| {
        let pairs = [
            [Shape::Union(vec![a.clone(), b.clone()]), Shape::Union(vec![b.clone(), a.clone()])],
            [Shape::Concat(vec![a.clone(), b.clone()]), Shape::Concat(vec![b, a])],
        ];
        for shapes in &pairs {
            let finders = shapes.each_ref().map(|shape| -> Finder {
                Box::new(move |text, at| {
                    Trial::new(text, false).search(shape, at).unwrap_or_default()
                })
            });
            check([&shapes[0].to_string(), &shapes[1].to_string()], finders, false, &small);
        }
    });
}

#[test]
fn a_refutation_names_the_group() {
    let message =
        |a, b| refute(Claim::SameCaptures(&Expr::pattern(a), &Expr::pattern(b)), false).unwrap();
    for (first, second, ending) in [
        (
            "^(.*)=(.*)$",
            "^(.*?)=(.*)$",
            "in \"==\" group 1 captures 0..1 in the first and 0..0 in the second",
        ),
        (
            "(?<n>a*)",
            "(?<n>a+)?",
            "in \"\" group 1 (`n`) captures 0..0 in the first and nothing in the second",
        ),
        ("(a)", "a", "the first has 1, and the second has 0"),
        (
            "(a)(?<n>b)",
            "(a)(b)",
            "group 2 is named `n` in the first, and has no name in the second",
        ),
        ("(a)", "(a+)", "in \"aa\" the first finds 0..1 and the second finds 0..2, as group 0"),
    ] {
        assert_eq!(message(first, second).lines().last(), Some(ending));
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn real_refactorings_are_decided() {
    let lines = std::fs::read_to_string(corpus("refactorings/pairs.jsonl")).unwrap();
    let mut undecided = 0;
    for line in lines.lines().map(|line| line.parse::<Value>().unwrap()) {
        let patterns = ["before", "after"].map(|key| line[key].as_str().unwrap());
        let [a, b] = patterns.map(Expr::pattern);
        let matches = refute(Claim::SameMatches(&a, &b), false);
        assert_eq!(line["same_matches"], matches.is_none(), "{line}");
        let captures = prove(Claim::SameCaptures(&a, &b), &Options::default()).err();
        assert!(matches.is_none() || captures.is_some(), "{line}");
        undecided += usize::from(captures.as_ref().is_some_and(|error| error.limit.is_some()));
        let messages = matches.into_iter().chain(captures.map(|error| error.message));
        for message in messages.filter(|message| message.contains("\nin \"")) {
            confirm(&message, &patterns.map(|pattern| by_regex(pattern, false)));
        }
    }
    assert_eq!((lines.lines().count(), undecided), (483, 1));
}
