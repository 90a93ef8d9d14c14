//! What Kleene costs a user's build, measured on small crates in Cargo's default profiles.

use crate::measure::{Row, Table};
use crate::random::Random;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const IPV4: &str = r"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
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
        kleene_compiler::compile_dfa(&kleene_compiler::expr::Expr::pattern(pattern), &Default::default(), &Default::default()).unwrap();
    } else {
        let config = dense::Config::new().minimize(true).start_kind(StartKind::Anchored);
        dense::Builder::new().configure(config).build(pattern).unwrap();
    }
    print!("{}", start.elapsed().as_secs_f64() * 1e3);
}"#;

pub fn run() -> Vec<Table> {
    let table =
        |title, unit, engines, rows| Table { title, unit, engines, rows, is_charted: false };
    let (clean, size) = one_pattern();
    let (unicode, growth) = checks();
    vec![
        table(
            "Unoptimised build and minimise",
            "ms",
            &["Kleene", "`regex-automata`"],
            constructions(),
        ),
        table("One pattern", "each in its unit", &["Kleene", "`regex`"], vec![clean, size]),
        table("`cargo check`", "ms", &["Without", "With"], unicode),
        table("`cargo check`, less that of an empty crate", "ms", &["Small", "Ten times"], growth),
    ]
}

fn constructions() -> Vec<Row> {
    let scratch = Scratch::new(
        "construct",
        &format!(
            "kleene-compiler = {{ path = {:?} }}\nregex-automata = '0.4'",
            checkout().join("macros/compiler")
        ),
    );
    scratch.cargo(CONSTRUCT, &["build"]);
    let time = |engine, pattern| -> f64 {
        let output = Command::new(scratch.0.join("target/debug/construct"))
            .args([engine, pattern])
            .output()
            .expect("it was built");
        String::from_utf8_lossy(&output.stdout).parse().expect("it prints a time")
    };
    let row = |pattern| Row {
        name: format!("`{pattern}`"),
        costs: vec![best_of(5, || time("kleene", pattern)), time("peer", pattern)],
    };
    [r"\w+@\w+\.\w+", r"\w{10}", "(a|b)*a(a|b){12}"].map(row).into()
}

fn one_pattern() -> (Row, Row) {
    let program = |test: &str| {
        format!("fn main() {{ for text in std::env::args() {{ println!(\"{{}}\", {test}); }} }}")
    };
    let size = |scratch: &Scratch, source: &str| {
        scratch.cargo(source, &["build", "--release"]);
        let name = scratch.0.file_name().expect("it has a name");
        fs::metadata(scratch.0.join("target/release").join(name)).expect("it was built").len()
            as f64
    };
    let bare = size(&Scratch::new("one", ""), &program("text.is_empty()"));
    let anchored = format!("^(?:{IPV4})$");
    let [ours, theirs] = [
        ("one", kleene_dependency(), format!("kleene::dfa!({IPV4:?}).matches(&text)")),
        (
            "two",
            "regex = '1'".to_owned(),
            format!("regex::Regex::new({anchored:?}).unwrap().is_match(&text)"),
        ),
    ]
    .map(|(name, dependency, test)| (Scratch::new(name, &dependency), program(&test)));
    let clean_build = |(scratch, source): &(Scratch, String)| {
        scratch.cargo(source, &["clean"]);
        // Cargo builds a path dependency incrementally, and one from a registry not.
        scratch.cargo(source, &["build", "--config", "build.incremental=false"]) / 1e3
    };
    let rounds = [(); 5].map(|()| [&ours, &theirs].map(clean_build));
    let best = |side: usize| rounds.iter().map(|round| round[side]).fold(f64::MAX, f64::min);
    let sizes = [&ours, &theirs].map(|(scratch, source)| size(scratch, source) - bare);
    (
        Row { name: "Clean debug build, s".into(), costs: vec![best(0), best(1)] },
        Row { name: "Bytes that IPv4 adds to a stripped LTO binary".into(), costs: sizes.into() },
    )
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

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the benchmarks are inside the checkout")
}

fn kleene_dependency() -> String {
    format!("kleene = {{ path = {:?} }}", checkout().join("runtime"))
}

/// A crate of its own, under this one's `target`.
struct Scratch(PathBuf);

impl Scratch {
    fn new(name: &str, dependencies: &str) -> Self {
        let folder = checkout().join("benches/target/scratch").join(name);
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n{dependencies}\n[profile.release]\nlto = true\nstrip = true\n[workspace]\n"
        );
        fs::create_dir_all(folder.join("src"))
            .and_then(|()| fs::write(folder.join("Cargo.toml"), manifest))
            .expect("`target` is writable");
        let scratch = Self(folder);
        scratch.cargo("fn main() {}", &["fetch"]);
        scratch
    }

    /// Saves `source` anew, and returns the milliseconds that Cargo then takes.
    fn cargo(&self, source: &str, arguments: &[&str]) -> f64 {
        fs::write(self.0.join("src/main.rs"), source).expect("`target` is writable");
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .current_dir(&self.0)
            .env_remove("CARGO_TARGET_DIR")
            .output()
            .expect("Cargo runs");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed().as_secs_f64() * 1e3
    }
}
