//! Seeded random patterns and haystacks.
//!
//! `KLEENE_SEED` picks other cases, and `KLEENE_CASES` sets how many each property gets.

use crate::cpu::Cpu;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Checks a property, which panics if it fails, and reports the smallest failing case found. Each case has
/// a CPU of its own.
pub fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    check_on_this_cpu(cases, (select(&Cpu::ALL), strategy), |(cpu, value)| {
        cpu.adopt();
        property(value);
    });
    Cpu::ALL[0].adopt();
}

/// [`check`], for a test that has chosen its vectors.
pub fn check_on_this_cpu<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let setting =
        |name| std::env::var(name).ok().map(|value| value.parse::<u32>().expect("a number"));
    let config = Config {
        cases: setting("KLEENE_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(setting("KLEENE_SEED").unwrap_or(1956).into()),
        failure_persistence: None,
        max_shrink_iters: 400,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

const LETTERS: &[&str] = &[
    "a", "a", "a", "b", "b", "c", "ab", "abc", "cab", " ", "1", "", "[ab]", "[^a]", "[b-c1]", ".",
];
const WIDE: &[&str] = &[
    "é", "☃", "😀", "[aé]", "[^é]", "[α-ω]", "(?s:.)", r"\n", r"\r", "(?i:k)", "(?i:é)", "[a&&b]",
];
const CLASSES: &[&str] = &[r"\w", r"\W", r"\d", r"\s", r"\S", r"\p{Greek}"];
const LOOKS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b",
    r"\B",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\<)",
    r"(?-u:\>)",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
];
const BYTES: &[&str] = &[
    r"(?-u:\xFF)",
    r"(?-u:\xC3)",
    r"(?-u:\xA9)",
    "(?-u:.)",
    "(?-u:[^a])",
    r"(?-u:[\x80-\xBF])",
    r"(?-u:\W)",
];
const REPEATS: &[&str] = &[
    "*", "+", "?", "*?", "+?", "??", "*", "+", "{2}", "{0}", "{0,2}", "{1,3}?", "{2,}", "{2,}?",
    "{0,4}",
];

/// A pattern rich in empty matches, nested and lazy repeats, assertions and wide characters.
pub fn pattern(bytes: bool) -> BoxedStrategy<String> {
    compound(atom(bytes), 4)
}

/// A pattern that matches in one way at most.
pub fn atom(bytes: bool) -> impl Strategy<Value = &'static str> {
    let raw = if bytes { BYTES } else { LETTERS };
    prop_oneof![24 => select(LETTERS), 6 => select(WIDE), 1 => select(CLASSES), 6 => select(LOOKS), 2 => select(raw)]
}

/// A small pattern over `a` and `b`, whose short words tell much about it.
pub fn small_pattern() -> BoxedStrategy<String> {
    compound(select(&["a", "a", "b", "b", "ab", "[ab]", "", "[a&&b]", "^", "$", r"\b"][..]), 3)
}

fn compound(
    atom: impl Strategy<Value = &'static str> + 'static,
    depth: u32,
) -> BoxedStrategy<String> {
    let parts = |inner: &BoxedStrategy<String>| prop::collection::vec(inner.clone(), 2..4);
    let patterns = atom.prop_map(String::from).prop_recursive(depth, 16, 2, move |inner| {
        prop_oneof![
            4 => parts(&inner).prop_map(|parts| parts.concat()),
            2 => parts(&inner).prop_map(|parts| format!("(?:{})", parts.join("|"))),
            2 => (inner.clone(), select(REPEATS)).prop_map(|(inner, repeat)| format!("(?:{inner}){repeat}")),
            1 => (inner.clone(), select(REPEATS)).prop_map(|(inner, repeat)| format!("({inner}){repeat}")),
            1 => inner.prop_map(|inner| format!("({inner})")),
        ]
    });
    patterns.boxed()
}

const TEXT: &[&str] = &[
    "a", "a", "a", "a", "b", "b", "b", "c", "ab", "abc", "cab", " ", " ", "1", "\n", "\r", "\r\n",
    "é", "É", "☃", "😀", "β", "\u{212A}", "k", "٣", "-",
];
const INVALID: &[&[u8]] = &[
    b"\xFF",
    b"\xC3",
    b"\xA9",
    b"\x80\x80",
    b"\xE2\x98",
    b"\xED\xA0\x80",
    b"\xC0\xAF",
    b"\xF0\x9F\x98",
    b"\xF4\x90\x80\x80",
];
const FILLER: &[&[u8]] = &[&[b'-'; 17], &[b'x'; 43], &[b'a'; 9]];

/// Haystacks, mostly short. Those for bytes have invalid UTF-8 too.
pub fn haystacks(bytes: bool) -> impl Strategy<Value = Vec<Vec<u8>>> {
    let text = || select(TEXT).prop_map(str::as_bytes);
    let piece = move || {
        if bytes { prop_oneof![5 => text(), 1 => select(INVALID)].boxed() } else { text().boxed() }
    };
    let filler = select(FILLER);
    let pieces = prop_oneof![
        5 => prop::collection::vec(piece(), 0..4),
        4 => prop::collection::vec(piece(), 3..12),
        1 => prop::collection::vec(prop_oneof![4 => piece(), 1 => filler], 8..24),
    ];
    prop::collection::vec(pieces.prop_map(|pieces| pieces.concat()), 8)
}

/// An alternation of `count` words of `shortest` letters or a few more, from a range such as `a-z`.
pub fn word_list(count: usize, range: &str, shortest: usize) -> String {
    let (mut ends, dice) = (range.split('-').flat_map(str::chars), &mut Dice(count as u64));
    let letters: Vec<char> = (ends.next().unwrap()..=ends.next().unwrap()).collect();
    let word = |_| (0..shortest + dice.below(7)).map(|_| dice.pick(&letters)).collect();
    (0..count).map(word).collect::<Vec<String>>().join("|")
}

/// A linear congruential generator, for what depends on a value that a strategy has made.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}
