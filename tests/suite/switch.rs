//! `switch!`.

use kleene::{bytes, switch};
use kleene_automata::id::Origin;
use kleene_automata::options::Options;
use kleene_engines::{Compiler, Target};
use kleene_languages::switch::Arm;
use kleene_testing::language::{Language, first_literal};
use kleene_testing::{all_strings, load, random};
use proptest::collection::vec;
use proptest::prelude::*;
use std::task::{Context, Poll, Waker};

#[test]
fn the_first_arm_wins_and_each_error_has_a_true_word() {
    let words = all_strings("ab-", 4);
    random::check(
        400,
        (vec(Language::strategy(), 1..4), any::<bool>()),
        |(languages, has_default)| {
            let exprs = languages
                .iter()
                .map(|language| Some(language.expr()))
                .chain(has_default.then_some(None));
            let arm = |(nth, language)| Arm {
                label: format!("arm {nth}"),
                origin: Origin(nth),
                language,
            };
            let arms: Vec<Arm> = (0..).zip(exprs).map(arm).collect();
            let winner = |word: &str| languages.iter().position(|language| language.contains(word));
            let options = Options::default();
            let compiler = Compiler::new(&options, load::arena());
            let errors = match compiler.switch(&arms) {
                Err(errors) => errors,
                Ok(large) => {
                    let small = compiler.for_target(Target::Small).switch(&arms).unwrap();
                    for choose in [large, small].map(load::arm_chooser) {
                        for word in &words {
                            assert_eq!(choose(word.as_bytes()).map(|arm| arm.0), winner(word));
                            assert!(has_default || winner(word).is_some());
                        }
                    }
                    return;
                }
            };
            for error in errors {
                let word = || String::from_utf8(first_literal(&error.message).0).unwrap();
                let Some(loser) = error.origin.map(Origin::index) else {
                    assert!(!has_default && winner(&word()).is_none(), "{error}");
                    assert!(
                        words
                            .iter()
                            .all(|other| other.len() >= word().len() || winner(other).is_some())
                    );
                    continue;
                };
                assert!(
                    words.iter().all(|other| winner(other).unwrap_or(languages.len()) != loser)
                );
                if !error.message.contains("nothing at all") {
                    assert!(
                        languages.get(loser).is_none_or(|language| language.contains(&word())),
                        "{error}"
                    );
                    assert!(
                        error.message.contains(&format!("to arm {}", winner(&word()).unwrap()))
                    );
                }
            }
        },
    );
}

#[test]
fn named_groups_are_typed_variables() {
    kleene::define! { NUMBER = "[0-9]+"; PORT = ":" + group(port, NUMBER); }
    fn parts(text: &str) -> (&str, Option<&str>) {
        switch!(text,
            "(x)(?<type>a*?)(a*)" => (r#type, None),
            group(from, NUMBER) + "-" + group(to, NUMBER) => (from, Some(to)),
            r"(?<Host>\w+?)" + repeat(PORT, 0..=1) => (Host, port),
            "(?<text>.*)!" => (text, None),
            _ => (text, Some("")),
        )
    }
    assert_eq!(
        ["xaa", "1-23", "é:80", "ab", "a b!", "\n"].map(parts),
        [
            ("", None),
            ("1", Some("23")),
            ("é", Some("80")),
            ("ab", None),
            ("a b", None),
            ("\n", Some(""))
        ]
    );
}

#[test]
fn groups_are_those_of_a_match_of_the_whole_text() {
    assert_eq!(switch!("ab", "(?<first>a|ab)" => first, _ => ""), "ab");
    let long = "ab".repeat(200) + "=c";
    let lengths = switch!(&long, "(?<key>[ab]{0,300}?)(?<rest>[ab]{0,300})=c" => [key.len(), rest.len()], _ => [0; 2]);
    assert_eq!(lengths, [100, 300]);
}

#[test]
fn bodies_are_ordinary_rust() {
    async fn sum(lines: &[&str]) -> Option<u32> {
        let mut total = 0;
        'lines: for line in lines {
            total += switch!(line,
                "skip" => continue,
                "stop" => break 'lines,
                "fail" => return None,
                "(?<number>[0-9]+)" => number.parse::<u32>().ok()?,
                "wait" => async { 100 }.await,
                "block" => { let twice = 2; twice * 500 }
                "if" => if total > 0 { 1 } else { 2 }
                "match" => match total { 0 => 0, _ => 3 }
                "closure" => [4, 5].into_iter().fold(0, |a, b| a.max(b)),
                _ => <u32 as From<u8>>::from(0)
            );
        }
        Some(total)
    }
    let run = |lines| std::pin::pin!(sum(lines)).poll(&mut Context::from_waker(Waker::noop()));
    let lines = ["10", "skip", "wait", "block", "if", "match", "closure", "?", "stop", "fail"];
    assert_eq!(run(&lines), Poll::Ready(Some(1119)));
    assert_eq!([run(&["fail"]), run(&["99999999999"])], [Poll::Ready(None); 2]);
}

#[test]
fn the_text_is_evaluated_once_and_may_be_a_temporary() {
    let mut calls = 0;
    let mut next = || {
        calls += 1;
        String::from("A=1")
    };
    let key = switch!(&next().to_lowercase(), "b" => String::new(), "(?<key>.)=1" => key.to_owned(), _ => String::new());
    assert_eq!((&*key, calls), ("a", 1));
}

#[test]
fn variables_are_bound_where_their_pattern_was_written() {
    macro_rules! routes {
        ($path:expr, $($pattern:literal => $body:expr),*) => { switch!($path, $($pattern => $body,)* _ => 0) };
    }
    macro_rules! own_pattern {
        ($path:expr) => { switch!($path, "(?<id>[0-9]+)" => id.len(), _ => 0) };
    }
    macro_rules! given_name {
        ($path:expr, $name:ident => $body:expr) => { switch!($path, group($name, "[0-9]+") => $body, _ => 0) };
    }
    macro_rules! prefixed {
        ($path:expr, $pattern:expr => $body:block) => { switch!($path, concat!("/api", $pattern) => $body _ => 0) };
    }
    let id = "outer";
    assert_eq!(routes!("/123", "/a" => id.len(), "/(?<id>[0-9]+)" => id.len()), 3);
    assert_eq!((own_pattern!("12"), given_name!("1", id => id.len())), (2, 1));
    assert_eq!(prefixed!("/api/12", "/(?<id>.*)" => { id.len() }), 2);
}

#[test]
fn over_bytes_the_arms_cover_invalid_text_too() {
    let kind =
        |data: &[u8]| bytes::switch!(data, br"\xFF(?<rest>.*)" => rest.len(), "é+" => 10, _ => 20);
    assert_eq!([&b"\xFFa\xFE"[..], "éé".as_bytes(), b"\xC3"].map(kind), [2, 10, 20]);
    let is_text = |data: &[u8]| bytes::switch!(data, "(?s).*" => true, _ => false);
    assert!(is_text("é".as_bytes()) && !is_text(b"\xC3") && !is_text(b"a\xFF"));
    assert_eq!(bytes::switch!(b"\xFF", "a" => 1, !"a" => 2), 2);
}

#[test]
fn a_body_ends_where_rust_says() {
    let (n, b) = (1, true);
    assert!(switch!("a", "a" => n == b as usize && n < 10, "b" => false, _ => n > 0));
    assert!(switch!("a", "a" => (n as u8) < 2 || n > 5, _ => false));
    assert_eq!(switch!("a", "a" => std::collections::HashMap::<u8, u8>::new().len(), _ => 1), 0);
    assert_eq!(switch!("b", "a" => { 1 } !"a" => if n < 2 { 2 } else { 3 } ), 2);
    assert_eq!(switch!(["b", "a"][n], "a" => apply(|x, y| x | y), _ => 0), 3);

    let sum = switch!("a", _ => async |x: u8, y: u8| x + y);
    let ready = std::pin::pin!(sum(1, 2)).poll(&mut Context::from_waker(Waker::noop()));
    assert_eq!(ready, Poll::Ready(3));

    fn apply(join: fn(u8, u8) -> u8) -> u8 {
        join(1, 2)
    }
}
