//! What Kleene costs a user's build, measured on small crates in Cargo's default profiles.

use crate::measure::{Row, Table};
use crate::random::Random;
use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::Ordering::Relaxed;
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
        kleene_engines::Compiler::new(&Default::default(), &Default::default()).dfa(&kleene_automata::expr::Expr::pattern(pattern)).unwrap();
    } else {
        let config = dense::Config::new().minimize(true).start_kind(StartKind::Anchored);
        dense::Builder::new().configure(config).build(pattern).unwrap();
    }
    print!("{}", start.elapsed().as_secs_f64() * 1e3);
}"#;

/// A peer's name in a program, and its line in a manifest.
const PEERS: [(&str, &str); 3] = [
    ("regex", "regex = '1'"),
    (
        "regex",
        "regex = { version = '1', default-features = false, features = ['std', 'unicode-perl'] }",
    ),
    ("regex_lite", "regex-lite = '0.1'"),
];

const OPTIMISED_DEPENDENCIES: &str = "--config=profile.dev.package.'*'.opt-level=3";
const OPTIMISED_MACROS: &str = "--config=profile.dev.build-override.opt-level=3";

/// Prints the best times of both engines for each search, in nanoseconds a byte.
const SEARCH: &str = r#"
fn main() {
    kleene::__private::limit_vectors(std::env::args().nth(1).unwrap().parse().unwrap());
    let texts = std::path::PathBuf::from(std::env::var_os("KLEENE_CORPUS").unwrap()).join("text");
    for (name, patterns) in [rows::MAIN, rows::OTHERS, rows::BY_CLASS].concat() {
        let text = std::fs::read_to_string(texts.join(format!("{name}.txt"))).unwrap();
        let text = &text[..(0..100_000).rfind(|&end| text.is_char_boundary(end)).unwrap()];
        for ours in patterns {
            let (theirs, mut best) = (regex::Regex::new(ours.as_str()).unwrap(), [f64::MAX; 2]);
            let engines: [&dyn Fn() -> usize; 2] = [&|| ours.find_iter(text).count(), &|| theirs.find_iter(text).count()];
            assert_eq!(engines[0](), engines[1]());
            for side in [0, 1, 0, 1, 0, 1] {
                let start = std::time::Instant::now();
                engines[side]();
                best[side] = best[side].min(start.elapsed().as_nanos() as f64 / text.len() as f64);
            }
            println!("{} {} `{ours}` in {name}", best[0], best[1]);
        }
    }
}"#;

fn table(
    title: &'static str,
    unit: &'static str,
    engines: &'static [&'static str],
    rows: Vec<Row>,
) -> Table {
    Table { title, unit, engines, rows, is_summarised: false }
}

/// What a crate pays for Kleene, and for each way of having `regex`.
pub fn run() -> Vec<Table> {
    let engines = &["Kleene", "`regex`", "`regex`, fewest features", "`regex-lite`"];
    vec![table("Cost to a build", "each in its unit", engines, costs())]
}

/// The searches in the `dev` profile, in which tests run.
pub fn run_unoptimised() -> Vec<Table> {
    let row = |line: &str| {
        let mut parts = line.splitn(3, ' ');
        let costs = parts.by_ref().take(2).map(|cost| cost.parse().expect("a time")).collect();
        Row { costs, name: parts.collect() }
    };
    let profiles = [
        ("Searches in prose, unoptimised", "unoptimised", &["build"][..]),
        (
            "Searches in prose, with dependencies optimised",
            "optimised",
            &["build", OPTIMISED_DEPENDENCIES],
        ),
    ];
    let run = |(title, name, build)| {
        let rows =
            crate::corpus("text/sherlock.txt").map_or(vec![Row::ignored("every row")], |_| {
                let scratch = Scratch::new(name, &(kleene_dependency() + "\nregex = '1'"));
                let rows = checkout().join("benches/src/search_rows.rs");
                scratch.cargo(&format!("#[path = {rows:?}] mod rows; {SEARCH}"), build);
                scratch.run(&[&crate::LANES.load(Relaxed).to_string()]).lines().map(row).collect()
            });
        Table { is_summarised: true, ..table(title, "ns a byte", &["Kleene", "`regex`"], rows) }
    };
    profiles.map(run).into()
}

/// How the macros' own time grows with their input.
pub fn run_growth() -> Vec<Table> {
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
    let time =
        |engine, pattern| scratch.run(&[engine, pattern]).parse::<f64>().expect("it prints a time");
    let row = |pattern| Row {
        name: format!("`{pattern}`"),
        costs: vec![best_of(5, || time("kleene", pattern)), time("peer", pattern)],
    };
    [r"\w+@\w+\.\w+", r"\w{10}", "(a|b)*a(a|b){12}"].map(row).into()
}

/// A crate for one engine, with a program that checks an IPv4 address, and one that takes the groups of many
/// patterns.
struct User {
    scratch: Scratch,
    one: String,
    many: String,
    /// The same, made for size where that can be asked for.
    smallest: String,
}

type Cost<'a> = &'a dyn Fn(&User) -> f64;

fn for_each_argument(setup: &str, printed: &str) -> String {
    format!(
        "fn main() {{ {setup} for text in std::env::args() {{ println!(\"{{}}\", {printed}); }} }}"
    )
}

fn users(patterns: &[&str]) -> Vec<User> {
    let groups =
        "all.iter().filter_map(|regex| Some(regex.captures(&text)?.get(1)?.len())).sum::<usize>()";
    let with = |option: &str| {
        let macros = String::from_iter(
            patterns.iter().map(|pattern| format!("kleene::regex!({pattern:?}{option}),")),
        );
        for_each_argument(&format!("let all: &[kleene::Regex] = &[{macros}];"), groups)
    };
    let ours = User {
        scratch: Scratch::new("ours", &kleene_dependency()),
        one: for_each_argument("", &format!("kleene::dfa!({IPV4:?}).matches(&text)")),
        many: with(""),
        smallest: with(", optimize = size"),
    };
    let theirs = PEERS.iter().enumerate().map(|(nth, (name, dependency))| {
        let new = format!("|pattern: &str| {name}::Regex::new(pattern).unwrap()");
        let many = for_each_argument(&format!("let all = {patterns:?}.map({new});"), groups);
        User {
            scratch: Scratch::new(&format!("peer{nth}"), dependency),
            one: for_each_argument(
                &format!("let ipv4 = ({new})({:?});", format!("^(?:{IPV4})$")),
                "ipv4.is_match(&text)",
            ),
            smallest: many.clone(),
            many,
        }
    });
    [ours].into_iter().chain(theirs).collect()
}

fn costs() -> Vec<Row> {
    let agents = crate::corpus("user-agents/patterns.txt").unwrap_or_default();
    let patterns = Vec::from_iter(agents.lines().step_by(6).take(100));
    let users = users(&patterns);
    // The engines take turns, so that a noisy minute does not fall on one of them.
    let row = |name: &str, rounds: usize, cost: Cost| {
        let rounds = Vec::from_iter((0..rounds).map(|_| Vec::from_iter(users.iter().map(cost))));
        let best =
            |engine: usize| rounds.iter().map(|round| round[engine]).fold(f64::MAX, f64::min);
        Row { name: name.to_owned(), costs: (0..users.len()).map(best).collect() }
    };
    let bare = Scratch::new("bare", "").release_bytes(&for_each_argument("", "text.is_empty()"));
    let clean_build = |User { scratch, one, .. }: &User, profile: &[&str]| {
        scratch.cargo(one, &["clean"]);
        // Cargo builds a path dependency incrementally, and one from a registry not.
        scratch.cargo(one, &[&["build", "--config=build.incremental=false"], profile].concat())
            / 1e3
    };
    let edits = Cell::new(0);
    let check_after_edit = |User { scratch, many, .. }: &User, profile: &[&str]| {
        edits.set(edits.get() + 1);
        let source = format!(
            "pub fn edited() -> usize {{{}{} }}\n{many}",
            "\n".repeat(edits.get()),
            edits.get()
        );
        scratch.cargo(&source, &[&["check"], profile].concat()) / 1e3
    };
    let mut rows = vec![
        row("A clean debug build, s", 3, &|user| clean_build(user, &[])),
        row("The same, with macros optimised, s", 1, &|user| {
            clean_build(user, &[OPTIMISED_MACROS])
        }),
        row("The same, with dependencies optimised, s", 1, &|user| {
            clean_build(user, &[OPTIMISED_DEPENDENCIES])
        }),
        row("Bytes for an IPv4 matcher", 1, &|user| user.scratch.release_bytes(&user.one) - bare),
    ];
    let of_many: [(_, _, Cost); 4] = [
        ("`cargo check` after an edit, with 100 patterns, s", 7, &|user| {
            check_after_edit(user, &[])
        }),
        ("The same, with macros optimised, s", 7, &|user| {
            check_after_edit(user, &[OPTIMISED_MACROS])
        }),
        ("Bytes for 100 patterns", 1, &|user| user.scratch.release_bytes(&user.many) - bare),
        ("The same, with `optimize = size`", 1, &|user| {
            user.scratch.release_bytes(&user.smallest) - bare
        }),
    ];
    let measure = |(name, rounds, cost)| {
        if patterns.is_empty() { Row::ignored(name) } else { row(name, rounds, cost) }
    };
    rows.extend(of_many.map(measure));
    rows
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

    fn program(&self, profile: &str) -> PathBuf {
        self.0.join("target").join(profile).join(self.0.file_name().expect("it has a name"))
    }

    /// What the last debug build prints.
    fn run(&self, arguments: &[&str]) -> String {
        let output =
            Command::new(self.program("debug")).args(arguments).output().expect("it was built");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// The size of a stripped release binary, with LTO.
    fn release_bytes(&self, source: &str) -> f64 {
        self.cargo(source, &["build", "--release"]);
        fs::metadata(self.program("release")).expect("it was built").len() as f64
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
