//! Writes a `regex!` for each of rebar's rows and every tenth user-agent pattern, if there is a corpus.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=KLEENE_CORPUS");
    let read = |name| {
        let path = env::var_os("KLEENE_CORPUS").map(|corpus| PathBuf::from(corpus).join(name));
        path.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default()
    };
    let write = |name, items: String| {
        let path = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join(name);
        fs::write(path, format!("&[{items}]")).expect("OUT_DIR is writable");
    };
    let agents = read("user-agents/patterns.txt");
    write(
        "user_agents.rs",
        agents
            .lines()
            .step_by(10)
            .map(|pattern| format!("kleene::regex!({pattern:?}),\n"))
            .collect(),
    );
    write("rebar.rs", read("rebar/rows.jsonl").lines().filter_map(rebar_row).collect());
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
