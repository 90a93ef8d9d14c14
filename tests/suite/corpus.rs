//! Other people's test data, from the folder that `KLEENE_CORPUS` names.

use kleene_testing::spans;
use kleene_testing::{corpus, load, oracle};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use toml::Value;

type Groups = Vec<Option<Range<usize>>>;

struct Case {
    name: String,
    pattern: String,
    haystack: Vec<u8>,
    bytes: bool,
    start: usize,
    is_anchored: bool,
    limit: usize,
    /// Each match's groups, or only its group 0.
    matches: Vec<Groups>,
}

impl Case {
    /// The case, or the kind of case that it is if the interface cannot express it.
    fn read(test: &Value) -> Result<Self, &'static str> {
        let is = |name, value| test.get(name).and_then(Value::as_str) == Some(value);
        let haystack = haystack(test);
        let bounds = test.get("bounds").and_then(span).unwrap_or(0..haystack.len());
        for (applies, kind) in [
            (is("search-kind", "overlapping"), "overlapping search"),
            (is("search-kind", "earliest"), "earliest search"),
            (is("match-kind", "all"), "all-matches priority"),
            (test.get("line-terminator").is_some(), "custom line terminators"),
            (bounds.end < haystack.len(), "a search that ends before its haystack does"),
        ] {
            if applies {
                return Err(kind);
            }
        }
        Ok(Self {
            name: test["name"].as_str().unwrap().to_owned(),
            pattern: patterns(test).concat(),
            haystack,
            bytes: !flag(test, "utf8", true),
            start: bounds.start,
            is_anchored: flag(test, "anchored", false),
            limit: test
                .get("match-limit")
                .map_or(usize::MAX, |limit| limit.as_integer().unwrap() as usize),
            matches: test["matches"].as_array().unwrap().iter().map(groups).collect(),
        })
    }

    /// Iterates as the suite does, given the leftmost match from each position.
    fn run(&self, captures_at: impl Fn(usize) -> Option<Groups>) -> Vec<Groups> {
        let (mut found, mut at, mut last_end) = (Vec::new(), self.start, None);
        while let Some(mut groups) = captures_at(at).filter(|_| found.len() < self.limit) {
            let whole = groups[0].clone().unwrap();
            if self.is_anchored && whole.start != at {
                break;
            }
            at = whole.end + usize::from(last_end == Some(whole.end));
            if last_end.replace(whole.end) != Some(whole.end) {
                groups.truncate(self.matches.get(found.len()).map_or(1, Vec::len));
                found.push(groups);
            }
        }
        found
    }
}

fn flag(test: &Value, name: &str, default: bool) -> bool {
    test.get(name).map_or(default, |value| value.as_bool().unwrap())
}

fn haystack(test: &Value) -> Vec<u8> {
    let text = test["haystack"].as_str().unwrap();
    if flag(test, "unescape", false) { unescape(text) } else { text.into() }
}

fn patterns(test: &Value) -> Vec<String> {
    let flags =
        [(flag(test, "case-insensitive", false), "(?i)"), (!flag(test, "unicode", true), "(?-u)")]
            .map(|(is_on, flag)| if is_on { flag } else { "" });
    let all = test["regex"].as_array().map_or(std::slice::from_ref(&test["regex"]), Vec::as_slice);
    all.iter().map(|pattern| flags.concat() + pattern.as_str().unwrap()).collect()
}

/// A set tells which patterns match. Only an overlapping search for all matches lists them all.
fn check_set_case(test: &Value) {
    let (patterns, haystack, bytes) = (patterns(test), haystack(test), !flag(test, "utf8", true));
    let id = |found: &Value| found.get("id").map_or(0, |id| id.as_integer().unwrap() as usize);
    let listed = BTreeSet::from_iter(test["matches"].as_array().unwrap().iter().map(id));
    let tables =
        &load::runnable(load::set_tables(&patterns, &load::options(bytes), Default::default()))[0];
    let found =
        BTreeSet::from_iter(load::set::<1, [u8]>(tables, patterns.len()).matches(&haystack));
    let is = |name, value| test.get(name).and_then(Value::as_str) == Some(value);
    let is_complete = is("search-kind", "overlapping")
        && is("match-kind", "all")
        && test.get("bounds").or(test.get("anchored")).is_none();
    assert!(found.is_superset(&listed) && (!is_complete || found == listed), "{}", test["name"]);
    oracle::check_set(&patterns, bytes, &[haystack]);
}

fn span(value: &Value) -> Option<Range<usize>> {
    let end =
        |nth: usize, name: &str| Some(value.get(nth).or(value.get(name))?.as_integer()? as usize);
    Some(end(0, "start")?..end(1, "end")?)
}

fn groups(value: &Value) -> Groups {
    let value = value.get("span").or(value.get("spans")).unwrap_or(value);
    span(value).map_or_else(
        || value.as_array().unwrap().iter().map(span).collect(),
        |whole| vec![Some(whole)],
    )
}

fn unescape(text: &str) -> Vec<u8> {
    kleene_testing::language::first_literal(&format!("\"{}\"", text.replace('"', "\\\""))).0
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn regex_suite_under_every_engine() {
    let folders =
        ["regex-suite", "regex-suite/fowler"].map(|folder| fs::read_dir(corpus(folder)).unwrap());
    let files = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "toml"));
    let (mut run, mut left_out) = (0, BTreeMap::<&str, usize>::new());
    for file in files {
        let suite: toml::Table = fs::read_to_string(file).unwrap().parse().unwrap();
        for test in suite["test"].as_array().unwrap() {
            if test["regex"].as_array().is_some_and(|patterns| patterns.len() != 1) {
                check_set_case(test);
                run += 1;
                continue;
            }
            let case = match Case::read(test) {
                Ok(case) => case,
                Err(kind) => {
                    *left_out.entry(kind).or_default() += 1;
                    continue;
                }
            };
            for search in load::Search::under_every_engine(&case.pattern, case.bytes) {
                let (over_bytes, over_text) = (search.over_bytes(), search.over_str());
                let found = case.run(|at| match case.bytes {
                    true => over_bytes.captures_at(&case.haystack, at).map(|groups| spans!(groups)),
                    false => over_text
                        .captures_at(str::from_utf8(&case.haystack).unwrap(), at)
                        .map(|groups| spans!(groups)),
                });
                assert_eq!(found, case.matches, "{}", case.name);
            }
            let haystacks = [case.haystack];
            oracle::check_search(&case.pattern, case.bytes, &haystacks);
            oracle::check_membership(&case.pattern, case.bytes, &haystacks);
            run += 1;
        }
    }
    println!("{run} cases run; left out: {left_out:?}");
    assert!(run > 4 * left_out.values().sum::<usize>());
}
