//! Writes a `regex!` for every tenth user-agent pattern of the corpus, if there is a corpus.

use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=KLEENE_CORPUS");
    let path = env::var_os("KLEENE_CORPUS")
        .map(|corpus| PathBuf::from(corpus).join("user-agents/patterns.txt"));
    let patterns = path.and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
    let matchers: String = patterns
        .lines()
        .step_by(10)
        .map(|pattern| format!("kleene::regex!({pattern:?}),\n"))
        .collect();
    let output =
        PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join("user_agents.rs");
    fs::write(output, format!("&[{matchers}]")).expect("OUT_DIR is writable");
}
