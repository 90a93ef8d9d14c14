//! The one-pattern search rows of rebar, the field's own benchmark.

use crate::measure::{Row, Table, Work, is_wanted};
use crate::model::{self, Counter, Model, Workload};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

const MATCHERS: &[(&str, &dyn Counter)] = include!(concat!(env!("OUT_DIR"), "/rebar.rs"));

#[cfg(feature = "peers")]
const ENGINES: &[&str] = &["Kleene", "`regex`", "`regex`, large cache", "Hyperscan", "PCRE2 JIT"];
#[cfg(not(feature = "peers"))]
const ENGINES: &[&str] = &["Kleene", "`regex`", "`regex`, large cache"];

pub fn run() -> Vec<Table> {
    let rows = crate::corpus("rebar/rows.jsonl").filter(|_| !MATCHERS.is_empty());
    let rows = rows.map_or(vec![Row::ignored("every row")], |rows| {
        rows.lines()
            .filter_map(|line| race(&serde_json::from_str(line).expect("a row is JSON")))
            .collect()
    });
    vec![Table { title: "rebar", unit: "ns a byte", engines: ENGINES, rows, is_summarised: true }]
}

fn race(row: &Value) -> Option<Row> {
    let &(name, emitted) =
        MATCHERS.iter().find(|matcher| row["name"] == matcher.0 && is_wanted(matcher.0))?;
    let Some(haystack) = haystack(&row["haystack"]) else { return Some(Row::ignored(name)) };
    let forced = model::overrides().map(|_| model::compile(emitted.pattern(), true));
    let ours = forced.as_deref().unwrap_or(emitted);
    // rebar leaves the cache at its usual size.
    let usual = regex::bytes::RegexBuilder::new(emitted.pattern()).size_limit(model::ROOM).build();
    let (usual, roomy) = (usual.expect("a valid pattern"), model::byte_peer(emitted.pattern()));
    let work = &Workload::new(model(row)?, &haystack);
    assert!(
        row["count"].is_null() || row["count"] == ours.count(work),
        "{name} has the wrong count"
    );

    let others = others(row, work);
    let agreeing: [Work; 3] = [&|| ours.count(work), &|| usual.count(work), &|| roomy.count(work)];
    Some(Row::race_beside(
        name,
        work.bytes(),
        &agreeing,
        &others.iter().map(Option::as_deref).collect::<Vec<_>>(),
    ))
}

fn model(row: &Value) -> Option<Model> {
    Some(match row["model"].as_str()? {
        "count" => Model::Count,
        "count-spans" => Model::CountSpans,
        "count-captures" => Model::CountCaptures,
        "grep" => Model::Grep,
        "grep-captures" => Model::GrepCaptures,
        other => panic!("a row has the unknown model {other}"),
    })
}

/// The name, the pattern, the model and the haystack of each row.
pub fn cases() -> Vec<(&'static str, &'static str, Model, String)> {
    let case = |line: &str| {
        let row: Value = serde_json::from_str(line).expect("a row is JSON");
        let &(name, matcher) = MATCHERS.iter().find(|matcher| row["name"] == matcher.0)?;
        Some((name, matcher.pattern(), model(&row)?, haystack(&row["haystack"])?))
    };
    crate::corpus("rebar/rows.jsonl").unwrap_or_default().lines().filter_map(case).collect()
}

type Peer<'a> = Box<dyn Fn() -> usize + 'a>;

/// Hyperscan reports every end, so its counts are not compared. PCRE2's are.
#[cfg(feature = "peers")]
fn others<'a>(row: &Value, work: &'a Workload) -> Vec<Option<Peer<'a>>> {
    let runs = |peer: &str| {
        row["peers"].as_array().is_some_and(|peers| peers.iter().any(|name| name == peer))
    };
    let pattern = row["patterns"][0].as_str().expect("a pattern");
    let (unicode, ignore_case) = (row["unicode"] == true, row["ignore_case"] == true);
    let hyperscan = runs("hyperscan")
        .then(|| crate::hyperscan::Database::new(pattern, unicode, ignore_case, work.model));
    let pcre2 = runs("pcre2/jit").then(|| crate::pcre2::Code::new(pattern, unicode, ignore_case));
    assert!(
        pcre2
            .as_ref()
            .is_none_or(|code| row["count"].is_null() || row["count"] == code.count(work))
    );
    vec![
        hyperscan.flatten().map(|database| Box::new(move || database.count(work)) as Peer),
        pcre2.map(|code| Box::new(move || code.count(work)) as Peer),
    ]
}

#[cfg(not(feature = "peers"))]
fn others<'a>(_: &Value, _: &'a Workload) -> Vec<Option<Peer<'a>>> {
    Vec::new()
}

pub fn haystack(given: &Value) -> Option<String> {
    let text = match (given["text"].as_str(), given["file"].as_str(), given["sources"].as_str()) {
        (Some(text), ..) => text.to_owned(),
        (_, Some(file), _) => crate::corpus(file)?,
        (.., language) => sources(language?)?,
    };
    let Some([first, end]) = given["lines"].as_array().map(Vec::as_slice) else {
        return Some(text);
    };
    Some(
        text.split_inclusive('\n')
            .take(end.as_u64()? as usize)
            .skip(first.as_u64()? as usize)
            .collect(),
    )
}

/// The first 8 MiB of the standard library of `python` or `rust`, from Debian's packages.
pub fn sources(language: &str) -> Option<String> {
    fn walk(path: &Path, files: &mut Vec<PathBuf>) {
        match fs::read_dir(path) {
            Ok(entries) => entries.flatten().for_each(|entry| walk(&entry.path(), files)),
            Err(_) => files.push(path.to_owned()),
        }
    }
    let (folder, extension) = if language == "python" {
        let is_library = |path: &PathBuf| path.join("os.py").exists();
        (
            fs::read_dir("/usr/lib")
                .ok()?
                .flatten()
                .map(|entry| entry.path())
                .filter(is_library)
                .max()?,
            "py",
        )
    } else {
        (PathBuf::from("/usr/lib/rustlib/src/rust/library"), "rs")
    };
    let (mut files, mut bytes) = (Vec::new(), Vec::new());
    walk(&folder, &mut files);
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    for file in files {
        if bytes.len() < 8 << 20 {
            bytes.extend(fs::read(file).ok()?);
        }
    }
    bytes.truncate(8 << 20);
    (!bytes.is_empty()).then(|| String::from_utf8_lossy(&bytes).into_owned())
}
