//! What Kleene costs a user's build, measured on small crates in Cargo's default profiles.

pub mod advice;
pub mod growth;
mod scratch;
pub mod unoptimised;

pub use scratch::checkout;

use crate::measure::{Row, Table};
use scratch::{Scratch, kleene_dependency};

const IPV4: &str = r"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
/// Takes a group of each of `all` out of `text`.
const GROUPS: &str =
    "all.iter().filter_map(|regex| Some(regex.captures(&text)?.get(1)?.len())).sum::<usize>()";

/// A peer's name in a program, and its line in a manifest.
const PEERS: [(&str, &str); 3] = [
    ("regex", "regex = '1'"),
    (
        "regex",
        "regex = { version = '1', default-features = false, features = ['std', 'unicode-perl'] }",
    ),
    ("regex_lite", "regex-lite = '0.1'"),
];

const OPTIMISED_DEPENDENCIES: &str = "--config=profile.dev.package.'*'.opt-level=3";
const OPTIMISED_MATCHERS: &str = "--config=profile.dev.package.kleene-matchers.opt-level=3";
const OPTIMISED_MACROS: &str = "--config=profile.dev.build-override.opt-level=3";

fn table(
    title: &'static str,
    unit: &'static str,
    engines: &'static [&'static str],
    rows: Vec<Row>,
) -> Table {
    Table { title, unit, engines, rows, is_summarised: false }
}

/// What a crate pays for Kleene, and for each way of having `regex`.
pub fn run() -> Vec<Table> {
    let engines = &["Kleene", "`regex`", "`regex`, fewest features", "`regex-lite`"];
    vec![table("Cost to a build", "each in its unit", engines, costs())]
}

/// A crate for one engine, with a program that checks an IPv4 address, and one that takes the groups of many
/// patterns.
struct User {
    scratch: Scratch,
    one: String,
    many: String,
    /// The same, made for size where that can be asked for.
    smallest: String,
}

type Cost<'a> = &'a dyn Fn(&User) -> f64;

fn for_each_argument(setup: &str, printed: &str) -> String {
    format!(
        "fn main() {{ {setup} for text in std::env::args() {{ println!(\"{{}}\", {printed}); }} }}"
    )
}

/// Every sixth of the user-agent patterns, or none without the corpus.
fn hundred_patterns() -> Vec<String> {
    let agents = crate::corpus("user-agents/patterns.txt").unwrap_or_default();
    agents.lines().step_by(6).take(100).map(str::to_owned).collect()
}

/// An expression for a slice of them.
fn regexes(patterns: &[String], option: &str) -> String {
    let each = patterns.iter().map(|pattern| format!("kleene::regex!({pattern:?}{option}),"));
    format!("&[{}]", String::from_iter(each))
}

/// A program that takes the groups of each regex in a slice.
fn taking_groups(slice: &str) -> String {
    for_each_argument(&format!("let all: &[kleene::Regex] = {slice};"), GROUPS)
}

fn users(patterns: &[String]) -> Vec<User> {
    let with = |option| taking_groups(&regexes(patterns, option));
    let ours = User {
        scratch: Scratch::new("ours", &kleene_dependency()),
        one: for_each_argument("", &format!("kleene::dfa!({IPV4:?}).matches(&text)")),
        many: with(""),
        smallest: with(", optimize = size"),
    };
    let theirs = PEERS.iter().enumerate().map(|(nth, (name, dependency))| {
        let new = format!("|pattern: &str| {name}::Regex::new(pattern).unwrap()");
        let many = for_each_argument(&format!("let all = {patterns:?}.map({new});"), GROUPS);
        User {
            scratch: Scratch::new(&format!("peer{nth}"), dependency),
            one: for_each_argument(
                &format!("let ipv4 = ({new})({:?});", format!("^(?:{IPV4})$")),
                "ipv4.is_match(&text)",
            ),
            smallest: many.clone(),
            many,
        }
    });
    [ours].into_iter().chain(theirs).collect()
}

fn costs() -> Vec<Row> {
    let patterns = hundred_patterns();
    let users = users(&patterns);
    let row = |name, rounds, cost: Cost| in_turn(name, rounds, &users, cost);
    let bare = Scratch::new("bare", "").release_bytes(&for_each_argument("", "text.is_empty()"));
    let clean_build = |user: &User, profile: &[&str]| user.scratch.clean_build(&user.one, profile);
    let check_after_edit = |user: &User, profile: &[&str]| {
        user.scratch.after_edit(&user.many, &[&["check"], profile].concat())
    };
    let mut rows = vec![
        row("A clean debug build, s", 3, &|user| clean_build(user, &[])),
        row("The same, with macros optimised, s", 1, &|user| {
            clean_build(user, &[OPTIMISED_MACROS])
        }),
        row("The same, with dependencies optimised, s", 1, &|user| {
            clean_build(user, &[OPTIMISED_DEPENDENCIES])
        }),
        row("Bytes for an IPv4 matcher", 1, &|user| user.scratch.release_bytes(&user.one) - bare),
    ];
    let of_many: [(_, _, Cost); 4] = [
        ("`cargo check` after an edit, with 100 patterns, s", 7, &|user| {
            check_after_edit(user, &[])
        }),
        ("The same, with macros optimised, s", 7, &|user| {
            check_after_edit(user, &[OPTIMISED_MACROS])
        }),
        ("Bytes for 100 patterns", 1, &|user| user.scratch.release_bytes(&user.many) - bare),
        ("The same, with `optimize = size`", 1, &|user| {
            user.scratch.release_bytes(&user.smallest) - bare
        }),
    ];
    let measure = |(name, rounds, cost)| {
        if patterns.is_empty() { Row::ignored(name) } else { row(name, rounds, cost) }
    };
    rows.extend(of_many.map(measure));
    rows
}

/// The least cost of each case. They take turns, so that a noisy minute does not fall on one of them.
fn in_turn<T>(name: &str, rounds: usize, cases: &[T], cost: impl Fn(&T) -> f64) -> Row {
    let mut costs = vec![f64::MAX; cases.len()];
    for _ in 0..rounds {
        for (best, case) in costs.iter_mut().zip(cases) {
            *best = best.min(cost(case));
        }
    }
    Row { name: name.to_owned(), costs }
}
