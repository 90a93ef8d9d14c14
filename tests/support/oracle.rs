//! Compares every engine that a pattern can use with the `regex` crate, or with the definition of look-around.

use crate::answers::{self, Answer, Answers};
use crate::load;
use crate::shape::{Shape, Trial};
use kleene::Status;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::Role;
use regex_automata::nfa::thompson::{self, WhichCaptures, pikevm::PikeVM};
use regex_automata::{Input, MatchKind, util::syntax};

/// `\A(?:pattern)\z`, whose end a trailing comment cannot swallow.
pub fn whole(pattern: &str) -> regex::bytes::Regex {
    let anchored = |end| {
        regex::bytes::RegexBuilder::new(&format!(r"\A(?:{pattern}{end})\z"))
            .size_limit(1 << 28)
            .build()
    };
    anchored("").or_else(|_| anchored("\n")).unwrap()
}

pub fn check_membership(pattern: &str, bytes: bool, haystacks: &[Vec<u8>]) {
    let (expected, expr) = (whole(pattern), Expr::pattern(pattern));
    macro_rules! check {
        ($dfas:expr, $view:expr) => {
            for dfa in $dfas {
                for haystack in haystacks {
                    let (text, matches) = ($view(haystack), expected.is_match(haystack));
                    let case = format!("{pattern:?} on \"{}\"", haystack.escape_ascii());
                    assert_eq!(
                        (dfa.matches(text), dfa.matches_const(text)),
                        (matches, matches),
                        "{case}"
                    );
                    let longest =
                        (0..=haystack.len()).rev().find(|&len| expected.is_match(&haystack[..len]));
                    assert_eq!(dfa.longest_prefix(text), longest, "longest prefix of {case}");

                    let mut run = dfa.start();
                    for len in 0..=haystack.len() {
                        assert_eq!(
                            run.status() == Status::Match,
                            expected.is_match(&haystack[..len]),
                            "{len} bytes of {case}"
                        );
                        assert!(
                            run.status() != Status::Rejected || longest < Some(len),
                            "rejects {len} bytes of {case}"
                        );
                        run.feed(&haystack[len..haystack.len().min(len + 1)]);
                    }
                }
            }
        };
    }
    if bytes {
        check!(load::byte_dfas(&expr), Vec::as_slice);
    } else {
        check!(load::str_dfas(&expr), |haystack| str::from_utf8(haystack).unwrap());
    }
}

/// The spans of all the groups of a match, from either crate.
#[macro_export]
macro_rules! spans {
    ($captures:expr) => {
        $captures.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>()
    };
}

pub fn check_search(pattern: &str, bytes: bool, haystacks: &[Vec<u8>]) {
    check_searches(&load::Search::under_every_engine(pattern, bytes), (pattern, bytes), haystacks);
}

pub fn check_searches(
    searches: &[load::Search],
    (pattern, bytes): (&str, bool),
    haystacks: &[Vec<u8>],
) {
    let ends = every_end(pattern);
    let mut cache = ends.create_cache();
    macro_rules! answers {
        ($builder:ty, $view:expr) => {{
            let expected = <$builder>::new(pattern).size_limit(1 << 28).build().unwrap();
            let actual = searches[0].over_str();
            assert!(actual.capture_names().eq(expected.capture_names()), "names of {pattern:?}");
            assert_eq!(actual.static_captures_len(), expected.static_captures_len(), "{pattern:?}");
            Vec::from_iter(haystacks.iter().map(|haystack| {
                let text = $view(haystack);
                let mut answer = |start| {
                    let input = Input::new(haystack).range(start..).earliest(true);
                    let end = ends.find(&mut cache, input).map(|found| found.end());
                    // In a `str`, an empty match inside a character does not count.
                    let shortest = end.filter(|&end| text.get(end..).is_some());
                    let first = expected.captures_at(text, start).map(|groups| spans!(groups));
                    Answer { start, first, shortest }
                };
                let from = answers::starts(haystack.len()).into_iter().map(&mut answer).collect();
                let all = expected.captures_iter(text).map(|groups| spans!(groups)).collect();
                (haystack.as_slice(), Answers { all, from })
            }))
        }};
    }
    let cases = match bytes {
        true => answers!(regex::bytes::RegexBuilder, Vec::as_slice),
        false => answers!(regex::RegexBuilder, |haystack| str::from_utf8(haystack).unwrap()),
    };
    answers::check(searches, bytes, &cases);
}

/// An engine that prefers no match to another, so that the first end which it meets is the least.
fn every_end(pattern: &str) -> PikeVM {
    PikeVM::builder()
        .configure(PikeVM::config().match_kind(MatchKind::All))
        .syntax(syntax::Config::new().utf8(false))
        .thompson(thompson::Config::new().utf8(false).which_captures(WhichCaptures::Implicit))
        .build(pattern)
        .unwrap()
}

/// Compares a pattern with look-around with its definition.
pub fn check_shape(shape: &Shape, bytes: bool, haystacks: &[Vec<u8>], searches: &[load::Search]) {
    let dfa = load::dfa_tables(&Expr::pattern(&shape.to_string()), bytes, &[]);
    let mut cases = Vec::new();
    for haystack in haystacks {
        let trial = Trial::new(haystack, bytes);
        let (answers, is_whole) = (trial.answers(shape), trial.is_whole(shape));
        if !trial.gave_up() {
            let matches = match bytes {
                true => load::byte_dfa(&dfa).matches(haystack),
                false => load::str_dfa(&dfa).matches(str::from_utf8(haystack).unwrap()),
            };
            assert_eq!(
                matches,
                is_whole,
                "the whole of {shape} on \"{}\"",
                haystack.escape_ascii()
            );
            cases.push((haystack.as_slice(), answers));
        }
    }
    answers::check(searches, bytes, &cases);
}

/// Each way to share out a set's patterns, on both targets, and with each prefilter in turn.
pub fn check_set(patterns: &[impl AsRef<str>], bytes: bool, haystacks: &[Vec<u8>]) {
    let patterns: Vec<&str> = patterns.iter().map(AsRef::as_ref).collect();
    let prefilters = Role::Prefilter.engines().iter().cycle().skip(patterns.concat().len());
    let forced =
        Role::Set.engines().iter().zip(prefilters).map(|(&set, &filter)| vec![set, filter]);
    macro_rules! check {
        ($oracle:ty, $text:ty, $view:expr) => {{
            let expected = <$oracle>::new(&patterns).unwrap();
            for forced in forced.chain([Vec::new()]) {
                let options = Options { max_stack: usize::MAX, ..load::options(bytes) };
                for tables in
                    load::runnable(load::set_tables(&patterns, &options, load::forcing(&forced)))
                {
                    let actual = load::set::<4, $text>(&tables, patterns.len());
                    for (haystack, start) in haystacks.iter().flat_map(|haystack| {
                        (0..=haystack.len().min(4)).map(move |at| (haystack, at))
                    }) {
                        let text = $view(haystack);
                        let wanted = Vec::from_iter(expected.matches_at(text, start));
                        assert_eq!(
                            (
                                Vec::from_iter(actual.matches_at(text, start)),
                                actual.is_match_at(text, start)
                            ),
                            (wanted.clone(), !wanted.is_empty()),
                            "{patterns:?} on \"{}\" from {start}, with {:?}",
                            haystack.escape_ascii(),
                            forced
                        );
                    }
                }
            }
        }};
    }
    if bytes {
        check!(regex::bytes::RegexSet, [u8], Vec::as_slice);
    } else {
        check!(regex::RegexSet, str, |haystack| str::from_utf8(haystack).unwrap());
    }
}
