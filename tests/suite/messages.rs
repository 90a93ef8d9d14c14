//! The compile errors, word for word and in their places. `TRYBUILD=overwrite` rewrites them.

#[test]
fn errors_are_clear() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// `trybuild` has no folder of its own for `file(..)` to be relative to.
#[test]
fn a_bad_file_is_one_error_that_names_the_cause() {
    let scratch = crate::support::scratch::Scratch::new("files", "");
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
