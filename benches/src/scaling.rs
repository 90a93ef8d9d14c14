//! Time for each byte at 1, 10 and 100 MB, which stays level if time grows linearly.

use crate::measure::{Row, Table};
use crate::random::Random;
use kleene::{Regex, dfa, regex};
use std::hint::black_box;

pub fn run() -> Vec<Table> {
    let flips = Random::new().word("ab", 1_000_000..=1_000_000);
    let row = |name: &str, megabyte: &str, work: fn(&str) -> usize| {
        let text = megabyte.repeat(100);
        let per_byte =
            |len: usize| Row::race(name, len, &[&|| work(black_box(&text[..len]))]).costs[0];
        Row {
            name: name.to_owned(),
            costs: [100_000_000, 1_000_000, 10_000_000].map(per_byte).into(),
        }
    };
    let letters = "a".repeat(1_000_000);
    let mut rows = vec![
        row("`(a|b)*abb`, whole", &flips, |text| dfa!("(a|b)*abb").matches(text).into()),
        row("`(a+)+[^a]` in `aaa…`", &letters, |text| {
            regex!("(a+)+[^a]").captures(text).is_some().into()
        }),
        row("`[ab]+bab[cd]`, a prefilter that keeps missing", &flips, |text| {
            regex!("[ab]+bab[cd]").find_iter(text).count()
        }),
        row("`(a+)+$`, with its group", &letters, |text| {
            regex!("(a+)+$").captures(text).map_or(0, |groups| groups[1].len())
        }),
        row("`a[ab]{20}[^ab]`, with no DFA", &flips, |text| {
            regex!("a[ab]{20}[^ab]").is_match(text).into()
        }),
        row(r"`\w+(?=.*!)` in `aaa…`", &letters, |text| {
            regex!(r"\w+(?=.*!)").find_iter(text).count()
        }),
        row(r"`\w+(?=.*!)` in `ab ab …`", &"ab  ".repeat(250_000), |text| {
            regex!(r"\w+(?=.*!)").find_iter(text).count()
        }),
        row(
            r"`\w+(?!.*!)` in `ab ab …`, a match for each word",
            &"ab  ".repeat(250_000),
            |text| regex!(r"\w+(?!.*!)").find_iter(text).count(),
        ),
        row(
            "a password policy of four look-aheads, in `_vaa…`",
            &"_vaa".repeat(250_000),
            |text| regex!(r"(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*\W).{8,64}").is_match(text).into(),
        ),
        row("`(?<=a.*)b` in `bbb…`", &"b".repeat(1_000_000), |text| {
            regex!("(?<=a.*)b").find_iter(text).count()
        }),
        row("`(?<=a.*)b`, a match for each `b`", &flips, |text| {
            regex!("(?<=a.*)b").find_iter(text).count()
        }),
    ];
    let capitals = "A".repeat(1_000_000);
    let iterating = |name: &str, work: fn(&str) -> usize| {
        row(&format!("`.*[^A-Z]|[A-Z]` in `AAA…`, `{name}`"), &capitals, work)
    };
    const OVERRUNNING: Regex = regex!(".*[^A-Z]|[A-Z]");
    rows.extend([
        iterating("find_iter", |text| OVERRUNNING.find_iter(text).count()),
        iterating("split", |text| OVERRUNNING.split(text).count()),
        iterating("replace_all", |text| OVERRUNNING.replace_all(text, "b").len()),
    ]);
    kleene::lexer! { enum Token { Letter = "a", Word = "a*b" } }
    rows.push(row("the rules `a` and `a*b` in `aaa…`", &letters, |text| {
        Token::lex(text).count()
    }));
    vec![Table {
        title: "Scaling",
        unit: "ns a byte",
        engines: &["100 MB", "1 MB", "10 MB"],
        rows,
        is_summarised: false,
    }]
}
