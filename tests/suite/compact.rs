//! What is made for size: compact programs and packed tables, on either kind of target.

use kleene::{Status, bytes, dfa, lexer, regex, regex_set, switch};
use kleene_automata::expr::Expr;
use kleene_automata::id::Origin;
use kleene_automata::options::{Optimize, Options};
use kleene_engines::{Compiler, Engine, SwitchTables, Target};
use kleene_format::layout::Layout;
use kleene_languages::switch::Arm;
use kleene_testing::load::{self, Search};
use kleene_testing::{oracle, random, samples};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::cell::Cell;

/// Each `NAME` becomes a name of its own.
const PARTS: &[&str] = &[
    "AT",
    r"\+C",
    r"\+CS",
    "(?i-u:set)",
    "(?i:SK)",
    "(?i-u:s)e",
    "é",
    ",",
    " *",
    r"\x00",
    r"\b",
    "(?:,[0-9]+)*",
    "(?:;ok)?",
    "(?<NAME>[0-9]+)",
    r"(?<NAME>\w{1,3})",
    "(?<NAME>.{0,4})",
    "(?<NAME>.{1,4}?)",
    "(?<NAME>.*)",
    "(?<NAME>on|off|o)",
    "(?:=(?<NAME>[^,]*))?",
    "(?:(?<NAME>a)b|ac)",
    "(?:,(?<NAME>[0-9]))+",
];

/// The arms, less those that can never be taken, and what a small target gets for them.
fn compile_arms(mut patterns: Vec<String>, bytes: bool) -> (Vec<String>, SwitchTables<'static>) {
    loop {
        let languages = patterns.iter().map(|pattern| Some(Expr::pattern(pattern))).chain([None]);
        let arm = |(nth, language)| Arm { label: String::new(), origin: Origin(nth), language };
        let arms = Vec::from_iter((0..).zip(languages).map(arm));
        match Compiler::new(&load::options(bytes), load::arena())
            .for_target(Target::Small)
            .switch(&arms)
        {
            Ok(tables) => return (patterns, tables),
            Err(errors) => {
                let at = errors[0].origin.unwrap_or_else(|| panic!("{}", errors[0])).index();
                patterns.remove(at.min(patterns.len() - 1))
            }
        };
    }
}

#[test]
fn one_program_picks_the_arm_and_finds_its_groups() {
    let (arms, programs) = (vec(vec(select(PARTS), 1..5), 1..6), Cell::new(0));
    random::check_on_this_cpu(200, (arms, any::<bool>(), any::<u64>()), |(arms, bytes, seed)| {
        let pattern = |parts: &Vec<&str>| {
            let named = |(nth, part): (usize, &&str)| part.replace("NAME", &format!("g{nth}"));
            String::from_iter(parts.iter().enumerate().map(named))
        };
        let (patterns, tables) = compile_arms(arms.iter().map(pattern).collect(), bytes);
        programs.set(programs.get() + usize::from(matches!(tables, SwitchTables::Program(..))));
        let wholes = Vec::from_iter(patterns.iter().map(|pattern| oracle::whole(pattern)));
        let choose = load::arm_chooser(tables);
        for text in patterns.iter().flat_map(|arm| samples::haystacks(arm, bytes, 30, seed)) {
            let case = format!("{patterns:?} on \"{}\"", text.escape_ascii());
            let (found, winner) =
                (choose(&text), wholes.iter().position(|whole| whole.is_match(&text)));
            assert_eq!(found.as_ref().map(|found| found.0), winner, "{case}");
            if let Some((arm, Some(spans))) = found {
                let expected = kleene_testing::spans!(wholes[arm].captures(&text).unwrap());
                assert_eq!(spans[..expected.len() - 1], expected[1..], "{case}");
            }
        }
    });
    assert!(programs.get() > 100, "{} programs", programs.get());
}

#[test]
fn either_form_gives_the_same_answers_on_either_target() {
    let cases = (vec(select(PARTS), 1..5), any::<bool>(), any::<u64>());
    random::check_on_this_cpu(150, cases, |(parts, bytes, seed)| {
        let pattern = parts.concat().replace("?<NAME>", "");
        let searches = [Optimize::Size, Optimize::Speed].map(|optimize| {
            let options = Options { optimize: Some(optimize), ..load::options(bytes) };
            load::runnable(Search::for_each_target(&pattern, &options))
        });
        let haystacks = samples::haystacks(&pattern, bytes, 100, seed);
        oracle::check_searches(&searches.concat(), (&pattern, bytes), &haystacks);
    });
}

#[test]
fn a_program_searches_alone_only_if_its_attempts_cannot_pile_up() {
    let searches_alone = |pattern| {
        let [_, small] = Search::for_each_target(pattern, &load::options(true));
        small.tables.engines().contains(&Engine::CompactProgram)
    };
    for pattern in ["id=([0-9]+);", "([a-z]+)=([0-9]+);", r#"<(.{0,32})",([0-9])"#, "^a(.*)b"] {
        assert!(searches_alone(pattern), "{pattern}");
    }
    for pattern in ["a(.*)b", "1([0-9]+);", "(?:a|(ab))*c", "(a+)(?:b|ca+d)x[a-z]*y"] {
        assert!(!searches_alone(pattern), "{pattern}");
    }
}

#[test]
fn a_failed_start_within_a_run_rules_out_no_other() {
    for (pattern, text) in [(r"\d(.*)Z", "needle7Z"), ("[aé](.*)a", "baaa"), (r"\w+\b", "abc d")] {
        oracle::check_search(pattern, false, &[text.into()]);
    }
}

#[test]
fn every_layout_reads_as_the_dense_table_does() {
    let mut layouts = Vec::new();
    let counted = "[a-c]{60}[b-d]{60}[a-d]*";
    for pattern in
        ["a+b", counted, &random::word_list(12, "a-z", 6), &random::word_list(90, "a-z", 6)]
    {
        layouts.push(load::every_kernel(&Expr::pattern(pattern), true)[1].dfa.layout);
        oracle::check_membership(pattern, true, &samples::haystacks(pattern, true, 130, 1));
        oracle::check_search(pattern, true, &samples::haystacks(pattern, true, 300, 2));
    }
    for layout in [Layout::Dense, Layout::Numbered, Layout::Sparse] {
        assert!(layouts.contains(&layout));
    }
}

#[test]
fn every_matcher_takes_optimize() {
    kleene::define! { VERBS = "select|insert|update|delete|create|rollback|commit"; }
    const SMALL: kleene::Dfa = dfa!(VERBS, optimize = size, max_table_bytes = 500);
    assert!(SMALL.table_bytes() < dfa!(VERBS, optimize = speed).table_bytes());
    assert!(SMALL.matches("rollback") && !SMALL.matches("roll"));
    let mut run = SMALL.start();
    run.feed(b"commit");
    assert_eq!(run.status(), Status::Match);

    let pair = regex!("([a-z]+)=([0-9]+)", optimize = size, max_table_bytes = 500);
    assert_eq!(&pair.captures("é key=12").unwrap()[2], "12");
    let found = bytes::captures!(b"<(?<name>.{0,9})>", b"a<b>c>", optimize = size);
    assert_eq!(found.unwrap().name, b"b>c");
    assert!(regex_set![VERBS, "[0-9]", optimize = size].matches("create 1").matched_all());

    lexer! { #[derive(Debug, PartialEq)] enum Token { Verb = VERBS, Name = "[a-z]+", _ = " " }, optimize = size }
    let tokens = Vec::from_iter(Token::lex("update updates").map(|(token, _)| token));
    assert_eq!(tokens, [Ok(Token::Verb), Ok(Token::Name)]);

    kleene::record! { struct Port { number: u16 } = ":(?<number>[0-9]+)", optimize = size; }
    assert_eq!(Port::parse(":80").unwrap().number, 80);

    let parts = |text| {
        switch!(text,
            "(?i)get (?<key>[a-zé]+)" => (key, None),
            "(?i)set (?<key>[a-zé]+)(?:=(?<value>.*))?" => (key, value),
            _ => ("", None),
            optimize = size,
        )
    };
    assert_eq!(
        ["GET é", "Set a=ж", "set b", "set"].map(parts),
        [("é", None), ("a", Some("ж")), ("b", None), ("", None)]
    );
}

#[test]
fn integer_fields_parse_as_from_str_does() {
    let mut texts = kleene_testing::all_strings("+-019/:é", 3);
    let edges = [255, 256, 127, 128, 129, 65_535, 65_536, i128::from(u64::MAX), 1 << 64, 1 << 63];
    texts.extend(edges.iter().flat_map(|n| [format!("{n}"), format!("-{n}"), format!("+00{n}")]));
    texts.extend([u128::MAX.to_string(), i128::MIN.to_string(), "9".repeat(39)]);
    macro_rules! check {
        ($($type:ident)*) => {$({
            bytes::record! { struct Number { value: $type } = b"(?<value>.*)"; }
            for text in &texts {
                let value = Number::parse(text.as_bytes()).ok().map(|number| number.value);
                assert_eq!(value, text.parse().ok(), "{text:?} as {}", stringify!($type));
            }
        })*};
    }
    check!(u8 i8 u16 u64 i64 u128 i128);
    {
        #[allow(non_camel_case_types, reason = "a type may have an integer's name")]
        type u32 = f32;
        check!(u32);
    }
}
