//! Grammars and pushdowns with no bound, against their bounded forms and against enumeration.

use super::languages::refute;
use kleene::{
    assert_accepts, assert_disjoint, assert_empty, assert_finite, assert_rejects, assert_subset,
};
use kleene_automata::expr::{
    Expr, Form, Grammar, Item, Machine, Name, Production, StackAction, Text, Transition,
};
use kleene_automata::id::Origin;
use kleene_languages::language::check_definition;
use kleene_languages::proof::Claim;
use kleene_testing::language::first_literal;
use kleene_testing::{all_strings, load, oracle, random};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::collections::BTreeSet;

kleene::define! {
    ANBN = grammar { S => "a" S "b" | ""; };
    COUNTED = pushdown { start p; accept q; p => p: "a" push A; p => q: ""; q => q: "b" pop A; };
    BALANCED = grammar { S => S S | r"\(" S r"\)" | r"\[" S r"\]" | ""; };
    PALINDROME = grammar { P => "a" P "a" | "b" P "b" | "[ab]?"; };
    JSON = grammar {
        Json => Space Value Space;
        Value => "null|true|false" | Number | String | r"\[" Values r"\]" | r"\{" Members r"\}";
        Values => Space | Items;
        Items => Json | Items "," Json;
        Members => Space | Pairs;
        Pairs => Pair | Pairs "," Pair;
        Pair => Space String Space ":" Json;
        Number => r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?";
        String => r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
        Space => r"[ \t\r\n]*";
    };
}

assert_accepts!(ANBN, "", "aaaaaaaaaaaabbbbbbbbbbbb");
assert_rejects!(COUNTED, "a", "abab", "aabbb");
assert_subset!(ANBN, "a*b*" & "(..)*");
assert_subset!(COUNTED, "(aa)*(bb)*|a(aa)*b(bb)*");
assert_accepts!(flags("i", ANBN), "aABb");
assert_accepts!(BALANCED, "([])()[[()]]");
assert_disjoint!(BALANCED, containing(r"\(\]|^\)"));
assert_disjoint!("a[ab]*b", PALINDROME);
assert_accepts!(JSON, r#" {"a": [1, -2.5e3, {"b": null}], "é\n": ""} "#);
assert_rejects!(JSON, "[1,]", "01", r#"{"a"}"#, "[[]");
assert_subset!(JSON, r#"(?:[^"]|"(?:[^"\\]|\\.)*")*"#);
assert_disjoint!(JSON, containing(r"^\s*[,\]}]|[,\[{]\s*$"));
assert_empty!(grammar { S => "a" S "b" | S S; });
assert_finite!(grammar { S => S "" | T T | U "a"; T => "a|bc" | T; U => U "b" U; });
assert_accepts!(grammar { S => br"\xFF" S b"a" | b""; }, b"\xFFa");

fn name(text: impl ToString) -> Name {
    Name { origin: Origin(0), text: text.to_string() }
}

/// Each rule is a name and its items. A capital is a name, and anything else a pattern.
fn grammar(rules: &[(&str, Vec<&str>)], depth: Option<u32>) -> Expr {
    let item = |text: &&str| match text.starts_with(char::is_uppercase) {
        true => Item::Variable(name(text)),
        false => Item::Terminal(Expr::pattern(text)),
    };
    let production = |(head, body): &(&str, Vec<&str>)| Production {
        name: name(head),
        body: body.iter().map(item).collect(),
    };
    Form::Grammar(Grammar { depth, productions: rules.iter().map(production).collect() })
        .at(Origin(0))
}

fn has(language: &Expr, word: &str) -> bool {
    refute(Claim::Accepts(language, &[(Origin(0), Text::Str(word.to_owned()))]), false).is_none()
}

const LONGEST: usize = 5;

/// The short sentences, by applying the rules until they give no more.
fn enumerate(rules: &[(&str, Vec<&str>)]) -> BTreeSet<String> {
    let mut known = BTreeSet::<(&str, String)>::new();
    loop {
        let before = known.clone();
        for (head, body) in rules {
            let words = body.iter().fold(BTreeSet::from([String::new()]), |words, item| {
                let derived =
                    before.iter().filter(|pair| pair.0 == *item).map(|pair| pair.1.as_str());
                let written = item.split('|').filter(|_| !item.starts_with(char::is_uppercase));
                let ends = Vec::from_iter(derived.chain(written));
                let longer =
                    words.iter().flat_map(|word| ends.iter().map(move |end| word.clone() + end));
                longer.filter(|word| word.len() <= LONGEST).collect()
            });
            known.extend(words.into_iter().map(|word| (*head, word)));
        }
        if known == before {
            return known
                .into_iter()
                .filter(|pair| pair.0 == rules[0].0)
                .map(|pair| pair.1)
                .collect();
        }
    }
}

/// Checks every assertion on a language whose short sentences are known.
fn check(language: &Expr, short: &BTreeSet<String>, pattern: &str) {
    let words = all_strings("ab", LONGEST)
        .into_iter()
        .map(|word| (short.contains(&word), (Origin(0), Text::Str(word))));
    let listed = |wanted| {
        Vec::from_iter(words.clone().filter(|entry| entry.0 == wanted).map(|entry| entry.1))
    };
    assert_eq!(refute(Claim::Accepts(language, &listed(true)), false), None);
    assert_eq!(refute(Claim::Rejects(language, &listed(false)), false), None);

    let (regular, regex) = (Expr::pattern(pattern), oracle::whole(pattern));
    for (claim, must_match) in [
        (Claim::Empty(language), None),
        (Claim::Subset(language, &regular), Some(false)),
        (Claim::Disjoint(language, &regular), Some(true)),
    ] {
        let fits = |word: &&String| {
            must_match.is_none_or(|wanted| regex.is_match(word.as_bytes()) == wanted)
        };
        let word = refute(claim, false)
            .map(|message| String::from_utf8(first_literal(&message).0).unwrap());
        assert!(word.iter().all(|word| fits(&word) && has(language, word)), "{word:?}");
        let shortest = short.iter().filter(fits).map(String::len).min();
        assert_eq!(
            word.map(|word| word.len()).filter(|&len| len <= LONGEST),
            shortest,
            "{claim:?}"
        );
    }

    let Some(message) = refute(Claim::Finite(language), false) else {
        return assert_eq!(refute(Claim::Subset(language, &Expr::pattern(".{0,60}")), false), None);
    };
    let (mut rest, mut parts) = (message.as_str(), Vec::new());
    while rest.contains('"') {
        let literal;
        (literal, rest) = first_literal(rest);
        parts.push(String::from_utf8(literal).unwrap());
    }
    let pumped = |times| match &parts[1..] {
        [y, x, z] => format!("{x}{}{z}", y.repeat(times)),
        [v, y, u, x, z] => format!("{u}{}{x}{}{z}", v.repeat(times), y.repeat(times)),
        _ => panic!("{message}"),
    };
    assert!(pumped(1) == parts[0] && pumped(0) != parts[0], "{message}");
    assert!((0..4).all(|times| has(language, &pumped(times))), "{message}");
}

#[test]
fn random_grammars_agree_with_enumeration_and_hold_their_bounded_forms() {
    let items = || vec(select(&["S", "T", "U", "a", "a", "b", "", "ab", "a|bb"][..]), 1..4);
    let rules = ([items(), items(), items()], vec((select(&["S", "T", "U"][..]), items()), 0..6));
    random::check(300, (rules, random::small_pattern()), |((first, more), pattern)| {
        let rules = Vec::from_iter(["S", "T", "U"].into_iter().zip(first).chain(more));
        let (language, short) = (grammar(&rules, None), enumerate(&rules));
        check(&language, &short, &pattern);
        let bounded = load::str_dfa(&load::dfa_tables(&grammar(&rules, Some(1)), false, &[]));
        assert!(
            all_strings("ab", LONGEST)
                .iter()
                .all(|word| short.contains(word) || !bounded.matches(word))
        );
    });
}

#[test]
fn random_pushdowns_agree_with_their_bounded_forms() {
    let action = (select(&[StackAction::Push, StackAction::Pop][..]), select(&["X", "X", "Y"][..]));
    let transition = (0..2u8, 0..2u8, select(&["a", "b", "ab", "a|bb", ""][..]), vec(action, 0..3));
    let machine = (vec(transition, 2..7), 0..2).prop_map(|(transitions, accept)| {
        let transition = |(from, to, label, actions): (u8, u8, &str, Vec<(StackAction, &str)>)| {
            // Only a letter pushes, so a short word needs a low stack.
            let actions = actions
                .into_iter()
                .filter(|action| action.0 == StackAction::Pop || !label.is_empty());
            let actions = actions.map(|(action, symbol)| (action, name(symbol))).collect();
            Transition { from: name(from), to: name(to), label: Expr::pattern(label), actions }
        };
        let transitions = transitions.into_iter().map(transition).collect();
        Machine { depth: None, start: name(0), accept: vec![name(accept)], transitions }
    });
    let expr = |machine: &Machine, depth| {
        Form::Machine(Machine { depth, ..machine.clone() }).at(Origin(0))
    };
    let machine = machine
        .prop_filter("well formed", move |machine| check_definition(&expr(machine, None)).is_ok());
    random::check(150, (machine, random::small_pattern()), |(machine, pattern)| {
        let bounded = expr(&machine, Some(2 * LONGEST as u32));
        let within = Form::Chain(
            kleene_automata::expr::Operator::Intersection,
            vec![bounded, Expr::pattern(".{0,5}")],
        );
        let dfa = load::str_dfa(&load::dfa_tables(&within.at(Origin(0)), false, &[]));
        let short =
            all_strings("ab", LONGEST).into_iter().filter(|word| dfa.matches(word)).collect();
        check(&expr(&machine, None), &short, &pattern);
    });
}

#[test]
fn a_word_of_a_thousand_letters_is_within_the_limits() {
    let palindrome = [("P", vec!["a", "P", "a"]), ("P", vec!["b", "P", "b"]), ("P", vec!["[ab]?"])];
    let balanced = [("S", vec!["S", "S"]), ("S", vec!["a", "S", "b"]), ("S", vec![""])];
    let ambiguous =
        [("S", vec!["S", "S", "S"]), ("S", vec!["S", "S"]), ("S", vec!["a+"]), ("S", vec![""])];
    let sums = [("E", vec!["E", "[+*]", "E"]), ("E", vec!["-", "E"]), ("E", vec!["[0-9]+"])];
    for (rules, word) in [
        (&palindrome[..], "a".repeat(1000)),
        (&balanced, "ab".repeat(500)),
        (&balanced, "a".repeat(500) + &"b".repeat(500)),
        (&ambiguous, "a".repeat(1000)),
        (&sums, "1+".repeat(499) + "-1"),
    ] {
        let language = grammar(rules, None);
        assert!(has(&language, &word) && !has(&language, &(word + "b")));
    }
}

#[test]
fn a_sentence_too_long_to_show_is_measured() {
    let names = Vec::from_iter((0..=80).map(|nth| format!("N{nth}")));
    let message = |levels: usize| {
        let doubling =
            names[..=levels].windows(2).map(|pair| (pair[0].as_str(), vec![pair[1].as_str(); 2]));
        let rules = Vec::from_iter(doubling.chain([(names[levels].as_str(), vec!["a"])]));
        refute(Claim::Empty(&grammar(&rules, None)), false).unwrap()
    };
    assert!(message(2).ends_with("\"aaaa\" matches"));
    assert!(message(40).ends_with("a sentence of 1099511627776 letters matches"));
    assert!(message(80).contains("more letters than can be counted"));
}
