//! Other people's test data, from the folder that `KLEENE_CORPUS` names.

use crate::spans;
use crate::support::scratch::Scratch;
use crate::support::{corpus, load, oracle};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;
use std::time::Instant;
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
    let [tables, _] = load::set_tables(&patterns, &load::options(bytes));
    let found =
        BTreeSet::from_iter(load::set::<1, [u8]>(&tables, patterns.len()).matches(&haystack));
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
    crate::support::language::first_literal(&format!("\"{}\"", text.replace('"', "\\\""))).0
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

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn proofs_get_their_listed_verdicts() {
    let problems = fs::read_to_string(corpus("proofs/problems.jsonl")).unwrap();
    let problems: Vec<serde_json::Value> =
        problems.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let source: String = problems
        .iter()
        .map(|problem| {
            format!("kleene::{}!({});\n", text(&problem["macro"]), text(&problem["args"]))
        })
        .collect();
    let (errors, time) = Scratch::new("proofs", "").errors(&(source + "fn main() {}"));
    println!("{} problems took {time:.1?} of `cargo check`", problems.len());

    let false_lines =
        (1..).zip(&problems).filter(|(_, problem)| problem["holds"] == false).map(|(line, _)| line);
    assert_eq!(
        errors.iter().map(|error| error.0).collect::<Vec<_>>(),
        false_lines.collect::<Vec<usize>>()
    );
    for (line, message) in errors {
        assert!(
            message.contains("\" matches"),
            "{} gives no counterexample: {message}",
            problems[line - 1]["name"]
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn refactorings_get_their_verdicts_through_the_real_macro() {
    let pairs = fs::read_to_string(corpus("refactorings/pairs.jsonl")).unwrap();
    let pairs: Vec<serde_json::Value> = pairs.lines().map(|line| line.parse().unwrap()).collect();
    let assertion = |pair: &serde_json::Value| {
        let [before, after] = ["before", "after"].map(|key| pair[key].as_str().unwrap());
        format!("kleene::assert_same_matches!({before:?}, {after:?});\n")
    };
    let source: String = pairs.iter().map(assertion).collect();
    let (errors, time) = Scratch::new("refactorings", "").errors(&(source + "fn main() {}"));
    println!("{} refactorings took {time:.1?} of `cargo check`", pairs.len());

    let harmful = (1..).zip(&pairs).filter(|(_, pair)| pair["same_matches"] == false);
    let verdicts = errors.iter().map(|(line, message)| (*line, message.lines().next().unwrap()));
    assert_eq!(
        Vec::from_iter(verdicts),
        Vec::from_iter(
            harmful.map(|(line, _)| (line, "these patterns do not find the same matches"))
        )
    );
}

/// Builds a program, gives it the user agents, and returns the number that it prints.
fn run_on_agents(source: &str) -> usize {
    let scratch = Scratch::new("agents", "regex = '1'");
    scratch.write("src/main.rs", "fn main() {}");
    scratch.stdout(&["build"]);
    scratch.write("src/main.rs", source);
    let start = Instant::now();
    scratch.stdout(&["build"]);
    println!("the user-agent patterns took {:.1?} of `cargo build`", start.elapsed());
    scratch
        .stdout(&["run", "--", corpus("user-agents/agents.txt").to_str().unwrap()])
        .parse()
        .unwrap()
}

const COMPARE_CAPTURES: &str = r#"
fn main() {
    let agents = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let mut matches = 0;
    for ours in PATTERNS {
        let theirs = regex::Regex::new(ours.as_str()).unwrap();
        for agent in agents.lines() {
            let found = ours.captures(agent).map(|groups| groups.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>());
            let wanted = theirs.captures(agent).map(|groups| groups.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>());
            assert_eq!(found, wanted, "{ours} on {agent}");
            matches += usize::from(found.is_some());
        }
    }
    print!("{matches}");
}"#;

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn user_agents_agree_through_the_real_macro() {
    let patterns = fs::read_to_string(corpus("user-agents/patterns.txt")).unwrap();
    let matchers: String =
        patterns.lines().map(|pattern| format!("kleene::regex!({pattern:?}),\n")).collect();
    let matches = run_on_agents(&format!(
        "const PATTERNS: &[kleene::Regex] = &[{matchers}];{COMPARE_CAPTURES}"
    ));
    assert!(matches > 1000);

    let (mut bytes, mut engines) = (0, BTreeMap::<String, usize>::new());
    for tables in patterns.lines().map(|pattern| load::Search::new(pattern, false, &[]).tables) {
        bytes += tables.table_bytes(kleene::__private::VECTORS);
        tables
            .engines()
            .iter()
            .for_each(|engine| *engines.entry(format!("{engine:?}")).or_default() += 1);
    }
    println!("{matches} matches; {bytes} bytes of tables; {engines:?}");
}

const COMPARE_SETS: &str = r#"
fn main() {
    let agents = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let theirs = Vec::from_iter(SET.patterns().iter().map(|own| regex::Regex::new(own).unwrap()));
    for agent in agents.lines() {
        assert!(SET.matches(agent).iter().eq((0..SET.len()).filter(|&nth| theirs[nth].is_match(agent))), "{agent}");
    }
    print!("{}", SET.table_bytes());
}"#;

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn user_agents_agree_as_one_set() {
    let list: String = (fs::read_to_string(corpus("user-agents/patterns.txt")).unwrap().lines())
        .map(|pattern| format!("{pattern:?},\n"))
        .collect();
    let source = format!("const SET: kleene::RegexSet = kleene::regex_set![{list}];{COMPARE_SETS}");
    println!("as one set they have {} bytes of tables", run_on_agents(&source));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn the_validate_example_checks_unicode_data() {
    let (scratch, data) = (
        Scratch::new("validate", ""),
        fs::read_to_string(corpus("text/unicode-data.txt")).unwrap(),
    );
    scratch.write("src/main.rs", include_str!("../../examples/validate.rs"));
    let validate = |contents: &[u8]| {
        scratch.write("input.txt", contents);
        let output = scratch.cargo(&["run", "--quiet", "--", "unicode-data", "input.txt"]);
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };
    for same in [data.clone(), format!("\u{FEFF}{}", data.replace('\n', "\r\n"))] {
        assert_eq!(validate(same.as_bytes()), (0, "34924 of 34924 lines are valid\n".to_owned()));
    }
    let (code, report) = validate(
        data.replacen("LATIN CAPITAL LETTER A;Lu", "LATIN CAPITAL LETTER A;Lx", 1).as_bytes(),
    );
    assert!(
        code == 1
            && report.starts_with("line 66: ")
            && report.ends_with("34923 of 34924 lines are valid\n"),
        "{report}"
    );
    let utf16: Vec<u8> = "\u{FEFF}0000;".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        validate(&utf16),
        (2, "input.txt: the file is UTF-16; save it as UTF-8\n".to_owned())
    );
}
