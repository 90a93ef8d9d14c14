//! Counting matches, and pulling out groups.

use crate::corpus;
use crate::measure::{Row, Table, is_wanted};
use kleene::{Regex, regex};
use std::hint::black_box;

const ENGINES: &[&str] = &["Kleene", "`regex`"];
const USER_AGENTS: &[Regex] = include!(concat!(env!("OUT_DIR"), "/user_agents.rs"));

pub fn run() -> Vec<Table> {
    let main: &[(&str, &[Regex])] = &[
        (
            "sherlock",
            &[
                regex!("Sherlock Holmes"),
                regex!("(?i)Sherlock Holmes"),
                regex!("Sherlock|Watson|Adler|Lestrade|Moriarty"),
                regex!("[a-zA-Z]+ing"),
                regex!("[A-Za-z]{8,13}"),
                regex!(r"\b\w+\b"),
                regex!(r"\w+\s+Holmes"),
                regex!(r#""[^"]{0,30}[?!.]""#),
            ],
        ),
        ("russian", &[regex!(r"\b\w+\b"), regex!(r"\p{L}{8,13}"), regex!("(?i)спасибо")]),
        ("chinese", &[regex!(r"\p{Han}{4,}")]),
    ];
    // Other patterns of the same kinds, and some of the kinds that Kleene is worst at.
    let others: &[(&str, &[Regex])] = &[
        (
            "sherlock",
            &[
                regex!("the"),
                regex!("zq"),
                regex!("(?i)baker street|scotland yard|pall mall"),
                regex!(r"[A-Z][a-z]+ [A-Z][a-z]+"),
                regex!(r"\d+"),
                regex!(r#""[^"]*""#),
                regex!(r"(?m)^.*Watson.*$"),
                regex!(r"\s[a-zA-Z]{0,12}ing\s"),
                regex!("Holmes.{0,25}Watson|Watson.{0,25}Holmes"),
                regex!("[a-q][^u-z]{13}x"),
                regex!("[a-e].{20}[f-j].{10}[k-p]"),
            ],
        ),
        ("russian", &[regex!("что"), regex!(r"\w+ться"), regex!("[А-Я][а-я]+")]),
        ("chinese", &[regex!("我们|他们|你们"), regex!("[A-Za-z]+")]),
    ];
    let by_class: &[(&str, &[Regex])] = &[
        (
            "russian",
            &[
                regex!(r"\p{Cyrillic}{15,}"),
                regex!(r"\p{Lu}\p{Ll}{9,}"),
                regex!(r"[аеиоуыэюя]{3}"),
                regex!(r"\w+,\s+\w+"),
                regex!(r"(?:\w{5,}\s){3}"),
                regex!(r"\b(?:\p{Lu}\w*|\w{14})\W{3}"),
            ],
        ),
        (
            "chinese",
            &[
                regex!(r"\p{Han}{16,}"),
                regex!(r"\p{Han}+\d+"),
                regex!(r"\w+\p{P}\w{3}"),
                regex!(r"\p{Han}{20}|\p{Lu}{5}"),
            ],
        ),
    ];
    [
        ("Search", main, true),
        ("Other searches", others, false),
        ("By class, outside ASCII", by_class, false),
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
