//! Which engines a pattern gets, that each can be forced, and that a malformed table is refused.

use kleene::__private::search::SpanVm;
use kleene_automata::expr::Expr;
use kleene_automata::options::Options;
use kleene_engines::Engine::{self, *};
use kleene_engines::{Compiler, Role};
use kleene_format::search::EndEngine;
use kleene_languages::lexer::Rule;
use kleene_testing::load::{self, Search};
use kleene_testing::random::word_list;
use std::panic::catch_unwind;

#[test]
fn each_kind_of_language_gets_its_kernel() {
    let cases: [(&str, &[Engine]); 7] = [
        ("[0-9]{4}-[0-9]{2}", &[Positional]),
        ("(?:ab|c)*", &[Quads, Maps]),
        (r"\w+(?:@\w+)?", &[Quads, Maps]),
        ("(?:ab|c){1,7}", &[Table, Steps]),
        ("(?:ab|cd|ef|gh|ij|kl|mn|op|qr|st)+", &[Pairs, Maps]),
        ("(?:ab|c){1,200}", &[Table, Steps]),
        (r"\w{300,}", &[Decode, Streams]),
    ];
    for (pattern, engines) in cases {
        assert_eq!(
            load::dfa_tables(&Expr::pattern(pattern), false, &[]).engines(),
            engines,
            "{pattern}"
        );
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn each_kind_of_pattern_gets_its_engines() {
    let cases = [
        ("Holmes", [RareBytes, ForwardDfa, FixedLength, NoGroups]),
        ("Holmes|Watson|Adler", [Teddy, ForwardDfa, ReverseDfa, NoGroups]),
        // Its many windows share only the `;`.
        (r"; {0,2}(?:BLU|DASH|VIVO|TANK|HALO|MOTO)\d", [Teddy, ForwardDfa, ReverseDfa, NoGroups]),
        ("[a-z]{2}[ a-z]", [NoPrefilter, ForwardDfa, KnownStart, NoGroups]),
        ("([a-z]+) [a-z]+$", [NoPrefilter, FromEnd, KnownStart, GroupsByProgram]),
        ("(x).{0,99}y(.{0,99})z", [RareBytes, Program, KnownStart, GroupsByProgram]),
        (r"/[a-z0-9.]{1,32}\.\S*", [RareBytes, ForwardDfa, StartByAttempts, NoGroups]),
        // Its windows are too rare for a DFA with a state for each count to pay.
        ("; Moto([^;/]{1,100}) Build", [RareBytes, Program, KnownStart, GroupsByProgram]),
        (&word_list(300, "a-z", 9), [Grams, ForwardDfa, ReverseDfa, NoGroups]),
        (&word_list(9000, "a-z", 9), [Grams, AnchoredDfa, KnownStart, NoGroups]),
    ];
    for (pattern, engines) in cases {
        let actual = Search::new(pattern, false, &[]).tables.engines();
        assert_eq!(actual[..4], engines, "{pattern:.50}");
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn sequences_of_classes_are_read_in_blocks() {
    let finds_whole_matches = |pattern| {
        Search::new(pattern, false, &[])
            .tables
            .search
            .sequence
            .map(|sequence| !sequence.steps.is_empty())
    };
    for pattern in [r"\b\w+\b", r"\p{L}{8,13}", r"\d+", r"(?m)^\s*[A-Z]\w*$"] {
        assert_eq!(finds_whole_matches(pattern), Some(true), "{pattern}");
    }
    assert_eq!(finds_whole_matches(r"(?:[A-Z][a-z]+\s*){10,100}"), Some(false));
    for pattern in [r"\w+\s+Holmes", "Holmes|Watson", "^[a-z]+", r"\w+?"] {
        assert_eq!(finds_whole_matches(pattern), None, "{pattern}");
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn look_around_leaves_a_pattern_its_engines() {
    for pattern in [
        r"(\S+) (.*?)/(.{0,40}) (\d{3})(?!\d) (.*)",
        r"(?<![a-z])(\S+) (.*?)/(.{0,40}) (\d{3})(?=.*!)",
    ] {
        let [_, end, _, groups, _] = Search::new(pattern, false, &[]).tables.engines();
        assert!(end != PikeVm && groups != GroupsByPikeVm, "{pattern}: {end:?}, {groups:?}");
    }
    assert_eq!(Search::new(r"[a-z]{20}(?!s)", false, &[]).tables.engines()[4], ClassSequence);
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn a_program_leads_only_where_nearly_every_symbol_is_a_match() {
    let leads = |pattern| Search::new(pattern, false, &[]).tables.engines()[4] == ProgramFirst;
    assert!(leads(r" ?\w+| ?[^\s\w]+|\s+(?!\S)|\s+") && leads(r"\r\n|(?s:.)\p{M}*"));
    assert!(!leads(".*.*=.*") && !leads(r"\w+|=+"));
}

#[test]
fn a_small_target_gets_no_speed_tables() {
    let [large, small] = Search::for_each_target("Holmes.{0,99}W", &Options::default());
    assert_eq!(large.tables.engines()[..2], [RareBytes, Program]);
    assert_eq!(small.tables.engines()[..2], [NoPrefilter, CompactProgram]);

    let [large, small] = Search::for_each_target(&word_list(1000, "a-z", 9), &Options::default());
    assert_eq!(
        [large, small].map(|search| search.tables.engines()[1]),
        [ForwardDfa, CompactProgram]
    );
    assert!(
        small.tables.table_bytes(kleene::__private::VECTORS) < 100_000
            && large.tables.table_bytes(kleene::__private::VECTORS) > 500_000
    );
}

#[test]
fn a_long_list_needs_little_stack() {
    for search in Search::for_each_target(&word_list(45_000, "a-z", 3), &Options::default()) {
        assert!(search.tables.search.span_scratch_words() < 1000);
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn explain_and_table_bytes_tell_what_a_pattern_got() {
    const HOLMES: kleene::Regex = kleene::regex!(r"(\w+)\s+Holmes");
    const BYTES: usize = HOLMES.table_bytes();
    assert_eq!(
        BYTES,
        Search::new(HOLMES.as_str(), false, &[]).tables.table_bytes(kleene::__private::VECTORS)
    );
    let total = format!("tables: {}_{:03} bytes", BYTES / 1000, BYTES % 1000);
    let cases: [(&str, &[&str]); 6] = [
        (kleene::explain!("^(.*) (.*)$"), &["not proved linear", "too long: tagged DFA"]),
        (
            kleene::explain!(r"(\w+)\s+Holmes"),
            &["prefilter: rare bytes", "groups: program", ", proved linear", &total],
        ),
        (
            kleene::explain!("ab", max_states = 0),
            &["prefilter: none", "Pike VM, 3 states", "`max_states = "],
        ),
        (kleene::bytes::explain!(b"x.{0,99}y"), &["anchored DFA", "iteration: linear"]),
        (kleene::explain!(".*[^A-Z]|[A-Z]"), &["iteration: linear"]),
        (kleene::explain!(".*[^A-Z]|[A-Z]", max_states = 0), &["may be quadratic"]),
    ];
    for (report, parts) in cases {
        assert!(parts.iter().all(|part| report.contains(part)), "{report}");
    }
}

#[test]
#[cfg_attr(feature = "small", ignore = "these are the plans of a large target")]
fn every_engine_can_be_forced() {
    let lexer = |forced: Engine| {
        let rules = [Rule { name: "A".to_owned(), language: Expr::pattern("a+") }];
        let (options, forced) = (Options::default(), [forced]);
        let Ok(lexer) =
            Compiler::new(&options, load::arena()).with(load::forcing(&forced)).lexer(&rules)
        else {
            panic!()
        };
        if lexer.tables.speed.is_some() { ByteRows } else { CompactLexer }
    };
    // A set's plan shows in how many patterns keep an engine of their own.
    let set = |forced: Engine| {
        let patterns = ["one", "two", r"three\d+x", "four.+five"];
        let (options, forced) = (Options::default(), [forced]);
        [ShortPatterns, ShortPatterns, Keys, Keys, OneByOne]
            [load::set_tables(&patterns, &options, load::forcing(&forced))[0].members.len()]
    };
    for &engine in Engine::ALL {
        let is_used = |pattern: &&str| {
            if Role::Lexer.engines().contains(&engine) {
                return lexer(engine) == engine;
            }
            if Role::Set.engines().contains(&engine) {
                return set(engine) == engine;
            }
            load::dfa_tables(&Expr::pattern(pattern), false, &[engine]).engines().contains(&engine)
                || Search::new(pattern, false, &[engine]).tables.engines().contains(&engine)
        };
        assert!(
            ["abcd", "(a)é$", "b.{20}a.*$", "a+", "(?:ab|c){20}", "(a+)b"].iter().any(is_used),
            "{engine:?}"
        );
    }
}

#[test]
fn a_table_that_is_not_as_its_header_says_is_refused() {
    let mut tables = load::dfa_tables(&Expr::pattern("a+b"), false, &[]);
    let cells = tables.dfa.cells;
    for wrong in [&cells[1..], [cells, &[0]].concat().leak()] {
        tables.dfa.cells = wrong;
        assert!(catch_unwind(|| load::str_dfa(&tables)).is_err());
    }
    // A state that has no row.
    tables.dfa.cells = vec![200; cells.len()].leak();
    assert!(catch_unwind(|| load::str_dfa(&tables).matches_const("ab")).is_err());
}

#[test]
fn the_runtime_is_held_to_the_compilers_scratch() {
    let mut search = Search::new("a+b|a*c", false, &[NoPrefilter, PikeVm]);
    let header = search.tables.search;
    let [right, wrong] =
        [0, 1].map(|short| load::parts(&header, header.span_scratch_words() - short));
    assert!(
        catch_unwind(|| SpanVm::new(right)).is_ok() && catch_unwind(|| SpanVm::new(wrong)).is_err()
    );

    let EndEngine::PikeVm(nfa) = &mut search.tables.search.end else { panic!() };
    nfa.most_threads = 0;
    assert!(catch_unwind(|| search.over_str().is_match("aaa")).is_err());
}
