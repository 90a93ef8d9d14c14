//! Work is charged as it is done: what is cheap fits a small `max_work`, and what is not stops.

use kleene_automata::expr::{Expr, Form, Operator, Text};
use kleene_automata::id::Origin;
use kleene_automata::limits::Limit;
use kleene_automata::options::Options;
use kleene_engines::Compiler;
use kleene_languages::convert::{self, Method, Stage, Syntax};
use kleene_languages::lexer::Rule;
use kleene_languages::proof::{Claim, prove};
use kleene_testing::load;

fn within(max_work: u64) -> Options {
    Options { max_work, max_length: 10_000_000, ..load::options(false) }
}

/// Distinct words, of `lengths` letters from the `letters` that start at `first`.
fn words(count: usize, first: char, letters: u32, lengths: [u32; 2]) -> Vec<String> {
    let mut state = 1956_u64;
    let mut below = |bound: u32| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as u32 % bound
    };
    let mut words = std::collections::BTreeSet::new();
    while words.len() < count {
        let len = lengths[0] + below(lengths[1] - lengths[0] + 1);
        let letter = |_| char::from_u32(u32::from(first) + below(letters)).unwrap();
        words.insert((0..len).map(letter).collect());
    }
    words.into_iter().collect()
}

fn latin_words(count: usize) -> Vec<String> {
    words(count, 'a', 26, [4, 11])
}

fn chinese_words(count: usize) -> Vec<String> {
    words(count, '一', 2500, [2, 4])
}

fn ignoring_case(branches: impl Iterator<Item = String>) -> Expr {
    Expr::pattern(&format!("(?i){}", branches.collect::<Vec<_>>().join("|")))
}

/// Reads the expression, and builds no more than its NFA.
fn read(expr: &Expr, max_work: u64) -> Result<(), Option<Limit>> {
    convert::min_len(expr, &within(max_work)).map(drop).map_err(|error| error.limit)
}

#[test]
fn a_class_is_folded_once_however_often_it_is_written() {
    for tail in [r"=[[^,;]\n]+", r"[^\S\n]+", r"[\s-]id", r"\p{Lu}"] {
        let expr = ignoring_case(latin_words(400).into_iter().map(|word| word + tail));
        assert_eq!(read(&expr, 8_000_000), Ok(()), "{tail}");
    }
}

#[test]
fn operands_share_their_folded_classes() {
    let chain = |operands| Form::Chain(Operator::Union, operands).at(Origin(0));
    let operand = |last: u32| Expr::pattern(&format!(r"(?i)[\x00-\x{{{last:X}}}]"));
    assert_eq!(read(&chain(vec![operand(0x2000); 300]), 2_000_000), Ok(()));
    let distinct = chain((0x2000..0x2000 + 300).map(operand).collect());
    assert_eq!(read(&distinct, 2_000_000), Err(Some(Limit::Work(2_000_000))));
}

#[test]
fn a_wide_class_is_cheap_to_fold() {
    let expr = ignoring_case(('一'..).take(2000).map(|c| format!(r"[[^{c}]\n]x")));
    assert_eq!(read(&expr, 20_000_000), Ok(()));
}

#[test]
fn many_distinct_costly_classes_stop_at_the_limit() {
    for shape in [r"[\p{Lu}#]y", r"[\w#]y", r"[[\pL--#]~~\pN]y"] {
        let branches =
            ('\u{F0000}'..).step_by(2).take(3000).map(|c| shape.replace('#', &c.to_string()));
        assert_eq!(read(&ignoring_case(branches), 10_000_000), Err(Some(Limit::Work(10_000_000))));
    }
}

#[test]
fn branches_that_are_all_classes_are_cheap_to_join() {
    for prefix in ["", "x"] {
        let branches = ('\u{F0000}'..).step_by(2).take(20_000).map(|c| format!("{prefix}[a{c}]"));
        assert_eq!(read(&ignoring_case(branches), 30_000_000), Ok(()));
    }
}

#[test]
fn a_long_word_list_can_ignore_case() {
    assert_eq!(read(&ignoring_case(latin_words(45_000).into_iter()), 50_000_000), Ok(()));
}

/// Puts a finite language of word characters through the assertions and the conversions.
fn check_every_use(pattern: &str, word: &str, max_len: usize) {
    let (expr, options) = (&Expr::pattern(pattern), &within(100_000_000));
    let same = &Expr::pattern(&format!("{pattern}|[a&&b]x"));
    let texts = |text: &str| [(Origin(0), Text::Str(text.to_owned()))];
    let claims = [
        Claim::Finite(expr),
        Claim::Equivalent(expr, same),
        Claim::SameMatches(expr, same),
        Claim::Subset(expr, &Expr::pattern(r"\w*")),
        Claim::Disjoint(expr, &Expr::pattern(r"\w*-")),
        Claim::Accepts(expr, &texts(word)),
        Claim::Rejects(expr, &texts("-")),
    ];
    for (at, claim) in claims.into_iter().enumerate() {
        assert_eq!(prove(claim, options), Ok(()), "claim {at}");
    }
    let rest = Form::Chain(Operator::Difference, vec![expr.clone(), Expr::pattern("ab")]);
    assert_eq!(convert::max_len(&rest.at(Origin(0)), options), Ok(Some(max_len)));
    assert_eq!(convert::examples(expr, 20, options).unwrap().len(), 20);
    let states = convert::pumping_length(expr, options).unwrap();
    assert_eq!(convert::to_grammar(expr, options).unwrap().lines().count(), states);
    let drawing = convert::to_dot(expr, Stage::Minimal, options).unwrap();
    assert_eq!(drawing.matches("circle").count(), states);
    assert_eq!(
        convert::prove_kleene(expr, expr, Method::Elimination, &load::options(false)),
        Ok(())
    );
}

#[test]
fn a_long_repeat_of_a_wide_class_is_cheap() {
    check_every_use(r"\w{0,20000}", "naïve", 80_000);
    let first = convert::examples(&Expr::pattern(r"\w{20000}"), 1, &within(10_000_000));
    assert_eq!(first, Ok(vec![Text::Str("0".repeat(20_000))]));
}

#[test]
fn a_list_of_chinese_words_is_cheap() {
    let words = chinese_words(4000);
    check_every_use(&words.join("|"), &words[77], 12);
}

#[test]
fn thousands_of_examples_are_cheap_to_check() {
    let words = chinese_words(4000);
    let expr = Expr::pattern(&words.join("|"));
    let mut examples: Vec<_> = words.into_iter().map(|word| (Origin(0), Text::Str(word))).collect();
    assert_eq!(prove(Claim::Accepts(&expr, &examples), &within(50_000_000)), Ok(()));
    examples.push((Origin(1), Text::Str("一".to_owned())));
    let error = prove(Claim::Accepts(&expr, &examples), &within(50_000_000)).unwrap_err();
    assert_eq!((error.origin, error.limit), (Some(Origin(1)), None));
}

#[test]
fn an_example_with_very_many_paths_needs_only_one() {
    let example = [(Origin(0), Text::Str("a".repeat(5000)))];
    let expr = Expr::pattern("(?:a|aa){0,5000}");
    assert_eq!(prove(Claim::Accepts(&expr, &example), &within(50_000_000)), Ok(()));
}

#[test]
fn a_long_path_out_of_a_cycle_does_not_hide_it() {
    let expr = Expr::pattern("(?:z{9000}y+)?c{0,5000}");
    let error = prove(Claim::Finite(&expr), &within(30_000_000)).unwrap_err();
    assert!(error.message.starts_with("this language is infinite"), "{:?}", error.limit);
}

#[test]
fn a_derived_regex_that_nests_too_deeply_says_so() {
    let derive = |depth| {
        let steps = (0..depth).map(|n| format!("{}{}", "a".repeat(n), "b".repeat(n)));
        let expr = Expr::pattern(&steps.collect::<Vec<_>>().join("|"));
        let expr = Form::Group(None, expr.into()).at(Origin(0));
        convert::to_regex(&expr, Method::Elimination, Syntax::Regex, &load::options(false))
    };
    assert!(derive(20).is_ok());
    assert_eq!(derive(300).map_err(|error| error.limit), Err(Some(Limit::DerivedNesting)));
}

#[test]
fn chinese_words_make_a_dfa_and_a_lexer() {
    let words = chinese_words(4000);
    let dfa = load::str_dfas(&Expr::pattern(&words.join("|")))[0];
    assert!(words.iter().all(|word| dfa.matches(word) && !dfa.matches(&word[..3])));
    let rule = |word: &String| Rule { name: word.clone(), language: Expr::pattern(word) };
    let rules: Vec<Rule> = words.iter().step_by(2).map(rule).collect();
    assert_eq!(Compiler::new(&load::options(false), load::arena()).lexer(&rules).err(), None);
}
