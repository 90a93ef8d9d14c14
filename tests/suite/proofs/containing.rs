//! `containing`, and the warning for a claim that holds only for whole strings.

use kleene_automata::expr::{Expr, Form};
use kleene_automata::id::Origin;
use kleene_automata::options::Options;
use kleene_languages::proof::{Claim, caveat, prove};
use kleene_testing::language::first_literal;
use kleene_testing::shape::{Shape, Trial};
use kleene_testing::{load, random};

kleene::assert_equivalent!(containing("a+"), containing("a"));
kleene::assert_not_equivalent!(containing(r"\bcat\b"), containing("cat"));
kleene::assert_equivalent!(r"\bcat\b", "cat", whole = true);
kleene::assert_subset!(containing("^/admin/users"), containing("^/admin"));
kleene::assert_accepts!(containing("^a") + containing("b$"), "ab", "a\nxb");

fn containing(pattern: &str) -> Expr {
    Form::Containing(Expr::pattern(pattern).into()).at(Origin(0))
}

#[test]
fn has_the_haystacks_in_which_regex_finds_a_match() {
    random::check(
        200,
        (random::pattern(false), random::haystacks(false)),
        |(pattern, haystacks)| {
            let dfa = load::str_dfa(&load::dfa_tables(&containing(&pattern), false, &[]));
            let regex = regex::Regex::new(&pattern).unwrap();
            for text in haystacks.iter().map(|haystack| str::from_utf8(haystack).unwrap()) {
                assert_eq!(dfa.matches(text), regex.is_match(text), "{text:?}");
            }
        },
    );
    random::check(60, (random::pattern(true), random::haystacks(true)), |(pattern, haystacks)| {
        let dfa = load::byte_dfa(&load::dfa_tables(&containing(&pattern), true, &[]));
        let regex = regex::bytes::Regex::new(&pattern).unwrap();
        for text in &haystacks {
            assert_eq!(dfa.matches(text), regex.is_match(text), "{text:?}");
        }
    });
}

#[test]
fn look_around_sees_the_whole_haystack() {
    let cases = (Shape::strategy(random::atom(false)), random::haystacks(false));
    random::check(150, cases, |(shape, haystacks)| {
        let dfa = load::str_dfa(&load::dfa_tables(&containing(&shape.to_string()), false, &[]));
        for text in &haystacks {
            let trial = Trial::new(text, false);
            let is_found = trial.search(&shape, 0).is_some();
            assert!(
                trial.gave_up() || dfa.matches(str::from_utf8(text).unwrap()) == is_found,
                "{text:?}"
            );
        }
    });
}

type Claiming = for<'a> fn(&'a Expr, &'a Expr) -> Claim<'a>;

const EQUIVALENT: Claiming = |a, b| Claim::Equivalent(a, b);
const SUBSET: Claiming = |a, b| Claim::Subset(a, b);
const DISJOINT: Claiming = |a, b| Claim::Disjoint(a, b);
const EMPTY: Claiming = |a, _| Claim::Empty(a);

fn warning(claim: Claiming, [a, b]: &[Expr; 2]) -> Option<String> {
    prove(claim(a, b), &Options::default()).unwrap();
    caveat(claim(a, b), &Options::default()).map(|warning| warning.message)
}

#[test]
fn a_claim_that_fails_for_a_search_warns_with_a_haystack() {
    for (claim, patterns, found) in [
        (EQUIVALENT, ["^(?:yes|no)$", "^yes|no$"], [false, true]),
        (EQUIVALENT, [r"\bcat\b", "cat"], [false, true]),
        (EQUIVALENT, ["a", "(?m)a$"], [true, false]),
        (SUBSET, ["a", "^[ab]"], [true, false]),
        (DISJOINT, ["^/admin", "^/admin/users"], [true, true]),
        (EMPTY, [r"\b\.txt", ""], [true, true]),
    ] {
        let message = warning(claim, &patterns.map(Expr::pattern)).expect("a warning");
        let haystack = String::from_utf8(first_literal(&message).0).unwrap();
        assert_eq!(
            patterns.map(|pattern| regex::Regex::new(pattern).unwrap().is_match(&haystack)),
            found,
            "{message}"
        );
        assert!(message.contains("`containing(..)`") && message.contains("`whole = true`"));
    }
    let differing = warning(|a, b| Claim::NotEquivalent(a, b), &["^a", "^a.*"].map(Expr::pattern));
    assert!(differing.unwrap().contains("the same haystacks"));
}

#[test]
fn no_other_claim_warns() {
    for (claim, operands) in [
        (EQUIVALENT, ["^a+$", "^aa*$"].map(Expr::pattern)),
        (EQUIVALENT, [r"\^[$]", r"[\^]\$"].map(Expr::pattern)),
        (EQUIVALENT, ["(?=a).", "a"].map(Expr::pattern)),
        (EQUIVALENT, [containing("^a"), containing("^a+")]),
        (EQUIVALENT, [containing("^a"), Expr::pattern("a(?s:.)*")]),
        (DISJOINT, ["a", "b"].map(Expr::pattern)),
        (DISJOINT, ["^a", "^b"].map(Expr::pattern)),
        (EMPTY, ["a^b", ""].map(Expr::pattern)),
    ] {
        assert_eq!(warning(claim, &operands), None, "{operands:?}");
    }
}
