//! The compile errors, word for word and in their places. `TRYBUILD=overwrite` rewrites them.

use crate::scratch::Scratch;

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
fn a_malformed_header_fails_the_build() {
    let source = "use kleene::__private::format::{byte_map::ByteMap, cells::Width, classes::Classes, dfa::*, layout::Layout};
        use kleene::__private::Stream;
        const CLASSES: Classes = Classes { map: ByteMap::new(&[0; 256]), nodes: &[], leaves: &[], log_bits: 0, merges: 0, first_wide: 0 };
        const fn header(cells: &'static [u8]) -> Dfa<'static> { Dfa { classes: CLASSES, encoding: Encoding::Bytes, cells,
            width: Width::One, layout: Layout::Dense, columns: 2, start: 0, first_accepting: 2, summaries: &[], summary_len: 0 } }
        const _: Stream = Stream::new(header(&[0; 2]));
        const _: Stream = Stream::new(header(&[0; 3]));
        fn main() {}";
    let (errors, _) = Scratch::new("malformed", "").errors(source);
    assert!(
        matches!(&errors[..], [(_, message)] if message.contains("self.cells.len()")),
        "{errors:?}"
    );
}

#[test]
fn a_call_shows_twenty_errors_at_most() {
    let keywords: String = (0..10_000).map(|n| format!("K{n} = \"k{n}\",")).collect();
    let arms: String = (0..100).map(|n| format!("\"k{n}\" => {n},")).collect();
    let fields: String = (0..100).map(|n| format!("f{n}: u8,")).collect();
    for call in [
        format!(r#"kleene::lexer! {{ enum Token {{ Word = r"\w+", {keywords} }} }}"#),
        format!(r#"kleene::switch!("", r"\w+" => 0, {arms} _ => 0);"#),
        format!("kleene::regex_set![{}];", "\"(\",".repeat(100)),
        format!("kleene::record! {{ struct Record {{ {fields} }} = \"(?<a>.)\"; }}"),
    ] {
        let (errors, _) = Scratch::new("many", "").errors(&format!("fn main() {{ {call} }}"));
        assert_eq!(errors.len(), 20, "{call:.60}");
        assert!(errors[19].1.ends_with("more errors than the 20 that are shown"), "{call:.60}");
    }
}

#[test]
fn an_error_is_the_same_in_edition_2015() {
    let (scratch, source) = (Scratch::new("old", ""), "fn main() { kleene::regex!(\"(\"); }");
    let expected = scratch.errors(source).0;
    scratch.set_edition("2015");
    assert_eq!(scratch.errors(source).0, expected);
    assert!(expected[0].1.contains("unclosed group"));
}

#[test]
fn a_mistake_in_a_list_names_its_line() {
    let scratch = Scratch::new("files", "");
    scratch.write("rules.txt", "\u{FEFF}one\r\n\r\ntwo\r\nthr(ee\r\nfour");
    scratch.write("wide.txt", b"\xFF\xFEa\0");
    let cases = [
        (r#"const _: kleene::Regex = kleene::regex!(lines("rules.txt"));"#, "rules.txt:4: "),
        (
            r#"const _: kleene::RegexSet = kleene::regex_set!["a", lines("rules.txt")];"#,
            "rules.txt:4: ",
        ),
        (
            r#"const _: [kleene::Regex; 4] = kleene::regex_list![flags("i", lines("rules.txt"))];"#,
            "rules.txt:4: ",
        ),
        (r#"kleene::define! { RULES = lines("rules.txt"); }"#, "rules.txt:4: "),
        (r#"kleene::assert_finite!(lines("rules.txt"));"#, "rules.txt:4: "),
        (r#"kleene::assert_finite!(literal(lines("wide.txt")));"#, "UTF-16"),
        (r#"kleene::assert_finite!(lines(env!("KLEENE_UNSET")));"#, "`KLEENE_UNSET` is not set"),
    ];
    let (errors, _) = scratch.errors(&(cases.map(|case| case.0).join("\n") + "fn main() {}"));
    assert_eq!(errors.len(), cases.len(), "{errors:?}");
    for ((line, message), (expected_line, (_, words))) in errors.iter().zip((1..).zip(cases)) {
        assert!(*line == expected_line && message.contains(words), "{message}");
    }
}

#[test]
fn a_list_that_a_build_script_writes_is_read_again_when_it_changes() {
    let scratch = Scratch::new("generated", "");
    scratch.write(
        "build.rs",
        r#"fn main() {
            println!("cargo::rerun-if-changed=words.txt");
            std::fs::copy("words.txt", std::env::var("OUT_DIR").unwrap() + "/words").unwrap();
        }"#,
    );
    let main = r#"fn main() { print!("{}", kleene::regex_set![literal(lines(concat!(env!("OUT_DIR"), "/words")))].len()) }"#;
    scratch.write("src/main.rs", main);
    for (words, count) in [("a\nb\n", "2"), ("a\nb\n(\n", "3")] {
        scratch.write("words.txt", words);
        assert_eq!(scratch.stdout(&["run"]), count);
    }
}
