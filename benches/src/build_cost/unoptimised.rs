//! The searches in the `dev` profile, in which tests run.

use super::scratch::{Scratch, checkout, kleene_dependency};
use super::{OPTIMISED_DEPENDENCIES, OPTIMISED_MATCHERS, table};
use crate::measure::{Row, Table};
use std::sync::atomic::Ordering::Relaxed;

/// Prints the best times of both engines for each search, in nanoseconds a byte.
const SEARCH: &str = r#"
fn main() {
    kleene::__private::limit_vectors(std::env::args().nth(1).unwrap().parse().unwrap());
    let texts = std::path::PathBuf::from(std::env::var_os("KLEENE_CORPUS").unwrap()).join("text");
    for (name, patterns) in [rows::MAIN, rows::OTHERS, rows::BY_CLASS].concat() {
        let text = std::fs::read_to_string(texts.join(format!("{name}.txt"))).unwrap();
        let text = &text[..(0..100_000).rfind(|&end| text.is_char_boundary(end)).unwrap()];
        for ours in patterns {
            let (theirs, mut best) = (regex::Regex::new(ours.as_str()).unwrap(), [f64::MAX; 2]);
            let engines: [&dyn Fn() -> usize; 2] = [&|| ours.find_iter(text).count(), &|| theirs.find_iter(text).count()];
            assert_eq!(engines[0](), engines[1]());
            for side in [0, 1, 0, 1, 0, 1] {
                let start = std::time::Instant::now();
                engines[side]();
                best[side] = best[side].min(start.elapsed().as_nanos() as f64 / text.len() as f64);
            }
            println!("{} {} `{ours}` in {name}", best[0], best[1]);
        }
    }
}"#;

pub fn run() -> Vec<Table> {
    let (plain, matchers) = (rows("unoptimised", &[]), rows("matchers", &[OPTIMISED_MATCHERS]));
    let our_cost = |row: &Row| row.costs.first().copied();
    let gains = matchers.iter().zip(&plain).map(|(with, without)| Row {
        name: with.name.clone(),
        costs: [with, without].into_iter().filter_map(our_cost).collect(),
    });
    let (gains, with_regex) = (gains.collect(), &["Kleene", "`regex`"]);
    let tables = [
        ("Searches in prose, unoptimised", with_regex, plain),
        (
            "Searches in prose, with dependencies optimised",
            with_regex,
            rows("optimised", &[OPTIMISED_DEPENDENCIES]),
        ),
        (
            "Searches in prose, with `kleene-matchers` optimised",
            &["Kleene", "Kleene, unoptimised"],
            gains,
        ),
    ];
    let summarised = |(title, engines, rows): (_, &'static [_; 2], _)| Table {
        is_summarised: true,
        ..table(title, "ns a byte", engines, rows)
    };
    tables.map(summarised).into()
}

fn rows(name: &str, profile: &[&str]) -> Vec<Row> {
    if crate::corpus("text/sherlock.txt").is_none() {
        return vec![Row::ignored("every row")];
    }
    let scratch = Scratch::new(name, &(kleene_dependency() + "\nregex = '1'"));
    let rows = checkout().join("benches/src/search_rows.rs");
    scratch
        .cargo(&format!("#[path = {rows:?}] mod rows; {SEARCH}"), &[&["build"], profile].concat());
    let row = |line: &str| {
        let mut parts = line.splitn(3, ' ');
        let costs = parts.by_ref().take(2).map(|cost| cost.parse().expect("a time")).collect();
        Row { costs, name: parts.collect() }
    };
    scratch.run("debug", &[&crate::LANES.load(Relaxed).to_string()]).lines().map(row).collect()
}
