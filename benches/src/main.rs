//! Kleene beside its peers. Every figure is a ratio within one run.
//!
//! ```text
//! cargo run --release --manifest-path benches/Cargo.toml -- [GROUP..] [OPTION..]
//! ```

mod ablation;
mod build_cost;
mod cliffs;
mod cross;
mod families;
#[cfg(feature = "peers")]
mod hyperscan;
mod lexer;
#[cfg(feature = "peers")]
mod lines;
#[allow(dead_code)]
#[path = "../../tests/support/load.rs"]
mod load;
mod long;
mod look_around;
mod measure;
mod model;
#[cfg(feature = "peers")]
mod pcre2;
mod random;
mod rebar;
mod scaling;
mod search;
mod search_rows;
mod sets;
mod short;
mod streams;
mod summary;
mod tokenizers;
mod words;

use kleene_engines::Engine;
use measure::Table;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::{env, fs};

/// A group's name, what measures it, how many times, and the milliseconds for each row. The times
/// are seconds apart, so that a noisy moment does not decide a row.
type Group = (&'static str, fn() -> Vec<Table>, usize, u64);

const GROUPS: &[Group] = &[
    ("rebar", rebar::run, 3, 300),
    ("cliffs", cliffs::run, 3, 200),
    ("families", families::run, 1, 25),
    ("short", short::run, 4, 500),
    ("long", long::run, 4, 500),
    ("search", search::run, 4, 500),
    ("captures", search::run_captures, 4, 500),
    #[cfg(feature = "peers")]
    ("lines", lines::run, 3, 40),
    ("tokenizers", tokenizers::run, 3, 200),
    ("look-around", look_around::run, 3, 300),
    ("sets", sets::run, 2, 300),
    ("switch", sets::run_switch, 4, 500),
    ("lexer", lexer::run, 4, 500),
    ("streams", streams::run, 2, 200),
    ("scaling", scaling::run, 1, 500),
    ("build", build_cost::run, 1, 0),
    ("unoptimised", build_cost::unoptimised::run, 1, 0),
    ("advice", build_cost::advice::run, 1, 0),
    ("growth", build_cost::growth::run, 1, 0),
];

/// These run only if they are named. The first has no peer, and the others need other toolchains.
const ON_REQUEST: &[Group] = &[
    ("ablation", ablation::run, 1, 40),
    ("aarch64", cross::aarch64, 1, 0),
    ("wasm", cross::wasm, 1, 0),
];

/// What `--lanes` gives, for the programs that a group builds.
static LANES: AtomicU8 = AtomicU8::new(u8::MAX);

const OPTIONS: &str = "  --lanes 0|16|32|64  limits Kleene's vectors
  --force ENGINE,..   uses these engines wherever they can do the job, in rebar, cliffs and families
  --only TEXT         runs only the rows of those, and of search, streams, lines and tokenizers, whose names
                      hold this, where `$` is the end of the name; it may be given again
  --members           prints every member of each family
  --explain           prints what `explain!` would say of each of their patterns
  --quick             times each row once, and briefly";

fn main() -> ExitCode {
    let (mut chosen, mut arguments) = (Vec::new(), env::args().skip(1));
    let (mut is_quick, mut only) = (false, Vec::new());
    while let Some(argument) = arguments.next() {
        let is_understood = match argument.as_str() {
            "--lanes" => arguments
                .next()
                .and_then(|lanes| lanes.parse().ok())
                .map(|lanes| LANES.store(kleene::__private::limit_vectors(lanes), Relaxed)),
            "--force" => arguments
                .next()
                .and_then(|names| names.split(',').map(engine_named).collect())
                .and_then(|engines| model::FORCED.set(engines).ok()),
            "--only" => arguments.next().map(|text| only.push(text)),
            "--members" => (!families::SHOWS_MEMBERS.swap(true, Relaxed)).then_some(()),
            "--explain" => (!model::EXPLAINS.swap(true, Relaxed)).then_some(()),
            "--quick" => (!std::mem::replace(&mut is_quick, true)).then_some(()),
            name => GROUPS
                .iter()
                .chain(ON_REQUEST)
                .find(|group| group.0 == name)
                .map(|group| chosen.push(*group)),
        };
        if is_understood.is_none() {
            let names: Vec<&str> = GROUPS.iter().chain(ON_REQUEST).map(|group| group.0).collect();
            eprintln!(
                "usage: [GROUP..] [OPTION..]\n{OPTIONS}\nthe groups are {}",
                names.join(", ")
            );
            eprintln!("the engines are {:?}", Engine::ALL);
            return ExitCode::from(2);
        }
    }
    _ = measure::ONLY.set(only);
    let mut tables = Vec::new();
    for &(_, run, passes, milliseconds) in if chosen.is_empty() { GROUPS } else { &chosen } {
        let (passes, milliseconds) =
            if is_quick { (1, milliseconds.min(100)) } else { (passes, milliseconds) };
        measure::MILLISECONDS_PER_ROW.store(milliseconds, Relaxed);
        for table in measure::best_of(passes, run) {
            println!("{table}");
            tables.push(table);
        }
    }
    println!("{}", summary::summary(&tables));
    ExitCode::SUCCESS
}

fn engine_named(name: &str) -> Option<Engine> {
    Engine::ALL.iter().copied().find(|engine| format!("{engine:?}") == name)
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
