//! How the macros' own time grows with their input.

use super::scratch::{Scratch, checkout, kleene_dependency};
use super::table;
use crate::measure::{Row, Table};
use crate::random::Random;

const UNICODE_HEAVY: [&str; 10] = [
    r"\p{XID_Start}\p{XID_Continue}*",
    r"\w{50}",
    r"\w+@\w+\.\w+",
    r"\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)*",
    r"[\p{L}\p{M}]+",
    r"\d{4}-\d{2}-\d{2}",
    r"\p{Greek}+|\p{Cyrillic}+",
    r"\b\w+\b(?:\s+\w+)*",
    r"[\p{Han}\p{Hiragana}\p{Katakana}]{1,20}",
    r"\p{Alphabetic}[\p{Alphabetic}\p{N}_]*",
];

/// Times one construction in a program that is built without optimisation, as macros are.
const CONSTRUCT: &str = r#"
use regex_automata::dfa::{StartKind, dense};
fn main() {
    let [_, engine, pattern] = &std::env::args().collect::<Vec<_>>()[..] else { return };
    let start = std::time::Instant::now();
    if engine == "kleene" {
        kleene_engines::Compiler::new(&Default::default(), &Default::default()).dfa(&kleene_automata::expr::Expr::pattern(pattern)).unwrap();
    } else {
        let config = dense::Config::new().minimize(true).start_kind(StartKind::Anchored);
        dense::Builder::new().configure(config).build(pattern).unwrap();
    }
    print!("{}", start.elapsed().as_secs_f64() * 1e3);
}"#;

pub fn run() -> Vec<Table> {
    let (unicode, growth) = checks();
    vec![
        table(
            "Unoptimised build and minimise",
            "ms",
            &["Kleene", "`regex-automata`"],
            constructions(),
        ),
        table("`cargo check`", "ms", &["Without", "With"], unicode),
        table("`cargo check`, less that of an empty crate", "ms", &["Small", "Ten times"], growth),
    ]
}

fn constructions() -> Vec<Row> {
    let scratch = Scratch::new(
        "construct",
        &format!(
            "kleene-automata.path = {:?}\nkleene-engines.path = {:?}\nregex-automata = '0.4'",
            checkout().join("macros/automata"),
            checkout().join("macros/engines")
        ),
    );
    scratch.cargo(CONSTRUCT, &["build"]);
    let time = |engine, pattern| {
        scratch.run("debug", &[engine, pattern]).parse::<f64>().expect("it prints a time")
    };
    let row = |pattern| Row {
        name: format!("`{pattern}`"),
        costs: vec![best_of(5, || time("kleene", pattern)), time("peer", pattern)],
    };
    [r"\w+@\w+\.\w+", r"\w{10}", "(a|b)*a(a|b){12}"].map(row).into()
}

fn checks() -> (Vec<Row>, Vec<Row>) {
    let scratch = Scratch::new("check", &kleene_dependency());
    let check = |kind: &str, patterns: &[String]| {
        let matchers: String = patterns
            .iter()
            .map(|pattern| format!("let _ = kleene::{kind}!({pattern:?});"))
            .collect();
        best_of(7, || {
            scratch.cargo(&format!("use kleene as _; fn main() {{ {matchers} }}"), &["check"])
        })
    };
    let (empty, heavy) = (check("dfa", &[]), UNICODE_HEAVY.map(String::from));
    let unicode = ["dfa", "regex"].map(|kind| Row {
        name: format!("Ten Unicode-heavy `{kind}!`"),
        costs: vec![empty, check(kind, &heavy)],
    });

    let words = |count| {
        let random = &mut Random::new();
        (0..count).map(|_| random.word("abcdefghijklmnopqrstuvwxyz", 4..=10)).collect::<Vec<_>>()
    };
    let growth = |name: &str, kind, small: usize, patterns: &dyn Fn(usize) -> Vec<String>| Row {
        name: name.to_owned(),
        costs: [small, 10 * small].map(|size| check(kind, &patterns(size)) - empty).into(),
    };
    let many = |count| words(count).iter().map(|word| format!("({word})[0-9]+")).collect();
    let rows = vec![
        growth("`dfa!` of 1,000 and 10,000 words", "dfa", 1000, &|count| {
            vec![words(count).join("|")]
        }),
        growth("`regex!` of 1,000 and 10,000 words", "regex", 1000, &|count| {
            vec![words(count).join("|")]
        }),
        growth(r"`dfa!` of `\w{2000}` and `\w{20000}`", "dfa", 2000, &|count| {
            vec![format!(r"\w{{{count}}}")]
        }),
        growth("30 and 300 uses of `regex!`", "regex", 30, &many),
    ];
    (unicode.into(), rows)
}

fn best_of(rounds: usize, measure: impl Fn() -> f64) -> f64 {
    (0..rounds).map(|_| measure()).fold(f64::MAX, f64::min)
}
