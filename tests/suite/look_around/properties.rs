//! Look-around and atomic groups against their definition, and against `fancy-regex`.

use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::{Arena, Compiler};
use kleene_testing::load::{self, Search};
use kleene_testing::oracle::check_shape;
use kleene_testing::shape::{Count, OPENERS, Shape};
use kleene_testing::spans;
use kleene_testing::{all_strings, random, samples};
use proptest::prelude::*;
use proptest::sample::select;

fn check_every_engine(shape: &Shape, bytes: bool, haystacks: &[Vec<u8>]) {
    // Over bytes, a Unicode class beside `\b` can be too much, though only in a long run of cases.
    let (pattern, options) =
        (shape.to_string(), Options { max_work: 200_000_000, ..load::options(bytes) });
    if let Err(error) = Compiler::new(&options, &Arena::default()).regex(&Expr::pattern(&pattern)) {
        return assert!(bytes && error.limit.is_some(), "{error}");
    }
    check_shape(shape, bytes, haystacks, &Search::under_every_engine(&pattern, bytes));
}

fn check_random_shapes(bytes: bool) {
    let cases = (Shape::strategy(random::atom(bytes)), random::haystacks(bytes), any::<u64>());
    random::check(400, cases, |(shape, mut haystacks, seed)| {
        // The definition would give up on a longer one.
        haystacks.extend(samples::haystacks(&shape.to_string(), bytes, 300, seed));
        check_every_engine(&shape, bytes, &haystacks);
    });
}

#[test]
fn agrees_with_the_definition_on_str() {
    check_random_shapes(false);
}

#[test]
fn agrees_with_the_definition_on_bytes() {
    check_random_shapes(true);
}

/// Few letters and long texts, so that the oracle remembers its runs and the prefilters are at work.
#[test]
fn agrees_with_the_definition_on_long_texts() {
    let atoms = select(&["a", "b", "[ab]", "[ab]", ".", ".", "z", "zq", "[^z]", "$", "^"][..]);
    let pieces =
        select(&["a", "b", "ab", "aaaa", "bbb", "abababab", "a", "b", "z", "zq", "\n"][..]);
    let text = prop::collection::vec(pieces, 0..40).prop_map(|pieces| pieces.concat().into_bytes());
    let cases = (Shape::strategy(atoms), prop::collection::vec(text, 4));
    random::check(300, cases, |(shape, haystacks)| check_every_engine(&shape, false, &haystacks));
}

/// After the last place where a match can start, a failed attempt must not be made again.
#[test]
fn a_look_behind_may_pin_the_start() {
    let haystacks = Vec::from_iter(all_strings("abc", 6).into_iter().map(String::into_bytes));
    for (behind, read) in [("^a", "bc"), ("^[ab]", "bbc"), ("^ab", "[ab][ab]c")] {
        let shape = Shape::Concat(vec![
            Shape::Around("?<=", Shape::Atom(behind).into()),
            Shape::Atom(read),
        ]);
        check_every_engine(&shape, false, &haystacks);
    }
}

/// A parser that made `a??b|a??c` into `a??(?:b|c)` would prefer another match.
#[test]
fn branches_that_begin_with_the_same_repeat_keep_their_order() {
    let regex = Search::new("(?:a??ab|a??a)(?!x)", false, &[]).over_str();
    assert_eq!(regex.find("aab").map(|found| found.range()), Some(0..3));
}

/// What is left of two conditions can loop with no way to meet them both.
#[test]
fn conditions_that_cannot_both_hold_rule_out_a_match() {
    let haystacks = Vec::from_iter(all_strings("abc", 4).into_iter().map(String::into_bytes));
    let run = |last| {
        let many =
            Shape::Repeat(Shape::Atom("a").into(), Count { min: 0, max: None, is_greedy: true });
        Shape::Around("?=", Shape::Concat(vec![many, Shape::Atom(last)]).into())
    };
    check_every_engine(
        &Shape::Concat(vec![Shape::Group(Shape::Atom("a").into()), run("b"), run("c")]),
        false,
        &haystacks,
    );
}

/// Every shape over `a` and `b` with so many letters and operators.
fn shapes_of_size(size: usize) -> Vec<Shape> {
    if size == 1 {
        return vec![Shape::Atom("a"), Shape::Atom("b")];
    }
    let mut all = Vec::new();
    for inner in shapes_of_size(size - 1) {
        all.extend(OPENERS.map(|opener| Shape::Around(opener, inner.clone().into())));
        all.push(Shape::Atomic(inner.clone().into()));
        all.push(Shape::Repeat(inner.into(), Count { min: 0, max: None, is_greedy: true }));
    }
    for first_size in 1..size - 1 {
        for first in shapes_of_size(first_size) {
            for second in shapes_of_size(size - 1 - first_size) {
                let parts = vec![first.clone(), second];
                all.extend([Shape::Concat(parts.clone()), Shape::Union(parts)]);
            }
        }
    }
    all
}

#[test]
fn every_small_pattern_agrees_with_the_definition() {
    let haystacks = Vec::from_iter(all_strings("ab", 4).into_iter().map(String::into_bytes));
    let mut shapes = Vec::from_iter((1..=5).flat_map(shapes_of_size));
    shapes.retain(Shape::looks_around);
    assert_eq!(shapes.len(), 4_900);
    for shape in shapes {
        check_shape(&shape, false, &haystacks, &[Search::new(&shape.to_string(), false, &[])]);
    }
}

/// `fancy-regex` gives parts of a pattern to `regex`, and so differs from PCRE2 on a repeat of what
/// may be empty, and on branches that begin with the same repeat.
fn is_disputed(shape: &Shape) -> bool {
    match shape {
        Shape::Repeat(inner, _) => {
            inner.count(&|part| match part {
                Shape::Atom(atom) => atom.is_empty(),
                Shape::Repeat(_, Count { min, .. }) => *min == 0,
                _ => false,
            }) > 0
                || !matches!(**inner, Shape::Atom(_)) && !must_read(inner)
        }
        _ => false,
    }
}

fn must_read(shape: &Shape) -> bool {
    match shape {
        Shape::Atom(_) => true,
        Shape::Concat(parts) => parts.iter().any(must_read),
        Shape::Union(parts) => parts.iter().all(must_read),
        Shape::Repeat(inner, count) => count.min > 0 && must_read(inner),
        Shape::Group(inner) | Shape::Atomic(inner) => must_read(inner),
        Shape::Around(..) => false,
    }
}

#[test]
fn agrees_with_fancy_regex() {
    let atoms =
        select(&["a", "a", "b", "c", "ab", "[ab]", "[^a]", ".", " ", "é", r"\w", r"\d"][..]);
    let shapes = Shape::strategy(atoms).prop_filter_map("both take it", |shape| {
        let fancy = fancy_regex::Regex::new(&shape.to_string()).ok()?;
        (shape.count(&is_disputed) == 0).then_some((shape, fancy))
    });
    random::check(400, (shapes, random::haystacks(false)), |((shape, fancy), haystacks)| {
        let regex = Search::new(&shape.to_string(), false, &[]).over_str();
        for text in haystacks.iter().map(|haystack| str::from_utf8(haystack).unwrap()) {
            for (start, _) in text.char_indices().take(6) {
                if let Ok(wanted) = fancy.captures_from_pos(text, start) {
                    assert_eq!(
                        regex.captures_at(text, start).map(|groups| spans!(groups)),
                        wanted.map(|groups| spans!(groups)),
                        "{shape} on {text:?} from {start}"
                    );
                }
            }
        }
    });
}

/// With a counted gap there are enough subsets and conditions for the needless ones to be dropped.
#[test]
fn agrees_with_the_definition_across_wide_gaps() {
    let atom = || select(&["a", "a", "b", "ab", "[ab]", "c", "$"][..]).prop_map(Shape::Atom);
    let repeat =
        |inner: Shape, min, max| Shape::Repeat(inner.into(), Count { min, max, is_greedy: true });
    let parts = ([atom(), atom(), atom()], select(&OPENERS), 0..3u32, 9..12u32, any::<bool>());
    let shapes = parts.prop_map(move |([first, last, read], opener, min, max, loops)| {
        let body = Shape::Concat(vec![first, repeat(Shape::Atom("."), min, Some(max)), last]);
        let tested = Shape::Concat(vec![Shape::Around(opener, body.into()), read]);
        if loops { repeat(Shape::Union(vec![tested, Shape::Atom("b")]), 1, None) } else { tested }
    });
    let text = prop::collection::vec(select(&b"aaabbc---"[..]), 0..40);
    random::check(60, (shapes, prop::collection::vec(text, 12)), |(shape, haystacks)| {
        check_shape(&shape, false, &haystacks, &[Search::new(&shape.to_string(), false, &[])]);
    });
}

/// Few atoms, so that the choices of atomic groups overlap, and groups inside look-around are often set in loops.
#[test]
fn agrees_with_the_definition_where_choices_overlap() {
    let haystacks = Vec::from_iter(all_strings("ab", 4).into_iter().map(String::into_bytes));
    let part = || Shape::strategy(select(&["a", "a", "b", "ab", "[ab]", ""][..]));
    let cases = (part(), part(), select(&["?=", "?=", "?<="][..]), any::<[bool; 2]>());
    random::check(300, cases, |(first, second, opener, [is_atomic, is_greedy])| {
        let choice = Shape::Union(vec![Shape::Group(first.into()), second]);
        let pass = match is_atomic {
            true => Shape::Atomic(choice.into()),
            false => Shape::Concat(vec![Shape::around(opener, choice), Shape::Atom("[ab]")]),
        };
        let passes = Shape::Repeat(pass.into(), Count { min: 0, max: None, is_greedy });
        check_every_engine(&Shape::Concat(vec![passes, Shape::Atom("b")]), false, &haystacks);
    });
}
