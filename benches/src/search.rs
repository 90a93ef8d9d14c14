//! Counting matches, and pulling out groups.

use crate::corpus;
use crate::measure::{Row, Table, is_wanted};
use crate::search_rows::{BY_CLASS, MAIN, OTHERS};
use kleene::{Regex, regex};
use std::hint::black_box;

const ENGINES: &[&str] = &["Kleene", "`regex`"];
const USER_AGENTS: &[Regex] = include!(concat!(env!("OUT_DIR"), "/user_agents.rs"));

pub fn run() -> Vec<Table> {
    [
        ("Search", MAIN, true),
        ("Other searches", OTHERS, false),
        ("By class, outside ASCII", BY_CLASS, false),
    ]
    .map(|(title, cases, is_charted)| {
        let rows = cases.iter().flat_map(|(text, patterns)| {
            let wanted =
                patterns.iter().filter(move |own| is_wanted(&format!("`{own}` in {text}")));
            wanted.map(|pattern| count_matches(text, pattern))
        });
        Table { title, unit: "ns a byte", engines: ENGINES, rows: rows.collect(), is_charted }
    })
    .into_iter()
    .chain([against_memchr()])
    .collect()
}

fn count_matches(text: &str, kleene: &Regex) -> Row {
    let name = format!("`{kleene}` in {text}");
    let Some(haystack) = corpus(&format!("text/{text}.txt")) else { return Row::ignored(&name) };
    let regex = peer(kleene);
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
    let rows = literals.filter(|own| is_wanted(own.as_str())).map(row).collect();
    Table {
        title: "Literals",
        unit: "ns a byte",
        engines: &["Kleene", "`memchr`"],
        rows,
        is_charted: false,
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
    vec![Table { title: "Captures", unit: "ns a line", engines: ENGINES, rows, is_charted: true }]
}

fn capture_lines(name: &str, file: &str, kleene: &[Regex]) -> Row {
    let Some(text) = corpus(file).filter(|_| !kleene.is_empty()) else { return Row::ignored(name) };
    let (lines, regex): (Vec<&str>, Vec<_>) =
        (text.lines().collect(), kleene.iter().map(peer).collect());
    macro_rules! sum_of_ends {
        ($patterns:expr) => {
            || {
                let mut sum = 0;
                for pattern in $patterns.iter() {
                    for line in &lines {
                        if let Some(groups) = pattern.captures(black_box(line)) {
                            sum += groups
                                .iter()
                                .flatten()
                                .map(|group| group.start() + 3 * group.end())
                                .sum::<usize>();
                        }
                    }
                }
                sum
            }
        };
    }
    Row::race(name, lines.len() * kleene.len(), &[&sum_of_ends!(kleene), &sum_of_ends!(regex)])
}

pub fn peer(kleene: &Regex) -> ::regex::Regex {
    ::regex::Regex::new(kleene.as_str()).expect("a valid pattern")
}
