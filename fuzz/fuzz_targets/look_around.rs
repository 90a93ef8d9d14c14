//! A pattern with look-around or atomic groups means what its definition says, under every engine. The input is the
//! pattern in postfix, a byte for each part, then a NUL and a haystack.

#![no_main]

use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Arena, Compiler};
use kleene_testing::cpu::Cpu;
use kleene_testing::shape::{Count, OPENERS, Shape};
use kleene_testing::{load, oracle};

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
            3 => Shape::around(OPENERS[byte % 4], stack.pop()?),
            4 => {
                let ((min, max), is_greedy) = (COUNTS[byte % 8], byte % 16 < 8);
                Shape::Repeat(stack.pop()?.into(), Count { min, max, is_greedy })
            }
            5 => Shape::Concat(stack.split_off(stack.len().checked_sub(2)?)),
            7 if byte % 16 >= 8 => Shape::Atomic(stack.pop()?.into()),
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
    let bytes = str::from_utf8(haystack).is_err() || input.len().is_multiple_of(4);
    let (pattern, options) =
        (shape.to_string(), Options { max_work: 3_000_000, ..load::options(bytes) });
    let (expr, arena) = (&Expr::pattern(&pattern), &Arena::default());
    let compiler = Compiler::new(&options, arena);
    if let Err(error) = compiler.regex(expr).and_then(|_| compiler.dfa(expr)) {
        return assert!(error.limit.is_some(), "{pattern}: {error}");
    }
    Cpu::ALL[input.len() % Cpu::ALL.len()].adopt();
    let searches = load::Search::under_every_engine(&pattern, bytes);
    oracle::check_shape(&shape, bytes, &[haystack.to_vec()], &searches);
});
