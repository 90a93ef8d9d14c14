//! `Dfa::matches` on short inputs.

use crate::measure::{Row, Table, Work};
use crate::random::Random;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};
use std::hint::black_box;

const POOL: usize = 4096;
/// Replaying the pool in order would let the branch predictor learn it.
const DRAWS: usize = 131_072;

const DIGITS: &str = "0123456789";
const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";

type Matcher<'a> = &'a dyn Fn(&str) -> bool;

pub struct Case {
    pub name: &'static str,
    pub pattern: &'static str,
    kleene: Matcher<'static>,
    others: [Matcher<'static>; 2],
    generate: fn(&mut Random) -> String,
}

macro_rules! row {
    ($name:literal, $pattern:literal, ere $ere:literal, $generate:expr) => {{
        #[derive(logos::Logos)]
        enum Token {
            #[regex($pattern)]
            Whole,
        }
        fn logos(text: &str) -> bool {
            let mut lexer = <Token as logos::Logos>::lexer(text);
            matches!(lexer.next(), Some(Ok(_))) && lexer.span().end == text.len()
        }
        Case {
            name: $name,
            pattern: $pattern,
            kleene: &|text| kleene::dfa!($pattern).matches(text),
            others: [&logos, &|text| const { ere::compile_regex_dfa_u8!($ere) }.test(text)],
            generate: $generate,
        }
    }};
}

pub fn cases() -> Vec<Case> {
    vec![
        row!("date", "[0-9]{4}-[0-9]{2}-[0-9]{2}", ere "^[0-9]{4}-[0-9]{2}-[0-9]{2}$", date),
        row!(
            "UUID",
            "[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{12}",
            ere "^[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{12}$",
            |random| [8, 4, 4, 4, 12].map(|len| random.word("0123456789abcdef", len..=len)).join("-")
        ),
        row!(
            "IPv4",
            r"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
            ere r"^((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])$",
            |random| [(); 4].map(|()| random.below(256).to_string()).join(".")
        ),
        row!("e-mail", r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}", ere r"^[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}$", |random| {
            let local = random.word("abcdefghijklmnopqrstuvwxyz._1", 3..=14);
            format!("{local}@{}.{}", random.word(LOWER, 3..=10), random.pick(&["com", "org", "de", "co.uk", "info"]))
        }),
        row!("identifier", "[A-Za-z_][A-Za-z0-9_]*", ere "^[A-Za-z_][A-Za-z0-9_]*$", |random| {
            random.word(LOWER, 1..=1) + &random.word("abcdefghijklmnopqrstuvwxyzABC_12", 1..=20)
        }),
        row!(
            "URL",
            r"https?://[a-z0-9-]+(?:\.[a-z0-9-]+)+(?::[0-9]{1,5})?(?:/[A-Za-z0-9._~%-]*)*(?:\?[A-Za-z0-9=&_%-]*)?",
            ere r"^https?://[a-z0-9-]+(\.[a-z0-9-]+)+(:[0-9]{1,5})?(/[A-Za-z0-9._~%-]*)*(\?[A-Za-z0-9=&_%-]*)?$",
            |random| {
                let path: String = (0..random.below(4)).map(|_| format!("/{}", random.word(LOWER, 2..=9))).collect();
                let (scheme, query) = (random.pick(&["http", "https", "https"]), random.pick(&["", "", "?id=42", "?q=dfa&page=2"]));
                format!("{scheme}://{}{}{path}{query}", host(random), random.pick(&["", "", "", ":8080"]))
            }
        ),
        row!("decimal number", r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?", ere r"^[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$", |random| {
            let fraction = if random.below(4) == 0 { String::new() } else { format!(".{}", random.word(DIGITS, 1..=8)) };
            format!("{}{}{fraction}{}", random.pick(&["", "", "-"]), random.word(DIGITS, 1..=6), random.pick(&["", "", "", "e-7", "E+12"]))
        }),
        row!(
            "host name",
            r"(?:[a-z0-9](?:[a-z0-9-]*[a-z0-9])?\.)+[a-z]{2,12}",
            ere r"^([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]{2,12}$",
            host
        ),
        row!(
            "ISO 8601 time",
            r"[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])(?:T(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9](?:\.[0-9]+)?)?(?:Z|[+-][0-9]{2}:[0-9]{2})?)?",
            ere r"^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])(T([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?(Z|[+-][0-9]{2}:[0-9]{2})?)?$",
            |random| {
                let (seconds, zone) = (random.pick(&["", ":07", ":59", ":30.250", ":12.000001"]), random.pick(&["", "Z", "Z", "+02:00"]));
                let time = format!("T{:02}:{:02}{seconds}{zone}", random.below(24), random.below(60));
                date(random) + if random.below(5) == 0 { "" } else { &time }
            }
        ),
        row!(
            "base64",
            "(?:[A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}(?:==|[A-Za-z0-9+/][A-Za-z0-9+/=])",
            ere "^([A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}(==|[A-Za-z0-9+/][A-Za-z0-9+/=])$",
            |random| {
                let (padding, len) = (random.pick(&["", "=", "=="]), 4 * (2 + random.below(15)));
                random.word("ABCDEFGHabcdefgh0123+/", len - padding.len()..=len - padding.len()) + padding
            }
        ),
        row!(
            "semver",
            r"(?:0|[1-9][0-9]*)\.(?:0|[1-9][0-9]*)\.(?:0|[1-9][0-9]*)(?:-(?:0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*)(?:\.(?:0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*))*)?(?:\+[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*)?",
            ere r"^(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)(-(0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*)(\.(0|[1-9][0-9]*|[0-9]*[A-Za-z-][0-9A-Za-z-]*))*)?(\+[0-9A-Za-z-]+(\.[0-9A-Za-z-]+)*)?$",
            |random| {
                let core = format!("{}.{}.{}", random.below(12), random.below(40), random.below(120));
                let build = if random.below(5) == 0 { format!("+build.{}", random.word(DIGITS, 1..=4)) } else { String::new() };
                core + random.pick(&["", "", "", "-alpha", "-beta.2", "-rc.1"]) + &build
            }
        ),
    ]
}

pub fn run() -> Vec<Table> {
    let rows = cases().iter().map(race).collect();
    let engines = &["Kleene", "`regex`", "dense DFA", "`logos`", "`ere`"];
    vec![Table { title: "Short inputs", unit: "ns a call", engines, rows, is_summarised: true }]
}

fn date(random: &mut Random) -> String {
    format!("{}-{:02}-{:02}", 1900 + random.below(200), 1 + random.below(12), 1 + random.below(28))
}

fn host(random: &mut Random) -> String {
    let (first, name) =
        (random.pick(&["", "www.", "api.", "eu-west-1."]), random.word(LOWER, 3..=12));
    format!("{first}{name}.{}", random.pick(&["com", "org", "de", "co.uk", "info"]))
}

/// The whole-string test of `regex-automata`'s minimised dense DFA.
pub fn dense_dfa(pattern: &str) -> impl Fn(&[u8]) -> bool + use<> {
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().minimize(true).start_kind(StartKind::Anchored))
        .syntax(regex_automata::util::syntax::Config::new().utf8(false))
        .thompson(regex_automata::nfa::thompson::Config::new().utf8(false))
        .build(&format!("(?:{pattern})$"))
        .expect("a valid pattern");
    move |bytes| {
        dfa.try_search_fwd(&Input::new(bytes).anchored(Anchored::Yes))
            .is_ok_and(|found| found.is_some())
    }
}

impl Case {
    /// The inputs, of which a quarter are near misses.
    pub fn pool(&self) -> Vec<String> {
        let random = &mut Random::new();
        let input = |nth: usize| {
            let mut text = (self.generate)(random);
            if nth.is_multiple_of(4) {
                let at = random.below(text.len());
                text.replace_range(at..=at, random.pick(&["!", " ", "/"]));
            }
            text
        };
        (0..POOL).map(input).collect()
    }
}

pub fn draws(pool: &[String]) -> Vec<&str> {
    let random = &mut Random::new();
    (0..DRAWS).map(|_| pool[random.below(POOL)].as_str()).collect()
}

fn race(case @ &Case { name, pattern, kleene, others: [logos, ere], .. }: &Case) -> Row {
    if !crate::measure::is_wanted(name) {
        return Row::ignored(name);
    }
    let pool = case.pool();
    let draws = draws(&pool);
    let (regex, dense) = (
        regex::Regex::new(&format!("^(?:{pattern})$")).expect("a valid pattern"),
        dense_dfa(pattern),
    );
    let matchers: [Matcher; 5] =
        [kleene, &|text| regex.is_match(text), &|text| dense(text.as_bytes()), logos, ere];
    assert!(
        pool.iter().all(|text| matchers.iter().all(|matches| matches(text) == kleene(text))),
        "the engines disagree on {name}"
    );
    // Every engine is called through a pointer, so none is inlined into the loop.
    let count = |matches: Matcher| draws.iter().map(|text| usize::from(matches(text))).sum();
    let works: Vec<_> =
        matchers.into_iter().map(|matches| move || count(black_box(matches))).collect();
    Row::race(name, DRAWS, &works.iter().map(|work| work as Work).collect::<Vec<_>>())
}
