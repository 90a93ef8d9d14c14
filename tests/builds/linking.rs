//! A program pays only for what it calls.

use crate::scratch::Scratch;
use kleene_automata::options::Options;
use kleene_format::search::{EndEngine, GroupEngine, StartEngine};
use kleene_testing::load;
use std::env::consts::EXE_SUFFIX;

/// Its program is not proved linear, and so has a fallback.
const PATTERN: &str = r"([a-z]+)=([0-9]{1,40}|[a-z ]{1,60});(?:.*,.*!)?";

#[test]
fn unused_tables_are_not_linked() {
    let options = Options { max_states: Some(5000), ..Options::default() };
    let (scratch, tables) = (
        Scratch::new("linking", ""),
        load::Search::for_each_target(PATTERN, &options)[0].tables.search,
    );
    let (
        EndEngine::Dfa(forward),
        StartEngine::ReverseDfa(reverse),
        GroupEngine::TaggedDfa(tagged),
        Some(program),
    ) = (tables.end, tables.start, tables.groups, tables.program)
    else {
        panic!("the pattern must have a table for each part");
    };
    let copies_in = |call: &str| {
        let uses = ["one", "two"].map(|name| format!("mod {name} {{ #[inline(never)] pub fn test(text: &str) -> bool {{ crate::PAIR.{call} }} }}"));
        let main = "fn main() { for text in std::env::args() { println!(\"{} {}\", one::test(&text), two::test(&text[1..])); } }";
        scratch.write(
            "src/main.rs",
            format!(
                "const PAIR: kleene::Regex = kleene::regex!({PATTERN:?}, max_states = 5000); {} {main}",
                uses.concat()
            ),
        );
        scratch.stdout(&["build", "--release"]);
        let binary =
            std::fs::read(Scratch::target().join(format!("release/linking{EXE_SUFFIX}"))).unwrap();
        println!("{call}: {} bytes", binary.len());
        let copies = [forward.table.cells, reverse.table.cells, tagged.cells]
            .map(|cells| binary.windows(cells.len()).filter(|bytes| *bytes == cells).count());
        // An array as short as these steps is a literal, which each of rustc's code units may have a copy of.
        let has_program = binary.windows(program.steps.len()).any(|bytes| bytes == program.steps);
        ((copies, has_program), binary.len())
    };
    let [is_match, find, captures] = [
        "is_match(text)",
        "find(text).is_some_and(|found| found.start() > 1)",
        "captures(text).is_some_and(|found| found.get(1) == found.get(2))",
    ]
    .map(copies_in);
    assert_eq!(
        [is_match.0, find.0, captures.0],
        [([1, 0, 0], false), ([1, 1, 0], false), ([1, 1, 1], true)]
    );
    assert!(is_match.1 + reverse.table.cells.len() + tagged.cells.len() <= captures.1);
}

#[test]
fn the_tables_of_the_named_classes_are_linked_once_or_not_at_all() {
    let scratch = Scratch::new("sharing", "");
    let arrays = kleene_engines::shared_arrays();
    let copies_with = |matchers: &[&str]| {
        let calls = String::from_iter(
            matchers.iter().map(|call| format!("println!(\"{{}}\", kleene::{call});")),
        );
        scratch.write(
            "src/main.rs",
            format!("fn main() {{ for text in std::env::args() {{ {calls} }} }}"),
        );
        scratch.stdout(&["build", "--release"]);
        let binary =
            std::fs::read(Scratch::target().join(format!("release/sharing{EXE_SUFFIX}"))).unwrap();
        let leaves = arrays.iter().filter(|(name, _)| name.ends_with("LEAVES"));
        let each = leaves.flat_map(|(name, array)| {
            binary.windows(array.len()).filter(move |bytes| bytes == array).map(move |_| &name[..])
        });
        Vec::from_iter(each)
    };
    assert_eq!(copies_with(&[r#"regex!("[0-9]+|[a-z]+").is_match(&text)"#]), [""; 0]);
    let many = [
        r#"regex!(r"\w+@\w+").is_match(&text)"#,
        r#"regex!(r"\bid\b\s*=\s*\d+").is_match(&text)"#,
        r#"regex!(r"[\w\s]{3}!", optimize = size).is_match(&text)"#,
        r#"bytes::regex!(r"\b\w+:").is_match(text.as_bytes())"#,
        r#"dfa!(r"\w{300}").matches(&text)"#,
        r#"regex_set![r"\w+;", r"\d+%"].is_match(&text)"#,
    ];
    assert_eq!(copies_with(&many), ["WORD_DIGIT_SPACE_LEAVES"]);
}
