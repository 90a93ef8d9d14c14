//! Inputs past each limit, and large ones below it, through the real macros in the default profile.

use crate::scratch::Scratch;

/// Checks each item alone. It must give one error that has the given words, or with none no error.
fn check(name: &str, cases: &[(String, &str)]) {
    let scratch = Scratch::new(name, "");
    for (item, expected) in cases {
        let (errors, time) = scratch.errors(&format!("fn main() {{ {item} }}"));
        let start: String = item.chars().take(70).collect();
        println!("{time:5.1?} {start}");
        match &errors[..] {
            [] => assert!(expected.is_empty(), "{start} compiled"),
            [(_, message)] => {
                assert!(!expected.is_empty() && message.contains(expected), "{start}: {message}")
            }
            _ => panic!("{start}: {errors:?}"),
        }
    }
}

fn dfa(language: impl AsRef<str>) -> String {
    format!("let _ = kleene::dfa!({});", language.as_ref())
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn words(count: usize) -> String {
    let word = |n: usize| format!("{:x}", (n as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32);
    format!("{:?}", (0..count).map(word).collect::<Vec<_>>().join("|"))
}

#[test]
fn past_each_limit_there_is_one_error_that_names_it() {
    let edges = |state: usize| {
        (0..8).map(move |letter| {
            format!(
                "{state} => {}: \"{letter}\";",
                (state * (37 + 2 * letter) + 101 * letter + 1) % 1000
            )
        })
    };
    let dense: String = (0..1000).flat_map(edges).collect();
    let doubling: String = (1..40).map(|n| format!("N{n} = N{0} + N{0};", n - 1)).collect();
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29].map(|prime| format!("\"(?:a{{{prime}}})+\""));
    let costly_classes: String = ('一'..).take(20_000).map(|c| format!(r"[\p{{Lu}}{c}]")).collect();
    let cases = [
        (
            dfa(r#""[ab]*a[ab]{40}""#),
            "limit of 65_536 states\nraise it with the option `max_states",
        ),
        (dfa(r#""((a{1000}){1000}){1000}""#), "NFA has more than the limit of 1_000_000 states"),
        (r#"kleene::regex!("((a{1000}){1000}){1000}");"#.to_owned(), "limit of 1_000_000 states"),
        (r#"kleene::regex!("a{100000}");"#.to_owned(), "add the option `max_stack = "),
        (dfa(r#""[a-z]{50}", max_table_bytes = 20"#), "max_table_bytes"),
        (r#"kleene::regex!(r"\w+", max_table_bytes = 20);"#.to_owned(), "max_table_bytes"),
        (r#"kleene::regex_set!["a+", "b", max_table_bytes = 20];"#.to_owned(), "max_table_bytes"),
        (r#"kleene::regex_list!["a+", "b", max_table_bytes = 20];"#.to_owned(), "max_table_bytes"),
        (r#"kleene::regex_list!["b", "a{100000}"];"#.to_owned(), "add the option `max_stack = "),
        (format!("kleene::regex_list![{}];", format!("r\"(?i){costly_classes}\",").repeat(4)), "`max_work = "),
        (r#"kleene::regex!("(?>(?:a.{40}c|a|b)*)d");"#.to_owned(), "are followed without backtracking"),
        (r#"kleene::lexer! { enum T { A { a: u8 } = "(?<a>[01]*1[01]{40})" } }"#.to_owned(), "limit of 65_536 states"),
        (r#"kleene::captures!("(?<a>a+)", "", max_table_bytes = 20);"#.to_owned(), "max_table_bytes"),
        (r#"kleene::lexer! { enum T { A = "a+" }, max_table_bytes = 20 }"#.to_owned(), "max_table_bytes"),
        (r#"kleene::record! { struct R { a: u8 } = "(?<a>1+)", max_table_bytes = 20; }"#.to_owned(), "max_table_bytes"),
        (r#"kleene::switch!("", "(?<a>a+)" => a, _ => "", max_table_bytes = 20);"#.to_owned(), "max_table_bytes"),
        (dfa(format!("{:?}", "a".repeat(4 << 20 | 1))), "limit of 4_194_304 bytes"),
        (dfa(format!("{:?}", nested("(", "a", ")", 5000))), "limit of 250 levels"),
        (dfa(format!("textbook({:?})", nested("(", "a", ")", 5000))), "limit of 250 levels"),
        (
            dfa(format!("textbook({:?}, alphabet = \"a\")", nested("~", "a", "", 5000))),
            "limit of 250 levels",
        ),
        (dfa(nested("(", "\"a\"", ")", 5000)), "limit of 250 levels"),
        (dfa(nested("!", "\"a\"", "", 5000)), "limit of 250 levels"),
        (dfa(nested("reverse(", "\"a\"", ")", 2000)), "limit of 250 levels"),
        (dfa(nested("", "\"a\"", r#" + "b" - "c""#, 2500)), "limit of 250 levels"),
        (format!("kleene::define! {{ N0 = \"a\"; {doubling} }}"), "limit of 100_000 operands"),
        (
            dfa(r#"grammar { depth 50; S => "<" S ">" S | "a" S "b" S | ""; }"#),
            "limit of 1_000_000 states",
        ),
        (dfa(r#"repeat(repeat("", 4000000000), 4000000000)"#), "`max_work = "),
        (format!("kleene::assert_empty!({});", primes.join(" & ")), "`max_work = "),
        (
            format!("kleene::to_regex!(automaton {{ start 0; accept 0; {dense} }});"),
            "`max_length = ",
        ),
        (r#"kleene::examples!(".*", 4000000000);"#.to_owned(), "`max_length = "),
        (dfa(format!("r\"(?i){costly_classes}\"")), "`max_work = "),
        (
            r#"kleene::to_regex!(grammar { depth 300; S => "a" S "b" | ""; });"#.to_owned(),
            "the regex derived from this would nest deeper than the limit of 250 levels\nlower the `depth`",
        ),
        (format!("kleene::regex_set![{}];", format!("r\"(?i){costly_classes}\",").repeat(4)), "`max_work = "),
        (r#"kleene::regex!("(?<=a[ab]{40})c");"#.to_owned(), "look-around"),
        (r#"kleene::regex!("(?:(?!a.{40}b).)*");"#.to_owned(), "are followed without backtracking"),
        (
            r#"kleene::assert_subset!(grammar { S => S S | "[ab]"; }, ".*a.{30}|.*b.{30}|.{0,30}");"#.to_owned(),
            "`max_work = ",
        ),
    ];
    check("past", &cases);
}

#[test]
fn below_the_limits_large_inputs_compile() {
    let chained = |operator| dfa(vec!["\"a*\""; 3000].join(operator));
    let deep = format!("{:?}", nested("(a|", "b", ")*", 80));
    let textbook = format!("textbook({:?}, alphabet = \"ab\")", nested("(a+b&b", "a", ")*", 249));
    let cases = [
        dfa(words(1000)),
        dfa(words(10_000)),
        format!("let _ = kleene::regex!({});", words(45_000)),
        r#"let _ = kleene::regex!(r"\w{200}|(a{100}){100}");"#.to_owned(),
        r#"let _ = kleene::regex!("a{400000}", max_stack = 16_000_000);"#.to_owned(),
        dfa(format!("r\"(?i){}\"", r"\p{Any}".repeat(2000))),
        r#"kleene::assert_finite!(r"\w{0,20000}");"#.to_owned(),
        format!(r#"let _ = kleene::switch!("", _ => {});"#, nested("(", "1", ",)", 100)),
        format!(
            "let _ = kleene::regex_list![{}];",
            words(500).replace('|', r#"([0-9]{1,40})", ""#)
        ),
        format!("let _ = kleene::regex!({:?});", r"(?>[0-9]+(?:\.[0-9]+)?),".repeat(1000)),
        chained(" + "),
        chained(" | "),
        chained(" & "),
        chained(" ^ "),
        dfa(nested("!(\"a\" + ", &textbook, ")", 120)),
        dfa(nested("repeat(", &deep, ", 0..=1)", 245)),
        format!("let _ = kleene::regex!({});", nested("repeat(", &deep, ", 0..=1)", 245)),
    ];
    check("below", &cases.map(|item| (item, "")));
}

/// A field that must be dropped gives each later one more to undo if it fails.
#[test]
fn a_record_of_thousands_of_fields_builds() {
    let fields: String = (0..3000).map(|n| format!("pub f{n}: String,")).collect();
    let pattern: String = (0..3000).map(|n| format!("(?<f{n}>[0-9]),")).collect();
    let main = r#"print!("{}", Wide::parse(&("1,".repeat(2999) + "7,")).unwrap().f2999)"#;
    let scratch = Scratch::new("wide", "");
    scratch.write(
        "src/main.rs",
        format!("kleene::record! {{ pub struct Wide {{ {fields} }} = {pattern:?}; }} fn main() {{ {main} }}"),
    );
    assert_eq!(scratch.stdout(&["run"]), "7");
}

#[test]
fn a_list_of_125_000_words_compiles() {
    let (scratch, all) = (Scratch::new("below", ""), words(125_000));
    let stems = all.trim_matches('"').split('|').map(|word| &word[..word.len().min(6)]);
    scratch.write("words.txt", Vec::from_iter(stems).join("\r\n"));
    for language in [r#"lines("words.txt")"#, r#"literal(lines("words.txt"))"#] {
        let (errors, time) =
            scratch.errors(&format!("fn main() {{ let _ = kleene::regex!({language}); }}"));
        println!("{time:5.1?} {language}");
        assert_eq!(errors, []);
    }
}
