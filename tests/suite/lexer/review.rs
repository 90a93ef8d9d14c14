//! What the compiler says of a lexer's rules.

use kleene_automata::expr::{Expr, Form, Operator};
use kleene_automata::id::Origin;
use kleene_automata::options::{Anchors, Options};
use kleene_engines::Compiler;
use kleene_languages::lexer::Rule;
use kleene_testing::load;

/// Each error or else each warning, after the number of the rule that it points at.
fn remarks_on(languages: Vec<Expr>, options: &Options) -> Vec<String> {
    let rule = |(at, language): (usize, Expr)| Rule {
        name: format!("R{at}"),
        language: Expr { origin: Origin::new(at), ..language },
    };
    let rules: Vec<Rule> = languages.into_iter().enumerate().map(rule).collect();
    let (level, all) = match Compiler::new(options, load::arena()).lexer(&rules) {
        Ok(lexer) => ("warning", lexer.warnings),
        Err(errors) => ("error", errors),
    };
    all.iter().map(|remark| format!("{level} {}: {remark}", remark.origin.unwrap().0)).collect()
}

#[track_caller]
fn check(patterns: &[&str], options: &Options, expected: &[&str]) {
    let remarks =
        remarks_on(patterns.iter().map(|pattern| Expr::pattern(pattern)).collect(), options);
    let is_as_expected = match &remarks[..] {
        [] => expected.is_empty(),
        [only] => !expected.is_empty() && expected.iter().all(|part| only.contains(part)),
        _ => false,
    };
    assert!(is_as_expected, "{patterns:?}: {remarks:#?}");
}

fn anchored(anchors: Anchors) -> Options {
    Options { anchors: Some(anchors), ..Options::default() }
}

#[test]
fn an_anchor_warns_only_if_the_whole_text_would_change_it() {
    for pattern in [r"let\b", "(?m)^#[a-z]+", r"a\z", r"x|\by", r"(?-u:\b)é?a", r"a(?:$|b)"] {
        check(
            &["0", pattern],
            &Options::default(),
            &["warning 1", "`anchors = text`", "`anchors = token`"],
        );
        check(&["0", pattern], &anchored(Anchors::Token), &[]);
        check(&["0", pattern], &anchored(Anchors::Text), &[]);
    }
    for pattern in [r"a\b.", r"(?m)a$\n^b", r"a(?:\b|\B)", r"a\b?"] {
        check(&[pattern], &Options::default(), &[]);
    }
}

#[test]
fn a_rule_that_can_never_win_is_told_why() {
    let (default, text) = (&Options::default(), &anchored(Anchors::Text));
    check(&[r"^a", "a"], default, &["error 1", "\"a\" goes to `R0`", "is why", "`anchors = text`"]);
    check(&[r"\Bing"], default, &["error 0", "nothing at all", "is why", "`anchors = text`"]);
    check(&[r"a\bb"], text, &["error 0", "nothing at all", "cannot hold where it stands"]);
    check(&["[a-z]+", r"let\b"], default, &["error 1", "move it above them"]);
    check(&["[a-z]+", r"let\b"], text, &["error 1", "\"let\" goes to `R0`", "move it above them"]);
    check(&[r"^a", "a"], text, &[]);
    check(&[r"\b"], text, &["error 0", "empty string"]);
    check(&["a", "ab??"], default, &["warning 1", "never win", "a lazy repeat"]);
}

#[test]
fn overlap_is_denied_unless_the_earlier_rule_is_a_special_case() {
    let deny = &Options { allows_overlap: false, ..Options::default() };
    check(&["let", "[a-z]+", "[0-9]+", "(?s).+"], deny, &[]);
    check(
        &["[a-z]+", "[a-f0-9]+"],
        deny,
        &["error 1", "`R0` and `R1`", "\"a\" matches both", "matches \"g\""],
    );
    check(&["[a-z]+", "[a-f0-9]+"], &Options::default(), &[]);
    check(&["'.*?'", "'.*'.*'"], deny, &[]);
    let in_text = &Options { anchors: Some(Anchors::Text), ..deny.clone() };
    check(&[r"a\b", r"a\B|b"], in_text, &[]);
    check(&[r"a\b|c", "^a|b"], in_text, &["error 1", "\"a\" matches both"]);
}

#[test]
fn laziness_that_an_operator_loses_is_a_warning() {
    let minus = |left| {
        vec![
            Form::Chain(Operator::Difference, [left, "''"].map(Expr::pattern).into()).at(Origin(0)),
        ]
    };
    assert!(remarks_on(minus("'.*?'"), &Options::default())[0].contains("read as a greedy one"));
    assert_eq!(remarks_on(minus("'(?:.*)?'"), &Options::default()), [""; 0]);
}

#[test]
fn only_rules_that_can_outgrow_the_lexers_memory_are_called_quadratic() {
    let default = &Options::default();
    check(&["a", "(?:a{13})+b"], default, &["warning 1", "quadratic", "`R1`"]);
    check(&["a", "a{40,}b"], default, &[]);
    check(&["a", "(?:a{12})*b"], default, &[]);
    check(&["a", "a{100}b", "'[^']*'"], default, &[]);
    let rust = [
        r"\w+",
        r#""(?:[^"\\]|\\(?s:.))*""#,
        r#"b"(?:[^"\\]|\\(?s:.))*""#,
        r#"c"(?:[^"\\]|\\(?s:.))*""#,
        r#"(?s)r".*?""#,
        r##"(?s)r#".*?"#"##,
        r###"(?s)r##".*?"##"###,
        r"'(?:[^'\\]|\\[^']*)'",
        r"(?s)/\*.*?\*/",
        "//.*",
        r"[0-9_]+\.[0-9_]*e[+-]?_*[0-9]",
        "[#/'.]",
    ];
    check(&rust, default, &[]);
}
