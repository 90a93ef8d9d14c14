//! The compile errors, word for word and in their places. `TRYBUILD=overwrite` rewrites them.

use crate::support::scratch::Scratch;

#[test]
fn errors_are_clear() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// `trybuild` has no folder of its own for `file(..)` to be relative to.
#[test]
fn a_bad_file_is_one_error_that_names_the_cause() {
    let scratch = Scratch::new("files", "");
    let cases: [(&str, &[u8], &str); 5] = [
        ("old-mac", b"(?x)a # one\rb", "a carriage return with no line feed"),
        ("latin-1", b"a\ncaf\xE9", "\"latin-1\" is not UTF-8: line 2 has the byte 0xE9"),
        ("utf-16", b"\xFF\xFEa\0+\0", "the byte-order mark of UTF-16"),
        ("unmarked", b"a\0+\0", "it holds NUL bytes, as UTF-16 does"),
        ("unclosed", b"a(\r\n", "unclosed group"),
    ];
    cases.iter().for_each(|(name, contents, _)| scratch.write(name, contents));
    let others = [
        ("missing", "cannot read \"missing\": there is no such file"),
        ("src", "it is not a file"),
    ];
    let expected: Vec<(&str, &str)> =
        cases.iter().map(|case| (case.0, case.2)).chain(others).collect();
    let source: String = expected
        .iter()
        .map(|(name, _)| format!("kleene::assert_finite!(file({name:?}));\n"))
        .collect();
    let (errors, _) = scratch.errors(&(source + "fn main() {}"));
    assert_eq!(errors.len(), expected.len(), "{errors:?}");
    for ((line, message), (expected_line, (_, words))) in errors.iter().zip((1..).zip(expected)) {
        assert!(*line == expected_line && message.contains(words), "{message}");
    }
}

#[test]
fn a_file_warns_of_white_space_that_does_not_show() {
    let scratch = Scratch::new("files", "");
    let (empty, blank, ends) = (Some("is empty"), Some("is blank"), Some("ends in white space"));
    let cases = [
        ("", empty),
        ("\u{FEFF}\r\n", empty),
        (" \n\t\n", blank),
        ("a ", ends),
        ("a|b\t\r\n", ends),
        ("a\n  \n", ends),
        ("(?x:a) ", ends),
        ("(?x)a(?-x) ", ends),
        (r"\(?x\) ", ends),
        ("[(?x)] ", ends),
        (r"a\\ ", ends),
        (r"a\  ", ends),
        ("(?:)", None),
        (" a\n\n", None),
        (r"a\x20", None),
        (r"a\ ", None),
        ("a[ ]", None),
        ("(?x)a \n  \n", None),
        ("a(?ix)|b ", None),
        ("(?x)a # why ", None),
    ];
    let mut source = String::new();
    for (number, (contents, _)) in cases.iter().enumerate() {
        scratch.write(&number.to_string(), contents);
        source += &format!("kleene::assert_finite!(file(\"{number}\"));\n");
    }
    let mut warnings = scratch.warnings(&(source + "fn main() {}")).into_iter();
    for (number, (contents, cause)) in cases.iter().enumerate() {
        let Some(cause) = cause else { continue };
        let (line, message) = warnings.next().expect(contents);
        let cure = if contents.contains(['a', 'x']) { r"`\x20`" } else { "`(?:)`" };
        assert_eq!(line, number + 1, "{contents:?}");
        assert!(message.contains(cause) && message.contains(cure), "{message}");
    }
    assert_eq!(warnings.next(), None);
}

#[test]
fn every_macro_warns_once_and_still_works() {
    let scratch = Scratch::new("files", "");
    scratch.write("spaced", "(?<word>a) ");
    let doubtful = [
        r#"kleene::define! { A = file("spaced") + LATER + B; LATER = ""; }"#,
        r#"kleene::define! { #[cfg(all())] C = file("spaced"); }"#,
        r#"kleene::lexer! { enum Plain { Word = file("spaced") } }"#,
        r#"kleene::lexer! { enum Named { Word = file("spaced") + B } }"#,
        r#"kleene::assert_equivalent!(file("spaced") + B, A);"#,
        r#"let dfa: &'static kleene::Dfa = &kleene::dfa!(file("spaced"));"#,
        r#"const REGEX: kleene::bytes::Regex = kleene::bytes::regex!(B + file("spaced"));"#,
        r#"assert_eq!(kleene::max_len!(file("spaced")), Some(2));"#,
        r#"let is_found = kleene::captures!(file("spaced"), &"A ".to_lowercase()).is_some();"#,
    ];
    let source = format!(
        r#"fn main() {{ kleene::define! {{ B = ""; }}
        {}
        assert!(is_found && dfa.matches("a ") && REGEX.is_match(b"a "));
        assert!(kleene::dfa!(A & C).matches("a "));
        assert!(Plain::lex("a ").count() == 1 && Named::lex("a ").count() == 1); }}"#,
        doubtful.join("\n")
    );
    let lines: Vec<usize> = scratch.warnings(&source).iter().map(|warning| warning.0).collect();
    assert_eq!(lines, Vec::from_iter(2..2 + doubtful.len()));
    assert_eq!(scratch.stdout(&["run"]), "");
}
