//! Writes the macro calls that are too long to type: fifty routes, and, if there is a corpus, rebar's rows,
//! the user-agent patterns, the formats of lines, and lexers for Veryl.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=KLEENE_CORPUS");
    let read = |name| {
        let path = env::var_os("KLEENE_CORPUS").map(|corpus| PathBuf::from(corpus).join(name));
        path.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default()
    };
    let write = |name, code: String| {
        let path = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join(name);
        fs::write(path, code).expect("OUT_DIR is writable");
    };
    let agents = read("user-agents/patterns.txt");
    let set: String = agents.lines().map(|pattern| format!("{pattern:?},\n")).collect();
    write("user_agent_set.rs", format!("kleene::regex_set![{set}]"));
    write("routes.rs", routes());
    let agents =
        agents.lines().step_by(10).map(|pattern| format!("kleene::regex!({pattern:?}),\n"));
    write("user_agents.rs", format!("&[{}]", agents.collect::<String>()));
    let formats = read("lines/rows.jsonl");
    for (name, key) in [("lines.rs", "plain"), ("shipped.rs", "pattern")] {
        let each = formats.lines().filter_map(|line| line_format(line, key));
        write(name, format!("&[{}]", each.collect::<String>()));
    }
    let rows = read("rebar/rows.jsonl");
    write("rebar.rs", format!("&[{}]", rows.lines().filter_map(rebar_row).collect::<String>()));
    println!("cargo::rustc-check-cfg=cfg(has_corpus)");
    if let Some(lexers) = rows.lines().find_map(veryl_lexers) {
        println!("cargo::rustc-cfg=has_corpus");
        write("veryl.rs", lexers);
    }
}

/// Fifty routes, as a list and as a `switch!`. An arm gives its number, and the lengths of its groups.
fn routes() -> String {
    let kinds = [
        "users", "posts", "comments", "orders", "products", "invoices", "teams", "projects",
        "files", "sessions",
    ];
    let shapes = [
        ("", "0"),
        ("/search", "0"),
        ("/(?<id>[0-9]+)", "id.len()"),
        ("/(?<id>[0-9]+)/history", "id.len()"),
        ("/(?<id>[0-9]+)/tags/(?<tag>[a-z-]+)", "id.len() + tag.len()"),
    ];
    let (mut patterns, mut arms) = (Vec::new(), String::new());
    for (kind, (shape, lengths)) in kinds.iter().flat_map(|kind| shapes.map(|shape| (kind, shape)))
    {
        let pattern = format!("/api/v1/{kind}{shape}");
        arms += &format!("{pattern:?} => [{}, {lengths}],\n", patterns.len() + 1);
        patterns.push(pattern);
    }
    format!(
        "const ROUTES: [&str; 50] = {patterns:?};
        fn route(path: &str) -> [usize; 2] {{ kleene::switch!(path, {arms} _ => [0, 0]) }}"
    )
}

/// `logos` gets the greedy equivalent of the lazy repeat, and no `\b`, which the longest match makes needless.
fn veryl_lexers(line: &str) -> Option<String> {
    let row: serde_json::Value = serde_json::from_str(line).expect("a row is JSON");
    let patterns = row["patterns"].as_array().filter(|_| row["name"] == "05-lexer-veryl/multi")?;
    let (mut ours, mut theirs) = (String::new(), String::new());
    for (nth, pattern) in patterns.iter().enumerate() {
        let pattern = format!("(?-u){}", pattern.as_str()?);
        ours += &format!("Rule{nth} = {pattern:?},\n");
        let greedy = pattern.replace(r"\b", "").replace(r".*?\*/", r"(?:[^*\n]|\*+[^*/\n])*\*+/");
        let priority = patterns.len() - nth;
        theirs += &format!(
            "#[regex({greedy:?}, priority = {priority}, allow_greedy = true)] Rule{nth},\n"
        );
    }
    Some(format!(
        "kleene::bytes::lexer! {{ enum Ours {{ {ours} }}, anchors = token }}
        #[derive(logos::Logos)] #[logos(utf8 = false)] enum Theirs {{ {theirs} }}"
    ))
}

/// A row's name, and its work. Rows with several patterns are left out.
fn rebar_row(line: &str) -> Option<String> {
    let row: serde_json::Value = serde_json::from_str(line).expect("a row is JSON");
    let [pattern] = &row["patterns"].as_array()?[..] else { return None };
    let flag = |is_on, flag| if is_on { flag } else { "" };
    let pattern = [
        flag(row["unicode"] == false, "(?-u)"),
        flag(row["ignore_case"] == true, "(?i)"),
        pattern.as_str()?,
    ]
    .concat();
    Some(format!("({:?}, &kleene::bytes::regex!({pattern:?})),\n", row["name"].as_str()?))
}

/// A pattern as it is shipped is left out if it is the plain one.
fn line_format(line: &str, key: &str) -> Option<String> {
    let row: serde_json::Value = serde_json::from_str(line).expect("a row is JSON");
    let [name, pattern] = ["name", key].map(|key| row[key].as_str().expect("a row has this"));
    (key == "plain" || row["plain"] != pattern)
        .then(|| format!("format_of!({name:?}, {pattern:?}),\n"))
}
