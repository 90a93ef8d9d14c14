//! What each change in the manual's page on many patterns saves or costs.

use super::scratch::{Scratch, kleene_dependency};
use super::{
    GROUPS, OPTIMISED_MACROS, OPTIMISED_MATCHERS, hundred_patterns, in_turn, regexes, table,
    taking_groups,
};
use crate::measure::{Row, Table};
use std::sync::atomic::Ordering::Relaxed;

/// The two patterns have no common form, so the proof walks a DFA of 32,768 states.
const LARGE_PROOF: &str =
    r#"kleene::assert_equivalent!("[ab]*a[ab]{14}", "[ab]{15,}" - "[ab]*b[ab]{14}"); fn main() {}"#;

pub fn run() -> Vec<Table> {
    let scratch = Scratch::new("advice", &kleene_dependency());
    let mut rows = vec![
        in_turn(
            "Macros optimised: `cargo check` of a large proof, s",
            5,
            &[&[OPTIMISED_MACROS][..], &[]],
            |profile| scratch.after_edit(LARGE_PROOF, &[&["check"], *profile].concat()),
        ),
        in_turn(
            "`kleene-matchers` optimised: a clean debug build, s",
            2,
            &[&[OPTIMISED_MATCHERS][..], &[]],
            |profile| scratch.clean_build("fn main() {}", profile),
        ),
    ];
    match &hundred_patterns()[..] {
        [] => rows.push(Row::ignored("100 patterns")),
        patterns => {
            rows.extend(of_library(patterns).into_iter().chain([of_size(patterns, &scratch)]))
        }
    }
    vec![table("A change", "each in its unit", &["With", "Without"], rows)]
}

fn of_library(patterns: &[String]) -> [Row; 3] {
    let (library, all) = (Scratch::new("patterns", &kleene_dependency()), regexes(patterns, ""));
    let items = format!(
        "pub static STATIC: &[kleene::Regex] = {all}; pub const CONST: &[kleene::Regex] = {all};"
    );
    library.write("src/lib.rs", &items);
    let dependencies = kleene_dependency() + "\npatterns.path = '../patterns'";
    let users =
        [("inline", &all[..]), ("by-static", "patterns::STATIC"), ("by-const", "patterns::CONST")];
    let [inline, by_static, by_const] =
        &users.map(|(name, slice)| (Scratch::new(name, &dependencies), taking_groups(slice)));
    let row = |name, rounds, cases: [&(Scratch, String); 2], command: &[&str]| {
        in_turn(name, rounds, &cases, |(scratch, source)| scratch.after_edit(source, command))
    };
    let release = &["build", "--release"];
    [
        row(
            "A crate of their own: `cargo check` after an edit, s",
            7,
            [by_static, inline],
            &["check"],
        ),
        row(
            "A crate of their own: a release build after an edit, s",
            3,
            [by_static, inline],
            release,
        ),
        row(
            "`static` for `const`: a release build after an edit, s",
            3,
            [by_static, by_const],
            release,
        ),
    ]
}

fn of_size(patterns: &[String], scratch: &Scratch) -> Row {
    let [small, fast] = [", optimize = size", ""].map(|option| regexes(patterns, option));
    let source = format!(
        r#"fn main() {{
            let [_, lanes, form] = &Vec::from_iter(std::env::args())[..] else {{ return }};
            kleene::__private::limit_vectors(lanes.parse().unwrap());
            let agents = std::fs::read_to_string("agents.txt").unwrap();
            let forms: [&[kleene::Regex]; 2] = [{small}, {fast}];
            let all = forms[usize::from(form == "speed")];
            let start = std::time::Instant::now();
            agents.lines().for_each(|text| _ = std::hint::black_box({GROUPS}));
            print!("{{}}", start.elapsed().as_secs_f64() * 1e6 / agents.lines().count() as f64);
        }}"#
    );
    scratch.write("agents.txt", &crate::corpus("user-agents/agents.txt").unwrap_or_default());
    scratch.cargo(&source, &["build", "--release"]);
    let lanes = crate::LANES.load(Relaxed).to_string();
    in_turn(
        "`optimize = size`: all their groups in a user agent, µs",
        15,
        &["size", "speed"],
        |form| scratch.run("release", &[&lanes, form]).parse().expect("it prints a time"),
    )
}
