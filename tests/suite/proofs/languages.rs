//! Verdicts and counterexamples for whole strings.

use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_languages::proof::{Claim, prove};
use kleene_testing::language::{Language, first_literal};
use kleene_testing::{all_strings, load, oracle, random};

// Each of these has a DFA of more than 2¹⁰⁰ states.
kleene::assert_disjoint!(".*a.{100}", ".*b.{100}");
kleene::assert_equivalent!(".*a.{100}", ".*a.{50}.{50}");
kleene::assert_subset!(".*a.{100}", ".*[ab].{100}");
kleene::assert_empty!("x" + (".*a.{100}" & ".*b.{100}"));
kleene::assert_accepts!(!".*a.{100}", "b");

pub fn refute(claim: Claim, bytes: bool) -> Option<String> {
    prove(claim, &load::options(bytes))
        .err()
        .inspect(|error| assert_eq!(error.limit, None, "{error}"))
        .map(|error| error.message)
}

/// Checks a verdict on the claim that no word is a witness.
fn check_verdict(refutation: Option<String>, is_witness: impl Fn(&str) -> bool) {
    let word = refutation.map(|message| String::from_utf8(first_literal(&message).0).unwrap());
    assert!(word.as_deref().is_none_or(&is_witness), "{word:?} is no counterexample");
    let shortest = all_strings("abc-", 4).into_iter().find(|word| is_witness(word));
    assert_eq!(
        word.map(|word| word.chars().count()).filter(|&len| len <= 4),
        shortest.as_ref().map(String::len),
        "{shortest:?}"
    );
}

#[test]
fn counterexamples_are_real_and_shortest() {
    random::check(300, (Language::strategy(), Language::strategy()), |(a, b)| {
        let (first, second) = (a.expr(), b.expr());
        let refutation = refute(Claim::Equivalent(&first, &second), false);
        assert_eq!(
            refutation.is_some(),
            refute(Claim::NotEquivalent(&first, &second), false).is_none()
        );
        if let Some((word, rest)) = refutation.as_deref().map(first_literal) {
            assert_eq!(
                rest.starts_with(" matches the first"),
                a.contains(str::from_utf8(&word).unwrap())
            );
        }
        check_verdict(refutation, |word| a.contains(word) != b.contains(word));
        check_verdict(refute(Claim::Subset(&first, &second), false), |word| {
            a.contains(word) && !b.contains(word)
        });
        check_verdict(refute(Claim::Disjoint(&first, &second), false), |word| {
            a.contains(word) && b.contains(word)
        });
        check_verdict(refute(Claim::Empty(&first), false), |word| a.contains(word));
    });
}

#[test]
fn regex_confirms_counterexamples_with_any_syntax() {
    for bytes in [false, true] {
        random::check(
            250,
            (random::pattern(bytes), random::pattern(bytes), random::haystacks(bytes)),
            |(a, b, haystacks)| {
                let (first, second) = (oracle::whole(&a), oracle::whole(&b));
                let differs = |word: &[u8]| first.is_match(word) != second.is_match(word);
                let len = |word: &[u8]| {
                    if bytes { word.len() } else { str::from_utf8(word).unwrap().chars().count() }
                };
                let word = refute(Claim::Equivalent(&Expr::pattern(&a), &Expr::pattern(&b)), bytes)
                    .map(|message| first_literal(&message).0);
                assert!(word.as_deref().is_none_or(differs), "{word:?}");
                for witness in haystacks.iter().filter(|haystack| differs(haystack)) {
                    assert!(
                        word.as_deref().is_some_and(|word| len(word) <= len(witness)),
                        "{word:?} against {witness:?}"
                    );
                }
            },
        );
    }
}

#[test]
fn counterexamples_are_readable_where_they_can_be() {
    let cases = [
        ("(?s).", "a"),
        (r"[^\w]", "#"),
        (r"\s", " "),
        (r"\x00\x00|\x01.", "\u{1}a"),
        (r"\n\n|\.\.", ".."),
        (r"[^\x00-\x7F]", "¡"),
    ];
    for (pattern, expected) in cases {
        assert_eq!(
            first_literal(&refute(Claim::Empty(&Expr::pattern(pattern)), false).unwrap()).0,
            expected.as_bytes(),
            "{pattern}"
        );
    }
}

#[test]
fn an_infinite_language_gives_a_word_that_pumps() {
    random::check(300, Language::strategy(), |language| {
        let (expr, options) = (language.expr(), Options::default());
        let has_longest = kleene_languages::convert::max_len(&expr, &options).unwrap().is_some();
        let Some(message) = refute(Claim::Finite(&expr), false) else {
            return assert!(has_longest || refute(Claim::Empty(&expr), false).is_none());
        };
        let mut rest = message.as_str();
        let [word, y, x, z] = [(); 4].map(|()| {
            let literal: Vec<u8>;
            (literal, rest) = first_literal(rest);
            String::from_utf8(literal).unwrap()
        });
        assert!(!has_longest && !y.is_empty() && word == format!("{x}{y}{z}"), "{message}");
        assert!(
            (0..3).all(|times| language.contains(&format!("{x}{}{z}", y.repeat(times)))),
            "{message}"
        );
    });
}

#[test]
fn a_proof_out_of_budget_gives_no_verdict() {
    let (a, b) = (Expr::pattern("[ab]*a[ab]{8}"), Expr::pattern("[ab]*a[ab]{8}|b{30}"));
    let grouped = ["([ab]*)a[ab]{8}", "([ab]*)a[ab]{8}|b{30}"].map(Expr::pattern);
    let claims = [
        Claim::Equivalent(&a, &b),
        Claim::NotEquivalent(&a, &b),
        Claim::Subset(&a, &b),
        Claim::Subset(&b, &a),
        Claim::SameMatches(&a, &b),
        Claim::SameCaptures(&grouped[0], &grouped[1]),
    ];
    for claim in claims {
        let verdict = prove(claim, &Options::default());
        let cramped = prove(claim, &Options { max_states: Some(3), ..Options::default() });
        assert!(
            cramped.is_err_and(|error| error
                .message
                .contains("limit of 3 states, with nothing decided"))
        );
        for max_work in (0..24).map(|power| 1 << power) {
            match prove(claim, &Options { max_work, ..Options::default() }) {
                Err(error) if error.limit.is_some() => {
                    assert!(error.message.contains("`max_work = "), "{error}")
                }
                other => assert_eq!(other.is_ok(), verdict.is_ok()),
            }
        }
    }
}
