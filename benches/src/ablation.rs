//! What each engine saves: Kleene against itself with that engine turned off, on the patterns that use it.
//!
//! Both sides are loaded at run time, so neither has its tables folded into its code, as a macro's are.

use crate::load::{self, Search};
use crate::measure::{Row, Table};
use crate::model::{self, Model, Workload};
use crate::search_rows::{BY_CLASS, MAIN, OTHERS};
use crate::{corpus, long, rebar, short};
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::Engine::{self, *};
use kleene_engines::{Compiler, DfaTables, Overrides};
use serde_json::Value;

/// The engines that have another to take their place. The last resort of each job is not among them.
const KERNELS: [Engine; 6] = [Positional, Quads, Shift, Pairs, Maps, Streams];
const SEARCHERS: [Engine; 14] = [
    RareBytes,
    Teddy,
    Grams,
    EndOfHaystack,
    ClassSequence,
    FromEnd,
    AnchoredDfa,
    Program,
    ProgramFirst,
    FixedLength,
    ReverseDfa,
    StartByAttempts,
    TaggedDfa,
    GroupsByProgram,
];
/// Without its engine a pattern can be a thousand times slower, so a text is cut to this many bytes.
const LONGEST_TEXT: usize = 200_000;

pub fn run() -> Vec<Table> {
    let mut rows: Vec<(Engine, Row)> = Vec::new();
    for case in short::cases() {
        rows.extend(kernels(case.name, case.pattern, &short::draws(&case.pool())));
    }
    for long::Case { name, pattern, input, .. } in long::cases() {
        rows.extend(input.iter().flat_map(|input| kernels(name, pattern, &[input])));
    }
    for (name, pattern, model, haystack) in rebar::cases() {
        rows.extend(searchers(name, pattern, true, &Workload::new(model, opening(&haystack))));
    }
    rows.extend(prose().into_iter().chain(user_agents()).chain(lines()).flatten());
    rows.sort_by(|a, b| b.1.ratio().unwrap_or(0.0).total_cmp(&a.1.ratio().unwrap_or(0.0)));
    let table = |engine: Engine| Table {
        title: format!("{engine:?}").leak(),
        unit: "ns a byte",
        engines: &["With it", "Without it"],
        rows: rows.extract_if(.., |row| row.0 == engine).map(|row| row.1).collect(),
        is_summarised: true,
    };
    KERNELS.into_iter().chain(SEARCHERS).map(table).collect()
}

fn opening(text: &str) -> &str {
    &text[..(0..=LONGEST_TEXT).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)]
}

fn kernels(name: &str, pattern: &str, inputs: &[&str]) -> Vec<(Engine, Row)> {
    let (options, expr) = (load::options(true), Expr::pattern(pattern));
    let compile = |disabled: &[Engine]| {
        let compiler =
            Compiler::new(&options, load::arena()).with(Overrides { forced: &[], disabled });
        compiler.dfa(&expr).expect("a valid pattern").large
    };
    let (with, bytes) = (compile(&[]), inputs.iter().map(|input| input.len()).sum());
    // A kernel that is the fallback of another shows only in the size of the tables.
    let plan =
        |tables: &DfaTables| (tables.engines(), tables.table_bytes(kleene::__private::VECTORS));
    let race = |engine: Engine| {
        let without = compile(&[engine]);
        let [with, without] =
            (plan(&with) != plan(&without)).then(|| [&with, &without].map(load::byte_dfa))?;
        let count = |dfa: kleene::bytes::Dfa| {
            inputs.iter().filter(|input| dfa.matches(input.as_bytes())).count()
        };
        Some((engine, Row::race(name, bytes, &[&|| count(with), &|| count(without)])))
    };
    KERNELS.into_iter().filter_map(race).collect()
}

fn searchers(name: &str, pattern: &str, bytes: bool, work: &Workload) -> Vec<(Engine, Row)> {
    let options = Options { max_stack: usize::MAX, ..load::options(bytes) };
    let compile = |disabled: &[Engine]| {
        Search::overridden(pattern, &options, Overrides { forced: &[], disabled })[0]
    };
    let search = compile(&[]);
    let with = model::counter(search, bytes);
    let race = |engine: Engine| {
        let without = model::counter(compile(&[engine]), bytes);
        (engine, Row::race(name, work.bytes(), &[&|| with.count(work), &|| without.count(work)]))
    };
    let has_groups = matches!(work.model, Model::CountCaptures | Model::GrepCaptures);
    let is_asked = |engine: &Engine| match engine {
        TaggedDfa | GroupsByProgram => has_groups,
        FixedLength | ReverseDfa | StartByAttempts => work.model != Model::Grep,
        _ => true,
    };
    let used = search.tables.engines().into_iter().filter(|engine| SEARCHERS.contains(engine));
    used.filter(is_asked).map(race).collect()
}

fn prose() -> Option<Vec<(Engine, Row)>> {
    let mut rows = Vec::new();
    for (name, patterns) in [MAIN, OTHERS, BY_CLASS].concat() {
        let text = corpus(&format!("text/{name}.txt"))?;
        let work = &Workload::new(Model::Count, opening(&text));
        for pattern in patterns {
            rows.extend(searchers(
                &format!("`{pattern}` in {name}"),
                pattern.as_str(),
                false,
                work,
            ));
        }
    }
    Some(rows)
}

fn user_agents() -> Option<Vec<(Engine, Row)>> {
    let (patterns, agents) =
        (corpus("user-agents/patterns.txt")?, corpus("user-agents/agents.txt")?);
    let work = &Workload::new(Model::GrepCaptures, opening(&agents));
    let rows =
        |(nth, pattern)| searchers(&format!("user agents, line {}", nth + 1), pattern, false, work);
    Some(patterns.lines().enumerate().step_by(5).flat_map(rows).collect())
}

/// Patterns that take the fields out of a line, each on lines that it matches.
fn lines() -> Option<Vec<(Engine, Row)>> {
    let mut rows = Vec::new();
    for row in corpus("lines/rows.jsonl")?.lines() {
        let row: Value = serde_json::from_str(row).expect("a row is JSON");
        let parts = row["lines"].as_array()?.iter().filter_map(Value::as_str).collect();
        let work = &Workload { model: Model::GrepCaptures, parts };
        rows.extend(searchers(row["name"].as_str()?, row["plain"].as_str()?, false, work));
    }
    Some(rows)
}
