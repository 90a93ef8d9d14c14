//! Each warning is given once, in its place, and only where it is due.

use crate::scratch::Scratch;

#[test]
fn flags_that_end_too_soon_give_a_warning() {
    let (only_flags, x_ends) = (Some("do nothing"), Some("are matched as text"));
    let cases = [
        (r#""(?i)" + WORD"#, only_flags),
        (r#"WORD + "(?i)(?s)" + "a""#, only_flags),
        (r#"CASELESS + "a""#, only_flags),
        (r#""(?x) # loose\n" + WORD"#, only_flags),
        (r#""(?x) a" + WORD + " b""#, x_ends),
        (r#""(?x) a" + repeat(SPACED, 2)"#, x_ends),
        (r#"LOOSE + "b#c""#, x_ends),
        (r#""(?i)" | WORD"#, None),
        (r#""(?i)a" + WORD"#, None),
        (r#""(?i:)" + WORD"#, None),
        (r#"flags("i", "a" + WORD)"#, None),
        (r#""(?x) a" + WORD"#, None),
        (r#""(?x: a)" + " b""#, None),
        (r#"" b" + "(?x) a""#, None),
        (r#""(?x) a" + "(?x) b""#, None),
        (r#""(?x) a" + r"\ b" + literal(" ")"#, None),
        (r#"flags("x", "(?x) a" + SPACED)"#, None),
        (r#""(?x) a" + flags("-x", SPACED)"#, None),
    ];
    let mut source = r#"fn main() {} kleene::define! { WORD = "w"; SPACED = "s p"; CASELESS = "(?i)"; LOOSE = "(?x) a"; }"#.to_owned();
    let mut expected = Vec::new();
    for (nth, (language, words)) in cases.iter().enumerate() {
        source += &format!("\nconst _: kleene::Regex = kleene::regex!({language});");
        source += &format!("\nkleene::define! {{ NAME{nth} = {language}; }}");
        source += &format!("\nconst _: kleene::Regex = kleene::regex!(NAME{nth});");
        expected
            .extend(words.iter().flat_map(|words| [(3 * nth + 2, words), (3 * nth + 3, words)]));
    }
    let warnings = Scratch::new("files", "").warnings(&source);
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|warning| warning.0)),
        Vec::from_iter(expected.iter().map(|warning| warning.0))
    );
    for ((_, message), (_, words)) in warnings.iter().zip(expected) {
        assert!(message.contains(words) && message.contains("`flags("), "{message}");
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

#[test]
fn a_repeat_that_looks_possessive_warns_unless_that_makes_no_difference() {
    let cases = [
        (r#"regex!("a++a")"#, Some("a++a\n    ^^^\n")),
        (r#"regex!(r"\d{1,3}+")"#, Some("^^^^^^^^\n")),
        (r#"regex!("a++b?+c++")"#, Some("a++b?+c++\n       ^^^\n")),
        (r#"regex!("(?:ab)++a")"#, Some("^^^^^^^^\n")),
        (r#"regex!("(a*)*+")"#, Some("")),
        (r#"regex!("(?U)a*+")"#, Some("")),
        (r#"regex!("(?x) a+ # more\n + a")"#, Some("")),
        (r#"regex!("a++" + "a")"#, Some("")),
        (r#"regex!("a++" + "a(?=b)")"#, Some("")),
        (r#"regex!(RUN + "a")"#, Some("")),
        (r#"bytes::regex!(b"\xFF++\xFF")"#, Some("")),
        (r#"regex_set!["b", "a?+"]"#, Some("")),
        (r#"dfa!("a*+(?:ab)?")"#, Some("")),
        (r#"dfa!("a?+" & ".*")"#, Some("")),
        (r#"switch!("", "a++a" => 1, _ => 2)"#, Some("")),
        (r#"regex!("a*+(?:ab)?")"#, None),
        (r#"regex!(r"(\w++)\s*+=")"#, None),
        (r#"regex!(RUN + "b")"#, None),
        (r#"regex!("(?:a+)+a")"#, None),
        (r#"regex!("(?>a+)a")"#, None),
        (r#"regex!("a++(?=b)a")"#, None),
        (r#"regex!(r"\++\p{L}+[*+]a+?+a")"#, None),
        (r#"bytes::regex!(b"\xFF++a")"#, None),
        (r#"dfa!("a++b")"#, None),
    ];
    let lines = cases.map(|(call, _)| format!("let _ = kleene::{call};\n")).concat();
    let source = format!("fn main() {{ kleene::define! {{ RUN = \"a++\"; }}\n{lines}}}");
    let mut warnings = Scratch::new("files", "").warnings(&source).into_iter().peekable();
    for (line, (call, excerpt)) in (2..).zip(cases) {
        let message = warnings.next_if(|warning| warning.0 == line).map(|warning| warning.1);
        assert_eq!(message.is_some(), excerpt.is_some(), "{call}");
        if let Some((message, excerpt)) = message.zip(excerpt) {
            let parts = ["not possessive here", excerpt, "`(?>x+)`", "`(?:x+)+`"];
            assert!(parts.iter().all(|part| message.contains(part)), "{message}");
        }
    }
    assert_eq!(warnings.next(), None);
}

#[test]
fn line_ends_and_spaces_that_are_probably_not_meant_give_a_warning() {
    let scratch = Scratch::new("files", "");
    let cases = [
        ("a\nb\n", "file(@)", Some("write `lines(")),
        ("(?x:a)\r\nb", "file(@)", Some("write `lines(")),
        ("(?x)a\nb", "file(@)", None),
        ("a\nb", r#"flags("x", file(@))"#, None),
        ("a\\nb\n\n", "file(@)", None),
        ("a\n\nb \r\nc", "lines(@)", Some(":3: this line ends in white space")),
        ("a\t\nb", "literal(lines(@))", Some(":1: this line ends in white space")),
        ("a\\ \n(?x)b \n  \n", "lines(@)", None),
        ("a \nb", r#"flags("x", lines(@))"#, None),
        ("\u{FEFF}\r\n \n", "lines(@)", Some("has no lines")),
    ];
    let mut source = String::new();
    for (number, (contents, language, _)) in cases.iter().enumerate() {
        scratch.write(&number.to_string(), contents);
        let language = language.replace('@', &format!("\"{number}\""));
        source += &format!("const _: kleene::RegexSet = kleene::regex_set![{language}];\n");
    }
    let mut warnings = scratch.warnings(&(source + "fn main() {}")).into_iter().peekable();
    for (line, (contents, _, words)) in (1..).zip(cases) {
        let message = warnings.next_if(|warning| warning.0 == line).map(|warning| warning.1);
        assert_eq!(message.is_some(), words.is_some(), "{contents:?}");
        assert!(
            message.zip(words).is_none_or(|(message, words)| message.contains(words)),
            "{contents:?}"
        );
    }
    assert_eq!(warnings.next(), None);
}
