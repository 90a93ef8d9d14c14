//! The code that programs are emitted as, through rustc, against `regex`, `fancy-regex` and the definition of
//! look-around and atomic groups.

use crate::scratch::Scratch;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Arena, Compiler};
use kleene_testing::random::{self, Dice};
use kleene_testing::shape::{Groups, Shape, Trial};
use kleene_testing::{corpus, everyday, load, samples, spans};
use proptest::collection::vec;
use proptest::prelude::*;
use std::cell::RefCell;
use std::fmt::Write;

/// A pattern, and all its matches in each haystack.
struct Case {
    pattern: String,
    bytes: bool,
    answers: Vec<(Vec<u8>, Vec<Groups>)>,
}

fn check(name: &str, cases: &[Case]) {
    let runtime = concat!(env!("CARGO_MANIFEST_DIR"), "/runtime");
    let strict =
        format!("kleene-matchers = {{ path = '{runtime}/matchers', features = ['strict'] }}");
    let scratch = Scratch::new(name, &strict);
    let (mut matchers, mut haystacks) = (String::new(), String::new());
    for (number, Case { pattern, bytes, answers }) in cases.iter().enumerate() {
        let (module, text) =
            if *bytes { ("::bytes", "text") } else { ("", "str::from_utf8(text).unwrap()") };
        _ = writeln!(
            matchers,
            "|text| report(kleene{module}::regex!({pattern:?}, max_stack = 1_000_000), {text}),"
        );
        for (haystack, _) in answers {
            _ = writeln!(
                haystacks,
                "{number} {}",
                String::from_iter(haystack.iter().map(|byte| format!("{byte:02x}")))
            );
        }
    }
    scratch.write("src/main.rs", include_str!("../programs/report.rs"));
    scratch.write("src/matchers.rs", format!("[{matchers}]"));
    scratch.write("haystacks.txt", haystacks);
    let checked = format!("--config=profile.release.package.{name}.overflow-checks=true");
    let reports = scratch.stdout(&["run", "--release", &checked]);
    let mut reports = reports.lines();
    for Case { pattern, answers, .. } in cases {
        for (haystack, all) in answers {
            assert_eq!(
                reports.next(),
                Some(&*format!("{all:?}")),
                "{pattern:?} on \"{}\"",
                haystack.escape_ascii()
            );
        }
    }
}

/// Whether the macro would take the pattern, and give its program some work.
fn has_program(pattern: &str, bytes: bool) -> bool {
    let (options, arena) =
        (Options { max_stack: 1_000_000, ..load::options(bytes) }, Arena::default());
    let compiled = Compiler::new(&options, &arena).regex(&Expr::pattern(pattern));
    compiled.is_ok_and(|compiled| {
        compiled.groups.names.len() <= 128 && compiled.tables.search.program.is_some()
    })
}

/// The pattern with a group, so that a program finds that, or in a form that gives a program another job.
fn for_a_program(pattern: &str, seed: u64) -> String {
    match seed % 8 {
        0 => format!("(?:{pattern})|[a-c].{{0,40}}\0.{{0,40}}\0"),
        1 => format!("(?:{pattern})(?s:.)|(?s:.)"),
        2 | 3 => format!("^({pattern})"),
        4 => format!("^({pattern})$"),
        _ => format!("({pattern})"),
    }
}

fn add_plain(
    cases: &RefCell<Vec<Case>>,
    count: u32,
    patterns: impl Strategy<Value = String>,
    bytes: bool,
) {
    let strategy = (patterns, random::haystacks(bytes), any::<u64>());
    random::check_on_this_cpu(count, strategy, |(pattern, mut haystacks, seed)| {
        let pattern = for_a_program(&pattern, seed);
        // A repeat of a repeat gets a warning, which the crate forbids.
        let may_warn = kleene::regex!(r"(?:[*+?]|[0-9],?\})\+").is_match(&pattern);
        if may_warn || !has_program(&pattern, bytes) {
            return;
        }
        haystacks.extend(samples::haystacks(&pattern, bytes, usize::MAX, seed));
        macro_rules! answers {
            ($builder:ty, $view:expr) => {{
                let oracle = <$builder>::new(&pattern).size_limit(1 << 28).build().unwrap();
                let all = |haystack| {
                    oracle.captures_iter($view(haystack)).map(|groups| spans!(groups)).collect()
                };
                haystacks.iter().map(|haystack| (haystack.clone(), all(haystack))).collect()
            }};
        }
        let answers = match bytes {
            true => answers!(regex::bytes::RegexBuilder, Vec::as_slice),
            false => answers!(regex::RegexBuilder, |haystack| str::from_utf8(haystack).unwrap()),
        };
        cases.borrow_mut().push(Case { pattern, bytes, answers });
    });
}

fn add_shapes(cases: &RefCell<Vec<Case>>, count: u32, bytes: bool) {
    let strategy = (Shape::strategy(random::atom(bytes)), random::haystacks(bytes), any::<u64>());
    random::check_on_this_cpu(count, strategy, |(shape, mut haystacks, seed)| {
        // A program does not search where a look-ahead can read far, but it still tries a known start.
        let start = Shape::Atom(if seed % 2 == 0 { "^" } else { "" });
        let shape = Shape::Concat(vec![start, Shape::Group(shape.into())]);
        let pattern = shape.to_string();
        haystacks.extend(samples::haystacks(&pattern, bytes, 300, seed));
        let answer = |haystack: Vec<u8>| {
            let trial = Trial::new(&haystack, bytes);
            let all = trial.all(&shape);
            (!trial.gave_up()).then(|| (haystack.clone(), all))
        };
        if has_program(&pattern, bytes) {
            let answers = haystacks.into_iter().filter_map(answer).collect();
            cases.borrow_mut().push(Case { pattern, bytes, answers });
        }
    });
}

#[test]
fn random_patterns_agree_with_their_oracles() {
    let cases = RefCell::default();
    for bytes in [false, true] {
        add_plain(&cases, 80, random::pattern(bytes), bytes);
        add_plain(&cases, 30, everyday::tiny(), bytes);
        let typical = everyday::TYPICAL.iter().map(|&pattern| pattern.to_owned()).collect();
        add_plain(&cases, 20, everyday::mutated(typical), bytes);
        add_shapes(&cases, 70, bytes);
    }
    // These are too large for one function, and some of their steps are not emitted at all.
    let large = vec(random::pattern(false), 10..60)
        .prop_map(|parts| format!("(?:{})", parts.join(")|(?:")));
    add_plain(&cases, 6, large, false);
    let cases = cases.into_inner();
    assert!(cases.len() > 300 || std::env::var_os("KLEENE_CASES").is_some(), "{}", cases.len());
    check("emitted", &cases);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs KLEENE_CORPUS")]
fn production_formats_agree_with_fancy_regex() {
    let dice = &mut Dice(1956);
    let mut case = |row: &str| {
        let mut row: serde_json::Value = row.parse().unwrap();
        let pattern = row["pattern"].as_str().unwrap().to_owned();
        let mut lines: Vec<String> = serde_json::from_value(row["lines"].take()).unwrap();
        for nth in 0..60 {
            let mut damaged = Vec::from_iter(lines[nth].chars());
            let at = dice.below(damaged.len());
            match dice.pick(&[
                None,
                Some(' '),
                Some('7'),
                Some('"'),
                Some('é'),
                Some('٣'),
                Some('\n'),
            ]) {
                Some(character) => damaged[at] = character,
                None => damaged.truncate(at),
            }
            lines.push(String::from_iter(damaged));
        }
        let oracle = fancy_regex::Regex::new(&pattern).unwrap();
        // It backtracks without end on a few.
        let answer = |line: &String| {
            let all = oracle
                .captures_iter(line.as_str())
                .map(|groups| groups.ok().map(|groups| spans!(groups)));
            Some((line.clone().into_bytes(), all.collect::<Option<_>>()?))
        };
        let answers = Vec::from_iter(lines.iter().filter_map(answer));
        assert!(answers.len() > 220, "{}", row["name"]);
        Case { pattern, bytes: false, answers }
    };
    let rows = std::fs::read_to_string(corpus("lines/rows.jsonl")).unwrap();
    check("formats", &Vec::from_iter(rows.lines().map(&mut case)));
}
