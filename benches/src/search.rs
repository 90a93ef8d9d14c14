//! Counting matches, and pulling out groups.

use crate::corpus;
use crate::measure::{Row, Table, is_wanted};
use crate::model::peer;
use crate::search_rows::{BY_CLASS, MAIN, OTHERS};
use kleene::{Regex, regex};
use std::hint::black_box;

const ENGINES: &[&str] = &["Kleene", "`regex`"];
const USER_AGENTS: &[Regex] = include!(concat!(env!("OUT_DIR"), "/user_agents.rs"));

pub fn run() -> Vec<Table> {
    let rows = [MAIN, OTHERS, BY_CLASS].concat().into_iter().flat_map(|(text, patterns)| {
        let wanted =
            patterns.iter().filter(move |regex| is_wanted(&format!("`{regex}` in {text}")));
        wanted.map(move |regex| count_matches(text, regex))
    });
    let (title, unit, rows) = ("Searches in prose", "ns a byte", rows.collect());
    vec![Table { title, unit, engines: ENGINES, rows, is_summarised: true }, against_memchr()]
}

fn count_matches(text: &str, kleene: &Regex) -> Row {
    let name = format!("`{kleene}` in {text}");
    let Some(haystack) = corpus(&format!("text/{text}.txt")) else { return Row::ignored(&name) };
    let regex = peer(kleene.as_str());
    assert!(
        kleene
            .find_iter(&haystack)
            .map(|found| found.range())
            .eq(regex.find_iter(&haystack).map(|found| found.range())),
        "{name}"
    );
    // Each match is looked at, so that neither engine can skip finding its start.
    Row::race(
        &name,
        haystack.len(),
        &[&|| kleene.find_iter(black_box(&haystack)).map(|found| found.len()).sum(), &|| {
            regex.find_iter(black_box(&haystack)).map(|found| found.len()).sum()
        }],
    )
}

fn against_memchr() -> Table {
    let haystack = corpus("text/sherlock.txt");
    let row = |kleene: Regex| {
        let (name, finder) =
            (format!("`{kleene}` in sherlock"), memchr::memmem::Finder::new(kleene.as_str()));
        let Some(haystack) = &haystack else { return Row::ignored(&name) };
        Row::race(
            &name,
            haystack.len(),
            &[&|| kleene.find_iter(haystack).count(), &|| {
                finder.find_iter(haystack.as_bytes()).count()
            }],
        )
    };
    let literals = [regex!("X"), regex!(";"), regex!("Irene Adler")].into_iter();
    let rows = literals.filter(|regex| is_wanted(regex.as_str())).map(row).collect();
    Table {
        title: "Plain literals",
        unit: "ns a byte",
        engines: &["Kleene", "`memchr`"],
        rows,
        is_summarised: true,
    }
}

pub fn run_captures() -> Vec<Table> {
    let fields = regex!(
        "^([A-Z0-9]+);([^;]+);([^;]+);([0-9]+);([^;]+);([^;]*);([0-9]*);([0-9]*);([-0-9/]*);([YN]);([^;]*);([^;]*);([^;]*);([^;]*);([^;]*)$"
    );
    let rows = vec![
        capture_lines("UnicodeData.txt, 15 fields", "text/unicode-data.txt", &[fields]),
        capture_lines("user agents, every tenth pattern", "user-agents/agents.txt", USER_AGENTS),
    ];
    vec![Table {
        title: "Groups, line by line",
        unit: "ns a line",
        engines: ENGINES,
        rows,
        is_summarised: true,
    }]
}

fn capture_lines(name: &str, file: &str, kleene: &[Regex]) -> Row {
    let Some(text) = corpus(file).filter(|_| !kleene.is_empty()) else { return Row::ignored(name) };
    let (lines, regex): (Vec<&str>, Vec<_>) =
        (text.lines().collect(), kleene.iter().map(|regex| peer(regex.as_str())).collect());
    let digest = |(start, end): (usize, usize)| start + 3 * end;
    let ours = || {
        let in_line = |regex: &Regex, line| {
            let groups = regex.captures(black_box(line))?;
            Some(
                groups
                    .iter()
                    .flatten()
                    .map(|group| digest((group.start(), group.end())))
                    .sum::<usize>(),
            )
        };
        kleene
            .iter()
            .map(|regex| lines.iter().filter_map(|line| in_line(regex, line)).sum::<usize>())
            .sum()
    };
    // This is `regex` at its best: it allocates nothing for a match.
    let theirs = || {
        let in_lines = |regex: &::regex::Regex| {
            let mut groups = regex.capture_locations();
            let in_line = |line: &&str| {
                regex.captures_read(&mut groups, black_box(line))?;
                Some(
                    (0..groups.len())
                        .filter_map(|group| groups.get(group))
                        .map(digest)
                        .sum::<usize>(),
                )
            };
            lines.iter().filter_map(in_line).sum::<usize>()
        };
        regex.iter().map(in_lines).sum()
    };
    Row::race(name, lines.len() * kleene.len(), &[&ours, &theirs])
}
