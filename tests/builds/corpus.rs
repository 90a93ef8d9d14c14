//! Other people's patterns and claims, through the real macros.

use crate::scratch::Scratch;
use kleene_testing::{corpus, load};
use std::collections::BTreeMap;
use std::fs;
use std::time::Instant;

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn proofs_get_their_listed_verdicts() {
    let problems = fs::read_to_string(corpus("proofs/problems.jsonl")).unwrap();
    let problems: Vec<serde_json::Value> =
        problems.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let source: String = problems
        .iter()
        .map(|problem| {
            format!("kleene::{}!({});\n", text(&problem["macro"]), text(&problem["args"]))
        })
        .collect();
    let (errors, time) = Scratch::new("proofs", "").errors(&(source + "fn main() {}"));
    println!("{} problems took {time:.1?} of `cargo check`", problems.len());

    let false_lines =
        (1..).zip(&problems).filter(|(_, problem)| problem["holds"] == false).map(|(line, _)| line);
    assert_eq!(
        errors.iter().map(|error| error.0).collect::<Vec<_>>(),
        false_lines.collect::<Vec<usize>>()
    );
    for (line, message) in errors {
        assert!(
            message.contains("\" matches"),
            "{} gives no counterexample: {message}",
            problems[line - 1]["name"]
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn refactorings_get_their_verdicts_through_the_real_macro() {
    let pairs = fs::read_to_string(corpus("refactorings/pairs.jsonl")).unwrap();
    let pairs: Vec<serde_json::Value> = pairs.lines().map(|line| line.parse().unwrap()).collect();
    let assertion = |pair: &serde_json::Value| {
        let [before, after] = ["before", "after"].map(|key| pair[key].as_str().unwrap());
        format!("kleene::assert_same_matches!({before:?}, {after:?});\n")
    };
    let source: String = pairs.iter().map(assertion).collect();
    let (errors, time) = Scratch::new("refactorings", "").errors(&(source + "fn main() {}"));
    println!("{} refactorings took {time:.1?} of `cargo check`", pairs.len());

    let harmful = (1..).zip(&pairs).filter(|(_, pair)| pair["same_matches"] == false);
    let verdicts = errors.iter().map(|(line, message)| (*line, message.lines().next().unwrap()));
    assert_eq!(
        Vec::from_iter(verdicts),
        Vec::from_iter(
            harmful.map(|(line, _)| (line, "these patterns do not find the same matches"))
        )
    );
}

/// Builds a program, gives it the user agents, and returns the number that it prints.
fn run_on_agents(source: &str) -> usize {
    let scratch = Scratch::new("agents", "regex = '1'");
    scratch.write("src/main.rs", "fn main() {}");
    scratch.stdout(&["build"]);
    scratch.write("src/main.rs", source);
    let start = Instant::now();
    scratch.stdout(&["build"]);
    println!("the user-agent patterns took {:.1?} of `cargo build`", start.elapsed());
    scratch
        .stdout(&["run", "--", corpus("user-agents/agents.txt").to_str().unwrap()])
        .parse()
        .unwrap()
}

const COMPARE_CAPTURES: &str = r#"
fn main() {
    let agents = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let mut matches = 0;
    for ours in PATTERNS {
        let theirs = regex::Regex::new(ours.as_str()).unwrap();
        for agent in agents.lines() {
            let found = ours.captures(agent).map(|groups| groups.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>());
            let wanted = theirs.captures(agent).map(|groups| groups.iter().map(|group| group.map(|group| group.range())).collect::<Vec<_>>());
            assert_eq!(found, wanted, "{ours} on {agent}");
            matches += usize::from(found.is_some());
        }
    }
    print!("{matches}");
}"#;

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn user_agents_agree_through_the_real_macro() {
    let patterns = fs::read_to_string(corpus("user-agents/patterns.txt")).unwrap();
    let matchers: String =
        patterns.lines().map(|pattern| format!("kleene::regex!({pattern:?}),\n")).collect();
    let matches = run_on_agents(&format!(
        "const PATTERNS: &[kleene::Regex] = &[{matchers}];{COMPARE_CAPTURES}"
    ));
    assert!(matches > 1000);

    let (mut bytes, mut engines) = (0, BTreeMap::<String, usize>::new());
    for tables in patterns.lines().map(|pattern| load::Search::new(pattern, false, &[]).tables) {
        bytes += tables.table_bytes(kleene::__private::VECTORS);
        tables
            .engines()
            .iter()
            .for_each(|engine| *engines.entry(format!("{engine:?}")).or_default() += 1);
    }
    println!("{matches} matches; {bytes} bytes of tables; {engines:?}");
}

const COMPARE_SETS: &str = r#"
fn main() {
    let agents = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let theirs = Vec::from_iter(SET.patterns().iter().map(|own| regex::Regex::new(own).unwrap()));
    for agent in agents.lines() {
        assert!(SET.matches(agent).iter().eq((0..SET.len()).filter(|&nth| theirs[nth].is_match(agent))), "{agent}");
    }
    print!("{}", SET.table_bytes());
}"#;

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn user_agents_agree_as_one_set() {
    let list: String = (fs::read_to_string(corpus("user-agents/patterns.txt")).unwrap().lines())
        .map(|pattern| format!("{pattern:?},\n"))
        .collect();
    let source = format!("const SET: kleene::RegexSet = kleene::regex_set![{list}];{COMPARE_SETS}");
    println!("as one set they have {} bytes of tables", run_on_agents(&source));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn the_validate_example_checks_unicode_data() {
    let (scratch, data) = (
        Scratch::new("validate", ""),
        fs::read_to_string(corpus("text/unicode-data.txt")).unwrap(),
    );
    scratch.write("src/main.rs", include_str!("../../examples/validate.rs"));
    let validate = |contents: &[u8]| {
        scratch.write("input.txt", contents);
        let output = scratch.cargo(&["run", "--quiet", "--", "unicode-data", "input.txt"]);
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        )
    };
    for same in [data.clone(), format!("\u{FEFF}{}", data.replace('\n', "\r\n"))] {
        assert_eq!(validate(same.as_bytes()), (0, "34924 of 34924 lines are valid\n".to_owned()));
    }
    let (code, report) = validate(
        data.replacen("LATIN CAPITAL LETTER A;Lu", "LATIN CAPITAL LETTER A;Lx", 1).as_bytes(),
    );
    assert!(
        code == 1
            && report.starts_with("line 66: ")
            && report.ends_with("34923 of 34924 lines are valid\n"),
        "{report}"
    );
    let utf16: Vec<u8> = "\u{FEFF}0000;".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(
        validate(&utf16),
        (2, "input.txt: the file is UTF-16; save it as UTF-8\n".to_owned())
    );
}
