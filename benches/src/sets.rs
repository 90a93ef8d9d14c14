//! Sets beside `RegexSet` and a loop over single patterns, and `switch!` beside a chain of them.

use crate::measure::{Row, Table, Work, is_wanted};
use crate::model::{self, Model, ROOM, Workload};
use crate::random::Random;
use crate::{corpus, load, rebar, words};
use regex::bytes::{RegexSet, RegexSetBuilder};
use serde_json::Value;
use std::hint::black_box;

const USER_AGENTS: kleene::RegexSet = include!(concat!(env!("OUT_DIR"), "/user_agent_set.rs"));
include!(concat!(env!("OUT_DIR"), "/routes.rs"));

/// Enough for the largest set here.
pub const WORDS: usize = 160;

pub struct Case {
    pub name: String,
    pub patterns: Vec<String>,
    pub haystack: String,
}

pub fn cases() -> Option<Vec<Case>> {
    Some(rebar_cases()?.into_iter().chain(kinds()?).collect())
}

pub fn run() -> Vec<Table> {
    let table = |title, unit, engines, rows: Option<Vec<Row>>| {
        let rows = rows.unwrap_or(vec![Row::ignored("every row")]);
        Table { title, unit, engines, rows, is_summarised: true }
    };
    let (two, three) =
        (&["Kleene", "`RegexSet`"][..], &["Kleene", "`RegexSet`", "a loop over `Regex`"][..]);
    vec![
        table("625 user-agent patterns", "ns a line", three, user_agents()),
        table(
            "Sets, by line",
            "ns a byte",
            two,
            cases().map(|all| all.iter().flat_map(race).collect()),
        ),
    ]
}

fn peer(patterns: &[impl AsRef<str>]) -> RegexSet {
    let built = RegexSetBuilder::new(patterns).size_limit(ROOM).dfa_size_limit(ROOM).build();
    built.expect("valid patterns")
}

/// A sum that differs if the answers do.
pub fn digest(places: impl IntoIterator<Item = usize>) -> usize {
    places.into_iter().map(|place| place * place + 1).sum()
}

fn user_agents() -> Option<Vec<Row>> {
    let agents = corpus("user-agents/agents.txt").filter(|_| !USER_AGENTS.is_empty())?;
    let (work, set) = (Workload::new(Model::Grep, &agents), peer(USER_AGENTS.patterns()));
    let singles = Vec::from_iter(USER_AGENTS.patterns().iter().map(|pattern| model::peer(pattern)));
    let matches: [Work; 3] = [
        &|| work.sum(|line| digest(USER_AGENTS.matches(line))),
        &|| work.sum(|line| digest(set.matches(line.as_bytes()))),
        &|| work.sum(|line| digest((0..singles.len()).filter(|&nth| singles[nth].is_match(line)))),
    ];
    let is_match: [Work; 3] = [
        &|| work.sum(|line| USER_AGENTS.is_match(line).into()),
        &|| work.sum(|line| set.is_match(line.as_bytes()).into()),
        &|| work.sum(|line| singles.iter().any(|regex| regex.is_match(line)).into()),
    ];
    let rows = [("`matches`", matches), ("`is_match`", is_match)]
        .into_iter()
        .filter(|row| is_wanted(row.0));
    Some(rows.map(|(name, engines)| Row::race(name, work.parts.len(), &engines)).collect())
}

fn race(Case { name, patterns, haystack }: &Case) -> Vec<Row> {
    if !is_wanted(name) {
        return Vec::new();
    }
    let [tables, _] =
        load::set_tables(patterns, &load::options(true), model::overrides().unwrap_or_default());
    if patterns.len() <= 1024 {
        by_line(name, load::set::<16, _>(&tables, patterns.len()), peer(patterns), haystack)
    } else {
        by_line(name, load::set::<WORDS, _>(&tables, patterns.len()), peer(patterns), haystack)
    }
}

fn by_line<const WORDS: usize>(
    name: &str,
    ours: kleene::bytes::RegexSet<WORDS>,
    theirs: RegexSet,
    haystack: &str,
) -> Vec<Row> {
    let work = Workload::new(Model::Grep, haystack);
    let is_match: [Work; 2] = [&|| work.sum(|line| ours.is_match(line.as_bytes()).into()), &|| {
        work.sum(|line| theirs.is_match(line.as_bytes()).into())
    }];
    let matches: [Work; 2] = [&|| work.sum(|line| digest(ours.matches(line.as_bytes()))), &|| {
        work.sum(|line| digest(theirs.matches(line.as_bytes())))
    }];
    [("is_match", is_match), ("matches", matches)]
        .map(|(call, engines)| Row::race(&format!("{name}, `{call}`"), work.bytes(), &engines))
        .into()
}

fn rebar_cases() -> Option<Vec<Case>> {
    let mut cases = Vec::new();
    for line in corpus("rebar/rows.jsonl")?.lines() {
        let row: Value = serde_json::from_str(line).expect("a row is JSON");
        let (name, flags) =
            (row["name"].as_str()?, if row["unicode"] == true { "" } else { "(?-u)" });
        if ["12-dictionary/multi", "13-noseyparker/multi"].contains(&name) {
            let patterns = row["patterns"].as_array()?.iter().filter_map(Value::as_str);
            let patterns = Vec::from_iter(patterns.map(|pattern| format!("{flags}{pattern}")));
            let haystack = rebar::haystack(&row["haystack"])?;
            cases.push(Case { name: name.to_owned(), patterns, haystack });
        }
    }
    Some(cases)
}

/// Sets of each kind that the plan treats differently, where `#` is a word of the text.
fn kinds() -> Option<Vec<Case>> {
    let (english, russian) = (corpus("text/sherlock.txt")?, corpus("text/russian.txt")?);
    let opening = |text: &str| String::from_iter(text.split_inclusive('\n').take(1000));
    let kinds = [
        ("#", 3, &english),
        ("#", 10_000, &english),
        (r"(?i)\b#\b", 300, &russian),
        ("^#", 100, &english),
        (r"#\W*$", 100, &english),
        (r"\w+\s+#", 30, &english),
        ("#.*[.?!]", 100, &english),
        ("(?i)the.{0,40}#", 300, &english),
    ];
    let mut cases = Vec::new();
    for (shape, count, text) in kinds {
        let patterns = Vec::from_iter(
            words::from_text(text, 4, count).iter().map(|word| shape.replace('#', word)),
        );
        cases.push(Case {
            name: format!("{count} like `{shape}`"),
            patterns,
            haystack: opening(text),
        });
    }
    let keyless = Vec::from_iter(
        (1..=40).map(|count| format!(r"[A-Z]\w{{{}}}\W+[a-m]{{{}}}\b", count / 5, 1 + count % 5)),
    );
    let name = r"40 like `[A-Z]\w{2}\W+[a-m]{3}\b`".to_owned();
    cases.push(Case { name, patterns: keyless, haystack: opening(&english) });
    Some(cases)
}

/// The chain tests each route in turn, and takes out the groups of the one that matches.
pub fn run_switch() -> Vec<Table> {
    let random = &mut Random::new();
    let mut path = |nth: usize| {
        let (id, tag) = (random.word("0123456789", 1..=7), random.word("abcdefgh-", 3..=12));
        let path =
            random.pick(&ROUTES).replace("(?<id>[0-9]+)", &id).replace("(?<tag>[a-z-]+)", &tag);
        if nth.is_multiple_of(10) { path + "/" } else { path }
    };
    let paths = Vec::from_iter((0..20_000).map(&mut path));
    let chain =
        ROUTES.map(|route| regex::Regex::new(&format!("^(?:{route})$")).expect("a valid route"));
    let ours = || paths.iter().flat_map(|path| route(black_box(path))).sum();
    let theirs = || {
        let mut groups = chain.each_ref().map(regex::Regex::capture_locations);
        let mut route = |path: &str| {
            let nth = chain.iter().position(|regex| regex.is_match(path))?;
            let (regex, groups) = (&chain[nth], &mut groups[nth]);
            if groups.len() > 1 {
                regex.captures_read(groups, path);
            }
            let spans = (1..groups.len()).filter_map(|group| groups.get(group));
            Some(nth + 1 + spans.map(|(start, end)| end - start).sum::<usize>())
        };
        paths.iter().filter_map(|path| route(black_box(path))).sum()
    };
    let rows = vec![Row::race("50 routes, 30 of them with groups", paths.len(), &[&ours, &theirs])];
    vec![Table {
        title: "`switch!`",
        unit: "ns a path",
        engines: &["Kleene", "a chain of `Regex`"],
        rows,
        is_summarised: true,
    }]
}
