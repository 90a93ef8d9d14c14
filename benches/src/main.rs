//! Kleene beside its peers. Every figure is a ratio within one run.
//!
//! ```text
//! cargo run --release --manifest-path benches/Cargo.toml -- [GROUP..] [--chart FILE] [--lanes N]
//! ```

mod build_cost;
mod chart;
mod lexer;
mod long;
mod measure;
mod random;
mod scaling;
mod search;
mod short;

use measure::Table;
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

/// A group's name, what measures it, and how many times. The times are seconds apart, so that a
/// noisy moment does not decide a row.
type Group = (&'static str, fn() -> Vec<Table>, usize);

const GROUPS: &[Group] = &[
    ("short", short::run, 4),
    ("long", long::run, 4),
    ("search", search::run, 4),
    ("captures", search::run_captures, 4),
    ("lexer", lexer::run, 4),
    ("scaling", scaling::run, 1),
    ("build", build_cost::run, 1),
];

fn main() -> ExitCode {
    let (mut chosen, mut chart, mut arguments) = (Vec::new(), None, env::args().skip(1));
    while let Some(argument) = arguments.next() {
        let is_understood = match argument.as_str() {
            "--chart" => arguments.next().map(|path| chart = Some(path)),
            "--lanes" => arguments
                .next()
                .and_then(|lanes| lanes.parse().ok())
                .map(|lanes| _ = kleene::__private::limit_vectors(lanes)),
            name => GROUPS.iter().find(|group| group.0 == name).map(|group| chosen.push(*group)),
        };
        if is_understood.is_none() {
            let names: Vec<&str> = GROUPS.iter().map(|group| group.0).collect();
            eprintln!(
                "usage: [GROUP..] [--chart FILE] [--lanes 0|16|32|64]\nthe groups are {}",
                names.join(", ")
            );
            return ExitCode::from(2);
        }
    }
    let groups = if chosen.is_empty() { GROUPS } else { &chosen };
    let tables: Vec<Table> = groups
        .iter()
        .flat_map(|&(_, run, passes)| measure::best_of(passes, run))
        .inspect(|table| println!("{table}"))
        .collect();
    if let Some(path) = chart
        && let Err(error) = fs::write(&path, chart::draw(&tables))
    {
        eprintln!("cannot write {path}: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// A text of the corpus, if `KLEENE_CORPUS` names one.
fn corpus(name: &str) -> Option<String> {
    let path =
        PathBuf::from(env::var_os("KLEENE_CORPUS").filter(|path| !path.is_empty())?).join(name);
    Some(
        fs::read_to_string(&path)
            .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display())),
    )
}
