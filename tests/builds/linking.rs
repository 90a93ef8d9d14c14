//! A program pays only for what it calls.

use crate::scratch::Scratch;
use kleene_format::search::{EndEngine, GroupEngine, StartEngine};
use kleene_testing::load;
use std::env::consts::EXE_SUFFIX;

/// Its program is not proved linear, and so has a fallback.
const PATTERN: &str = r"([a-z]+)=([0-9]{1,40}|[a-z ]{1,60});(?:.*,.*!)?";

#[test]
fn unused_tables_are_not_linked() {
    let (scratch, tables) =
        (Scratch::new("linking", ""), load::Search::new(PATTERN, false, &[]).tables.search);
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
                "const PAIR: kleene::Regex = kleene::regex!({PATTERN:?}); {} {main}",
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
