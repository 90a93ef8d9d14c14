//! Patterns as people write them: tiny ones, and real ones with a slip or two.
//!
//! Deeply nested random patterns get the general engines. These get the prefilters and the special cases.

use crate::load::GROUPS;
use crate::random::Dice;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const ATOMS: &[&str] = &[
    "a",
    "e",
    "k",
    "z",
    "Q",
    "0",
    " ",
    "=",
    ":",
    r"\.",
    "/",
    "é",
    "ж",
    "ab",
    "the",
    "foo",
    "(?i:k)",
    "(?i:it)",
    "[a-z]",
    "[a-z]",
    "[A-Z]",
    "[0-9]",
    "[a-f0-9]",
    "[aeiou]",
    "[^ ]",
    r#"[^"]"#,
    r"\d",
    r"\w",
    r"\s",
    r"\S",
    ".",
    "(?:a|bc)",
    "(?:GET|PUT|POST)",
];
const COUNTS: &[&str] =
    &["", "", "", "", "", "+", "+", "*", "?", "+?", "*?", "{2}", "{1,3}", "{3,}", "{0,20}"];
const LOOKS: &[&str] = &["^", "$", r"\b", "(?m:^)", "(?m:$)"];

/// One to four atoms, some repeated, as in `a[a-z]+`. A few have anchors, groups or two branches.
pub fn tiny() -> impl Strategy<Value = String> {
    let part = (select(ATOMS), select(COUNTS), prop::bool::weighted(0.2)).prop_map(
        |(atom, count, captures)| {
            if captures { format!("({atom}{count})") } else { format!("{atom}{count}") }
        },
    );
    let look = || prop_oneof![4 => Just(""), 1 => select(LOOKS)];
    let parts = prop_oneof![vec(part.clone(), 1..3), vec(part, 2..5)];
    let branch = (look(), parts, look())
        .prop_map(|(before, parts, after)| [before, &parts.concat(), after].concat());
    prop_oneof![4 => branch.clone(), 1 => vec(branch, 2).prop_map(|branches| branches.join("|"))]
}

/// Patterns of the kinds that programs have.
pub const TYPICAL: &[&str] = &[
    r"(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d))?",
    r"(?:[0-9]{1,3}\.){3}[0-9]{1,3}",
    r"([\w.+-]+)@([\w-]+)\.([a-z]{2,})",
    r"https?://([^/\s]+)(/[^?\s]*)?(\?\S*)?",
    r#""((?:[^"\\]|\\.)*)""#,
    r#"^(\S+) \S+ \S+ \[([^\]]+)\] "([A-Z]+) (.*?)" ([0-9]{3})"#,
    r"^(.*?)\s+(.*?):\s+(.*?)$",
    r"(?m)^\s*([A-Za-z_]+)\s*=\s*(.*?)\s*$",
    r"(?i)\b(?:error|warn(?:ing)?|fatal|panic)\b",
    r"(?i)(?:key|token|secret).{0,20}[=:] ?([a-z0-9]{16,32})",
    r"\b[A-Z][a-z]+(?: [A-Z][a-z]+)*",
    r"[+-]?(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?",
    r"#[0-9a-f]{6}\b|rgb\((\d+), *(\d+), *(\d+)\)",
    r"<([a-z]+)(?: [^>]*)?>(.*?)</",
    r"/\*(?s:.*?)\*/|//.*",
    r"v?([0-9]+)\.([0-9]+)(?:\.([0-9]+))?(?:-([a-z0-9.]+))?",
    r"([^;]*);([^;]*);([0-9]+);(.*)",
    r"(Chrome|Firefox|Safari)/(\d+)\.(\d+).{0,30}Mobile",
    r"\.(?:png|jpe?g|gif|svg)$",
    r"\p{Lu}\p{Ll}+ (?:и|или) \p{L}{2,}",
    r"\s+$|^\s+",
    r"^\+CREG: ([0-2]),([0-5])(?:,([0-9A-F]{4}))?\r\n",
];

/// One of `originals`, with up to three of its tokens dropped, doubled, swapped or replaced.
pub fn mutated(originals: Vec<String>) -> impl Strategy<Value = String> {
    let token =
        regex::Regex::new(r"\\p\{\w+\}|\\.|\[(?:\\.|[^\]])+\]|\{[0-9,]+\}|\(\?[a-z]*:|(?s:.)")
            .unwrap();
    (select(originals), any::<u64>()).prop_filter_map("it is a pattern", move |(original, seed)| {
        let mut tokens = Vec::from_iter(token.find_iter(&original).map(|token| token.as_str()));
        let dice = &mut Dice(seed);
        for _ in 0..dice.below(4) {
            let [at, other] = [(); 2].map(|()| dice.below(tokens.len()));
            match dice.below(7) {
                0 => tokens[at] = "",
                1 => tokens.insert(at, tokens[at]),
                2 => tokens.swap(at, other),
                3 => tokens[at] = dice.pick(ATOMS),
                4 => tokens.insert(at + 1, dice.pick(COUNTS)),
                5 => tokens.insert(at, dice.pick(LOOKS)),
                _ => tokens.insert(at, "|"),
            }
        }
        let regex = regex::RegexBuilder::new(&tokens.concat()).size_limit(1 << 21).build().ok()?;
        (regex.captures_len() <= GROUPS).then(|| tokens.concat())
    })
}
