//! Compares every engine that a pattern can use with the `regex` crate.

use super::load;
use kleene::Status;
use kleene_compiler::expr::Expr;
use kleene_compiler::{Options, Role};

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
    macro_rules! check {
        ($oracle:ty, $load:path, $view:expr) => {{
            let expected = <$oracle>::new(pattern).unwrap();
            for search in load::Search::under_every_engine(pattern, bytes) {
                let (actual, engines) = ($load(&search), search.tables.engines());
                assert!(
                    actual.capture_names().eq(expected.capture_names()),
                    "names of {pattern:?}"
                );
                assert_eq!(
                    actual.static_captures_len(),
                    expected.static_captures_len(),
                    "{pattern:?}"
                );
                for haystack in haystacks {
                    let text = $view(haystack);
                    let case = || {
                        format!("{pattern:?} on \"{}\", with {engines:?}", haystack.escape_ascii())
                    };
                    let found: Vec<_> =
                        actual.captures_iter(text).map(|captures| spans!(captures)).collect();
                    let wanted: Vec<_> =
                        expected.captures_iter(text).map(|captures| spans!(captures)).collect();
                    assert_eq!(found, wanted, "{}", case());
                    for start in 0..=haystack.len().min(6) {
                        let wanted =
                            expected.captures_at(text, start).map(|captures| spans!(captures));
                        assert_eq!(
                            actual.captures_at(text, start).map(|captures| spans!(captures)),
                            wanted,
                            "{} from {start}",
                            case()
                        );
                        assert_eq!(
                            actual.is_match_at(text, start),
                            wanted.is_some(),
                            "{} from {start}",
                            case()
                        );
                    }
                }
            }
        }};
    }
    if bytes {
        check!(regex::bytes::Regex, load::Search::over_bytes, Vec::as_slice);
    } else {
        check!(regex::Regex, load::Search::over_str, |haystack| str::from_utf8(haystack).unwrap());
    }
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
                let options = Options { forced, max_stack: usize::MAX, ..load::options(bytes) };
                for tables in load::set_tables(&patterns, &options) {
                    let actual = load::set::<4, $text>(&tables, patterns.len());
                    for (haystack, start) in haystacks
                        .iter()
                        .flat_map(|own| (0..=own.len().min(4)).map(move |at| (own, at)))
                    {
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
                            options.forced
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
