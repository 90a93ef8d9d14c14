//! A pattern with look-around means what its definition says, under every engine. The input is the
//! pattern in postfix, a byte for each part, then a NUL and a haystack.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/suite/support/load.rs"]
mod load;
#[allow(dead_code)]
#[path = "../../tests/suite/support/shape.rs"]
mod shape;

use kleene_compiler::expr::Expr;
use kleene_compiler::{Arena, Options, compile_regex};
use shape::{Count, OPENERS, Shape, Trial};

const ATOMS: [&str; 16] = [
    "a",
    "b",
    "c",
    "ab",
    "",
    ".",
    "[ab]",
    "[^a]",
    "é",
    r"\w",
    " ",
    "^",
    "$",
    "(?m:^)",
    r"\b",
    r"(?-u:\B)",
];
const COUNTS: [(u32, Option<u32>); 8] = [
    (0, None),
    (1, None),
    (0, Some(1)),
    (2, Some(2)),
    (0, Some(3)),
    (2, None),
    (1, Some(9)),
    (0, Some(12)),
];

fn read(code: &[u8]) -> Option<Shape> {
    let mut stack = Vec::new();
    for byte in code.iter().map(|&byte| usize::from(byte)) {
        let shape = match byte / 16 % 8 {
            2 if byte % 2 == 0 => Shape::Union(vec![stack.pop()?, stack.pop()?]),
            2 => Shape::Group(stack.pop()?.into()),
            3 => Shape::Around(OPENERS[byte % 4], Shape::without_groups(stack.pop()?).into()),
            4 => {
                let ((min, max), is_greedy) = (COUNTS[byte % 8], byte % 16 < 8);
                Shape::Repeat(stack.pop()?.into(), Count { min, max, is_greedy })
            }
            5 => Shape::Concat(stack.split_off(stack.len().checked_sub(2)?)),
            _ => Shape::Atom(ATOMS[byte % 16]),
        };
        stack.push(shape);
    }
    Some(Shape::Concat(stack)).filter(Shape::looks_around)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let (Some(code), Some(haystack)) = (parts.next(), parts.next()) else { return };
    let Some(shape) = Some(code).filter(|code| code.len() <= 24).and_then(read) else { return };
    let text = str::from_utf8(haystack).ok().filter(|_| !input.len().is_multiple_of(4));
    let (pattern, trial) = (shape.to_string(), Trial::new(haystack, text.is_none()));
    let options = Options { max_work: 3_000_000, ..load::options(text.is_none()) };
    if let Err(error) = compile_regex(&Expr::pattern(&pattern), &options, &Arena::default()) {
        return assert!(error.limit.is_some(), "{pattern}: {error}");
    }
    let expected = trial.all(&shape);
    for search in load::Search::under_every_engine(&pattern, text.is_none()) {
        macro_rules! groups {
            ($regex:expr, $text:expr) => {
                $regex
                    .captures_iter($text)
                    .map(|own| own.iter().map(|group| Some(group?.range())).collect())
                    .collect()
            };
        }
        let found: Vec<shape::Groups> = match text {
            Some(text) => groups!(search.over_str(), text),
            None => groups!(search.over_bytes(), haystack),
        };
        assert!(
            trial.gave_up() || found == expected,
            "{pattern} with {:?}",
            search.tables.engines()
        );
    }
});
