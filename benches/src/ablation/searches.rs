//! The engines of `regex!`.

use super::{Saving, opening};
use crate::load::{self, Search};
use crate::measure::Row;
use crate::model::{self, Model, Workload};
use crate::search_rows::{BY_CLASS, MAIN, OTHERS};
use crate::{corpus, look_around, rebar, tokenizers};
use kleene::__private::{VECTORS, format::search::GroupEngine};
use kleene_automata::options::Options;
use kleene_engines::Engine::{self, *};
use kleene_engines::Overrides;
use serde_json::Value;

pub const ENGINES: [Engine; 14] = [
    RareBytes,
    Teddy,
    Grams,
    ClassSequence,
    FromEnd,
    ForwardDfa,
    AnchoredDfa,
    Program,
    ProgramFirst,
    FixedLength,
    ReverseDfa,
    StartByAttempts,
    TaggedDfa,
    GroupsByProgram,
];
const FOR_STARTS: [Engine; 3] = [FixedLength, ReverseDfa, StartByAttempts];
/// These are meant to save flash, on a small target.
pub const FOR_SIZE: [Engine; 2] = [CompactProgram, GroupsByCompactProgram];

pub fn in_time() -> Vec<Saving> {
    let mut rows = Vec::new();
    for (name, pattern, model, haystack) in rebar::cases() {
        rows.extend(race(name, pattern, true, &Workload::new(model, opening(&haystack)), &ENGINES));
    }
    rows.extend(
        [prose(), user_agents(), lines(), without_programs()].into_iter().flatten().flatten(),
    );
    rows
}

/// The bytes of a small target's tables, for each format of a line.
pub fn in_flash() -> Option<Vec<Saving>> {
    let mut rows = Vec::new();
    let (formats, agents) = (formats()?, corpus("user-agents/patterns.txt")?);
    let formats = formats.iter().filter_map(|row| row["name"].as_str().zip(row["plain"].as_str()));
    for (name, pattern) in formats.chain(agents.lines().step_by(5).map(|line| (line, line))) {
        let tables = |disabled: &[Engine]| compile(pattern, true, disabled)[1].tables;
        let with = tables(&[]);
        for engine in FOR_SIZE.into_iter().filter(|engine| with.engines().contains(engine)) {
            let costs = [with, tables(&[engine])].map(|tables| tables.table_bytes(VECTORS) as f64);
            rows.push((engine, Row { name: name.to_owned(), costs: costs.into() }));
        }
    }
    Some(rows)
}

/// Where no compact program is proved linear, a small target's groups are found by a tagged DFA.
fn without_programs() -> Option<Vec<Saving>> {
    let mut rows = Vec::new();
    for row in formats()? {
        let (name, pattern) = (row["name"].as_str()?, row["plain"].as_str()?);
        let [with, without] =
            [&[][..], &[TaggedDfa]].map(|disabled| compile(pattern, false, disabled)[1]);
        if with.tables.engines().contains(&TaggedDfa) {
            let parts = row["lines"].as_array()?.iter().filter_map(Value::as_str).collect();
            let work = &Workload { model: Model::GrepCaptures, parts };
            let [with, without] = [with, without].map(|search| model::counter(search, false));
            let name = format!("{name}, for a small target");
            rows.push((
                TaggedDfa,
                Row::race(&name, work.bytes(), &[&|| with.count(work), &|| without.count(work)]),
            ));
        }
    }
    Some(rows)
}

fn compile(pattern: &str, bytes: bool, disabled: &[Engine]) -> [Search; 2] {
    let options = Options { max_stack: usize::MAX, ..load::options(bytes) };
    Search::overridden(pattern, &options, Overrides { forced: &[], disabled })
}

/// A row for each of `engines` that the pattern uses for this work.
fn race(
    name: &str,
    pattern: &str,
    bytes: bool,
    work: &Workload,
    engines: &[Engine],
) -> Vec<Saving> {
    let [search, _] = compile(pattern, bytes, &[]);
    let with = model::counter(search, bytes);
    let race = |engine: Engine| {
        let without = model::counter(compile(pattern, bytes, &[engine])[0], bytes);
        (engine, Row::race(name, work.bytes(), &[&|| with.count(work), &|| without.count(work)]))
    };
    let has_groups = matches!(work.model, Model::CountCaptures | Model::GrepCaptures);
    let is_asked = |engine: &Engine| match engine {
        TaggedDfa | GroupsByProgram => has_groups,
        FixedLength | ReverseDfa | StartByAttempts => work.model != Model::Grep,
        _ => true,
    };
    // Behind a program, it takes over where that gives up.
    let fallback =
        matches!(search.tables.search.groups, GroupEngine::TaggedDfa(_)).then_some(TaggedDfa);
    let used = search
        .tables
        .engines()
        .into_iter()
        .chain(fallback)
        .filter(|engine| engines.contains(engine));
    used.filter(is_asked).map(race).collect()
}

fn prose() -> Option<Vec<Saving>> {
    let mut rows = Vec::new();
    let splitters = Vec::from_iter(tokenizers::SPLITTERS.iter().map(|splitter| splitter.1));
    let splitters = [("sherlock", &splitters[..])];
    for (name, patterns) in [MAIN, OTHERS, BY_CLASS, look_around::OTHERS, &splitters].concat() {
        let text = corpus(&format!("text/{name}.txt"))?;
        let work = &Workload::new(Model::Count, opening(&text));
        for pattern in patterns.iter().map(|pattern| pattern.as_str()) {
            rows.extend(race(
                &format!("`{:.60}` in {name}", pattern.replace('\n', " ")),
                pattern,
                false,
                work,
                &ENGINES,
            ));
        }
    }
    Some(rows)
}

fn user_agents() -> Option<Vec<Saving>> {
    let (patterns, agents) =
        (corpus("user-agents/patterns.txt")?, corpus("user-agents/agents.txt")?);
    let work = &Workload::new(Model::GrepCaptures, opening(&agents));
    let rows = |(nth, pattern): (usize, &str)| {
        let (name, regex) = (format!("user agents, line {}", nth + 1), model::peer(pattern));
        // Most patterns match few lines, and only those need a start.
        let parts = Vec::from_iter(work.parts.iter().copied().filter(|line| regex.is_match(line)));
        let matching = (!parts.is_empty()).then_some(Workload { model: Model::CountSpans, parts });
        let starts = matching
            .map(|work| race(&format!("{name}, spans"), pattern, false, &work, &FOR_STARTS));
        let sampled = nth.is_multiple_of(5).then(|| race(&name, pattern, false, work, &ENGINES));
        starts.into_iter().chain(sampled).flatten()
    };
    Some(patterns.lines().enumerate().flat_map(rows).collect())
}

fn formats() -> Option<Vec<Value>> {
    let row = |line| serde_json::from_str(line).expect("a row is JSON");
    Some(corpus("lines/rows.jsonl")?.lines().map(row).collect())
}

/// Patterns that take the fields out of a line, each on lines that it matches.
fn lines() -> Option<Vec<Saving>> {
    let mut rows = Vec::new();
    for row in formats()? {
        let (name, pattern) = (row["name"].as_str()?, row["plain"].as_str()?);
        let parts: Vec<_> = row["lines"].as_array()?.iter().filter_map(Value::as_str).collect();
        let spans = Workload { model: Model::CountSpans, parts: parts.clone() };
        rows.extend(race(
            name,
            pattern,
            false,
            &Workload { model: Model::GrepCaptures, parts },
            &ENGINES,
        ));
        rows.extend(race(&format!("{name}, spans"), pattern, false, &spans, &ENGINES));
    }
    Some(rows)
}
